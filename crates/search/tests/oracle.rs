//! A* against exhaustive CKY on random lattices.

mod common;

use rand::prelude::*;
use starling_grammar::{Analysis, Beam, Derivation, Lattice, LogProb, Rule, Tag};
use starling_search::{Options, Outcome, Searcher};

const CATEGORIES: &str = r"N NP N/N NP[nb]/N S[dcl]\NP (S[dcl]\NP)/NP ((S[dcl]\NP)/PP)/NP PP/NP (NP\NP)/NP S[pss]\NP
    (S\NP)\(S\NP) (S[dcl]\NP)/(S[pss]\NP) (NP\NP)/(S[dcl]/NP) S/S conj , . LQU";

fn random_lattice(searcher: &mut Searcher, rng: &mut StdRng) -> Lattice {
    let ids: Vec<_> = CATEGORIES.split_whitespace().map(|text| searcher.intern(&text.parse().unwrap())).collect();
    let mut lattice = Lattice::default();
    let words = rng.random_range(1..=8);
    for _ in 0..words {
        let count = rng.random_range(1..=6);
        let chosen: Vec<_> = ids.choose_multiple(rng, count).copied().collect();
        lattice.push_word(chosen.into_iter().map(|category| Tag { category, score: random_score(rng) }));
    }
    if rng.random() {
        lattice.set_attachments((0..words * (words - 1) / 2).map(|_| random_score(rng)).collect());
    }
    lattice
}

/// Coarse, so that ties are common.
fn random_score(rng: &mut StdRng) -> LogProb {
    LogProb::new(rng.random_range(-24..=0) as f32 / 4.0)
}

fn complete_scores(outcome: &Outcome) -> Vec<LogProb> {
    let complete = outcome.readings.iter().filter(|reading| matches!(reading.analysis, Analysis::Complete(_)));
    complete.map(|reading| reading.score).collect()
}

/// Scores a tree from the grammar and the lattice, with none of the search's machinery.
fn rescore(tree: &Derivation, lattice: &Lattice, searcher: &Searcher) -> LogProb {
    let grammar = common::grammar();
    let steps = tree.nodes().map(|node| {
        let offered = match node {
            Derivation::Leaf { category, token } => {
                let id = searcher.inventory().id(category).unwrap();
                return lattice.tags(*token).iter().find(|tag| tag.category == id).unwrap().score;
            }
            Derivation::Unary { child, .. } => grammar.change(child.category()),
            Derivation::Binary { left, right, .. } => grammar.combine(left.category(), right.category()),
        };
        let is_taken = |rule: Rule, category| Some(rule) == node.rule() && category == node.category();
        offered.iter().find(|step| is_taken(step.rule, &step.category)).unwrap().score
    });
    let heads = tree.attachments().into_iter().enumerate();
    let attachments = heads.filter_map(|(word, head)| Some(lattice.attachment(word, head?)));
    steps.chain(attachments).chain(grammar.root_score(tree.category())).sum()
}

#[test]
fn a_star_and_cky_find_the_same_scores() {
    let mut rng = StdRng::seed_from_u64(1);
    let mut parsed = 0;
    for (heuristic, beam) in [(true, Beam::default()), (false, Beam::default()), (true, Beam { top_k: 3, beta: 0.02 })]
    {
        let mut options = Options::default();
        (options.heuristic, options.beam, options.max_steps) = (heuristic, beam, usize::MAX);
        let mut searcher = common::searcher(options);
        for _ in 0..600 {
            let lattice = random_lattice(&mut searcher, &mut rng);
            for nbest in [1, 6] {
                let expected = complete_scores(&searcher.search_exhaustively(&lattice, nbest));
                let outcome = searcher.search_with(&lattice, nbest, &[]);
                if expected.is_empty() {
                    assert!(outcome.effort.passes > 1, "the first pass found what CKY did not: {lattice:?}");
                } else {
                    assert_eq!(complete_scores(&outcome), expected, "{lattice:?}");
                    parsed += 1;
                }
            }
        }
    }
    assert!(parsed > 600, "only {parsed} lattices had a parse");
}

#[test]
fn readings_are_licensed_distinct_and_rightly_scored() {
    let mut rng = StdRng::seed_from_u64(2);
    let mut searcher = common::searcher(Options::default());
    for _ in 0..400 {
        let lattice = random_lattice(&mut searcher, &mut rng);
        let readings = searcher.search_with(&lattice, 4, &[]).readings;
        for (rank, reading) in readings.iter().enumerate() {
            let leaves = reading.analysis.derivations().iter().flat_map(Derivation::leaves);
            assert!(leaves.map(|(token, _)| token).eq(0..lattice.len()));
            assert!(readings[..rank].iter().all(|earlier| earlier.analysis != reading.analysis));
            if let Analysis::Complete(tree) = &reading.analysis {
                assert_eq!(common::grammar().check(tree), Ok(()), "{tree}");
                assert_eq!(rescore(tree, &lattice, &searcher), reading.score, "{tree}");
            }
        }
    }
}

#[test]
fn a_result_does_not_depend_on_earlier_sentences() {
    let mut rng = StdRng::seed_from_u64(3);
    let mut used = common::searcher(Options::default());
    for _ in 0..100 {
        let mut fresh = common::searcher(Options::default());
        let same = random_lattice(&mut fresh, &mut rng.clone());
        let lattice = random_lattice(&mut used, &mut rng);
        assert_eq!(used.search_with(&lattice, 3, &[]).readings, fresh.search_with(&same, 3, &[]).readings);
    }
}

#[test]
fn hurried_passes_complete_some_of_what_exact_search_cannot_afford() {
    let mut rng = StdRng::seed_from_u64(4);
    let mut options = Options::default();
    options.max_steps = 400;
    let mut searcher = common::searcher(options);
    let mut rescued = 0;
    for _ in 0..1000 {
        let lattice = random_lattice(&mut searcher, &mut rng);
        let (best, outcome) = (complete_scores(&searcher.search_exhaustively(&lattice, 1)), searcher.search(&lattice));
        if let ([best], [found]) = (&best[..], &complete_scores(&outcome)[..]) {
            assert!(found <= best);
            rescued += usize::from(outcome.effort.passes > 1);
        }
    }
    assert!(rescued >= 5, "{rescued}");
}
