//! What the search does with particular sentences.

mod common;

use starling_grammar::{Analysis, Beam, Inventory, Lattice, LogProb, SeenRules, Span, Tag};
use starling_search::{MAX_WORDS, Options, Outcome, Searcher};

/// Words are separated by spaces, and a word's tags by `+`. Each further tag is 5 nats less likely.
fn lattice(searcher: &mut Searcher, sentence: &str) -> Lattice {
    let mut lattice = Lattice::default();
    for word in sentence.split_whitespace() {
        lattice.push_word(word.split('+').enumerate().map(|(rank, text)| Tag {
            category: searcher.intern(&text.parse().unwrap()),
            score: LogProb::new(-5.0 * rank as f32),
        }));
    }
    lattice
}

fn search(options: Options, sentence: &str, nbest: usize, constituents: &[Span]) -> Outcome {
    let mut searcher = common::searcher(options);
    let lattice = lattice(&mut searcher, sentence);
    searcher.search_with(&lattice, nbest, constituents)
}

fn trees(outcome: &Outcome) -> Vec<String> {
    outcome.readings.iter().flat_map(|reading| reading.analysis.derivations()).map(ToString::to_string).collect()
}

fn has_constituent(outcome: &Outcome, start: usize, end: usize) -> bool {
    outcome.readings[0].analysis.derivations()[0].nodes().any(|node| node.span() == Span { start, end })
}

/// "a house in Paris in France", from Figure 1 of the paper.
const HOUSE: &str = r"NP (NP\NP)/NP NP (NP\NP)/NP NP";

#[test]
fn ties_go_to_the_longer_dependencies() {
    assert!(has_constituent(&search(Options::default(), HOUSE, 1, &[]), 0, 3));
}

#[test]
fn attachment_scores_overrule_the_tie_break() {
    let mut searcher = common::searcher(Options::default());
    let mut lattice = lattice(&mut searcher, HOUSE);
    let mut scores = vec![LogProb::CERTAIN; 10];
    // The second "in" dislikes "a house".
    scores[3] = LogProb::new(-1.0);
    lattice.set_attachments(scores);
    assert!(has_constituent(&searcher.search(&lattice), 2, 5));
}

#[test]
fn a_required_span_is_a_constituent_whatever_the_punctuation() {
    assert!(has_constituent(&search(Options::default(), HOUSE, 1, &[Span { start: 2, end: 5 }]), 2, 5));
    for end in [6, 7] {
        let outcome = search(Options::default(), &format!("LQU {HOUSE} ."), 1, &[Span { start: 3, end }]);
        assert!(has_constituent(&outcome, 3, 6));
    }
    let outcome = search(Options::default(), &format!("LQU {HOUSE} ."), 9, &[Span { start: 1, end: 4 }]);
    assert!(outcome.readings.len() == 1 && has_constituent(&outcome, 1, 4));
}

#[test]
fn the_normal_form_leaves_one_derivation_for_each_meaning() {
    assert_eq!(trees(&search(Options::default(), HOUSE, 9, &[])).len(), 2);
    let sentence = r"LQU NP[nb]/N N/N N/N N (S[dcl]\NP)/NP NP . RQU";
    assert_eq!(trees(&search(Options::default(), sentence, 9, &[])).len(), 1);
}

#[test]
fn extraction_uses_raising_and_composition() {
    let outcome = search(Options::default(), r"NP (NP\NP)/(S[dcl]/NP) NP (S[dcl]\NP)/NP", 1, &[]);
    assert!(trees(&outcome)[0].contains(r"(fc S[dcl]/NP (tr S[X]/(S[X]\NP) NP:2) (S[dcl]\NP)/NP:3)"));
}

#[test]
fn a_full_stop_attaches_at_the_top() {
    let outcome = search(Options::default(), r"N S[dcl]\NP .", 1, &[]);
    assert_eq!(trees(&outcome), [r"(rp S[dcl] (ba S[dcl] (lex NP N:0) S[dcl]\NP:1) .:2)"]);
}

#[test]
fn the_beam_widens_when_it_finds_nothing() {
    let mut options = Options::default();
    options.beam = Beam { top_k: 1, beta: 0.5 };
    let outcome = search(options, r"NP PP/NP+S[dcl]\NP", 1, &[]);
    assert_eq!((trees(&outcome), outcome.effort.passes), (vec![r"(ba S[dcl] NP:0 S[dcl]\NP:1)".to_owned()], 2));
}

#[test]
fn seen_rules_filter_the_first_pass_only() {
    let mut grammar = common::grammar();
    grammar.seen_rules = Some(SeenRules::default());
    let mut searcher = Searcher::new(grammar, Inventory::default(), Options::default());
    let with_escape = lattice(&mut searcher, r"NP conj+(NP\NP)/NP NP");
    assert!(!trees(&searcher.search(&with_escape))[0].contains("conj"));
    let without = lattice(&mut searcher, "NP conj NP");
    assert_eq!(searcher.search(&without).readings[0].analysis.status(), "complete");
}

#[test]
fn a_sentence_with_no_parse_gives_its_largest_pieces() {
    let outcome = search(Options::default(), r"NP S[dcl]\NP NP[nb]/N N .", 3, &[]);
    assert_eq!(outcome.readings[0].analysis.status(), "fragments");
    assert_eq!(trees(&outcome), [r"(ba S[dcl] NP:0 S[dcl]\NP:1)", "(rp NP (fa NP NP[nb]/N:2 N:3) .:4)"]);
}

#[test]
fn the_step_budget_bounds_the_work_and_loses_no_word() {
    let mut options = Options::default();
    options.max_steps = 5_000;
    let outcome = search(options, &format!("{} PP", r"N+N/N+NP ,+conj ".repeat(120)), 1, &[]);
    // Three passes, each with eight budgets for this length, and the step that breaks each.
    assert!(outcome.effort.passes == 3 && outcome.effort.steps < 3 * 9 * 5_000, "{:?}", outcome.effort);
    let leaves = outcome.readings[0].analysis.derivations().iter().flat_map(|piece| piece.leaves());
    assert_eq!(leaves.count(), 241);
}

#[test]
fn empty_and_overlong_sentences_are_skipped() {
    for sentence in [String::new(), "N ".repeat(MAX_WORDS + 1)] {
        assert!(matches!(search(Options::default(), &sentence, 1, &[]).readings[0].analysis, Analysis::Skipped(_)));
    }
}
