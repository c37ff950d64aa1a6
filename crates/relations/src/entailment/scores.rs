//! Directed scores between typed predicates.

use std::collections::BTreeMap;

use super::nodes::{Node, Nodes, Seen};
use crate::numbering::Numbering;
use crate::ordered;
use crate::similarity::{self, Vector};

/// An entity pair is matched only in the predicates where it weighs most, which keeps the work linear in the corpus.
const MAX_POSTINGS: usize = 256;

/// Scores by source and target.
pub(super) type Scores = BTreeMap<(Node, Node), f32>;

/// What two vectors have in common: how many features, and their weight in each.
#[derive(Clone, Copy, Default)]
struct Overlap {
    features: usize,
    weights: [f32; 2],
}

/// Balanced inclusion (BInc), for each two nodes of the same types that share at least `min_pairs` entity pairs.
pub(super) fn balanced_inclusion(nodes: &Nodes, min_pairs: usize) -> Scores {
    let mut features = Numbering::default();
    let mut vectors: Vec<Vector> = Vec::with_capacity(nodes.all.len() * 2);
    for (node, reversed) in nodes.all.iter().flat_map(|node| [(node, false), (node, true)]) {
        let types = ordered(node.types, reversed);
        let feature =
            |(pair, seen): (&[u32; 2], &Seen)| (features.number((types, ordered(*pair, reversed))), seen.count);
        vectors.push(node.pairs.iter().map(feature).collect());
    }
    similarity::tf_idf(&mut vectors);
    let mut scores = of_vectors(&vectors, features.items().len(), min_pairs);
    scores.retain(|&(source, target), _| nodes.share([source, target], min_pairs));
    scores
}

/// BInc is the geometric mean of two shares of weight: that of the source's features which the target has too (Weeds
/// precision), and that of both vectors' features which are common (Lin similarity). The first gives the direction, and
/// the second keeps a rare predicate from entailing whatever it happens to meet.
///
/// In a corpus of little overlap a low score must be enough for an edge, and then BInc would let "invade" entail
/// "conquer" where half of all invasions are conquests. So the score loses what the target's inclusion in the source
/// exceeds the source's in the target by, weighted by the former: nearly nothing where both are low.
///
/// The vectors are those of the nodes in order. An inverted index finds the ones that overlap.
fn of_vectors(vectors: &[Vector], features: usize, min_pairs: usize) -> Scores {
    let mut index: Vec<Vec<(usize, f32)>> = vec![Vec::new(); features];
    for (node, vector) in vectors.iter().enumerate() {
        vector.iter().for_each(|&(feature, weight)| index[feature as usize].push((node, weight)));
    }
    for postings in index.iter_mut().filter(|postings| postings.len() > MAX_POSTINGS) {
        postings.sort_by(|one, other| other.1.total_cmp(&one.1));
        postings.truncate(MAX_POSTINGS);
    }
    let totals: Vec<f32> = vectors.iter().map(|vector| vector.iter().map(|(_, weight)| weight).sum()).collect();
    let (mut scores, mut overlaps, mut met) = (Scores::new(), vec![Overlap::default(); vectors.len()], Vec::new());
    for (source, vector) in vectors.iter().enumerate().step_by(2).filter(|(_, vector)| vector.len() >= min_pairs) {
        for &(feature, weight) in vector {
            for &(target, other_weight) in index[feature as usize].iter().filter(|(target, _)| *target != source) {
                let Overlap { features, weights } = &mut overlaps[target];
                met.extend((*features == 0).then_some(target));
                (*features, *weights) = (*features + 1, [weights[0] + weight, weights[1] + other_weight]);
            }
        }
        for target in met.drain(..) {
            let Overlap { features, weights: [own, other] } = std::mem::take(&mut overlaps[target]);
            if features >= min_pairs {
                let (forward, backward) = (own / totals[source], other / totals[target]);
                let lin = (own + other) / (totals[source] + totals[target]);
                let score = ((forward * lin).sqrt() - backward * (backward - forward).max(0.0)).clamp(0.0, 1.0);
                let (source, target) = (Node(source as u32), Node(target as u32));
                scores.extend([((source, target), score), ((source.mirror(), target.mirror()), score)]);
            }
        }
    }
    scores
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_included_predicate_scores_higher_as_the_source() {
        let vector = |features: std::ops::Range<u32>| features.map(|feature| (feature, 1.0)).collect::<Vector>();
        let vectors = [vector(0..2), vec![], vector(0..8), vec![], vector(7..12), vec![], vector(10..14), vec![]];
        let scores = of_vectors(&vectors, 14, 2);
        let close = |ends, expected: f32| (scores[&ends] - expected).abs() < 1e-6;
        assert!(close((Node(0), Node(2)), (1.0 * 0.4_f32).sqrt()));
        assert!(close((Node(2), Node(0)), 0.0));
        assert!(close((Node(4), Node(6)), (0.4 * 4.0 / 9.0_f32).sqrt() - 0.5 * (0.5 - 0.4)));
        // Two pairs, in both directions and with their mirror images: one shared feature is too few.
        assert_eq!(scores.len(), 8);
    }
}
