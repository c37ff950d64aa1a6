//! The entity typing model of section 5: a distribution over types for each argument of a fact.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::lda::{self, CLASS_PRIOR, ENTITY_PRIOR, Observation, SLOT_PRIOR};
use crate::numbering::Numbering;
use crate::{Kind, Settings};

/// A pair of types that is less likely than this is left out of a fact's distribution.
const LEAST_PROBABILITY: f32 = 0.05;

/// A type of entity. Dates and numbers are known by their form, and the other types are induced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Type(pub u8);

impl Type {
    /// Years and days.
    pub const DATE: Type = Type(0);
    /// Numbers and measures.
    pub const NUMBER: Type = Type(1);
    pub(crate) const FIRST_INDUCED: Type = Type(2);

    /// The type, with all the induced ones taken as one.
    pub(crate) fn coarse(self) -> Type {
        self.min(Self::FIRST_INDUCED)
    }
}

/// An argument as the type model sees it.
#[derive(Clone, Copy)]
pub(crate) struct Filler<'a> {
    pub slot: &'a str,
    pub key: &'a str,
    pub kind: Kind,
}

/// How often something was given each topic, for those that it was given at all.
type Counts = Vec<(u8, u32)>;

/// The counts of LDA's final sample.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Types {
    totals: Vec<u32>,
    kinds: BTreeMap<Kind, Counts>,
    slots: FxHashMap<String, Counts>,
    entities: FxHashMap<String, Counts>,
}

impl Types {
    /// Each filler counts once however often it is given, so that a fact that is repeated does not become a type.
    pub fn learn<'a>(fillers: impl Iterator<Item = Filler<'a>>, settings: &Settings) -> Types {
        let (mut slots, mut entities, mut kinds) = (Numbering::default(), Numbering::default(), Numbering::default());
        let observe = |filler: Filler<'a>| Observation {
            slot: slots.number(filler.slot),
            entity: entities.number(filler.key),
            class: kinds.number(filler.kind),
        };
        let mut observations: Vec<_> = fillers.filter(|filler| !filler.kind.is_value()).map(observe).collect();
        observations.sort_unstable();
        observations.dedup();
        // With more types than a few entities can fill, like things are split up and their predicates never meet.
        let count = settings.types.min(entities.items().len().isqrt() / 2).max(1);
        let topics = lda::fit(&observations, count, settings.iterations, settings.seed);
        let sparse = |row: Vec<u32>| -> Counts { (0..=u8::MAX).zip(row).filter(|(_, count)| *count > 0).collect() };
        let table = |names: &[&str], rows: Vec<Vec<u32>>| {
            names.iter().map(|name| name.to_string()).zip(rows.into_iter().map(sparse)).collect()
        };
        Types {
            kinds: kinds.items().iter().copied().zip(topics.classes.into_iter().map(sparse)).collect(),
            slots: table(slots.items(), topics.slots),
            entities: table(entities.items(), topics.entities),
            totals: topics.totals,
        }
    }

    /// How many types there are, dates and numbers included.
    pub fn len(&self) -> usize {
        usize::from(Type::FIRST_INDUCED.0) + self.totals.len()
    }

    /// Whether a model that was read from a file can be used.
    pub fn is_sound(&self) -> bool {
        let mut counts = self.kinds.values().chain(self.slots.values()).chain(self.entities.values()).flatten();
        (1..=Settings::MAX_TYPES).contains(&self.totals.len())
            && counts.all(|(topic, _)| usize::from(*topic) < self.totals.len())
    }

    /// For each type, how likely it is to give this entity and this kind of mention, each only if it has been seen.
    pub fn likelihoods(&self, key: &str, kind: Kind) -> Vec<f32> {
        let mut weights = vec![f32::from(!kind.is_value()); self.len()];
        weights[usize::from(Type::DATE.0)] = f32::from(kind == Kind::Date);
        weights[usize::from(Type::NUMBER.0)] = f32::from(kind == Kind::Number);
        let entity = self.entities.get(key).filter(|_| !matches!(kind, Kind::Pronoun | Kind::Asked));
        let views =
            [(entity, ENTITY_PRIOR, self.entities.len()), (self.kinds.get(&kind), CLASS_PRIOR, self.kinds.len())];
        for (counts, prior, outcomes) in views {
            let Some(counts) = counts else { continue };
            for (topic, weight) in weights[usize::from(Type::FIRST_INDUCED.0)..].iter_mut().enumerate() {
                *weight *= (count(counts, topic) + prior) / (self.totals[topic] as f32 + prior * outcomes as f32);
            }
        }
        weights
    }

    /// The product of what the slot and what the filler say of its type.
    fn distribution(&self, filler: Filler) -> Vec<(Type, f32)> {
        let mut weights = self.likelihoods(filler.key, filler.kind);
        let slot = self.slots.get(filler.slot);
        for (topic, weight) in weights[usize::from(Type::FIRST_INDUCED.0)..].iter_mut().enumerate() {
            *weight *= slot.map_or(self.totals[topic] as f32, |counts| count(counts, topic)) + SLOT_PRIOR;
        }
        let sum: f32 = weights.iter().sum();
        let types = (0..=u8::MAX).map(Type).zip(weights);
        types.filter(|(_, weight)| *weight > 0.0).map(|(of, weight)| (of, weight / sum)).collect()
    }

    /// The joint distribution of the types of two arguments, likeliest first, without its long tail.
    pub fn signatures(&self, fillers: [Filler; 2]) -> Vec<([Type; 2], f32)> {
        let [first, second] = fillers.map(|filler| self.distribution(filler));
        let most = |types: &[(Type, f32)]| types.iter().map(|(_, probability)| *probability).fold(0.0, f32::max);
        let least = LEAST_PROBABILITY.min(most(&first) * most(&second));
        let joint = first.iter().flat_map(|one| second.iter().map(move |other| ([one.0, other.0], one.1 * other.1)));
        let mut joint: Vec<_> = joint.filter(|(_, probability)| *probability >= least).collect();
        joint.sort_by(|one, other| other.1.total_cmp(&one.1));
        let sum: f32 = joint.iter().map(|(_, probability)| probability).sum();
        joint.iter_mut().for_each(|(_, probability)| *probability /= sum);
        joint
    }

    /// A name for a type: the kind of mention that it mostly has, and its number.
    pub fn label(&self, of: Type) -> String {
        let Some(topic) = of.0.checked_sub(Type::FIRST_INDUCED.0) else {
            return if of == Type::DATE { "date" } else { "number" }.to_owned();
        };
        let share = |counts: &Counts| count(counts, topic.into());
        let kind = self.kinds.iter().max_by(|one, other| share(one.1).total_cmp(&share(other.1)));
        format!("{:?}{}", kind.map_or(Kind::Name, |(kind, _)| *kind), of.0).to_lowercase()
    }

    /// The likeliest entities of a type, and the slots that it fills most, at most `limit` of each.
    pub fn commonest(&self, of: Type, limit: usize) -> [Vec<&str>; 2] {
        let Some(topic) = of.0.checked_sub(Type::FIRST_INDUCED.0) else { return Default::default() };
        [&self.entities, &self.slots].map(|table| {
            let counted = table.iter().map(|(name, counts)| (count(counts, topic.into()), name.as_str()));
            let mut counted: Vec<_> = counted.filter(|(count, _)| *count > 0.0).collect();
            counted.sort_by(|one, other| other.0.total_cmp(&one.0).then(one.1.cmp(other.1)));
            counted.into_iter().take(limit).map(|(_, name)| name).collect()
        })
    }
}

fn count(counts: &Counts, topic: usize) -> f32 {
    counts.iter().find(|(listed, _)| usize::from(*listed) == topic).map_or(0.0, |(_, count)| *count as f32)
}
