//! The meanings of the rules.

use starling_grammar::{Category, Derivation, Rule, Side};
use starling_logic::{Caveat, Handle};

use super::{BASICS, Composer, Nouns, Phrase, Value};
use crate::lexicon::Kind;
use crate::polarity::is_verb_phrase;

pub(super) fn is(category: &Category, name: &str) -> bool {
    category.name() == Some(name)
}

/// Whether `category` takes an `argument` and gives a `result`.
pub(super) fn maps(category: &Category, argument: &str, result: &str) -> bool {
    category.split().is_some_and(|(gives, _, takes)| is(takes, argument) && is(gives, result))
}

impl<'a> Composer<'a> {
    pub(super) fn binary(
        &mut self,
        category: &'a Category,
        rule: Rule,
        [left, right]: [&'a Derivation; 2],
        list: Option<usize>,
    ) -> Option<Phrase<'a>> {
        let list = self.list_conjunction(rule, [left, right], list);
        let phrases = (self.compose(left, list), self.compose(right, list));
        self.join(category, rule, [left, right], list, phrases)
    }

    /// Kept apart from the recursion, whose frames must stay small.
    #[inline(never)]
    fn join(
        &mut self,
        category: &'a Category,
        rule: Rule,
        [left, right]: [&'a Derivation; 2],
        list: Option<usize>,
        phrases: (Option<Phrase<'a>>, Option<Phrase<'a>>),
    ) -> Option<Phrase<'a>> {
        Some(match phrases {
            (None, None) => return None,
            (None, Some(phrase)) if rule == Rule::Conjunction => self.conjunct(left, phrase, category, list),
            (None, Some(phrase)) if rule == Rule::LeftTypeChange => self.change(phrase, category),
            (Some(phrase), None) if rule == Rule::RightTypeChange => self.change(phrase, category),
            (None, Some(Phrase { value: Value::Conjunct(_, conjunct), .. })) if rule == Rule::BackwardApplication => {
                *conjunct
            }
            (None, Some(phrase)) | (Some(phrase), None) => phrase,
            (Some(one), Some(Phrase { value: Value::Conjunct(connective, other), .. }))
                if rule == Rule::BackwardApplication =>
            {
                self.coordinate(connective, one, *other, category)
            }
            (Some(one), Some(other)) => {
                let (one, other) = (self.change(one, left.category()), self.change(other, right.category()));
                let head = if rule.head(one.category, other.category) == Side::Left { one.head } else { other.head };
                Phrase { category, head, first: one.first, value: self.combine(rule, one, other, category) }
            }
        })
    }

    fn combine(&mut self, rule: Rule, left: Phrase<'a>, right: Phrase<'a>, result: &'a Category) -> Value<'a> {
        let (primary, secondary, degree) = match rule.combinator() {
            Some((Side::Left, degree)) if self.fits(left.category, right.category, result, degree) => {
                (left, right, degree)
            }
            Some((Side::Right, degree)) if self.fits(right.category, left.category, result, degree) => {
                (right, left, degree)
            }
            _ => {
                let (from, head) = ([left.category, right.category], left.head);
                let arguments = [self.whole(left), self.whole(right)];
                return Value::Whole(self.by_rule(&from, result, head, &arguments));
            }
        };
        let Phrase { category, head, first, .. } = primary;
        let function = self.whole(primary);
        // The ending of "it is Ann's" has a modifier's category, but makes a phrase about something else.
        let restricts =
            maps(category, "NP", "NP") && rule == Rule::BackwardApplication && self.sentence.words[head].pos != "POS";
        let has_wide_word = self.wide.contains(&head) || self.wide.contains(&first);
        let is_wide = has_wide_word && category.is_modifier() && is_verb_phrase(result);
        match secondary.value {
            _ if degree > 0 => {
                let inner = self.whole(secondary);
                Value::Whole(self.call(&BASICS.composition[degree - 1], &[function, inner]))
            }
            Value::Adjoined(core, mut modifiers) if is_wide => {
                modifiers.push(function);
                Value::Adjoined(core, modifiers)
            }
            _ if is_wide => Value::Adjoined(self.whole(secondary), Nouns::from_elem(function, 1)),
            Value::Adjoined(core, modifiers) if is_verb_phrase(result) && self.is_outscoped(category, head) => {
                Value::Adjoined(self.machine.apply(function, core), modifiers)
            }
            _ if maps(category, "N", "NP") => Value::Determined(function, self.nouns(secondary)),
            Value::Nouns(nouns) if maps(category, "N", "N") => {
                Value::Nouns(nouns.iter().map(|noun| self.machine.apply(function, *noun)).collect())
            }
            Value::Determined(determiner, nouns) if restricts => {
                let restrict =
                    |noun: &Handle| self.by_rule(&[&BASICS.noun, category], &BASICS.noun, head, &[*noun, function]);
                Value::Determined(determiner, nouns.iter().map(restrict).collect())
            }
            _ => {
                let argument = self.whole(secondary);
                Value::Whole(self.machine.apply(function, argument))
            }
        }
    }

    /// Whether a wide modifier of the verb phrase that this functor takes reaches over the functor too.
    fn is_outscoped(&self, functor: &Category, head: usize) -> bool {
        functor.is_modifier() || self.closed_class(Kind::Auxiliary, &self.sentence.words[head], head).is_some()
    }

    /// Puts the mood of an imperative under its wide modifiers: "stop if it fails" orders nothing unless it fails.
    pub(super) fn command_under_modifiers(&mut self, phrase: &Phrase<'a>) -> Option<(Phrase<'a>, &'a Category)> {
        let Value::Adjoined(core, modifiers) = &phrase.value else { return None };
        let category = &BASICS.command;
        let entries = self.lexicon.rule_entries(self.lexicon.rule(&[phrase.category], category));
        let mood = self.choose(entries, phrase.head)?;
        let mood = self.load(mood, phrase.head);
        let value = Value::Adjoined(self.machine.apply(mood, *core), modifiers.clone());
        Some((Phrase { category, value, head: phrase.head, first: phrase.first }, category))
    }

    /// Whether the types allow the combinator. They need not in a tree from elsewhere.
    fn fits(&self, primary: &Category, secondary: &Category, result: &Category, degree: usize) -> bool {
        let same = |one: &Category, other: &Category| {
            one == other || self.lexicon.terms_for(one).signature == self.lexicon.terms_for(other).signature
        };
        match (degree, primary.split(), secondary.split(), result.split()) {
            (0, Some((gives, _, takes)), ..) => same(takes, secondary) && same(gives, result),
            (1..=2, _, Some((inner, _, passed)), Some((outer, _, taken))) => {
                same(passed, taken) && self.fits(primary, inner, outer, degree - 1)
            }
            _ => false,
        }
    }

    /// The lexicon's term for a step from the categories `from` to `to`; none if only features change.
    fn rule_term(&mut self, from: &[&Category], to: &Category, head: usize) -> Option<Handle> {
        let terms = self.lexicon.rule(from, to);
        match self.choose(self.lexicon.rule_entries(terms), head) {
            Some(entry) => Some(self.load(entry, head)),
            None => {
                let term = terms.fallback.as_ref()?;
                if !(to.is_type_raised() || to.is_topicalised()) {
                    self.caveat(Caveat::FALLBACK_TERM, [head]);
                }
                self.note_constants(term, self.sentence.spelling(head));
                Some(self.machine.load(term, []))
            }
        }
    }

    pub(super) fn by_rule(&mut self, from: &[&Category], to: &Category, head: usize, arguments: &[Handle]) -> Handle {
        self.rule_term(from, to, head).map_or(arguments[0], |term| self.apply(term, arguments))
    }

    /// `phrase` as a `category`, by type raising or a type change if need be.
    pub(super) fn change(&mut self, phrase: Phrase<'a>, category: &'a Category) -> Phrase<'a> {
        if phrase.category == category {
            return phrase;
        }
        // A bare noun is fronted in one step, since the normal form allows no two type changes in a row.
        let is_bare_topic = is(phrase.category, "N") && category.is_topicalised();
        let phrase = if is_bare_topic { self.change(phrase, &BASICS.noun_phrase) } else { phrase };
        let Phrase { category: from, head, first, .. } = phrase;
        let value = match self.rule_term(&[from], category, head) {
            None => phrase.value,
            Some(determiner) if is(from, "N") && is(category, "NP") => {
                Value::Determined(determiner, self.nouns(phrase))
            }
            Some(term) => {
                let argument = self.whole(phrase);
                Value::Whole(self.machine.apply(term, argument))
            }
        };
        Phrase { category, value, head, first }
    }

    pub(super) fn meaning_as(&mut self, phrase: Phrase<'a>, category: &'a Category) -> Handle {
        let phrase = self.change(phrase, category);
        self.whole(phrase)
    }

    pub(super) fn nouns(&mut self, phrase: Phrase<'a>) -> Nouns {
        match phrase.value {
            Value::Nouns(nouns) => nouns,
            _ => Nouns::from_elem(self.whole(phrase), 1),
        }
    }

    /// The phrase's meaning as one term.
    pub(super) fn whole(&mut self, phrase: Phrase<'a>) -> Handle {
        match phrase.value {
            Value::Whole(meaning) => meaning,
            Value::Adjoined(core, modifiers) => {
                modifiers.iter().fold(core, |modified, modifier| self.machine.apply(*modifier, modified))
            }
            Value::Nouns(nouns) => self.conjoin_all(&nouns, &BASICS.noun),
            Value::Determined(determiner, nouns) => {
                let phrases: Nouns = nouns.iter().map(|noun| self.machine.apply(determiner, *noun)).collect();
                self.conjoin_all(&phrases, &BASICS.noun_phrase)
            }
            Value::Conjunct(connective, conjunct) => {
                let joiner = self.joiner(connective.unwrap_or(&BASICS.and), conjunct.category);
                let right = self.whole(*conjunct);
                self.call(&BASICS.flip, &[joiner, right])
            }
        }
    }
}
