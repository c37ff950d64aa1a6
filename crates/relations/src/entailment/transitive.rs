//! Makes the graph transitive.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::edges::{Edges, Evidence, Label, from};
use super::nodes::Node;
use super::scores::Scores;

/// A transitive relation, indexed both ways. No node is related to itself.
#[derive(Default)]
struct Order {
    successors: FxHashMap<Node, BTreeSet<Node>>,
    predecessors: FxHashMap<Node, BTreeSet<Node>>,
}

impl Order {
    fn has(&self, source: Node, target: Node) -> bool {
        source == target || self.successors.get(&source).is_some_and(|targets| targets.contains(&target))
    }

    /// Adds an edge with all that it implies, and returns the new edges.
    fn add(&mut self, source: Node, target: Node) -> Vec<(Node, Node)> {
        let with = |index: &FxHashMap<Node, BTreeSet<Node>>, node| -> Vec<Node> {
            index.get(&node).into_iter().flatten().copied().chain([node]).collect()
        };
        let (sources, targets) = (with(&self.predecessors, source), with(&self.successors, target));
        let implied = sources.iter().flat_map(|&source| targets.iter().map(move |&target| (source, target)));
        let new: Vec<_> = implied.filter(|&(source, target)| !self.has(source, target)).collect();
        for &(source, target) in &new {
            self.successors.entry(source).or_default().insert(target);
            self.predecessors.entry(target).or_default().insert(source);
        }
        new
    }

    fn remove(&mut self, (source, target): (Node, Node)) {
        self.successors.entry(source).or_default().remove(&target);
        self.predecessors.entry(target).or_default().remove(&source);
    }
}

/// A transitive set of edges with a high sum of `score − threshold`, and with none that `is_barred`.
///
/// Berant et al. maximise that sum by integer programming. This is the greedy approximation: from the highest score to
/// the lowest, an edge is added if it gains more than the edges that it implies lose.
pub(super) fn high_to_low(
    scores: &Scores,
    threshold: f32,
    is_barred: impl Fn(Node, Node) -> bool,
) -> Vec<(Node, Node)> {
    let upright = scores.iter().filter(|((source, _), score)| **score > threshold && !source.is_reversed());
    let mut candidates: Vec<_> = upright.collect();
    candidates.sort_by(|one, other| other.1.total_cmp(one.1));
    let (mut order, mut edges) = (Order::default(), Vec::new());
    for (&(source, target), _) in candidates {
        if order.has(source, target) {
            continue;
        }
        let mut new = order.add(source, target);
        new.extend(order.add(source.mirror(), target.mirror()));
        let gain: f32 = new.iter().map(|ends| scores.get(ends).copied().unwrap_or(0.0) - threshold).sum();
        if gain > 0.0 && !new.iter().any(|&(source, target)| is_barred(source, target)) {
            edges.extend(new);
        } else {
            new.into_iter().for_each(|edge| order.remove(edge));
        }
    }
    edges
}

/// Adds the labelled edges that paths imply: what comes before what comes before an event comes before it.
///
/// The `entails` edges must be transitive already. Only an event can be ordered, or be a goal.
pub(super) fn close(edges: &mut Edges, is_event: impl Fn(Node) -> bool) {
    let sources: BTreeSet<Node> = edges.keys().map(|(source, ..)| *source).collect();
    let mut implied = Vec::new();
    for source in sources {
        let mut pending: VecDeque<_> =
            from(edges, source).map(|(label, node, score, _)| (label, node, score)).collect();
        let mut reached: FxHashSet<_> = pending.iter().map(|&(label, node, _)| (label, node)).collect();
        while let Some((label, node, score)) = pending.pop_front() {
            for (next, target, next_score, _) in from(edges, node).filter(|(_, target, ..)| *target != source) {
                let Some(label) = label.then(next).filter(|label| *label != Label::Entails) else { continue };
                if is_event(target) && reached.insert((label, target)) {
                    pending.push_back((label, target, score.min(next_score)));
                    implied.push(((source, label, target), (score.min(next_score), Evidence::Transitivity)));
                }
            }
        }
    }
    edges.extend(implied);
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn mirrored(scores: impl IntoIterator<Item = (u32, u32, f32)>) -> Scores {
        let both = |(source, target, score)| [0, 1].map(|flip| ((Node(source ^ flip), Node(target ^ flip)), score));
        scores.into_iter().flat_map(both).collect()
    }

    fn is_transitive(edges: &[(Node, Node)]) -> bool {
        let follows = |&(a, b): &(Node, Node)| edges.iter().all(|&(c, d)| b != c || a == d || edges.contains(&(a, d)));
        edges.iter().all(follows)
    }

    #[test]
    fn a_strong_chain_gains_an_edge_and_a_weak_one_loses_one() {
        let has_shortcut = |second: f32, barred: bool| {
            let is_barred = |source, target| barred && (source, target) == (Node(0), Node(4));
            let edges = high_to_low(&mirrored([(0, 2, 0.9), (2, 4, second)]), 0.2, is_barred);
            assert!(edges.contains(&(Node(0), Node(2))) && is_transitive(&edges));
            edges.contains(&(Node(0), Node(4)))
        };
        assert_eq!([has_shortcut(0.8, false), has_shortcut(0.3, false), has_shortcut(0.8, true)], [true, false, false]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 50, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_scores_give_a_transitive_graph_that_is_its_own_mirror_image(
            scores in vec((0..12_u32, 0..12_u32, 0.0..1_f32), 20),
        ) {
            let scores = mirrored(scores.into_iter().filter(|(source, target, _)| source != target));
            let edges = high_to_low(&scores, 0.3, |_, _| false);
            assert!(!edges.is_empty() && is_transitive(&edges));
            assert!(edges.iter().all(|(source, target)| edges.contains(&(source.mirror(), target.mirror()))));
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 2, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn the_greedy_graph_is_nearly_as_good_as_the_best(problems in vec(vec(0.0..1_f32, 12), 40)) {
            let ends: Vec<(u32, u32)> = (0..16).map(|at| (at / 4 * 2, at % 4 * 2)).filter(|(a, b)| a != b).collect();
            let subset = |bits: u32| -> Vec<_> {
                let chosen = ends.iter().zip(0..).filter(|(_, at)| bits >> at & 1 == 1);
                chosen.map(|(&(a, b), _)| (Node(a), Node(b))).collect()
            };
            let graphs: Vec<_> = (0..1 << ends.len()).map(subset).filter(|edges| is_transitive(edges)).collect();
            let (mut found, mut best) = (0.0, 0.0);
            for scores in problems {
                let scores = mirrored(ends.iter().zip(scores).map(|(&(source, target), score)| (source, target, score)));
                let value = |edges: &Vec<(Node, Node)>| edges.iter().map(|ends| scores[ends] - 0.5).sum::<f32>();
                found += value(&high_to_low(&scores, 0.5, |_, _| false)) / 2.0;
                best += graphs.iter().map(value).fold(0.0, f32::max);
            }
            assert!(found > 0.9 * best && found <= best + 1e-3, "{found} of {best}");
        }
    }

    #[test]
    fn labels_compose_along_paths() {
        use Label::{After, Before, Entails, Goal};
        let given = [(0, Entails, 2), (2, Before, 4), (4, Before, 6), (4, After, 8), (2, Goal, 10), (10, Entails, 12)];
        let edge = |(source, label, target)| ((Node(source), label, Node(target)), (1.0, Evidence::Cues));
        let mut edges: Edges = given.into_iter().map(edge).collect();
        close(&mut edges, |_| true);
        let targets: Vec<_> = from(&edges, Node(0)).map(|(label, target, ..)| (label, target.0)).collect();
        assert_eq!(targets, [(Entails, 2), (Before, 4), (Before, 6), (Goal, 10), (Goal, 12)]);
    }
}
