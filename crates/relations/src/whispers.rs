//! Chinese Whispers (Biemann 2006), on a graph whose edges may swap the order of arguments.

use rand::SeedableRng;
use rand::rngs::StdRng;
use rand::seq::SliceRandom;
use rustc_hash::FxHashMap;

use crate::similarity::{Vector, dot_products};

/// A node moves only for a gain, so the rounds end by themselves; this bounds them where rounding hides that.
const MAX_ROUNDS: usize = 50;

/// The similarity of two nodes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub ends: [u32; 2],
    pub weight: f32,
    /// Whether they are alike once one has its arguments swapped, as "own" and "belong to" are.
    pub reversed: bool,
}

/// The edges of at least `least` between nodes that each have two vectors, side by side: one for each order of their
/// arguments.
pub(crate) fn edges(vectors: &[Vector], least: f32) -> Vec<Edge> {
    // Each pair has a mirror image, with both of its vectors reversed.
    let pairs = dot_products(vectors, least).into_iter().filter(|(one, ..)| one % 2 == 0);
    pairs.map(|(one, other, weight)| Edge { ends: [one / 2, other / 2], weight, reversed: other % 2 == 1 }).collect()
}

/// Where a node ends up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Label {
    /// The node that started the cluster.
    pub cluster: u32,
    /// Whether the node takes its arguments in the other order from the cluster.
    pub reversed: bool,
}

/// Starts each node in a cluster of its own, then in random order moves each to the cluster that it is most like.
pub(crate) fn chinese_whispers(nodes: usize, edges: &[Edge], seed: u64) -> Vec<Label> {
    let mut neighbours = vec![Vec::new(); nodes];
    for &Edge { ends: [one, other], weight, reversed } in edges.iter().filter(|edge| edge.ends[0] != edge.ends[1]) {
        neighbours[one as usize].push((other, weight, reversed));
        neighbours[other as usize].push((one, weight, reversed));
    }
    let mut labels: Vec<Label> = (0..).take(nodes).map(|cluster| Label { cluster, reversed: false }).collect();
    let mut order: Vec<usize> = (0..nodes).filter(|node| !neighbours[*node].is_empty()).collect();
    let (mut random, mut votes) = (StdRng::seed_from_u64(seed), FxHashMap::<Label, f32>::default());
    for _ in 0..MAX_ROUNDS {
        order.shuffle(&mut random);
        let mut has_moved = false;
        for &node in &order {
            for &(other, weight, reversed) in &neighbours[node] {
                let label = labels[other as usize];
                *votes.entry(Label { reversed: label.reversed != reversed, ..label }).or_default() += weight;
            }
            let current = votes.get(&labels[node]).copied().unwrap_or(0.0);
            let best = votes.drain().max_by(|one, other| one.1.total_cmp(&other.1).then(other.0.cmp(&one.0)));
            if let Some((label, _)) = best.filter(|(_, weight)| *weight > current) {
                (labels[node], has_moved) = (label, true);
            }
        }
        if !has_moved {
            break;
        }
    }
    labels
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_weak_edge_does_not_join_two_cliques() {
        let edge = |one, other, weight, reversed| Edge { ends: [one, other], weight, reversed };
        let edges = [
            edge(0, 1, 1.0, false),
            edge(0, 2, 1.0, true),
            edge(1, 2, 1.0, true),
            edge(3, 4, 1.0, false),
            edge(2, 3, 0.1, false),
        ];
        for seed in 0..20 {
            let labels = chinese_whispers(6, &edges, seed);
            assert_eq!((labels[0], labels[3]), (labels[1], labels[4]));
            assert_eq!(labels[2], Label { reversed: !labels[0].reversed, ..labels[0] });
            assert_ne!(labels[0].cluster, labels[3].cluster);
            assert_eq!(labels[5].cluster, 5);
        }
    }
}
