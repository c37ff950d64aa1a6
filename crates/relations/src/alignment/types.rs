//! Entity types that both languages share.
//!
//! LDA run on two languages finds topics that are each in one language. So an entity has its types once, whatever it
//! is called: from the table of names if that gives types, and otherwise from LDA on the English corpus alone. The
//! slots of each language's predicates then learn their types from the entities that fill them.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use starling_logic::Symbol;

use super::Settings;
use crate::lda::{self, Observation};
use crate::paths::{Argument, Names, Side, Statement};

/// A type less likely than this is dropped from a distribution.
const LEAST: f32 = 0.05;
/// How much of a slot's distribution is left to types that it has not been seen with.
const SMOOTHING: f32 = 0.001;
/// Rounds of expectation maximisation for the slots.
const ROUNDS: usize = 3;
/// LDA is given one more type for this many entities. With fewer it splits them by chance, and clusters with them.
const ENTITIES_PER_TYPE: usize = 150;
/// How many entities stand for a learned type in its label.
const EXAMPLES: usize = 3;

/// An index into the labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Type(u32);

const DATE: Type = Type(0);

impl Type {
    pub fn is_date(self) -> bool {
        self == DATE
    }
}

pub(super) type Signature = [Type; 2];

/// The likely types, in order, with probabilities that sum to 1.
type Distribution = Vec<(Type, f32)>;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Types {
    labels: Vec<String>,
    /// The share of each type among all arguments.
    prior: Vec<f32>,
    entities: BTreeMap<Symbol, Distribution>,
    /// For each side, the two slots of each predicate.
    slots: [BTreeMap<Symbol, [Distribution; 2]>; 2],
}

/// A sentence of either corpus that states something.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Sentence {
    pub side: Side,
    pub text: String,
    pub statements: Vec<Statement>,
}

/// An entity in a slot.
struct Filler<'c> {
    side: Side,
    predicate: &'c Symbol,
    slot: usize,
    entity: &'c Symbol,
}

fn fillers(sentences: &[Sentence]) -> impl Iterator<Item = Filler<'_>> {
    let statements = sentences.iter().flat_map(|sentence| sentence.statements.iter().map(|own| (sentence.side, own)));
    statements.flat_map(|(side, statement)| {
        [0, 1].map(|slot| Filler {
            side,
            predicate: &statement.predicate,
            slot,
            entity: &statement.arguments[slot].entity,
        })
    })
}

/// Sums the weights of each type, and keeps those that have a share of `least`, or else the heaviest.
fn distribution(weights: impl IntoIterator<Item = (Type, f32)>, least: f32) -> Distribution {
    let mut sums: Distribution = Vec::new();
    weights.into_iter().for_each(|weight| add(&mut sums, weight));
    let total = |sums: &Distribution| sums.iter().map(|(_, weight)| weight).sum::<f32>();
    let floor = (least * total(&sums)).min(sums.iter().fold(0.0, |most, (_, weight)| weight.max(most)));
    sums.retain(|(_, weight)| *weight > 0.0 && *weight >= floor);
    let total = total(&sums);
    sums.into_iter().map(|(own, weight)| (own, weight / total)).collect()
}

fn add(sums: &mut Distribution, (own, weight): (Type, f32)) {
    match sums.binary_search_by_key(&own, |(known, _)| *known) {
        Ok(place) => sums[place].1 += weight,
        Err(place) => sums.insert(place, (own, weight)),
    }
}

impl Types {
    pub fn learn(sentences: &[Sentence], names: &Names, settings: &Settings) -> Self {
        let mut types = Types { labels: vec!["date".to_owned()], ..Types::default() };
        if names.types().next().is_some() {
            types.read_table(names);
        } else {
            types.fit_english(sentences, names, settings);
        }
        let other = Type(types.labels.len() as u32);
        types.labels.push("other".to_owned());
        let mut prior = vec![1.0; types.labels.len()];
        for filler in fillers(sentences) {
            types.of_entity(filler.entity).iter().for_each(|(own, weight)| prior[own.0 as usize] += weight);
        }
        let total: f32 = prior.iter().sum();
        types.prior = prior.into_iter().map(|count| count / total).collect();
        (0..ROUNDS).for_each(|_| types.fit_slots(sentences));

        // An entity that the table and the English corpus say nothing of is like the others in its slots.
        let mut guesses: BTreeMap<&Symbol, Distribution> = BTreeMap::new();
        for filler in fillers(sentences).filter(|filler| types.of_entity(filler.entity).is_empty()) {
            let sums = guesses.entry(filler.entity).or_default();
            types.of_filler(&filler).into_iter().for_each(|weight| add(sums, weight));
        }
        let guesses = guesses.into_iter().map(|(entity, sums)| (entity.clone(), distribution(sums, LEAST)));
        types
            .entities
            .extend(guesses.map(|(entity, guess)| (entity, if guess.is_empty() { vec![(other, 1.0)] } else { guess })));
        types.fit_slots(sentences);
        types
    }

    fn read_table(&mut self, names: &Names) {
        let mut known: FxHashMap<&str, Type> = FxHashMap::from_iter([("date", DATE)]);
        for (entity, label) in names.types() {
            let own = *known.entry(label).or_insert_with(|| {
                self.labels.push(label.to_owned());
                Type(self.labels.len() as u32 - 1)
            });
            let listed = self.entities.entry(entity.clone()).or_default();
            listed.extend(listed.iter().all(|(other, _)| *other != own).then_some((own, 1.0)));
        }
        self.entities.values_mut().for_each(|listed| *listed = distribution(listed.drain(..), 0.0));
    }

    fn fit_english(&mut self, sentences: &[Sentence], names: &Names, settings: &Settings) {
        let (mut slots, mut ids, mut entities) = (FxHashMap::default(), FxHashMap::default(), Vec::new());
        let mut observations = Vec::new();
        for filler in fillers(sentences).filter(|own| own.side == Side::English && Argument::year(own.entity).is_none())
        {
            let next = slots.len() as u32;
            let slot = *slots.entry((filler.predicate, filler.slot)).or_insert(next);
            let entity = *ids.entry(filler.entity).or_insert_with(|| {
                entities.push(filler.entity);
                entities.len() as u32 - 1
            });
            observations.push(Observation { slot, entity, class: 0 });
        }
        let count = settings.types.min(entities.len() / ENTITIES_PER_TYPE + 1);
        let topics = lda::fit(&observations, count, settings.iterations, settings.seed);
        for topic in 0..count {
            let mut ranked: Vec<_> = topics.entities.iter().map(|counts| counts[topic]).zip(&entities).collect();
            ranked.sort_by_key(|&(count, _)| std::cmp::Reverse(count));
            let examples = ranked.iter().take(EXAMPLES).filter(|(count, _)| *count > 0);
            let examples: Vec<_> = examples.map(|(_, own)| names.name(own, Side::English).unwrap_or(own)).collect();
            self.labels.push(examples.join(", "));
        }
        for (entity, counts) in entities.into_iter().zip(&topics.entities) {
            let weights = counts.iter().zip(1..).filter(|(count, _)| **count > 0);
            let weights = weights.map(|(count, topic)| (Type(topic), *count as f32));
            self.entities.insert(entity.clone(), distribution(weights, LEAST));
        }
    }

    fn fit_slots(&mut self, sentences: &[Sentence]) {
        let mut slots: [BTreeMap<Symbol, [Distribution; 2]>; 2] = Default::default();
        for filler in fillers(sentences) {
            let sums = &mut slots[filler.side as usize].entry(filler.predicate.clone()).or_default()[filler.slot];
            if !self.of_entity(filler.entity).is_empty() {
                self.of_filler(&filler).into_iter().for_each(|weight| add(sums, weight));
            }
        }
        for sums in slots.iter_mut().flat_map(BTreeMap::values_mut).flatten() {
            *sums = distribution(sums.drain(..), SMOOTHING);
        }
        self.slots = slots;
    }

    fn of_entity(&self, entity: &Symbol) -> &[(Type, f32)] {
        match self.entities.get(entity) {
            Some(known) => known,
            None if Argument::year(entity).is_some() => &[(DATE, 1.0)],
            None => &[],
        }
    }

    /// The product of what the entity and the slot each suggest, or either alone if the other is unknown.
    fn of_filler(&self, filler: &Filler) -> Distribution {
        let slots = self.slots[filler.side as usize].get(filler.predicate);
        let (slot, entity) = (slots.map_or(&[][..], |slots| &slots[filler.slot]), self.of_entity(filler.entity));
        if slot.is_empty() || entity.is_empty() {
            return distribution(slot.iter().chain(entity).copied(), LEAST);
        }
        let in_slot = |own: Type| slot.iter().find(|(other, _)| *other == own).map_or(0.0, |(_, weight)| *weight);
        let weigh =
            |&(own, weight): &(Type, f32)| (own, weight * (in_slot(own) / self.prior[own.0 as usize] + SMOOTHING));
        distribution(entity.iter().map(weigh), LEAST)
    }

    /// The types that a predicate may have with these arguments, each with its probability.
    pub fn signatures(&self, side: Side, predicate: &Symbol, entities: [&Symbol; 2]) -> Vec<(Signature, f32)> {
        let [first, second] =
            [0, 1].map(|slot| self.of_filler(&Filler { side, predicate, slot, entity: entities[slot] }));
        first.iter().flat_map(|one| second.iter().map(|other| ([one.0, other.0], one.1 * other.1))).collect()
    }

    /// Whether the corpus of this side has the predicate.
    pub fn knows(&self, side: Side, predicate: &Symbol) -> bool {
        self.slots[side as usize].contains_key(predicate)
    }

    pub fn label(&self, own: Type) -> &str {
        self.labels.get(own.0 as usize).map_or("", String::as_str)
    }

    /// Whether every type that is used has a prior.
    pub fn is_sound(&self) -> bool {
        let slots = self.slots.iter().flat_map(BTreeMap::values).flatten();
        let mut used = self.entities.values().chain(slots).flatten();
        !self.prior.is_empty() && used.all(|(own, _)| (own.0 as usize) < self.prior.len())
    }
}
