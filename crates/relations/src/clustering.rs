//! Section 6: typed predicates are clustered by the pairs of entities that they hold between.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use starling_logic::Symbol;

use crate::numbering::Numbering;
use crate::similarity::{self, Vector};
use crate::whispers::{Label, chinese_whispers, edges};
use crate::{Cluster, Member, Predicate, Settings, Type, ordered};

/// How many pairs of entities a cluster keeps, to show what it means.
const EXAMPLES: usize = 3;

/// The expected number of times that a typed predicate holds between two entities.
pub(crate) struct Statement {
    pub predicate: u32,
    pub types: [Type; 2],
    pub entities: [u32; 2],
    pub count: f32,
}

/// A typed predicate.
struct Node {
    predicate: u32,
    types: [Type; 2],
    pairs: BTreeMap<[u32; 2], f32>,
    count: f32,
}

/// The clusters, commonest first.
pub(crate) fn cluster(
    statements: impl Iterator<Item = Statement>,
    predicates: &[Predicate],
    entities: &[Symbol],
    settings: &Settings,
) -> Vec<Cluster> {
    let mut nodes = nodes(statements);
    // Rounding must not prune a predicate that was seen just often enough.
    nodes.retain(|node| node.count >= settings.min_count * 0.999);
    let labels = by_arguments(&nodes, settings);
    let mut labels = across_types(&nodes, &labels, settings);
    eject(&nodes, &mut labels, settings.min_affinity);
    let affinity = affinities(&nodes, &labels);

    let mut groups = BTreeMap::<u32, Vec<(&Node, bool, f32)>>::new();
    for ((node, label), affinity) in nodes.iter().zip(labels).zip(affinity) {
        groups.entry(label.cluster).or_default().push((node, label.reversed, affinity));
    }
    let mut clusters: Vec<Cluster> = groups.into_values().map(|group| describe(group, predicates, entities)).collect();
    clusters.sort_by(|one, other| other.count().total_cmp(&one.count()));
    clusters
}

fn nodes(statements: impl Iterator<Item = Statement>) -> Vec<Node> {
    let (mut numbers, mut nodes) = (Numbering::default(), Vec::new());
    for Statement { predicate, types, entities, count } in statements {
        let number = numbers.number((predicate, types)) as usize;
        if number == nodes.len() {
            nodes.push(Node { predicate, types, pairs: BTreeMap::new(), count: 0.0 });
        }
        *nodes[number].pairs.entry(entities).or_default() += count;
        nodes[number].count += count;
    }
    nodes
}

/// The types are part of each feature, so predicates of different types have no similarity.
fn by_arguments(nodes: &[Node], settings: &Settings) -> Vec<Label> {
    let mut features = Numbering::default();
    let mut vectors = Vec::with_capacity(nodes.len() * 2);
    for (node, reversed) in nodes.iter().flat_map(|node| [(node, false), (node, true)]) {
        let types = ordered(node.types, reversed);
        let feature = |(pair, count): (&[u32; 2], &f32)| (features.number((types, ordered(*pair, reversed))), *count);
        vectors.push(node.pairs.iter().map(feature).collect());
    }
    similarity::tf_idf(&mut vectors);
    chinese_whispers(nodes.len(), &edges(&vectors, settings.min_similarity), settings.seed)
}

/// Joins clusters that have much the same predicates at different types, such as the places of towns and those of
/// airports. A relation to a date or a number never joins one to anything else.
fn across_types(nodes: &[Node], labels: &[Label], settings: &Settings) -> Vec<Label> {
    let mut features = Numbering::default();
    let mut vectors = vec![Vector::new(); nodes.len() * 2];
    for (node, label) in nodes.iter().zip(labels) {
        for reversed in [false, true] {
            let feature = features.number((node.predicate, node.types.map(Type::coarse), label.reversed != reversed));
            let vector = &mut vectors[label.cluster as usize * 2 + usize::from(reversed)];
            vector.push((feature, node.count));
        }
    }
    for vector in &mut vectors {
        let mut sums = BTreeMap::<u32, f32>::new();
        vector.iter().for_each(|(feature, count)| *sums.entry(*feature).or_default() += count);
        *vector = sums.into_iter().collect();
        similarity::normalise(vector);
    }
    let joined = chinese_whispers(nodes.len(), &edges(&vectors, settings.merge), settings.seed);
    let join = |label: &Label| {
        let outer = joined[label.cluster as usize];
        Label { reversed: outer.reversed != label.reversed, ..outer }
    };
    labels.iter().map(join).collect()
}

/// Moves each node with too little affinity to a cluster of its own predicate.
fn eject(nodes: &[Node], labels: &mut [Label], least: f32) {
    let (affinities, mut own) = (affinities(nodes, labels), Numbering::default());
    for ((node, label), _) in nodes.iter().zip(labels).zip(affinities).filter(|(_, affinity)| *affinity < least) {
        let number = own.number((node.predicate, node.types.map(Type::coarse)));
        *label = Label { cluster: nodes.len() as u32 + number, reversed: false };
    }
}

/// For each node, the mean share of other predicates' counts that falls in its cluster, over the pairs that its
/// predicate has there.
/// One more pair with no share at all is imagined, so that a single coincidence proves little.
fn affinities(nodes: &[Node], labels: &[Label]) -> Vec<f32> {
    let unordered = |[first, second]: [u32; 2]| [first.min(second), first.max(second)];
    // Each sum is kept for everything, and for each predicate, so that its own part can be taken out.
    let mut of_pair = FxHashMap::<([u32; 2], Option<u32>), f32>::default();
    let mut of_cluster = FxHashMap::<([u32; 2], u32, Option<u32>), f32>::default();
    for (node, label) in nodes.iter().zip(labels) {
        for (pair, count) in &node.pairs {
            for predicate in [None, Some(node.predicate)] {
                *of_pair.entry((unordered(*pair), predicate)).or_default() += count;
                *of_cluster.entry((ordered(*pair, label.reversed), label.cluster, predicate)).or_default() += count;
            }
        }
    }
    let mut sums = FxHashMap::<(u32, Label), (f32, f32)>::default();
    for (node, label) in nodes.iter().zip(labels) {
        let (shares, pairs) = sums.entry((node.predicate, *label)).or_insert((0.0, 1.0));
        for (pair, count) in &node.pairs {
            let (own, oriented) = (Some(node.predicate), ordered(*pair, label.reversed));
            let others = of_pair[&(unordered(*pair), None)] - of_pair[&(unordered(*pair), own)];
            let fellows = of_cluster[&(oriented, label.cluster, None)] - of_cluster[&(oriented, label.cluster, own)];
            if others > 0.01 {
                *shares += count.min(1.0) * (fellows / others).clamp(0.0, 1.0);
                *pairs += count.min(1.0);
            }
        }
    }
    let sums = nodes.iter().zip(labels).map(|(node, label)| sums[&(node.predicate, *label)]);
    sums.map(|(shares, pairs)| shares / pairs).collect()
}

/// A cluster takes its arguments in the order of its commonest member.
fn describe(mut group: Vec<(&Node, bool, f32)>, predicates: &[Predicate], entities: &[Symbol]) -> Cluster {
    group.sort_by(|one, other| other.0.count.total_cmp(&one.0.count));
    let flip = group[0].1;
    let mut pairs = FxHashMap::<[u32; 2], f32>::default();
    let mut members = Vec::with_capacity(group.len());
    for (node, reversed, affinity) in group {
        let reversed = reversed != flip;
        node.pairs.iter().for_each(|(pair, count)| *pairs.entry(ordered(*pair, reversed)).or_default() += count);
        let (predicate, count) = (predicates[node.predicate as usize].clone(), (node.count * 100.0).round() / 100.0);
        members.push(Member {
            predicate,
            types: node.types,
            reversed,
            count,
            affinity: (affinity * 1000.0).round() / 1000.0,
        });
    }
    let mut pairs: Vec<_> = pairs.into_iter().collect();
    pairs.sort_by(|one, other| other.1.total_cmp(&one.1).then(one.0.cmp(&other.0)));
    let examples =
        pairs.iter().take(EXAMPLES).map(|(pair, _)| pair.map(|entity| entities[entity as usize].to_string()));
    Cluster { members, examples: examples.collect() }
}
