//! Clause matching (van Noord, Abzianidze, Haagsma and Bos 2018).

use rustc_hash::FxHashSet;
use starling_matching::{Counts, Effort, best_match};

use super::encoding::{Encoding, Kind};
use crate::graph::Graph;

/// The clauses that match, of all but the `REF` clauses. A concept matches only with its sense.
pub fn clauses(predicted: &Graph, gold: &Graph, effort: &Effort) -> Counts {
    let (predicted, gold) = (encode(predicted).tuples, encode(gold).tuples);
    Counts { matched: best_match(&predicted, &gold, effort).matched(), predicted: predicted.len(), gold: gold.len() }
}

fn encode(graph: &Graph) -> Encoding<'_> {
    let (mut encoding, mut segments) = (Encoding::new(graph, false), FxHashSet::default());
    for node in &graph.nodes {
        encoding.push_node(Kind::Placed, node);
        for segment in node.arguments.iter().filter(|&link| node.is_discourse_relation() && segments.insert(link)) {
            encoding.push(Kind::Placed, ("DRS", None), [segment], node.wrapper);
        }
    }
    encoding
}
