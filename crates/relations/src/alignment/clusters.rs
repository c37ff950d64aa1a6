//! The paper's two algorithms: Chinese Whispers within each language, then a greedy alignment between them.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use starling_logic::Symbol;

use super::types::{Signature, Types};
use super::{Member, Relation, Sentence, Settings};
use crate::numbering::Numbering;
use crate::ordered;
use crate::paths::Side;
use crate::similarity::{Vector, normalise};
use crate::whispers::{Edge, chinese_whispers, edges};

/// A cluster is symmetric if it has this cosine with its own reverse.
const SYMMETRY: f32 = 0.25;

type Pair<'c> = [&'c Symbol; 2];

/// Some predicates of one language and one signature, with the weight of each entity pair.
struct Cluster<'c> {
    types: Signature,
    members: Vec<Member>,
    pairs: BTreeMap<Pair<'c>, f32>,
}

/// The cosines of at least `least` between clusters of the same types, over the pairs that `counts`.
fn cosines<'c>(clusters: &[&Cluster<'c>], least: f32, counts: impl Fn(Pair) -> bool) -> Vec<Edge> {
    // The types are part of each feature, so the index never brings unlike types together.
    let mut features = Numbering::default();
    let mut vectors: Vec<Vector> = Vec::new();
    for (cluster, reversed) in clusters.iter().flat_map(|cluster| [(cluster, false), (cluster, true)]) {
        let feature = |(&pair, &weight): (&Pair<'c>, &f32)| {
            (features.number((ordered(cluster.types, reversed), ordered(pair, reversed))), weight)
        };
        let mut vector = cluster.pairs.iter().filter(|(pair, _)| counts(**pair)).map(feature).collect();
        normalise(&mut vector);
        vectors.push(vector);
    }
    edges(&vectors, least)
}

/// A cluster for each typed predicate that is frequent enough. A pair weighs less the more often the corpus has it.
fn typed_predicates<'c>(sentences: &'c [Sentence], side: Side, types: &Types, settings: &Settings) -> Vec<Cluster<'c>> {
    let statements = || sentences.iter().filter(|own| own.side == side).flat_map(|own| &own.statements);
    let mut frequencies: FxHashMap<Pair, f32> = FxHashMap::default();
    statements().for_each(|statement| *frequencies.entry(unordered(statement.entities())).or_default() += 1.0);
    let mut nodes: BTreeMap<_, (f32, BTreeMap<Pair, f32>)> = BTreeMap::new();
    for statement in statements() {
        let pair = statement.entities();
        for (signature, probability) in types.signatures(side, &statement.predicate, pair) {
            let (count, pairs) = nodes.entry((&statement.predicate, signature)).or_default();
            *count += probability;
            *pairs.entry(pair).or_default() += probability / frequencies[&unordered(pair)];
        }
    }
    let frequent = nodes.into_iter().filter(|(_, (count, _))| *count >= settings.min_count);
    let clusters = frequent.map(|((predicate, types), (count, pairs))| Cluster {
        types,
        members: vec![Member { side, predicate: predicate.clone(), reversed: false, count }],
        pairs,
    });
    clusters.collect()
}

fn unordered(pair: Pair) -> Pair {
    ordered(pair, pair[1] < pair[0])
}

impl<'c> Cluster<'c> {
    fn absorb(&mut self, other: Cluster<'c>, reversed: bool) {
        self.members.extend(other.members.into_iter().map(|own| Member { reversed: own.reversed != reversed, ..own }));
        for (pair, weight) in other.pairs {
            *self.pairs.entry(ordered(pair, reversed)).or_default() += weight;
        }
    }

    fn into_relation(mut self, similarity: Option<f32>) -> Relation {
        let both_ways =
            self.pairs.iter().filter_map(|(&pair, weight)| Some(weight * self.pairs.get(&ordered(pair, true))?));
        let length: f32 = self.pairs.values().map(|weight| weight * weight).sum();
        let symmetric = self.types[0] == self.types[1] && both_ways.sum::<f32>() >= SYMMETRY * length;
        self.members.sort_by(|one, other| one.side.cmp(&other.side).then(other.count.total_cmp(&one.count)));
        Relation { types: self.types, similarity, symmetric, members: self.members }
    }
}

/// Algorithm 1.
fn monolingual<'c>(nodes: Vec<Cluster<'c>>, settings: &Settings) -> Vec<Cluster<'c>> {
    let edges = cosines(&nodes.iter().collect::<Vec<_>>(), settings.min_similarity, |_| true);
    let mut clusters: BTreeMap<u32, Cluster> = BTreeMap::new();
    for (label, node) in chinese_whispers(nodes.len(), &edges, settings.seed).into_iter().zip(nodes) {
        let empty = Cluster { types: ordered(node.types, label.reversed), members: Vec::new(), pairs: BTreeMap::new() };
        clusters.entry(label.cluster).or_insert(empty).absorb(node, label.reversed);
    }
    clusters.into_values().collect()
}

/// Clusters each language and aligns the clusters by Algorithm 2: the most similar two that are still free, in turn.
pub(super) fn relations(sentences: &[Sentence], types: &Types, settings: &Settings) -> Vec<Relation> {
    let [english, foreign] =
        Side::BOTH.map(|side| monolingual(typed_predicates(sentences, side, types, settings), settings));
    let shared = shared_pairs(sentences);
    let boundary = english.len() as u32;
    let all: Vec<&Cluster> = english.iter().chain(&foreign).collect();
    let mut candidates = cosines(&all, settings.min_alignment, |pair| shared.contains(&unordered(pair)));
    candidates.retain(|Edge { ends, .. }| ends[0] < boundary && boundary <= ends[1]);
    candidates.sort_by(|one, other| other.weight.total_cmp(&one.weight));

    let mut free: Vec<Option<Cluster>> = english.into_iter().chain(foreign).map(Some).collect();
    let mut relations = Vec::new();
    for Edge { ends, reversed, weight: cosine } in candidates {
        let ends = ends.map(|end| end as usize);
        if ends.iter().all(|&end| free[end].is_some())
            && let [Some(mut english), Some(foreign)] = ends.map(|end| free[end].take())
        {
            english.absorb(foreign, reversed);
            relations.push(english.into_relation(Some(cosine.min(1.0))));
        }
    }
    let unaligned = free.into_iter().flatten().filter(|cluster| cluster.members.len() > 1);
    relations.extend(unaligned.map(|cluster| cluster.into_relation(None)));
    let count = |relation: &Relation| relation.members.iter().map(|member| member.count).sum::<f32>();
    let is_alone = |relation: &Relation| relation.similarity.is_none();
    relations.sort_by(|one, other| is_alone(one).cmp(&is_alone(other)).then(count(other).total_cmp(&count(one))));
    relations
}

/// The entity pairs that both corpora have, in either order.
pub(super) fn shared_pairs(sentences: &[Sentence]) -> FxHashSet<Pair<'_>> {
    let [english, foreign] = Side::BOTH.map(|side| {
        let statements = sentences.iter().filter(|own| own.side == side).flat_map(|own| &own.statements);
        statements.map(|statement| unordered(statement.entities())).collect::<FxHashSet<_>>()
    });
    english.intersection(&foreign).copied().collect()
}
