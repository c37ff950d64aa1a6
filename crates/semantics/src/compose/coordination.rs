//! Coordination, lists and apposition.

use starling_grammar::{Category, Derivation, Rule};
use starling_logic::{Handle, Term};

use super::combine::is;
use super::{BASICS, Composer, Phrase, Value};
use crate::lexicon::Kind;

/// The word that joins a conjunct on, and the conjunct.
fn split_conjunct(node: &Derivation) -> Option<(&Derivation, &Derivation)> {
    match node.without_punctuation() {
        Derivation::Binary { rule: Rule::Conjunction, left, right, .. } => Some((left, right)),
        _ => None,
    }
}

/// The conjunction that gives its meaning to the conjunct `node`: in ", B or C" the comma means "or".
fn conjunction(mut node: &Derivation) -> Option<usize> {
    loop {
        let (word, conjunct) = split_conjunct(node)?;
        if !word.category().is_punctuation() {
            return Some(word.without_punctuation().span().end - 1);
        }
        node = match conjunct.without_punctuation() {
            Derivation::Binary { rule: Rule::BackwardApplication, right, .. } => right,
            other => other,
        };
    }
}

impl<'a> Composer<'a> {
    /// The conjunction of the list that the children of a node belong to, given that of the node's own list.
    pub(super) fn list_conjunction(&self, rule: Rule, right: &Derivation, outer: Option<usize>) -> Option<usize> {
        match rule {
            Rule::BackwardApplication if split_conjunct(right).is_some() => conjunction(right).or(outer),
            Rule::Conjunction | Rule::LeftPunctuation | Rule::RightPunctuation => outer,
            _ => None,
        }
    }

    /// `conj X => X\X`
    pub(super) fn conjunct(
        &mut self,
        joiner: &Derivation,
        phrase: Phrase<'a>,
        category: &'a Category,
        list: Option<usize>,
    ) -> Phrase<'a> {
        let at = joiner.without_punctuation().span().end - 1;
        let conjunct_category = category.split().filter(|_| category.is_modifier() && phrase.category != category);
        let Some((.., conjunct_category)) = conjunct_category else { return phrase };
        let word = if joiner.category().is_punctuation() { list } else { Some(at) };
        let connective = word.and_then(|word| self.sentence.words.get(word)).filter(|_| at < self.sentence.words.len());
        let connective = connective.map(|word| self.closed_class(Kind::Conjunction, word, at));
        let connective = connective.map(|entry| entry.map_or(&BASICS.and, |entry| &entry.term));
        let conjunct = self.change(phrase, conjunct_category);
        Phrase {
            category,
            head: conjunct.head,
            first: conjunct.first,
            value: Value::Conjunct(connective, conjunct.into()),
        }
    }

    /// `X X\X => X`, where the second is a conjunct.
    pub(super) fn coordinate(
        &mut self,
        connective: Option<&'a Term>,
        left: Phrase<'a>,
        right: Phrase<'a>,
        category: &'a Category,
    ) -> Phrase<'a> {
        let is_and = connective.is_none_or(|term| *term == BASICS.and);
        // Each name is a noun phrase of its own, even where the parser joins them as nouns.
        let are_names =
            is(category, "N") && [&left, &right].iter().any(|side| self.sentence.words[side.head].pos == "NNP");
        let category = if are_names && !is_and { &BASICS.noun_phrase } else { category };
        let (left, right) = (self.change(left, category), self.change(right, category));
        let (head, first) = (left.head, left.first);
        let value = if connective.is_some() && is_and && is(category, "N") && !self.affine {
            Value::Nouns([self.nouns(left), self.nouns(right)].into_iter().flatten().collect())
        } else {
            let conjuncts = [self.whole(left), self.whole(right)];
            Value::Whole(if connective.is_none() && is(category, "NP") {
                self.by_rule(&[category, category], category, head, &conjuncts)
            } else if is_and && category.is_modifier() {
                // Stacking the modifiers says the same as copying what they modify.
                self.call(&BASICS.composition[0], &conjuncts)
            } else {
                let joiner = self.joiner(connective.unwrap_or(&BASICS.and), category);
                self.apply(joiner, &conjuncts)
            })
        };
        Phrase { category, value, head, first }
    }

    /// A connective between formulas, lifted to one between phrases of `category`.
    pub(super) fn joiner(&mut self, connective: &'a Term, category: &Category) -> Handle {
        let connective = self.machine.load(connective, []);
        self.call(self.lexicon.coordination(self.lexicon.terms_for(category), self.affine), &[connective])
    }

    /// Joins one phrase or more by "and".
    pub(super) fn conjoin_all(&mut self, phrases: &[Handle], category: &Category) -> Handle {
        phrases[1..].iter().fold(phrases[0], |all, next| {
            let joiner = self.joiner(&BASICS.and, category);
            self.apply(joiner, &[all, *next])
        })
    }
}
