//! The matcher against brute force, and on graphs too large for that.

use rand::rngs::StdRng;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use starling_matching::{Counts, Effort, Match, Tuples, best_match, classic_match};

struct Side {
    sorts: Vec<u32>,
    tuples: Vec<(u8, Vec<usize>)>,
}

impl Side {
    fn random(random: &mut StdRng) -> Side {
        let sorts: Vec<u32> = (0..random.random_range(1..=5)).map(|_| random.random_ratio(1, 4).into()).collect();
        let tuples = (0..random.random_range(0..14)).map(|_| {
            let arity = [0, 1, 1, 2, 2, 2, 2, 3, 3][random.random_range(0..9)];
            (random.random_range(0..2), (0..arity).map(|_| random.random_range(0..sorts.len())).collect())
        });
        Side { tuples: tuples.collect(), sorts }
    }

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

#[test]
fn the_optimum_is_found_and_proved_with_and_without_restarts() {
    let mut random = StdRng::seed_from_u64(1);
    let mut bound_alone = Effort::default();
    bound_alone.restarts = 0;
    let mut starved = bound_alone;
    starved.budget = 30;
    for _ in 0..1500 {
        let (left, right) = (Side::random(&mut random), Side::random(&mut random));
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
    let mut random = StdRng::seed_from_u64(3);
    let mut right_answers = 0;
    for _ in 0..300 {
        let (left, right) = (Side::random(&mut random), Side::random(&mut random));
        let found = classic_match(&left.tuples(), &right.tuples(), 5);
        assert_sound(&left, &right, &found);
        right_answers += usize::from(found.matched() == brute_force(&left, &right, &mut Vec::new()));
    }
    assert!(right_answers > 270, "{right_answers}");
}

#[test]
fn a_shuffled_tree_with_few_labels_matches_itself() {
    let mut random = StdRng::seed_from_u64(2);
    for size in [10, 30, 60, 60, 90] {
        let mut tuples: Vec<_> = (0..size).map(|node| (random.random_range(0..8), vec![node])).collect();
        tuples.extend((1..size).map(|node| (random.random_range(8..12), vec![random.random_range(0..node), node])));
        let left = Side { sorts: vec![0; size], tuples };
        let mut renaming: Vec<_> = (0..size).map(Some).collect();
        renaming.shuffle(&mut random);
        let mut tuples: Vec<_> = (0..left.tuples.len()).filter_map(|tuple| left.image(tuple, &renaming)).collect();
        tuples.shuffle(&mut random);
        let right = Side { sorts: vec![0; size], tuples };
        let found = best_match(&left.tuples(), &right.tuples(), &Effort::default());
        assert_sound(&left, &right, &found);
        assert_eq!(found.matched(), 2 * size - 1);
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
