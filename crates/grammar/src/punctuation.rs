//! Punctuation that `lp` and `rp` absorb.
//!
//! Where it attaches makes no difference to the meaning. The search attaches it to the neighbouring word, which
//! removes that ambiguity, while treebanks and readers expect it as high as it can go.

use crate::{Derivation, Rule};

impl Derivation {
    /// The constituent under any punctuation that has been absorbed at the top.
    pub fn without_punctuation(&self) -> &Derivation {
        match self {
            Self::Binary { rule: Rule::LeftPunctuation, right: core, .. }
            | Self::Binary { rule: Rule::RightPunctuation, left: core, .. } => core.without_punctuation(),
            _ => self,
        }
    }

    /// The same derivation with absorbed punctuation attached as high as it can go.
    /// Opening quotes and brackets join what follows them; other marks join what precedes them.
    pub fn lift_punctuation(mut self) -> Derivation {
        let is_absorption = |node: &Self| matches!(node.rule(), Some(Rule::LeftPunctuation | Rule::RightPunctuation));
        if self.nodes().any(is_absorption) {
            let Margins { before, after } = self.detach();
            self.absorb(before, after);
        }
        self
    }

    /// Takes off the marks at both edges, and lifts those inside.
    fn detach(&mut self) -> Margins {
        match self {
            Self::Leaf { .. } => Margins::default(),
            Self::Unary { child, .. } => child.detach(),
            Self::Binary { rule: Rule::LeftPunctuation, left: mark, right: core, .. } => {
                let mut margins = core.detach();
                margins.before.insert(0, mark.take());
                *self = core.take();
                margins
            }
            Self::Binary { rule: Rule::RightPunctuation, left: core, right: mark, .. } => {
                let mut margins = core.detach();
                margins.after.push(mark.take());
                *self = core.take();
                margins
            }
            Self::Binary { left, right, .. } => {
                let Margins { before, after: mut closing } = left.detach();
                let Margins { before: between, after } = right.detach();
                closing.extend(between);
                let opens = |mark: &Derivation| matches!(mark.category().as_str(), "LQU" | "LRB");
                let opening = closing.split_off(closing.iter().position(opens).unwrap_or(closing.len()));
                left.absorb(Vec::new(), closing);
                right.absorb(opening, Vec::new());
                Margins { before, after }
            }
        }
    }

    fn absorb(&mut self, before: Vec<Derivation>, after: Vec<Derivation>) {
        for mark in before.into_iter().rev() {
            *self = Self::binary(self.category().clone(), Rule::LeftPunctuation, mark, self.take());
        }
        for mark in after {
            *self = Self::binary(self.category().clone(), Rule::RightPunctuation, self.take(), mark);
        }
    }

    /// Moves the tree out, leaving a leaf that the caller overwrites or drops.
    fn take(&mut self) -> Derivation {
        std::mem::replace(self, Self::leaf(self.category().clone(), 0))
    }

    /// For each token, the earlier token that it attaches to in the search's head-first scheme; `None` for the first.
    /// These are the targets for training a [`Lattice`](crate::Lattice)'s attachment scores.
    pub fn attachments(&self) -> Vec<Option<usize>> {
        let span = self.span();
        let mut heads = vec![None; span.end - span.start];
        let first_word = self.attach_words(span.start, &mut heads);
        // What is left is absorbed punctuation. Marks that open the sentence stand in for its first word.
        let anchor = |word: usize| if word == first_word { span.start } else { word };
        let mut last_word = span.start;
        for (token, head) in (span.start..).zip(&mut heads).skip(1) {
            let is_word = head.is_some();
            *head = Some(head.map_or(last_word, anchor));
            if is_word {
                last_word = token;
            }
        }
        heads
    }

    /// Records the heads of the words that are not absorbed, and returns the first of them.
    fn attach_words(&self, offset: usize, heads: &mut [Option<usize>]) -> usize {
        match self.without_punctuation() {
            Self::Leaf { token, .. } => *token,
            Self::Unary { child, .. } => child.attach_words(offset, heads),
            Self::Binary { left, right, .. } => {
                let head = left.attach_words(offset, heads);
                let dependent = right.attach_words(offset, heads);
                heads[dependent - offset] = Some(head);
                head
            }
        }
    }
}

/// The marks taken off the two edges of a constituent, in sentence order.
#[derive(Default)]
struct Margins {
    before: Vec<Derivation>,
    after: Vec<Derivation>,
}
