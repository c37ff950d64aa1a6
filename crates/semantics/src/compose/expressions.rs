//! Measures, dates and other expressions, whatever syntax the parser gives their words.
//!
//! An expression is a noun. If its words are a constituent, the lexicon's rules change it to that constituent's
//! category. If they are not, it takes the place of the word that is most like a head, and the others are absorbed.

use std::rc::Rc;

use starling_grammar::{Category, Derivation, Rule, Span};
use starling_logic::{Handle, Symbol, Term};

use super::combine::{is, maps};
use super::pending::Found;
use super::{BASICS, Composer, Phrase, Value};
use crate::expression::{self, Captures, Matcher, NUMBER};
use crate::lexicon::{Entry, Kind};
use crate::word::{Expression, Word};

impl<'a> Composer<'a> {
    /// Finds the expressions from left to right, the longest at each word.
    pub(super) fn absorb_expressions(&mut self, trees: &'a [Derivation]) {
        self.expressions.clear();
        let mut start = 0;
        while start < self.sentence.words.len() {
            let Some((entry, captures, mut end)) = self.longest_at(start, false) else {
                start += 1;
                continue;
            };
            if matches!(&entry.term, Term::Lambda(_, body) if **body == Term::True) {
                self.leave_out(entry, Span { start, end });
                start = end;
                continue;
            }
            let Kind::Expression(class) = &entry.kind else { unreachable!("only expressions are indexed as such") };
            let (unit, mut parts) = (captures.unit.clone(), vec![(entry, captures)]);
            let expression = |end| Expression { class: class.clone(), words: Span { start, end }, unit: unit.clone() };
            self.mark(expression(end));
            let opening = Span { start, end };
            while let Some((entry, captures, further)) = self.longest_at(end, true) {
                parts.push((entry, captures));
                end = further;
                self.mark(expression(end));
            }
            let words = Span { start, end };
            match place(trees, &self.sentence.words, words, opening) {
                Some((node, head)) => {
                    self.keep_only(head, words, node.category());
                    self.expressions.push(Found { parts, words, node, head });
                    start = end;
                }
                None => {
                    self.sentence.words[start..end].iter_mut().for_each(|word| word.expression = None);
                    start += 1;
                }
            }
        }
    }

    fn leave_out(&mut self, entry: &Entry, Span { start, end }: Span) {
        self.absorb(Span { start, end });
        if let Some(kind) = &entry.caveat {
            self.caveat(kind, start..end);
        }
    }

    fn mark(&mut self, expression: Expression) {
        let (Span { start, end }, shared) = (expression.words, Rc::new(expression));
        self.sentence.words[start..end].iter_mut().for_each(|word| word.expression = Some(shared.clone()));
    }

    fn absorb(&mut self, Span { start, end }: Span) {
        let words = &mut self.sentence.words;
        // The tagger may have run a name into it, as in "Monday March 3".
        if let Some(next) = words.get_mut(end).filter(|next| next.spelling.start < end) {
            (next.spelling.start, next.symbol) = (end, next.form.clone());
        }
        if words[start].spelling.start < start {
            words[start - 1].absorbed = false;
        }
        words[start..end].iter_mut().for_each(|word| word.absorbed = true);
    }

    fn keep_only(&mut self, head: usize, Span { start, end }: Span, category: &'a Category) {
        self.absorb(Span { start, end });
        let word = &mut self.sentence.words[head];
        (word.absorbed, word.category) = (false, Some(category));
        // "May" alone is still a name.
        if end - start > 1 || word.pos != "NNP" {
            word.pos = "CD";
        }
    }

    /// The entry with the longest pattern that matches at `start`, with its values and its end.
    fn longest_at(&mut self, start: usize, continues: bool) -> Option<(&'a Entry, Captures, usize)> {
        let word = self.sentence.words.get(start)?;
        let form = word.form.clone();
        let by_value = expression::may_start(&self.sentence.words, start).then(|| self.lexicon.expressions(NUMBER));
        let by_word = self.lexicon.expressions(&form).map(|entry| (entry, false));
        let entries = by_word.chain(by_value.into_iter().flatten().map(|entry| (entry, true)));
        let (mut matcher, mut best) = (Matcher::at(start), None::<(&Entry, Captures, usize)>);
        for (entry, by_value) in entries.filter(|(entry, _)| entry.continues == continues) {
            let opens = |first: &Symbol| if by_value { expression::is_placeholder(first) } else { *first == form };
            for pattern in entry.phrases.iter().filter(|pattern| opens(&pattern[0])) {
                let Some((captures, end)) = matcher.capture(pattern, &self.sentence.words) else { continue };
                if best.as_ref().is_none_or(|best| best.2 < end) && self.allows(entry, Span { start, end }, &captures) {
                    best = Some((entry, captures, end));
                }
            }
        }
        best
    }

    /// Whether `entry` may be used for `words`. Its conditions see what comes before and after them all.
    fn allows(&mut self, entry: &Entry, words: Span, captures: &Captures) -> bool {
        let trial = Expression { class: Symbol::default(), words, unit: captures.unit.clone() };
        self.sentence.words[words.start].expression = Some(Rc::new(trial));
        let applies = entry.applies(&self.sentence, words.start);
        self.sentence.words[words.start].expression = None;
        let is_redefined = |word: &Word| self.lexicon.redefines(&word.form) || self.lexicon.redefines(&word.symbol);
        applies && !self.sentence.words[words.start..words.end].iter().any(is_redefined)
    }

    /// Which expression stands for `node`, unless a determiner has taken it.
    pub(super) fn expression_at(&self, node: &Derivation) -> Option<usize> {
        let is_there = |found: &Found| std::ptr::eq(found.node, node) && !self.sentence.words[found.head].absorbed;
        self.expressions.iter().position(is_there)
    }

    #[inline(never)]
    pub(super) fn expression(&mut self, place: usize, node: &'a Derivation) -> Phrase<'a> {
        let Found { head, words, .. } = self.expressions[place];
        let noun = self.noun_of(place);
        let phrase = Phrase { category: &BASICS.noun, value: Value::Whole(noun), head, first: words.start };
        self.change(phrase, node.category())
    }

    /// The meaning, as a noun, of the expression that starts at the word `start`.
    pub(super) fn expression_noun(&mut self, start: usize) -> Option<Handle> {
        self.expressions.iter().position(|found| found.words.start == start).map(|place| self.noun_of(place))
    }

    fn noun_of(&mut self, place: usize) -> Handle {
        let Found { head, words, .. } = self.expressions[place];
        let parts = std::mem::take(&mut self.expressions[place].parts);
        let nouns: Vec<_> = parts.iter().map(|(entry, captures)| self.load_for(entry, head, words, captures)).collect();
        self.expressions[place].parts = parts;
        self.conjoin_all(&nouns, &BASICS.noun)
    }
}

/// The node that an expression of these words stands for, and its head, which is in its `opening` part.
/// It must not hide a verb or a conjunction.
fn place<'a>(trees: &'a [Derivation], words: &[Word], span: Span, opening: Span) -> Option<(&'a Derivation, usize)> {
    let last = |test: &dyn Fn(&Category) -> bool| {
        (opening.start..opening.end).rfind(|at| words[*at].category.is_some_and(test))
    };
    let head = last(&|category| is(category, "N") || is(category, "NP"))
        .or_else(|| last(&|category| maps(category, "N", "N") || maps(category, "N", "NP")))
        .or_else(|| last(&Category::is_modifier));
    let find = |span| trees.iter().find_map(|tree| constituent(tree, span));
    if words[span.start..span.end].iter().any(Word::is_finite) {
        return None;
    }
    match find(span) {
        Some(node) if node.category().is_punctuation() || node.rule() == Some(Rule::Conjunction) => None,
        Some(node) => Some((node, head.unwrap_or(span.end - 1))),
        None if opening != span => place(trees, words, opening, opening),
        None => find(Span { start: head?, end: head? + 1 }).zip(head),
    }
}

/// The lowest node that has just these words.
fn constituent(node: &Derivation, words: Span) -> Option<&Derivation> {
    let span = node.span();
    if span.start > words.start || span.end < words.end {
        return None;
    }
    node.children().find_map(|child| constituent(child, words)).or((span == words).then_some(node))
}
