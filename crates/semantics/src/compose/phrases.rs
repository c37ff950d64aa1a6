//! Fixed phrases such as "as long as", which have one meaning however the parser joins their words.

use starling_grammar::{Category, Derivation, Rule, Span};

use super::{Composer, Phrase, Value};
use crate::lexicon::{Entry, Kind};

/// A constituent that is a fixed phrase, or one with its complement.
#[derive(Clone, Copy)]
pub(super) struct FixedPhrase<'a> {
    node: &'a Derivation,
    complement: Option<&'a Derivation>,
    entry: &'a Entry,
    words: Span,
}

impl<'a> Composer<'a> {
    /// Notes the longest fixed phrase that starts at `start`, and returns where it ends.
    pub(super) fn absorb_phrase(&mut self, start: usize, trees: &'a [Derivation]) -> Option<usize> {
        let words = &self.sentence.words;
        let mut best: Option<FixedPhrase> = None;
        for entry in self.lexicon.closed_class(&words[start].form).filter(|entry| entry.kind == Kind::Phrase) {
            for phrase in &entry.phrases {
                let span = Span { start, end: start + phrase.len() };
                let is_there =
                    words.get(start..span.end).is_some_and(|run| run.iter().map(|word| &word.form).eq(phrase));
                if is_there
                    && best.is_none_or(|best| best.words.end < span.end)
                    && self.choose(std::iter::once(entry), start).is_some()
                {
                    best = trees.iter().find_map(|tree| find(tree, entry, span)).or(best);
                }
            }
        }
        let found = best?;
        let (first, rest) = self.sentence.words[start..found.words.end].split_first_mut()?;
        first.symbol = rest.iter().fold(first.form.clone(), |joined, word| joined.join(&word.form));
        rest.iter_mut().for_each(|word| word.absorbed = true);
        self.phrases.push(found);
        Some(found.words.end)
    }

    pub(super) fn phrase_at(&self, node: &Derivation) -> Option<FixedPhrase<'a>> {
        self.phrases.iter().find(|phrase| std::ptr::eq(phrase.node, node)).copied()
    }

    #[inline(never)]
    pub(super) fn fixed_phrase(&mut self, phrase: FixedPhrase<'a>) -> Option<Phrase<'a>> {
        let FixedPhrase { node, complement, entry, words } = phrase;
        let mut meaning = self.load(entry, words.start);
        if let Some(complement) = complement {
            let composed = self.compose_part(node, complement)?;
            let argument = self.meaning_as(composed, complement.category());
            meaning = self.machine.apply(meaning, argument);
        }
        Some(Phrase { category: node.category(), value: Value::Whole(meaning), head: words.start, first: words.start })
    }
}

/// The largest constituent in `node` that starts with `words` and has a category that `entry` gives them.
fn find<'a>(node: &'a Derivation, entry: &'a Entry, words: Span) -> Option<FixedPhrase<'a>> {
    let span = node.span();
    if span.start > words.start || span.end < words.end {
        return None;
    }
    if span == words && entry.covers(node.category()) {
        return Some(FixedPhrase { node, complement: None, entry, words });
    }
    if span.start == words.start {
        let is_complement = |part: &&Derivation| {
            part.span().start == words.end
                && entry.covers(&Category::forward(node.category().clone(), part.category().clone()))
        };
        let complement = std::iter::successors(Some(node), |part| last_child(part)).find(is_complement);
        if complement.is_some() {
            return Some(FixedPhrase { node, complement, entry, words });
        }
    }
    node.children().find_map(|child| find(child, entry, words))
}

fn last_child(node: &Derivation) -> Option<&Derivation> {
    match node {
        Derivation::Binary { rule: Rule::RightPunctuation | Rule::RightTypeChange, left, .. } => Some(left),
        _ => node.children().next_back(),
    }
}
