//! Predicates of several arguments: roles, prepositions, tenses, quantities, dates and degrees.

use starling_logic::{Argument, Atom, Sort, Variable, number};

use super::properties::KIND;
use super::{Scope, said_of};
use crate::inference::Class;
use crate::pmb::vocabulary::{self, TIME, WEEKDAYS};
use crate::pmb::words::first_sense;
use crate::pmb::worlds;
use crate::units::Unit;

impl Scope<'_, '_> {
    /// Finds the box's times before any preposition asks for one.
    pub(super) fn note_times(&mut self) {
        for atom in worlds::atoms(self.source) {
            let (referent, is_time) = match atom.arguments() {
                [referent] => {
                    let word = self.translation.words.find(&atom.predicate, false);
                    (referent, WEEKDAYS.contains(&word.symbol) || word.is_time())
                }
                [referent, Argument::Constant(_)] => (referent, vocabulary::date_part(&atom.predicate).is_some()),
                [referent, _, Argument::Constant(unit)] => {
                    (referent, Unit::named(unit).is_some_and(|unit| unit.dimension == "time"))
                }
                _ => continue,
            };
            self.translation
                .times
                .extend(referent.variable().filter(|referent| is_time && referent.sort == Sort::Entity));
        }
    }

    pub(super) fn add_relation(&mut self, atom: &Atom) {
        use Argument::{Constant, Variable};
        let predicate = &*atom.predicate;
        if let Some((operator, holder)) = worlds::tense(atom) {
            return self.add_tense(operator, holder);
        }
        let is_added = match atom.arguments() {
            [Variable(first), Variable(second)] => self.add_role(predicate, *first, *second),
            [Variable(first), Constant(constant)] => self.add_with_constant(predicate, *first, constant),
            [Variable(first), Constant(scale), Variable(value)] if predicate == "measure" => {
                let state = self.scale(scale, *first);
                self.link("Value", state, *value);
                true
            }
            [Variable(first), Constant(scale), Constant(_)] if predicate == "superlative" => {
                self.add_with_constant(predicate, *first, scale)
            }
            // That a surgeon is skilful *as* a surgeon is beyond the PMB, and both words are there already.
            [Variable(_), Constant(_), Constant(_)] if predicate == "as" => true,
            [Variable(first), Constant(value), Constant(unit)] => self.add_measure(predicate, *first, value, unit),
            _ => false,
        };
        if !is_added {
            self.add_as_concept(atom);
        }
    }

    fn add_tense(&mut self, operator: &str, holder: Variable) {
        if worlds::is_a_time(holder, self.source) {
            self.concept(TIME, holder);
            return self.constant(operator, holder, "now");
        }
        let time = self.introduce(TIME, holder);
        self.link("Time", holder, time);
        self.constant(operator, time, "now");
    }

    fn add_role(&mut self, predicate: &str, first: Variable, second: Variable) -> bool {
        let is_comparison = || said_of(first, self.source).any(|(other, _)| other == "as_much");
        let role = match predicate {
            "as" if is_comparison() => Some("Co-Theme"),
            _ => vocabulary::role(predicate, first.sort == Sort::Event, self.translation.times.contains(&second)),
        };
        if let Some(role) = role {
            let word = self.translation.words.find(predicate, false);
            let time = if matches!(role, "Location" | "Source") { self.time_of(&word, first) } else { None };
            let holder = time.map_or(first, |time| self.copula("be.v.03", first, time));
            self.link(role, holder, second);
            return true;
        }
        let is_asked_for = second.sort == Sort::Entity && said_of(second, self.source).next().is_none();
        let Some((role, concept)) = vocabulary::question(predicate).filter(|_| is_asked_for) else { return false };
        self.link(role, first, second);
        self.concept(concept, second);
        self.constant("Name", second, "?");
        true
    }

    fn add_with_constant(&mut self, predicate: &str, referent: Variable, constant: &str) -> bool {
        if let Some(operator) = vocabulary::bound(predicate) {
            let quantity = self.quantity(predicate, operator, constant, referent);
            self.link("Quantity", referent, quantity);
        } else if let Some(role) = vocabulary::date_part(predicate) {
            self.add_date_part(predicate, role, referent, constant);
        } else if let Some(modifier) = constant.strip_suffix(KIND) {
            let is_listed =
                said_of(referent, self.source).any(|(noun, _)| self.listed_compound(constant, noun).is_some());
            if !is_listed {
                let word = self.translation.words.find(modifier, false);
                let kind = self.introduce(&self.translation.words.concept(&word, &[Class::Noun]), referent);
                self.place(kind, word.place);
                self.link("Of", referent, kind);
            }
        } else if number::value(constant).is_none() && vocabulary::role(predicate, false, false).is_none() {
            self.add_degree(predicate, referent, constant);
        } else {
            return false;
        }
        true
    }

    fn add_date_part(&mut self, predicate: &str, role: &str, date: Variable, value: &str) {
        let minutes = said_of(date, self.source).find_map(|said| match said {
            ("minute", [Argument::Constant(minutes)]) => Some(&**minutes),
            _ => None,
        });
        self.add_time(date, self.translation.words.find(value, false).place);
        match predicate {
            "minute" => {}
            "hour" => self.constant(role, date, &format!("{value:0>2}:{:0>2}", minutes.unwrap_or(""))),
            _ => self.constant(role, date, value),
        }
    }

    /// A comparison is a referent already. Any other degree gets one.
    fn add_degree(&mut self, predicate: &str, referent: Variable, scale: &str) {
        let concept = first_sense(vocabulary::degree(predicate), Class::Adverb);
        let compared = said_of(referent, self.source).find_map(|said| match said {
            ("theme", [Argument::Variable(theme)]) if matches!(predicate, "more" | "less" | "as_much") => Some(*theme),
            _ => None,
        });
        let state = self.scale(scale, compared.unwrap_or(referent));
        let degree = if compared.is_some() { referent } else { self.introduce_at(None, state) };
        self.place(degree, self.translation.places.get(&state).copied());
        self.concept(&concept, degree);
        self.link("Degree", state, degree);
    }

    fn scale(&mut self, scale: &str, referent: Variable) -> Variable {
        let word = self.translation.words.find(scale, false);
        self.state(&word, referent)
    }

    /// What is only a measure is its unit, as in the PMB. Anything else has one.
    fn add_measure(&mut self, predicate: &str, referent: Variable, value: &str, unit: &str) -> bool {
        let Some(operator) = vocabulary::bound(predicate) else { return false };
        if Unit::named(unit).is_some_and(|unit| unit.dimension == "repetition") {
            let quantity = self.quantity(predicate, operator, value, referent);
            self.link("Frequency", referent, quantity);
            return true;
        }
        let has_word = said_of(referent, self.source).any(|(_, others)| others.is_empty());
        let is_only_measure = !has_word && self.source.referents.contains(&referent);
        let concept = first_sense(if unit == Unit::NONE { "measure" } else { unit }, Class::Noun);
        let place = self.translation.words.find(value, false).place;
        let measure = if is_only_measure { referent } else { self.introduce_at(place, referent) };
        if !is_only_measure {
            self.link("Measure", referent, measure);
        }
        self.place(measure, place);
        self.concept(&concept, measure);
        let quantity = self.quantity(predicate, operator, value, measure);
        self.link("Quantity", measure, quantity);
        true
    }

    fn quantity(&mut self, predicate: &str, operator: &str, numeral: &str, beside: Variable) -> Variable {
        let quantity = self.introduce("quantity.n.01", beside);
        self.place(quantity, self.translation.words.find(numeral, false).place);
        let value = number::value(numeral).map_or_else(|| numeral.to_owned(), |value| value.to_string());
        if predicate == "at_least" {
            let least = self.introduce("quantity.n.01", quantity);
            self.constant("EQU", least, &value);
            self.link(operator, least, quantity);
        } else {
            self.constant(operator, quantity, &value);
        }
        quantity
    }

    /// A relation that no role stands for keeps its word, as a concept with a role for each argument.
    fn add_as_concept(&mut self, atom: &Atom) {
        let word = self.translation.words.find(&atom.predicate, true);
        let concept = self.translation.words.concept(&word, &[word.class().unwrap_or(Class::Adverb)]);
        let first = atom.arguments().iter().find_map(Argument::variable);
        let Some(first) = first else { return self.push(&concept, atom.arguments().iter().cloned()) };
        let relation = self.introduce_at(word.place, first);
        self.concept(&concept, relation);
        let roles = ["Theme", "Co-Theme"].into_iter().chain(std::iter::repeat("Participant"));
        for (role, argument) in roles.zip(atom.arguments()) {
            self.push(role, [Argument::Variable(relation), argument.clone()]);
        }
        let time = self.time_of(&word, first);
        self.give_time(relation, time);
    }
}
