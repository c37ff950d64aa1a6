//! Reading lexicons.

mod common;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use starling_semantics::{Lexicon, Options};

fn error(text: &str) -> String {
    Lexicon::from_text(text, "mine").unwrap_err().to_string()
}

fn formula(lexicon: &str, sentence: &str) -> String {
    Lexicon::from_text(lexicon, "mine").unwrap().formula(&common::parse(sentence), Options::default()).to_string()
}

#[test]
fn an_extension_comes_before_what_it_extends() {
    let lexicon = "version 1\nextends events\nword poodle : N = \\x. dog(x) &  # a kind of dog\n  curly(x)";
    assert_eq!(
        formula(lexicon, "A poodle barked"),
        "exists x1.(dog(x1) & curly(x1) & exists e1.(bark(e1) & agent(e1,x1)))"
    );
}

#[test]
fn an_extension_keeps_its_constants_and_its_words() {
    let lexicon = "extends events\nword poodle : N = \\x. reported(x) & understood(x)";
    assert!(formula(lexicon, "A poodle barked").starts_with("exists x1.(reported(x1) & understood(x1) &"));
    let lexicon = "extends events\nword instead : ADVERB/PP = \\P V Q F. V(Q, \\e. swap(e) & P(e) & F(e))";
    assert!(formula(lexicon, "Ann bought a car instead of a hat").contains("swap(e1)"));
}

#[test]
fn a_replacement_may_choose_other_types() {
    let lexicon = "type S = t\ntype NP = e\nword * : (S\\NP)/NP = \\y x. WORD(x,y)";
    assert_eq!(formula(lexicon, "He saw her"), "see(he,her)");
}

#[test]
fn an_ill_typed_entry_gives_its_line_and_the_expected_type() {
    assert_eq!(
        error("extends events\n\nword big : N/N = \\x. x = rex"),
        "mine:3: expected type <<e,t>,<e,t>> for N/N, but the term has type <e,t>"
    );
    assert!(error("conjunction but = \\A. -A").starts_with("mine:1: expected type <t,<t,t>> for a conjunction"));
    assert!(error("extends events\ndeterminer most = \\N P. most(N,P)").ends_with("which is not first-order"));
}

#[test]
fn a_malformed_line_is_named() {
    let cases = [
        ("", "mine:1: the lexicon has no entries"),
        ("version 2", "mine:1: this is version 2 of the format"),
        ("extends nothing", "mine:1: no lexicon is called `nothing`"),
        ("type S = t\nextends events", "mine:2: `extends` must come before"),
        ("extends events\ntype S = t", "mine:2: types must be declared before any entry"),
        ("type S = <s,t>", "mine:1: <s,t> is not built from e and t"),
        ("# note\ndog N dog", "mine:2: a line cannot start with `dog`"),
        ("word dog N = dog", "mine:1: expected ` : `"),
        ("word dog : N", "mine:1: expected ` = `"),
        ("word dog : (N = dog", "mine:1: "),
        ("word dog : N = \\x. dog(y)", "mine:1: the variable `y` is not bound"),
        ("word $pets : N = dog", "mine:1: no set is called `pets`"),
        ("word hot dog : N = dog", "mine:1: only a determiner, a phrase or an expression can"),
        ("word dog : N {often} = dog", "mine:1: there is no condition `often`"),
        ("rule N N N => N = dog", "mine:1: a rule joins one category or two"),
        ("axiom \\x. dog(x)", "mine:1: expected type t"),
    ];
    for (text, start) in cases {
        assert!(error(text).starts_with(start), "{text}: {}", error(text));
    }
}

#[test]
fn definitions_cannot_grow_without_bound() {
    let doubling =
        |first: &str, line: &dyn Fn(usize) -> String| (0..60).map(line).fold(first.to_owned(), |all, next| all + &next);
    let terms = doubling("let big0 = true\n", &|n| format!("let big{} = big{n} & big{n}\n", n + 1));
    let sets = doubling("set s0 = dog\n", &|n| format!("set s{} = $s{n}, $s{n}\n", n + 1));
    let categories = doubling("category C = N\n", &|_| "category C = C/C\n".to_owned());
    assert!(error(&terms).ends_with("the term is too long"));
    assert!(error(&sets).ends_with("members"));
    assert!(error(&categories).ends_with("the category is too long"));
}

#[test]
fn a_missing_file_is_named() {
    assert!(Lexicon::open("no/such.lexicon").unwrap_err().to_string().starts_with("cannot read the lexicon no/such"));
}

#[test]
fn a_file_may_be_in_utf_16() {
    let text = "\u{feff}version 1\r\nextends events\r\nword poodle : N = \\x. dog(x)\r\n";
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap();
    let formula = Lexicon::open(&file).unwrap().formula(&common::parse("A poodle barked"), Options::default());
    assert_eq!(formula.to_string(), "exists x1.(dog(x1) & exists e1.(bark(e1) & agent(e1,x1)))");
}

/// Has each kind of statement.
const SAMPLE: &str = r"version 1
type S = <<e,t>,t>
type NP = <<e,t>,t>
category VP = S\NP
set pets = poodle, cat
let some = \N P. indefinite x.(N(x), P(x))
word $pets : N {!pos=NNS follows=a} = \x. WORD(x) & pet(x)
word * : VP = \Q F. Q(\x. exists e. WORD(e) & agent(e,x) & F(e))
determiner a, at least NUMBER = some
pronoun something = some
conjunction or = \A B. A | B
silent indeed
inflection S[dcl] = \S. S
rule N => NP = some
root S = \S. S(\e. true)
axiom all x. pet(x) -> animal(x)
";

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_lexicon_gives_formulas_or_an_error_with_its_line(edits in vec(any::<(Index, Index)>(), 0..3)) {
        let mut pieces: Vec<&str> = SAMPLE.split_inclusive([' ', '\n', '(', ',']).collect();
        for (at, from) in &edits {
            *at.get_mut(&mut pieces) = *from.get(&pieces);
        }
        match Lexicon::from_text(&pieces.concat(), "mine") {
            Ok(_) => prop_assert!(formula(&pieces.concat(), "A poodle barked").contains('(')),
            Err(error) => prop_assert!(!edits.is_empty() && error.to_string().starts_with("mine:"), "{}", error),
        }
    }
}

#[test]
fn endless_nesting_in_a_lexicon_is_refused() {
    for (start, level) in [("type S = ", "<"), ("category A = ", "("), ("let a = ", "-"), ("axiom ", "all x. ")] {
        assert!(error(&format!("{start}{}", level.repeat(50_000))).starts_with("mine:1: "), "{start}");
    }
}
