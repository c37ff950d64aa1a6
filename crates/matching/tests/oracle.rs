//! The matcher against brute force, and on graphs too large for that.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngSeed, TestRunner};
use starling_matching::{Counts, Effort, Match, Tuples, best_match, classic_match};

#[derive(Clone, Debug)]
struct Side {
    sorts: Vec<u32>,
    tuples: Vec<(u8, Vec<usize>)>,
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() }
}

fn small_sides() -> impl Strategy<Value = Side> {
    vec(select(&[0, 0, 0, 1][..]), 1..=5).prop_flat_map(|sorts| {
        let count = sorts.len();
        let variables = select(&[0_usize, 1, 1, 2, 2, 2, 2, 3, 3][..]).prop_flat_map(move |arity| vec(0..count, arity));
        vec((0..2_u8, variables), 0..14).prop_map(move |tuples| Side { sorts: sorts.clone(), tuples })
    })
}

/// A tree with few labels, and the same with its variables and its tuples in another order.
fn shuffled_trees() -> impl Strategy<Value = (Side, Side)> {
    let tree = vec((0..8_u8, 8..12_u8, any::<Index>()), 10..90).prop_map(|nodes| {
        let mut tuples = Vec::new();
        for (node, &(label, role, parent)) in nodes.iter().enumerate() {
            tuples.push((label, vec![node]));
            tuples.extend((node > 0).then(|| (role, vec![parent.index(node), node])));
        }
        Side { sorts: vec![0; nodes.len()], tuples }
    });
    tree.prop_flat_map(|left| {
        let renaming = Just(Vec::from_iter((0..left.sorts.len()).map(Some))).prop_shuffle();
        let order = Just(Vec::from_iter(0..left.tuples.len())).prop_shuffle();
        (renaming, order).prop_map(move |(renaming, order)| {
            let tuples = order.into_iter().filter_map(|tuple| left.image(tuple, &renaming)).collect();
            (left.clone(), Side { sorts: left.sorts.clone(), tuples })
        })
    })
}

impl Side {
    fn tuples(&self) -> Tuples<u8> {
        let mut tuples = Tuples::new();
        self.sorts.iter().for_each(|&sort| _ = tuples.variable(sort));
        self.tuples.iter().for_each(|(label, variables)| tuples.push(*label, variables));
        tuples
    }

    fn image(&self, tuple: usize, mapping: &[Option<usize>]) -> Option<(u8, Vec<usize>)> {
        let (label, variables) = &self.tuples[tuple];
        Some((*label, variables.iter().map(|&variable| mapping[variable]).collect::<Option<_>>()?))
    }
}

fn brute_force(left: &Side, right: &Side, mapping: &mut Vec<Option<usize>>) -> usize {
    if mapping.len() == left.sorts.len() {
        let mut unused = right.tuples.clone();
        for image in (0..left.tuples.len()).filter_map(|tuple| left.image(tuple, mapping)) {
            if let Some(at) = unused.iter().position(|tuple| *tuple == image) {
                unused.swap_remove(at);
            }
        }
        return right.tuples.len() - unused.len();
    }
    let mut best = 0;
    for choice in (0..right.sorts.len()).map(Some).chain([None]) {
        if choice.is_none_or(|to| right.sorts[to] == left.sorts[mapping.len()] && !mapping.contains(&choice)) {
            mapping.push(choice);
            best = best.max(brute_force(left, right, mapping));
            mapping.pop();
        }
    }
    best
}

fn assert_sound(left: &Side, right: &Side, found: &Match) {
    for (from, to) in found.mapping.iter().enumerate().filter_map(|(from, to)| Some((from, (*to)?))) {
        assert_eq!(left.sorts[from], right.sorts[to]);
        assert!(!found.mapping[..from].contains(&Some(to)));
    }
    for (index, &(ours, theirs)) in found.pairs.iter().enumerate() {
        assert_eq!(left.image(ours, &found.mapping).as_ref(), Some(&right.tuples[theirs]));
        assert!(found.pairs[..index].iter().all(|pair| pair.0 != ours && pair.1 != theirs));
    }
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn the_optimum_is_found_and_proved_with_and_without_restarts(left in small_sides(), right in small_sides()) {
        let mut bound_alone = Effort::default();
        bound_alone.restarts = 0;
        let mut starved = bound_alone;
        starved.budget = 30;
        let optimum = brute_force(&left, &right, &mut Vec::new());
        for effort in [Effort::default(), bound_alone, starved] {
            let found = best_match(&left.tuples(), &right.tuples(), &effort);
            assert_sound(&left, &right, &found);
            assert!(found.exact || effort == starved);
            assert!(!found.exact || found.matched() == optimum);
        }
    }
}

#[test]
fn the_classic_search_is_sound_and_usually_right_on_small_graphs() {
    let mut runner = TestRunner::new(config(300));
    let mut right_answers = 0;
    for _ in 0..300 {
        let (left, right) = (small_sides(), small_sides()).new_tree(&mut runner).unwrap().current();
        let found = classic_match(&left.tuples(), &right.tuples(), 5);
        assert_sound(&left, &right, &found);
        right_answers += usize::from(found.matched() == brute_force(&left, &right, &mut Vec::new()));
    }
    assert!(right_answers > 270, "{right_answers}");
}

proptest! {
    #![proptest_config(config(5))]

    #[test]
    fn a_shuffled_tree_with_few_labels_matches_itself((left, right) in shuffled_trees()) {
        let found = best_match(&left.tuples(), &right.tuples(), &Effort::default());
        assert_sound(&left, &right, &found);
        assert_eq!(found.matched(), left.tuples.len());
    }
}

#[test]
fn a_huge_uniform_graph_gets_an_answer_that_is_not_called_exact() {
    let chain = Side { sorts: vec![0; 3000], tuples: (1..3000).map(|node| (0, vec![node - 1, node])).collect() };
    let found = best_match(&chain.tuples(), &chain.tuples(), &Effort::QUICK);
    assert!(found.matched() > 2900 && !found.exact);
}

#[test]
fn counts_are_micro_averaged() {
    let parts = [Counts { matched: 1, predicted: 1, gold: 4 }, Counts { matched: 2, predicted: 3, gold: 8 }];
    let total: Counts = parts.into_iter().sum();
    assert_eq!((total.precision(), total.recall(), total.f1()), (0.75, 0.25, 0.375));
    assert_eq!(Counts::default().f1(), 0.0);
}
