//! The learned lexicon of section 7: each predicate is a function from the types of its arguments to a relation.

use std::fmt;
use std::path::Path;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use starling_folder::{Draft, Folder, Format};
use starling_logic::Symbol;

use crate::types::{Filler, Types};
use crate::{Error, Fact, Predicate, Type};

const TYPES: &str = "types.json";
const CLUSTERS: &str = "clusters.jsonl";

/// The place of a cluster among [`Model::clusters`]. It displays as its symbol, such as `relation37`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ClusterId(pub u32);

impl fmt::Display for ClusterId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "relation{}", self.0)
    }
}

/// A typed predicate in a cluster.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Member {
    /// The predicate.
    pub predicate: Predicate,
    /// The types of its arguments, in its own order.
    pub types: [Type; 2],
    /// Whether the cluster takes them in the other order.
    pub reversed: bool,
    /// How often it is expected to have occurred with these types.
    pub count: f32,
}

/// Typed predicates that express one relation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cluster {
    /// The predicates, commonest first.
    pub members: Vec<Member>,
    /// The keys of a few pairs of entities that it holds between most often.
    pub examples: Vec<[String; 2]>,
}

impl Cluster {
    /// How often its members are expected to have occurred.
    pub fn count(&self) -> f32 {
        self.members.iter().map(|member| member.count).sum()
    }

    /// Whether it has different predicates, and so says something that logic does not.
    pub fn has_paraphrases(&self) -> bool {
        self.members.iter().any(|member| member.predicate != self.members[0].predicate)
    }
}

/// One of the relations that a fact may express.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sense {
    /// The cluster's symbol. A predicate that is in none stands for itself, marked if an argument is a date or number.
    pub symbol: Symbol,
    /// The cluster, if there is one.
    pub cluster: Option<ClusterId>,
    /// Whether the relation takes the fact's arguments in the other order.
    pub reversed: bool,
    /// Its probability, given the arguments.
    pub probability: f32,
}

/// What is known of a type, for a person to read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TypeSummary<'a> {
    /// Its [label](Model::type_label).
    pub label: String,
    /// The keys of its likeliest entities.
    pub entities: Vec<&'a str>,
    /// The slots that it fills most, such as `bear(in)`.
    pub slots: Vec<&'a str>,
}

/// Entity types and relation clusters. Threads may share one.
#[derive(Clone, Debug)]
pub struct Model {
    types: Types,
    clusters: Vec<Cluster>,
    /// For each predicate, its places among the clusters and their members.
    entries: FxHashMap<Predicate, Vec<(ClusterId, usize)>>,
}

impl Model {
    /// The kind and version of its folder.
    pub const FORMAT: Format = Format { kind: "relations", version: 1 };

    pub(crate) fn new(types: Types, clusters: Vec<Cluster>) -> Self {
        let mut entries = FxHashMap::<Predicate, Vec<_>>::default();
        for (cluster, id) in clusters.iter().zip(0..) {
            for (place, member) in cluster.members.iter().enumerate() {
                entries.entry(member.predicate.clone()).or_default().push((ClusterId(id), place));
            }
        }
        Model { types, clusters, entries }
    }

    /// Reads the folder that a [`Learner`](crate::Learner) wrote.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = Folder::open_as(path, Self::FORMAT)?;
        let types: Types = serde_json::from_str(&folder.text(TYPES)?).map_err(|error| folder.error(TYPES, error))?;
        if !types.is_sound() {
            return Err(folder.error(TYPES, "the counts do not fit the number of types").into());
        }
        let read =
            |(line, number)| serde_json::from_str(line).map_err(|error| folder.error(CLUSTERS, error).at(number));
        let clusters = folder.text(CLUSTERS)?.lines().zip(1..).map(read).collect::<Result<_, _>>()?;
        Ok(Self::new(types, clusters))
    }

    pub(crate) fn write(&self, draft: &mut Draft) -> Result<(), Error> {
        draft.write(TYPES, |file| Ok(serde_json::to_writer(file, &self.types)?))?;
        Ok(draft.write(CLUSTERS, |file| {
            self.clusters.iter().try_for_each(|cluster| writeln!(file, "{}", serde_json::to_string(cluster)?))
        })?)
    }

    /// The clusters, commonest first.
    pub fn clusters(&self) -> &[Cluster] {
        &self.clusters
    }

    /// A name for a type, such as `date` or `place4`.
    pub fn type_label(&self, of: Type) -> String {
        self.types.label(of)
    }

    /// The induced types, each with at most `limit` entities and slots.
    pub fn types(&self, limit: usize) -> Vec<TypeSummary<'_>> {
        let summary = |number| {
            let [entities, slots] = self.types.commonest(Type(number), limit);
            TypeSummary { label: self.type_label(Type(number)), entities, slots }
        };
        (Type::FIRST_INDUCED.0..self.types.len() as u8).map(summary).collect()
    }

    /// The distribution over the types of a fact's arguments, likeliest first. It is never empty.
    pub fn signatures(&self, fact: &Fact) -> Vec<([Type; 2], f32)> {
        let slots = [0, 1].map(|side| fact.predicate.slot(side));
        let filler = |side: usize| {
            let mention = &fact.arguments[side];
            Filler { slot: &slots[side], key: &mention.key, kind: mention.kind }
        };
        self.types.signatures([0, 1].map(filler))
    }

    fn members(&self, predicate: &Predicate) -> impl Iterator<Item = (ClusterId, &Member)> + Clone {
        let places = self.entries.get(predicate).into_iter().flatten();
        places.map(|&(id, place)| (id, &self.clusters[id.0 as usize].members[place]))
    }

    /// The cluster of a typed predicate, and whether that takes the arguments in the other order.
    pub fn cluster_of(&self, predicate: &Predicate, types: [Type; 2]) -> Option<(ClusterId, bool)> {
        self.members(predicate).find(|(_, member)| member.types == types).map(|(id, member)| (id, member.reversed))
    }

    /// The packed predicate applied to its arguments: a distribution over relations, likeliest first. It is never empty.
    ///
    /// At types that it was not seen with, a predicate means what it does at the others, in proportion to their counts.
    pub fn senses(&self, fact: &Fact) -> Vec<Sense> {
        let mut senses: Vec<Sense> = Vec::new();
        let mut add = |symbol: String, cluster, reversed, probability| match senses
            .iter_mut()
            .find(|sense| *sense.symbol == *symbol && sense.reversed == reversed)
        {
            Some(sense) => sense.probability += probability,
            None => senses.push(Sense { symbol: Symbol::new(&symbol), cluster, reversed, probability }),
        };
        for (types, probability) in self.signatures(fact) {
            let is_exact = self.cluster_of(&fact.predicate, types).is_some();
            let members = self.members(&fact.predicate).filter(|(_, member)| {
                if is_exact { member.types == types } else { member.types.map(Type::coarse) == types.map(Type::coarse) }
            });
            let weight = |member: &Member| member.count.max(f32::EPSILON);
            let total: f32 = members.clone().map(|(_, member)| weight(member)).sum();
            for (id, member) in members {
                add(id.to_string(), Some(id), member.reversed, probability * weight(member) / total);
            }
            if total == 0.0 {
                let values = types.iter().filter(|of| **of < Type::FIRST_INDUCED);
                let marks: String = values.map(|of| format!(":{}", self.type_label(*of))).collect();
                add(format!("{}{marks}", fact.predicate), None, false, probability);
            }
        }
        senses.sort_by(|one, other| other.probability.total_cmp(&one.probability));
        senses
    }
}
