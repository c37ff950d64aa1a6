//! Predicates of one argument: nouns, names, pronouns, verbs, adjectives and adverbs.

use starling_logic::{Argument, Sort, Variable, number};

use super::{Scope, said_of};
use crate::inference::Class;
use crate::pmb::vocabulary::{self, PRONOUNS, TIME, WEEKDAYS};
use crate::pmb::words::{Word, first_sense};
use crate::word::is_title;

/// Ends the constant for the first noun of a compound.
pub(super) const KIND: &str = "_kind";

impl Scope<'_, '_> {
    pub(super) fn add_property(&mut self, predicate: &str, referent: Variable) {
        let is_event = referent.sort == Sort::Event;
        let word = self.translation.words.find(predicate, is_event);
        let has = |wanted: &str| said_of(referent, self.source).any(|(other, _)| other == wanted);
        if is_event {
            self.add_to_event(&word, referent);
        } else if let Some((_, concept, comparison)) = PRONOUNS.iter().find(|pronoun| pronoun.0 == predicate) {
            self.place(referent, word.place);
            self.concept(concept, referent);
            comparison.iter().for_each(|(operator, constant)| self.constant(operator, referent, constant));
        } else if predicate == "how" && (has("many") || has("much")) {
            self.constant("Quantity", referent, "?");
        } else if let Some((role, constant)) = vocabulary::determiner(predicate) {
            if !has("how") {
                self.constant(role, referent, constant);
            }
        } else if WEEKDAYS.contains(&predicate) {
            self.add_time(referent, word.place);
            self.constant("DayOfWeek", referent, predicate);
        } else if has("month") && starling_text::month(predicate).is_some() {
            self.add_time(referent, word.place);
        } else if let Some(value) = number::value(predicate).filter(|_| word.class().is_none()) {
            self.place(referent, word.place);
            self.fallbacks.push((referent, "entity.n.01"));
            self.constant(if word.is_time() { "Value" } else { "Quantity" }, referent, &value.to_string());
        } else if word.is_name() {
            self.add_name(&word, referent);
        } else if word.tokens.is_empty() && matches!(predicate, "thing" | "ones_own") {
            // These are true of everything.
        } else if word.class() == Some(Class::Noun) || word.tokens.is_empty() {
            self.add_noun(&word, referent);
        } else {
            self.state(&word, referent);
        }
    }

    pub(super) fn add_time(&mut self, referent: Variable, place: Option<usize>) {
        self.place(referent, place);
        self.concept(TIME, referent);
    }

    fn add_name(&mut self, name: &Word, referent: Variable) {
        if is_title(name.symbol) {
            let title = self.introduce(&first_sense(name.symbol.trim_end_matches('.'), Class::Noun), referent);
            self.place(title, name.place);
            return self.link("Title", referent, title);
        }
        self.place(referent, name.place);
        if !self.has_concept(referent) && self.source.referents.contains(&referent) {
            self.concept(&self.translation.words.bearer(name), referent);
        }
        self.constant("Name", referent, &name.text());
    }

    fn add_noun(&mut self, noun: &Word, mut referent: Variable) {
        let compound = self.compound(noun.symbol, referent);
        let concept = compound.unwrap_or_else(|| self.translation.words.concept(noun, &[Class::Noun]));
        let is_known = !self.source.referents.contains(&referent)
            || self.has_concept(referent)
            || self.fallbacks.iter().any(|(other, _)| *other == referent);
        if is_known && let Some(time) = self.time_of(noun, referent) {
            let state = self.copula("be.v.01", referent, time);
            referent = self.introduce_at(noun.place, state);
            self.link("Co-Theme", state, referent);
        } else if !self.translation.places.contains_key(&referent) {
            self.place(referent, noun.place);
        }
        if self.translation.words.is_role(concept.trim_end_matches(".n.01")) {
            let role = self.introduce(&concept, referent);
            self.place(role, noun.place);
            self.link("Role", referent, role);
            self.fallbacks.push((referent, "person.n.01"));
        } else {
            self.concept(&concept, referent);
        }
    }

    /// The concept of `noun` together with the noun before it, if WordNet has the two as one.
    pub(super) fn compound(&self, noun: &str, referent: Variable) -> Option<String> {
        said_of(referent, self.source).find_map(|(_, others)| match others {
            [Argument::Constant(modifier)] => self.listed_compound(modifier, noun),
            _ => None,
        })
    }

    pub(super) fn listed_compound(&self, modifier: &str, noun: &str) -> Option<String> {
        self.translation.words.listed(&format!("{}_{noun}", modifier.strip_suffix(KIND)?), Class::Noun)
    }

    /// The state in which an adjective holds of `referent`. The box has one for each adjective.
    pub(super) fn state(&mut self, word: &Word, referent: Variable) -> Variable {
        let key = (referent, word.symbol.to_owned());
        if let Some(&state) = self.states.get(&key) {
            return state;
        }
        let words = &self.translation.words;
        let concept = match word.class() {
            _ if referent.sort == Sort::Event => words.concept(word, &[Class::Adverb, Class::Adjective]),
            Some(Class::Verb) => {
                let participle = words.listed(&word.text().to_lowercase(), Class::Adjective);
                participle.unwrap_or_else(|| words.concept(word, &[Class::Verb]))
            }
            Some(Class::Adverb) => words.concept(word, &[Class::Adverb, Class::Adjective]),
            _ => words.concept(word, &[Class::Adjective, Class::Adverb]),
        };
        let state = self.introduce(&concept, referent);
        self.place(state, word.place);
        match referent.sort {
            Sort::Event => self.link(if word.is_time() { "Time" } else { "Manner" }, referent, state),
            _ => self.link(if concept.ends_with(".v.01") { "Theme" } else { "AttributeOf" }, state, referent),
        }
        let time = self.time_of(word, referent);
        self.give_time(state, time);
        self.states.insert(key, state);
        state
    }

    /// An event's first verb is its concept, and may take in a particle. Its other predicates are its manners.
    fn add_to_event(&mut self, word: &Word, event: Variable) {
        let may_have_verb = self.source.referents.contains(&event) || word.class() == Some(Class::Verb);
        let predicates = || said_of(event, self.source).filter(|(_, others)| others.is_empty()).map(|(name, _)| name);
        let words = &self.translation.words;
        let is_verb = |name: &&str| matches!(words.find(name, true).class(), Some(Class::Verb) | None);
        let Some(verb) = predicates().find(is_verb).or_else(|| predicates().next()).filter(|_| may_have_verb) else {
            self.state(word, event);
            return;
        };
        let with_particle = |particle| Some((particle, words.listed(&format!("{verb}_{particle}"), Class::Verb)?));
        let phrasal = predicates().find_map(with_particle);
        if word.symbol == verb {
            let concept =
                phrasal.map_or_else(|| words.concept(word, &[Class::Verb, Class::Adjective]), |found| found.1);
            self.place(event, word.place);
            self.concept(&concept, event);
            self.give_time(event, self.time);
        } else if phrasal.is_none_or(|(particle, _)| particle != word.symbol) {
            self.state(word, event);
        }
    }
}
