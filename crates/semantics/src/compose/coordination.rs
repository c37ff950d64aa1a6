//! Coordination, lists and apposition.

use starling_grammar::{Category, Derivation, Rule};
use starling_logic::{Handle, Term};

use super::combine::is;
use super::{BASICS, Composer, Phrase, Value};
use crate::lexicon::Kind;
use crate::syntax::Role;

/// The word that joins a conjunct on, and the conjunct.
fn split_conjunct(node: &Derivation) -> Option<(&Derivation, &Derivation)> {
    match node.without_punctuation() {
        Derivation::Binary { rule: Rule::Conjunction, left, right, .. } => Some((left, right)),
        _ => None,
    }
}

/// The conjunction that gives its meaning to the conjunct `node`: in ", B or C" the comma means "or".
pub(super) fn conjunction(mut node: &Derivation) -> Option<usize> {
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
    pub(super) fn list_conjunction(
        &self,
        rule: Rule,
        [left, right]: [&Derivation; 2],
        outer: Option<usize>,
    ) -> Option<usize> {
        match rule {
            Rule::BackwardApplication if split_conjunct(right).is_some() => conjunction(right).or(outer),
            Rule::Conjunction | Rule::LeftPunctuation | Rule::RightPunctuation => outer,
            // The parser may join the first members under one determiner: "the [walls, floors] or the roof".
            Rule::ForwardApplication if left.rule().is_none() && is(right.category(), "N") => outer,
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
        // Nouns that have become noun phrases stay so, and the rest of their list follows them.
        let is_raised = is(conjunct_category, "N") && is(phrase.category, "NP");
        let conjunct = if is_raised { phrase } else { self.change(phrase, conjunct_category) };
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
        let connective = connective.or_else(|| self.is_bare_list(left.head, category).then_some(&BASICS.and));
        let is_and = connective.is_none_or(|term| *term == BASICS.and);
        let (category, left, right) = if is(category, "N") && self.have_own_determiners(&left, &right) {
            (&BASICS.noun_phrase, self.with_own_determiner(left), self.with_own_determiner(right))
        } else {
            // Each name is a noun phrase of its own, even where the parser joins them as nouns.
            let names = [&left, &right].iter().filter(|side| self.sentence.words[side.head].pos == "NNP").count();
            let is_proper = |side: &Phrase| self.sentence.words[side.head].pos.starts_with("NNP");
            let is_raised = is(right.category, "NP") || is(left.category, "NP") && is_proper(&left);
            let are_apposed = connective.is_none() && is_proper(&left) && is_proper(&right);
            let are_apart = names > 0 && !is_and || are_apposed || is_raised;
            let category = if is(category, "N") && are_apart { &BASICS.noun_phrase } else { category };
            (category, self.change(left, category), self.change(right, category))
        };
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

    /// Whether commas alone make a list of the noun at `head` and its fellows, and no apposition. It takes three with no
    /// determiners, as in "rice, beans, pork", or four that are not an address.
    fn is_bare_list(&self, head: usize, category: &Category) -> bool {
        if !is(category, "N") && !is(category, "NP") {
            return false;
        }
        let syntax = self.sentence.syntax();
        let is_bare = |member: usize| {
            let has_determiner =
                syntax.dependents(member, Role::Modifier).any(|at| matches!(syntax.words[at].pos, "DT" | "PRP$"));
            matches!(syntax.words[member].pos, "NN" | "NNS") && !has_determiner
        };
        match syntax.conjuncts(head).count() {
            0..=2 => false,
            3 => syntax.conjuncts(head).all(is_bare),
            _ => !syntax.conjuncts(head).skip(1).all(|member| syntax.words[member].entity == "LOC"),
        }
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
