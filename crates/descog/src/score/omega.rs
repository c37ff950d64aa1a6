//! Partial credit over the largest common subgraph (Le and Zuidema 2012, section 5.1).

use starling_matching::{Counts, Effort, Match, best_match};

use super::encoding::{Encoding, Kind};
use crate::graph::Graph;

/// Ω(G, T) as `matched`, with Ω(T, T) and Ω(G, G), in the two ways that the paper can be read.
///
/// A predicate or operator counts once if it and all its arguments are in the common subgraph. It counts again if its
/// box is too, and the operator of that box counts. The main box has no operator, and the paper does not say whether
/// being rightly in it earns the second count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Omega {
    /// It does: the paper says that the count is for a component whose position is correct.
    pub counts: Counts,
    /// It does not.
    pub nested_only: Counts,
}

impl Omega {
    /// Both readings of the measure.
    pub fn of(predicted: &Graph, gold: &Graph, effort: &Effort) -> Omega {
        let shared = shared(predicted, gold, effort);
        let is_counted = |node: usize| shared[node][0];
        let mut omega = Omega::default();
        for (node, &[content, place]) in predicted.nodes.iter().zip(&shared) {
            let operator = predicted.owner(node.wrapper).map(|(operator, _)| operator);
            let placed = content && place && operator.is_none_or(is_counted);
            omega.counts.matched += usize::from(content) + usize::from(placed);
            omega.nested_only.matched += usize::from(content) + usize::from(placed && operator.is_some());
        }
        let nested = |graph: &Graph| graph.nodes.iter().filter(|node| graph.owner(node.wrapper).is_some()).count();
        (omega.counts.predicted, omega.counts.gold) = (2 * predicted.nodes.len(), 2 * gold.nodes.len());
        omega.nested_only.predicted = predicted.nodes.len() + nested(predicted);
        omega.nested_only.gold = gold.nodes.len() + nested(gold);
        omega
    }
}

/// The paper's measure: [`Omega::counts`].
pub fn omega(predicted: &Graph, gold: &Graph, effort: &Effort) -> Counts {
    Omega::of(predicted, gold, effort).counts
}

/// The pairs of a predicted and a gold node that are in the largest common subgraph with all their arguments.
pub fn matched_nodes(predicted: &Graph, gold: &Graph, effort: &Effort) -> Vec<(usize, usize)> {
    let pairs = common_subgraph(predicted, gold, effort).pairs.into_iter();
    pairs.filter(|(left, _)| left % 2 == 0).map(|(left, right)| (left / 2, right / 2)).collect()
}

/// Whether two graphs differ at most in their numbering, the order of their nodes and their declarations.
pub fn is_same(predicted: &Graph, gold: &Graph) -> bool {
    let count = gold.nodes.len();
    predicted.nodes.len() == count && common_subgraph(predicted, gold, &Effort::default()).matched() == 2 * count
}

/// For each predicted node, whether the subgraph has its arguments, and whether it has its link to its box.
fn shared(predicted: &Graph, gold: &Graph, effort: &Effort) -> Vec<[bool; 2]> {
    let mut shared = vec![[false; 2]; predicted.nodes.len()];
    for (tuple, _) in common_subgraph(predicted, gold, effort).pairs {
        shared[tuple / 2][tuple % 2] = true;
    }
    shared
}

/// Node `i` gives tuple `2i` for its arguments and `2i + 1` for its place.
fn common_subgraph(predicted: &Graph, gold: &Graph, effort: &Effort) -> Match {
    let [predicted, gold] = [predicted, gold].map(|graph| {
        let mut encoding = Encoding::new(graph, true);
        for node in &graph.nodes {
            encoding.push_node(Kind::Content, node);
            encoding.push_node(Kind::Placed, node);
        }
        encoding.tuples
    });
    best_match(&predicted, &gold, effort)
}
