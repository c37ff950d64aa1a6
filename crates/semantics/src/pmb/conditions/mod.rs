//! Each condition of a box in the PMB's terms.

mod properties;
mod relations;

use rustc_hash::{FxHashMap, FxHashSet};
use starling_logic::sbn::split_concept;
use starling_logic::{Argument, Atom, Condition, Drs, Sort, Variable};

use super::vocabulary::TIME;
use super::words::{Word, Words};
use super::worlds;

pub(super) struct Translation<'a> {
    words: Words<'a>,
    /// The last number of a new referent. They count down, away from those of the sentence.
    fresh: u32,
    /// Where each referent's word stands in the sentence.
    places: FxHashMap<Variable, usize>,
    /// The referents that are dates, times of day or lengths of time.
    times: FxHashSet<Variable>,
}

/// A box that is being translated.
struct Scope<'a, 't> {
    translation: &'t mut Translation<'a>,
    source: &'t Drs,
    target: Drs,
    /// The time at which its states hold, if they have a tense.
    time: Option<Variable>,
    /// The state that each adjective gives a referent.
    states: FxHashMap<(Variable, String), Variable>,
    /// The concept for a referent, if it gets no other.
    fallbacks: Vec<(Variable, &'static str)>,
}

impl<'a> Translation<'a> {
    pub fn new(words: Words<'a>) -> Self {
        Translation { words, fresh: u32::MAX, places: FxHashMap::default(), times: FxHashSet::default() }
    }

    pub fn of(&mut self, drs: Drs) -> Drs {
        self.at_time(drs, None)
    }

    fn at_time(&mut self, drs: Drs, time: Option<Variable>) -> Drs {
        let source = &worlds::with_operators(drs);
        let target = Drs { referents: source.referents.clone(), conditions: Vec::new() };
        let mut scope =
            Scope { translation: self, source, target, time, states: FxHashMap::default(), fallbacks: Vec::new() };
        scope.note_times();
        source.conditions.iter().for_each(|condition| scope.add(condition));
        scope.finish()
    }
}

impl Scope<'_, '_> {
    fn add(&mut self, condition: &Condition) {
        let (translation, time) = (&mut *self.translation, self.time);
        let mut inner = |drs: &Drs| translation.at_time(drs.clone(), time);
        let translated = match condition {
            Condition::Atom(atom) => {
                return match atom.arguments() {
                    [Argument::Variable(referent)] => self.add_property(&atom.predicate, *referent),
                    _ => self.add_relation(atom),
                };
            }
            Condition::Within(world, content) if worlds::is_a_time(*world, self.source) => {
                let content = translation.at_time(content.clone(), Some(*world));
                return self.target.merge(content);
            }
            Condition::Equal(Argument::Variable(subject), Argument::Variable(object)) => {
                let Some(time) = time else { return self.target.conditions.push(condition.clone()) };
                let state = self.copula("be.v.02", *subject, time);
                return self.link("Co-Theme", state, *object);
            }
            Condition::Within(world, content) => Condition::Within(*world, translation.of(content.clone())),
            Condition::Not(drs) => Condition::Not(inner(drs)),
            Condition::Possibly(drs) => Condition::Possibly(inner(drs)),
            Condition::Necessarily(drs) => Condition::Necessarily(inner(drs)),
            Condition::Presupposed(drs) => Condition::Presupposed(inner(drs)),
            Condition::Implies(first, second) => Condition::Implies(inner(first), inner(second)),
            Condition::Iff(first, second) => Condition::Iff(inner(first), inner(second)),
            Condition::Or(options) => Condition::Or(options.iter().map(inner).collect()),
            other => other.clone(),
        };
        self.target.conditions.push(translated);
    }

    /// The box, with its referents in the order of their words.
    fn finish(mut self) -> Drs {
        for (referent, concept) in std::mem::take(&mut self.fallbacks) {
            if self.target.referents.contains(&referent) && !self.has_concept(referent) {
                self.concept(concept, referent);
            }
        }
        let places = &self.translation.places;
        self.target.referents.sort_by_key(|referent| places.get(referent).copied().unwrap_or(0));
        self.target
    }

    /// The time at which `word` holds of `subject`, if it is a predicate with a tense.
    fn time_of(&mut self, word: &Word, subject: Variable) -> Option<Variable> {
        if subject.sort != Sort::Entity {
            None
        } else if self.time.is_some() {
            self.time.filter(|_| !self.source.referents.contains(&subject))
        } else if word.may_be_predicate() && self.translation.words.follows_present_copula(word) {
            let time = self.introduce_at(word.place, subject);
            self.concept(TIME, time);
            self.constant("EQU", time, "now");
            Some(time)
        } else {
            None
        }
    }

    /// A state of being something, to bear the tense.
    fn copula(&mut self, concept: &str, subject: Variable, time: Variable) -> Variable {
        let state = self.introduce(concept, subject);
        self.link("Theme", state, subject);
        self.link("Time", state, time);
        state
    }

    fn give_time(&mut self, state: Variable, time: Option<Variable>) {
        if let Some(time) = time {
            self.link("Time", state, time);
        }
    }

    /// A new referent with this concept, which stands next to `beside`.
    fn introduce(&mut self, concept: &str, beside: Variable) -> Variable {
        let referent = self.introduce_at(None, beside);
        self.concept(concept, referent);
        referent
    }

    /// A new referent for the word at `place`, or else next to `beside`.
    fn introduce_at(&mut self, place: Option<usize>, beside: Variable) -> Variable {
        self.translation.fresh -= 1;
        let referent = Variable { sort: Sort::State, index: self.translation.fresh };
        self.place(referent, place.or_else(|| self.translation.places.get(&beside).copied()));
        self.target.referents.push(referent);
        referent
    }

    fn place(&mut self, referent: Variable, place: Option<usize>) {
        if let Some(place) = place {
            self.translation.places.insert(referent, place);
        }
    }

    fn has_concept(&self, referent: Variable) -> bool {
        let is_its = |atom: &Atom| atom.arguments() == [Argument::Variable(referent)];
        worlds::atoms(&self.target).any(|atom| is_its(atom) && split_concept(&atom.predicate).is_some())
    }

    fn concept(&mut self, concept: &str, referent: Variable) {
        self.push(concept, [Argument::Variable(referent)]);
    }

    fn link(&mut self, role: &str, holder: Variable, target: Variable) {
        self.push(role, [holder, target].map(Argument::Variable));
    }

    fn constant(&mut self, role: &str, holder: Variable, constant: &str) {
        self.push(role, [Argument::Variable(holder), Argument::Constant(constant.into())]);
    }

    fn push(&mut self, predicate: &str, arguments: impl IntoIterator<Item = Argument>) {
        let condition = Condition::Atom(Atom::new(predicate.into(), arguments));
        if !self.target.conditions.contains(&condition) {
            self.target.conditions.push(condition);
        }
    }
}

/// The atoms of a box whose first argument is `referent`, each as its predicate and its other arguments.
fn said_of(referent: Variable, drs: &Drs) -> impl Iterator<Item = (&str, &[Argument])> {
    worlds::atoms(drs).filter_map(move |atom| {
        let (first, others) = atom.arguments().split_first()?;
        (first.variable() == Some(referent)).then_some((&*atom.predicate, others))
    })
}
