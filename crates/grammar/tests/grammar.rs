//! Categories, rules and the operations on derivations.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use starling_grammar::*;

fn category(text: &str) -> Category {
    text.parse().unwrap()
}

fn leaf(text: &str, token: usize) -> Derivation {
    Derivation::leaf(category(text), token)
}

fn step(rule: &str, left: Derivation, right: Derivation) -> Derivation {
    let rule = Rule::from_name(rule).unwrap();
    Derivation::binary(rule.apply(left.category(), right.category()).unwrap(), rule, left, right)
}

#[test]
fn the_rule_table_holds() {
    let grammar = Grammar::english();
    for line in include_str!("rules.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let [left, right, rule, expected] = line.split_whitespace().collect::<Vec<_>>()[..] else { panic!("{line}") };
        let (left, right) = (category(left), category(right));
        let found = grammar.combine(&left, &right).into_iter().find(|step| step.rule.name() == rule);
        assert_eq!(found.as_ref().map_or("-", |step| step.category.as_str()), expected, "{line}");
        if let Some(found) = found {
            assert_eq!(Rule::infer(&left, &right, &found.category), found.rule, "{line}");
        }
    }
}

#[test]
fn spelling_is_canonical() {
    for (text, canonical) in [(r"((S[dcl]\NP)/NP)", r"(S[dcl]\NP)/NP"), (r"S\NP/NP", r"(S\NP)/NP"), ("((,))", ",")] {
        assert_eq!(category(text).as_str(), canonical);
    }
}

#[test]
fn malformed_categories_are_refused_in_one_line() {
    for text in ["", "(S", "S)", "S/", "/NP", "S[", "S[]", "S[a][b]", "S NP", "S\nNP", "é", &"(".repeat(100_000)] {
        let message = text.parse::<Category>().unwrap_err().to_string();
        assert!(message.starts_with("malformed category") && message.lines().count() == 1 && message.len() < 200);
    }
}

#[test]
fn rule_names_round_trip() {
    assert!(Rule::all().all(|rule| Rule::from_name(rule.name()) == Some(rule)));
    assert!(Origin::ALL.iter().enumerate().all(|(index, &origin)| origin as usize == index));
}

#[test]
fn a_grammar_survives_being_stored() {
    let mut grammar = Grammar::english();
    let mut seen = SeenRules::default();
    seen.observe(&step("conj", leaf("conj", 0), leaf("NP[nb]", 1)));
    assert!(seen.allows(Rule::Conjunction, &category("conj"), &category("NP")));
    assert!(!seen.allows(Rule::Conjunction, &category("conj"), &category("PP")));
    seen.observe(&step("fc", leaf(r"(S[dcl]\NP)/S[em]", 0), leaf("S[em]/NP", 1)));
    assert!(seen.allows(Rule::ForwardComposition, &category(r"(S[b]\NP)/S[em]"), &category("S[em]/NP")));
    grammar.seen_rules = Some(seen);
    assert_eq!(serde_json::from_str::<Grammar>(&serde_json::to_string(&grammar).unwrap()).unwrap(), grammar);
}

#[test]
fn check_names_what_is_wrong() {
    let grammar = Grammar::english();
    let composed = step("fa", step("fc", leaf("NP/N", 0), leaf("N/N", 1)), leaf("N", 2));
    assert!(matches!(grammar.check(&composed), Err(Violation::NotNormalForm(_))));
    assert_eq!(grammar.check(&step("fa", leaf("NP/N", 0), step("fa", leaf("N/N", 1), leaf("N", 2)))), Ok(()));
    assert!(matches!(grammar.check(&step("funny", leaf("conj", 0), leaf("N", 1))), Err(Violation::Unlicensed(_))));
    assert!(matches!(grammar.check(&leaf("Y", 0)), Err(Violation::NotRoot(_))));
    assert_eq!(grammar.check(&leaf("NP", 1)), Err(Violation::WordOrder));
}

#[test]
fn punctuation_lifts_without_moving_attachments() {
    // " Kim read " Emma " .
    let subject = step("lp", leaf("LQU", 0), leaf("NP", 1));
    let verb = step("rp", leaf(r"(S\NP)/NP", 2), leaf("LQU", 3));
    let object = step("rp", step("rp", leaf("NP", 4), leaf("RQU", 5)), leaf(".", 6));
    let low = step("ba", subject, step("fa", verb, object));
    let high = low.clone().lift_punctuation();
    assert_eq!(
        high.to_string(),
        r"(rp S (rp S (lp S LQU:0 (ba S NP:1 (fa S\NP (S\NP)/NP:2 (lp NP LQU:3 NP:4)))) RQU:5) .:6)"
    );
    assert_eq!(low.attachments(), [None, Some(0), Some(0), Some(2), Some(2), Some(4), Some(4)]);
    assert_eq!(high.attachments(), low.attachments());
}

fn two_words() -> (Inventory, Lattice) {
    let inventory: Inventory = ["N", "NP", "PP"].into_iter().map(category).collect();
    let mut lattice = Lattice::default();
    for scores in [[-3.0, -1.0, -9.0], [-0.5, -2.0, -2.5]] {
        lattice.push_word((0..3).map(|id| Tag { category: CategoryId::new(id), score: LogProb::new(scores[id]) }));
    }
    (inventory, lattice)
}

#[test]
fn the_outside_estimate_takes_the_best_of_each_other_word() {
    let (_, mut lattice) = two_words();
    let outside = |lattice: &Lattice, start, end| lattice.outside(Span { start, end }).nats();
    assert_eq!([outside(&lattice, 0, 1), outside(&lattice, 1, 2), outside(&lattice, 0, 2)], [-0.5, -1.0, 0.0]);
    lattice.set_attachments(vec![LogProb::new(-0.25)]);
    assert_eq!([outside(&lattice, 0, 1), outside(&lattice, 1, 2), outside(&lattice, 0, 2)], [-0.75, -1.25, 0.0]);
}

#[test]
fn beams_and_dictionaries_prune_but_never_empty_a_word() {
    let (inventory, lattice) = two_words();
    let kept = |top_k, beta| Beam { top_k, beta }.prune(lattice.tags(0)).len();
    assert_eq!([kept(9, 1e-5), kept(9, 0.01), kept(1, 1e-5), kept(0, 2.0)], [3, 2, 1, 1]);

    let (noun, other) = (category("N"), category("S"));
    let dictionary =
        TagDictionary::from_corpus([("a", &noun), ("a", &noun), ("b", &other), ("b", &other), ("c", &noun)], 2);
    let sizes = |words| {
        let restricted = dictionary.restrict(words, &lattice, &inventory);
        [restricted.tags(0).len(), restricted.tags(1).len()]
    };
    assert_eq!([sizes(&["a", "b"]), sizes(&["c", "a"])], [[1, 3], [3, 1]]);
}

const PIECES: &[&str] =
    &["S", "NP", "S[dcl]", "(S/N)", ",", "/", "/", "\\", "\\", "|", "(", ")", "[", "]", " ", "é", "\x1b"];

proptest! {
    #![proptest_config(ProptestConfig { cases: 5000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_text_is_a_category_that_reads_back_or_a_printable_error(pieces in vec(select(PIECES), 0..6)) {
        match pieces.concat().parse::<Category>() {
            Ok(read) => prop_assert_eq!(category(read.as_str()), read),
            Err(error) => prop_assert!(!error.to_string().contains(char::is_control)),
        }
    }
}

#[test]
fn a_category_cannot_nest_without_end() {
    for (level, close) in [("(", ")"), ("N/", ""), ("N/(", ")")] {
        let nested = |depth| format!("{}N{}", level.repeat(depth), close.repeat(depth)).parse::<Category>();
        assert!(nested(200).is_ok() && nested(50_000).is_err(), "{level}");
    }
}
