//! A* against exhaustive CKY on random lattices.

mod common;

use std::cell::RefCell;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::subsequence;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use starling_grammar::{Analysis, Beam, Derivation, Lattice, LogProb, Rule, Tag};
use starling_search::{Options, Outcome, Searcher};

const CATEGORIES: &str = r"N NP N/N NP[nb]/N S[dcl]\NP (S[dcl]\NP)/NP ((S[dcl]\NP)/PP)/NP PP/NP (NP\NP)/NP S[pss]\NP
    (S\NP)\(S\NP) (S[dcl]\NP)/(S[pss]\NP) (NP\NP)/(S[dcl]/NP) S/S conj , . LQU";

/// A lattice whose categories are not yet interned.
#[derive(Debug)]
struct Sentence {
    words: Vec<(Vec<&'static str>, Vec<LogProb>)>,
    attachments: Option<Vec<LogProb>>,
}

impl Sentence {
    fn lattice(&self, searcher: &mut Searcher) -> Lattice {
        // Ids break ties, so every searcher gives them out in the same order.
        CATEGORIES.split_whitespace().for_each(|text| _ = searcher.intern(&text.parse().unwrap()));
        let mut lattice = Lattice::default();
        for (categories, scores) in &self.words {
            let tag = |(text, &score): (&&str, _)| Tag { category: searcher.intern(&text.parse().unwrap()), score };
            lattice.push_word(categories.iter().zip(scores).map(tag));
        }
        if let Some(scores) = &self.attachments {
            lattice.set_attachments(scores[..self.words.len() * (self.words.len() - 1) / 2].to_vec());
        }
        lattice
    }
}

/// Runs `check` on random sentences of up to 8 words.
fn for_sentences(cases: u32, check: impl FnMut(&Sentence)) {
    // Coarse, so that ties are common.
    let scores = |count| vec((0..=24_u8).prop_map(|quarters| LogProb::new(-f32::from(quarters) / 4.0)), count);
    let categories = subsequence(CATEGORIES.split_whitespace().collect::<Vec<_>>(), 1..=6);
    let parts = (vec((categories, scores(6)), 1..=8), proptest::option::of(scores(28)));
    let sentences = parts.prop_map(|(words, attachments)| Sentence { words, attachments });
    let config = Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let check = RefCell::new(check);
    let run = |sentence| {
        check.borrow_mut()(&sentence);
        Ok(())
    };
    TestRunner::new(config).run(&sentences, run).unwrap();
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
    let mut parsed = 0;
    for (heuristic, beam) in [(true, Beam::default()), (false, Beam::default()), (true, Beam { top_k: 3, beta: 0.02 })]
    {
        let mut options = Options::default();
        (options.heuristic, options.beam, options.max_steps) = (heuristic, beam, usize::MAX);
        let mut searcher = common::searcher(options);
        for_sentences(600, |sentence| {
            let lattice = sentence.lattice(&mut searcher);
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
        });
    }
    assert!(parsed > 600, "only {parsed} lattices had a parse");
}

#[test]
fn readings_are_licensed_distinct_and_rightly_scored() {
    let mut searcher = common::searcher(Options::default());
    for_sentences(400, |sentence| {
        let lattice = sentence.lattice(&mut searcher);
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
    });
}

#[test]
fn a_result_does_not_depend_on_earlier_sentences() {
    let mut used = common::searcher(Options::default());
    for_sentences(100, |sentence| {
        let mut fresh = common::searcher(Options::default());
        let same = sentence.lattice(&mut fresh);
        let lattice = sentence.lattice(&mut used);
        assert_eq!(used.search_with(&lattice, 3, &[]).readings, fresh.search_with(&same, 3, &[]).readings);
    });
}

#[test]
fn hurried_passes_complete_some_of_what_exact_search_cannot_afford() {
    let mut options = Options::default();
    options.max_steps = 400;
    let mut searcher = common::searcher(options);
    let mut rescued = 0;
    for_sentences(1000, |sentence| {
        let lattice = sentence.lattice(&mut searcher);
        let (best, outcome) = (complete_scores(&searcher.search_exhaustively(&lattice, 1)), searcher.search(&lattice));
        if let ([best], [found]) = (&best[..], &complete_scores(&outcome)[..]) {
            assert!(found <= best);
            rescued += usize::from(outcome.effort.passes > 1);
        }
    });
    assert!(rescued >= 5, "{rescued}");
}
