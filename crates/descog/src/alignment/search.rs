//! The best alignment of one graph, by A* (equations 7 and 8).

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::structure::Structure;

/// A word's nodes are counted up to this many.
pub(super) const MAX_FERTILITY: usize = 7;

/// Negative log-probabilities.
#[derive(Debug)]
pub(super) struct Costs {
    /// For each node, the words that it may go to, each with the cost of Pr_f(f | s).
    pub lexical: Vec<Vec<(usize, f32)>>,
    /// For each word, the cost of Pr_n(n | s).
    pub fertility: Vec<[f32; MAX_FERTILITY + 1]>,
}

impl Costs {
    /// The least that a word with `nodes` nodes can end up paying. It never falls as nodes are added.
    fn least_fertility(&self, word: usize, nodes: usize) -> f32 {
        self.fertility[word][nodes.min(MAX_FERTILITY)..].iter().copied().fold(f32::INFINITY, f32::min)
    }
}

struct State {
    /// The word of each of the first nodes in the order of search.
    words: Vec<u32>,
    cost: f32,
    /// The cost so far and the future cost.
    estimate: f32,
}

/// A word for each node. `width` is how often the search may extend alignments of one size. It stands in for the
/// paper's time limit: the result is optimal unless the limit is reached, and there is a result even then.
pub(super) fn best(structure: &Structure, costs: &Costs, width: usize) -> Vec<usize> {
    let order = &structure.order;
    let mut future = vec![0.0; order.len() + 1];
    for (step, &node) in order.iter().enumerate().rev() {
        future[step] = future[step + 1] + costs.lexical[node].iter().map(|&(_, cost)| cost).fold(f32::MAX, f32::min);
    }
    let mut extended = vec![0; order.len()];
    let mut agenda = BinaryHeap::from([State { words: Vec::new(), cost: 0.0, estimate: future[0] }]);
    let mut counts = vec![0; costs.fertility.len()];
    while let Some(State { words, cost, .. }) = agenda.pop() {
        let step = words.len();
        if step == order.len() {
            return structure.by_node(&words);
        }
        extended[step] += 1;
        if extended[step] > width {
            continue;
        }
        counts.fill(0);
        words.iter().for_each(|&word| counts[word as usize] += 1);
        let extend = |&(word, lexical): &(usize, f32)| {
            let fertility = costs.least_fertility(word, counts[word] + 1) - costs.least_fertility(word, counts[word]);
            (word, cost + lexical + fertility + structure.cost(&words, word, counts[word] > 0))
        };
        let mut next: Vec<_> = costs.lexical[order[step]].iter().map(extend).collect();
        next.sort_by(|a, b| a.1.total_cmp(&b.1));
        for (word, mut cost) in next.into_iter().take(width) {
            let words = [&words[..], &[word as u32]].concat();
            if words.len() == order.len() {
                cost += closing_cost(structure, costs, &words);
            }
            agenda.push(State { words, cost, estimate: cost + future[step + 1] });
        }
    }
    unreachable!("every node has a word to go to, and the first alignment of each size is extended")
}

/// What only a whole alignment shows: the words that wanted more nodes, and those whose nodes fall apart.
fn closing_cost(structure: &Structure, costs: &Costs, words: &[u32]) -> f32 {
    let mut counts = vec![0; costs.fertility.len()];
    words.iter().for_each(|&word| counts[word as usize] += 1);
    let shortfall = |(word, &count): (usize, &usize)| {
        costs.fertility[word][count.min(MAX_FERTILITY)] - costs.least_fertility(word, count)
    };
    counts.iter().enumerate().map(shortfall).sum::<f32>() + structure.disconnection(words)
}

impl Ord for State {
    fn cmp(&self, other: &Self) -> Ordering {
        other.estimate.total_cmp(&self.estimate).then_with(|| other.words.cmp(&self.words))
    }
}

impl PartialOrd for State {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for State {}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::fixtures;
    use crate::notation::Notation;
    use crate::sentence::Sentence;

    /// Up to three words for each node of the fixture, with their costs.
    fn costs() -> impl Strategy<Value = Costs> {
        let (input, example) = fixtures::it_is_not_clear();
        let words = Sentence::new(&input, Notation::Clauses).words.len();
        let options = proptest::collection::btree_map(0..words, 0.0..4_f32, 1..=3).prop_map(Vec::from_iter);
        let fertility = vec(proptest::array::uniform(0.0..3_f32), words);
        (vec(options, example.graph.nodes.len()), fertility)
            .prop_map(|(lexical, fertility)| Costs { lexical, fertility })
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 20, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn the_search_finds_what_enumeration_finds(costs in costs()) {
            let (input, example) = fixtures::it_is_not_clear();
            let (sentence, nodes) = (Sentence::new(&input, Notation::Clauses), example.graph.nodes.len());
            let structure = Structure::new(&sentence, &example.graph, &vec![false; nodes]);
            let total = |by_node: &[usize]| {
                let (mut words, mut cost) = (Vec::new(), 0.0);
                for &node in &structure.order {
                    let (word, lexical) = costs.lexical[node].iter().find(|(word, _)| *word == by_node[node]).unwrap();
                    cost += lexical + structure.cost(&words, *word, words.contains(&(*word as u32)));
                    words.push(*word as u32);
                }
                let count = |word: usize| by_node.iter().filter(|&&other| other == word).count();
                let fertility = costs.fertility.iter().enumerate().map(|(word, costs)| costs[count(word)]);
                cost + fertility.sum::<f32>() + structure.disconnection(&words)
            };
            let pick = |code: usize, node: usize| {
                costs.lexical[node][code / 3usize.pow(node as u32) % 3 % costs.lexical[node].len()].0
            };
            let all =
                (0..3usize.pow(nodes as u32)).map(|code| (0..nodes).map(|node| pick(code, node)).collect::<Vec<_>>());
            let least = all.map(|words| total(&words)).fold(f32::MAX, f32::min);
            assert!((total(&best(&structure, &costs, usize::MAX)) - least).abs() < 1e-3);
            assert_eq!(best(&structure, &costs, 1).len(), nodes);
        }
    }
}
