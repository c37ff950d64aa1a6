//! The learned lexicon of section 7: each predicate is a function from the types of its arguments to a relation.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use starling_folder::{Draft, Folder, Format};
use starling_logic::Symbol;

use crate::types::{Filler, Types};
use crate::{Error, Fact, Kind, Predicate, Type, ordered};

const TYPES: &str = "types.json";
const CLUSTERS: &str = "clusters.jsonl";
pub(crate) const CORPUS: &str = "corpus.jsonl";
pub(crate) const CUES: &str = "cues.json";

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
    /// Of what other predicates say of its pairs of entities, the share that is said by this cluster's; from 0 to 1.
    pub affinity: f32,
}

impl Member {
    /// Its count, which rounding may have made 0, as a weight.
    fn weight(&self) -> f32 {
        self.count.max(0.001)
    }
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

    /// Whether one of its predicates has `word`, or is written so with its arguments in either order.
    pub fn has_word(&self, word: &str) -> bool {
        self.members.iter().any(|Member { predicate, .. }| {
            let spellings = [predicate.to_string(), predicate.reversed().to_string()];
            predicate.words.split('+').any(|own| own == word) || spellings.iter().any(|own| own == word)
        })
    }

    /// Its predicates in its own order of arguments, commonest first. Each comes once, with its commonest types and
    /// its count over all of them.
    pub fn predicates(&self) -> Vec<(Predicate, [Type; 2], f32)> {
        let mut merged: Vec<(Predicate, [Type; 2], f32)> = Vec::new();
        for member in &self.members {
            let predicate = if member.reversed { member.predicate.reversed() } else { member.predicate.clone() };
            match merged.iter_mut().find(|(known, ..)| *known == predicate) {
                Some((.., count)) => *count += member.count,
                None => merged.push((predicate, ordered(member.types, member.reversed), member.count)),
            }
        }
        merged.sort_by(|(.., one), (.., other)| other.total_cmp(one));
        merged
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
    /// How firmly the predicate belongs to the cluster; see [`Member::affinity`].
    pub affinity: f32,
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
    /// The files in that folder.
    pub const FILES: &[&str] = &[TYPES, CLUSTERS, CORPUS, CUES];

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
        let types: Types = folder.json(TYPES)?;
        if !types.is_sound() {
            return Err(folder.error(TYPES, "the counts do not fit the number of types").into());
        }
        Ok(Self::new(types, folder.json_lines(CLUSTERS)?))
    }

    pub(crate) fn write(&self, draft: &mut Draft) -> Result<(), Error> {
        draft.write_json(TYPES, &self.types)?;
        Ok(draft.write_json_lines(CLUSTERS, &self.clusters)?)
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
        let (mut known, mut unknown) = (Vec::new(), None);
        for (types, probability) in self.signatures(fact) {
            let is_exact = self.cluster_of(&fact.predicate, types).is_some();
            let members = self.members(&fact.predicate).filter(|(_, member)| {
                if is_exact { member.types == types } else { member.types.map(Type::coarse) == types.map(Type::coarse) }
            });
            let total: f32 = members.clone().map(|(_, member)| member.weight()).sum();
            known.extend(members.map(|(id, member)| (id, member, probability * member.weight() / total)));
            unknown = Some(types);
        }
        // The types differ only where they are induced, so either all of them have a cluster or none does.
        if !known.is_empty() {
            return pooled(known);
        }
        let values = unknown.into_iter().flatten().filter(|of| *of < Type::FIRST_INDUCED);
        let marks: String = values.map(|of| format!(":{}", self.type_label(of))).collect();
        let symbol = Symbol::new(&format!("{}{marks}", fact.predicate));
        vec![Sense { symbol, cluster: None, reversed: false, probability: 1.0, affinity: 1.0 }]
    }

    /// The clusters that a question may be about. What it asks for has the types that the predicate usually has there,
    /// of the kinds that it `admits`.
    pub(crate) fn asked_senses(&self, fact: &Fact, admits: impl Fn(Kind) -> bool) -> Vec<Sense> {
        let likelihoods = fact.arguments.each_ref().map(|mention| self.types.likelihoods(&mention.key, mention.kind));
        let likelihood = |side: usize, of: Type| match (fact.arguments[side].kind, of) {
            (Kind::Asked, Type::DATE) => f32::from(admits(Kind::Date)),
            (Kind::Asked, Type::NUMBER) => f32::from(admits(Kind::Number)),
            (Kind::Asked, _) => f32::from(admits(Kind::Name)),
            _ => likelihoods[side].get(usize::from(of.0)).copied().unwrap_or(0.0),
        };
        let weigh = |(id, member)| {
            let Member { types: [first, second], .. }: &Member = member;
            (id, member, member.weight() * likelihood(0, *first) * likelihood(1, *second))
        };
        pooled(self.members(&fact.predicate).map(weigh).filter(|(.., weight)| *weight > 0.0).collect())
    }
}

/// A distribution over relations, likeliest first, from weights of typed predicates.
fn pooled(members: Vec<(ClusterId, &Member, f32)>) -> Vec<Sense> {
    let total: f32 = members.iter().map(|(.., weight)| weight).sum();
    let mut sums = BTreeMap::<(ClusterId, bool), (f32, f32)>::new();
    for (id, member, weight) in members {
        let sum = sums.entry((id, member.reversed)).or_default();
        *sum = (sum.0 + weight, sum.1 + weight * member.affinity);
    }
    let sense = |((id, reversed), (weight, affinity)): ((ClusterId, bool), (f32, f32))| Sense {
        symbol: Symbol::new(&id.to_string()),
        cluster: Some(id),
        reversed,
        probability: weight / total,
        affinity: affinity / weight,
    };
    let mut senses: Vec<Sense> = sums.into_iter().map(sense).collect();
    senses.sort_by(|one, other| other.probability.total_cmp(&one.probability));
    senses
}
