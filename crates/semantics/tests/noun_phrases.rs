//! Measures, dates, degrees, compounds, lists and notation, under the brackets that parsers really give them.

mod common;

use common::{category, formula, parse};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use starling_grammar::{Analysis, Derivation, Parse, Rule, Token};
use starling_semantics::{Lexicon, Options};

/// Each sentence's formula must have the first text in it, and must not have the second.
fn check(cases: &[(&str, &str, &str)]) {
    for (sentence, wanted, unwanted) in cases {
        let formula = formula(sentence);
        assert!(formula.contains(wanted) && !formula.contains(unwanted), "{sentence}: {formula}");
    }
}

#[test]
fn a_measure_has_one_value_and_unit_however_it_is_written() {
    check(&[
        ("The dose is 50 mg", "amount(x1,50,milligram)", "card"),
        ("The dose is fifty|CD|N/N milligrams|NNS|N", "amount(x1,50,milligram)", "card"),
        ("The dose is -5|CD|N °C|NN|NP\\NP", "amount(x1,minus_5,degree_celsius)", "x2"),
        ("The dose is 1|CD|N/N 1/2|CD|N/N tsp|NN|N", "amount(x1,1_5,teaspoon)", "card"),
        ("The dose is 20|CD|N/N 000|CD|N/N mg", "amount(x1,20000,milligram)", "card"),
        ("The dose is two (|-LRB-|N/N 2 )|-RRB-|N/N mg", "amount(x1,2,milligram)", "card"),
        ("The dose is 5 mg/kg|NN|N", "amount(x1,5,milligram_per_kilogram)", "card"),
        ("A hat cost £|$|N/N[num] 1.1|CD|N/N m|CD|N[num]", "amount(x2,1100000,pound_sterling)", "metre"),
        ("A hat cost $ 2.5 million", "amount(x2,2500000,dollar)", "dollar("),
        ("Ann bought a 5 kg|NN|N/N hat", "amount(x2,5,kilogram) & hat(x2)", "kind"),
        (
            "Ann bought $ 50 per|IN|ADV/NP day",
            "amount(x2,50,dollar) & exists x3.(per(x2,x3) & amount(x3,1,day))",
            "theme",
        ),
        ("Ann met a 25-year-old|JJ|N/N man", "amount(x3,25,year) & measure(x2,old,x3)", "25_year"),
    ]);
}

#[test]
fn a_bound_is_not_the_value() {
    check(&[
        ("The dose is <|SYM|NP/NP 5 mg", "less_than(x1,5,milligram)", "amount"),
        ("The dose is at most 5 mg", "at_most(x1,5,milligram)", "amount"),
        ("The dose is over|IN|PP/NP 5 mg", "more_than(x1,5,milligram)", "over"),
        ("The dose is 3-5|CD|N/N mg", "at_least(x1,3,milligram) & at_most(x1,5,milligram)", "amount"),
        ("The dose is 2 or 5 mg", "(amount(x1,2,milligram) | amount(x1,5,milligram))", "card"),
        ("Over|IN|(N/N)/(N/N) 50 dogs barked", "more_than(x1,50)", "card"),
        ("Ann sang over|IN|ADV/NP 50 dogs", "card(x2,50) & dog(x2) & over(e1,x2)", "more_than"),
    ]);
}

#[test]
fn a_conjunct_with_a_number_of_its_own_does_not_share_a_determiner() {
    check(&[
        ("Exactly two dogs and three cats barked", "exists x3.(card(x3,three) & cat(x3)", "card(x3,two)"),
        ("Dogs and at most three cats barked", "-exists x2.(more_than(x2,three) & cat(x2)", "most"),
        ("At least two dogs and cats barked", "card(x2,two) & cat(x2)", "least"),
    ]);
}

#[test]
fn a_date_has_the_same_parts_in_any_order() {
    let parts = "year(x2,2019) & month(x2,5) & day(x2,25) & on(e1,x2)";
    check(&[
        ("Ann left on 25|CD|N May 2019", parts, "may"),
        ("Ann left on May|NNP|N/N[num] 25th|NN|N[num] , 2019", parts, "may"),
        ("Ann left on 2019-05-25|CD|N", parts, "may"),
        ("Ann left on 5/25/2019|CD|N", parts, "may"),
        ("Ann left on 5/6/2019|CD|N", "5_6_2019(x2)", "month"),
        ("Ann left at 12:15|CD|N am|NN|NP\\NP", "hour(x2,0) & minute(x2,15)", "am"),
        ("Ann saw 1500|CD|N/N dogs", "card(x2,1500)", "year"),
    ]);
}

#[test]
fn a_fraction_of_a_degree_does_not_reach_it() {
    check(&[
        ("Ann is half|RB|ADJ/ADJ as old as Bob", "factor(e1,0_5)", "as_much"),
        ("Ann is almost|RB|ADJ/ADJ as old as Bob", "-exists e2.(as_much(e2,old)", "almost(e1)"),
        ("Ann saw a nearly empty|JJ|N/N barn", "empty(x2,w1)", "empty(x2)"),
    ]);
}

#[test]
fn numbers_are_compared_with_the_subject_the_noun_or_the_clause() {
    check(&[
        ("Ann read fewer books than Bob", "agent(e1,x2) & patient(e1,x3)) & all x4.", "fewer"),
        ("More dogs than cats barked", "all x2.((cat(x2) & exists e2.(bark(e2) & agent(e2,x2)))", "more(x1)"),
        (
            r"Ann read more books than|IN|(NP\NP)/S[dcl] Bob lost|VBD|VP",
            "all x4.((book(x4) & exists e2.(lost(e2) & agent(e2,x3) & patient(e2,x4)))",
            "more(x2)",
        ),
    ]);
}

#[test]
fn a_comma_does_not_always_join_two_names_of_one_thing() {
    check(&[
        ("Ann left in Salem|NNP|N|LOC , Oregon|NNP|N|LOC", "oregon(x3) & in(x2,x3)", "oregon(x2)"),
        ("Ann left in Salem|NNP|N|LOC , Oregon|NNP|N|LOC , States|NNPS|N|LOC", "states(x4) & in(x", "member"),
        ("Ann saw dogs , cats , poodles", "cat(x3)", "cat(x2)"),
        ("Ann , a surgeon , left", "ann(x1) & surgeon(x1)", "x2"),
    ]);
}

#[test]
fn a_member_that_was_stacked_on_a_list_joins_it() {
    let leaf = |written, at| Derivation::leaf(category(written), at);
    let join = |written, rule, left, right| Derivation::binary(category(written), rule, left, right);
    let last = join(r"(N/N)\(N/N)", Rule::Conjunction, leaf("conj", 3), leaf("N/N", 4));
    let list = join("N/N", Rule::BackwardApplication, leaf("N/N", 2), last);
    let stray = join("N/N", Rule::RightPunctuation, leaf("N/N", 0), leaf(",", 1));
    let tree = join("N", Rule::ForwardApplication, stray, join("N", Rule::ForwardApplication, list, leaf("N", 5)));
    let parse =
        Parse::new(Token::from_words(["red", ",", "green", "or", "blue", "ink"]), Analysis::Complete(tree), 0.0);
    assert_eq!(
        Lexicon::builtin().formula(&parse, Options::default()).to_string(),
        "exists x1.((red(x1) & ink(x1)) | (green(x1) & ink(x1)) | (blue(x1) & ink(x1)))"
    );
}

#[test]
fn notation_is_one_name_or_is_left_out_with_a_caveat() {
    check(&[(r"Ann saw x|NN|N +|SYM|conj y|NN|N =|SYM|(NP\NP)/NP 3", "x_plus_y_equals_3(x2)", "x3")]);
    let cited = parse("Ann left [|-LRB-|ADV/NP 3 ]|-RRB-|ADV");
    let (formula, caveats) = Lexicon::builtin().interpret(&cited, Options::default()).into_formula_and_caveats();
    assert_eq!(formula.to_string(), common::formula("Ann left"));
    assert_eq!(caveats, [starling_logic::Caveat::new("left-out", 2..5)]);
}

#[test]
fn an_extending_file_keeps_its_own_meaning_for_a_unit() {
    let lexicon = Lexicon::from_text("extends events\nword mg : N = \\x. my_unit(x)", "mine").unwrap();
    let formula = lexicon.formula(&parse("The dose is 50 mg"), Options::default()).to_string();
    assert!(formula.contains("card(x1,50) & my_unit(x1)"), "{formula}");
}

#[test]
fn each_symbol_points_at_its_words() {
    let (lexicon, parse) = (Lexicon::builtin(), parse("Ann Lee bought a dog collar for $ 2.5 million"));
    let symbols = lexicon.symbols(&parse, Options::default(), &lexicon.formula(&parse, Options::default()));
    let listed: Vec<String> = symbols.iter().map(|(name, tokens)| format!("{name}{tokens:?}")).collect();
    assert_eq!(
        listed.join(" "),
        "ann_lee[0, 1] related[4] dog_kind[4] collar[5] buy[2] agent[2] patient[2] \
         amount[7, 8, 9] 2500000[8, 9] dollar[7] for[6]"
    );
}

const WORDS: &str = "5 1990 3-5 2.5 1/2 0 1e999 million half twice a and or to of than as more many between at least < \
                     $ m kg % per day May 3rd , pm 3:30 o'clock ( ) [ ] ` = x - -5 10-day 5-year-old the tallest every é";

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_run_of_numbers_and_signs_gets_a_closed_formula(
        words in prop::collection::vec(
            (prop::sample::select(WORDS.split(' ').collect::<Vec<_>>()), prop::sample::select(vec!["CD", "NNS", "NNP", "JJS", "LS"])),
            1..9,
        ),
    ) {
        let mut tokens = Token::from_words(words.iter().map(|(word, _)| *word));
        tokens.iter_mut().zip(&words).for_each(|(token, (_, pos))| token.pos = (*pos).to_owned());
        let last = Derivation::leaf(category("N"), words.len() - 1);
        let noun = (0..words.len() - 1).rfold(last, |noun, at| {
            Derivation::binary(category("N"), Rule::ForwardApplication, Derivation::leaf(category("N/N"), at), noun)
        });
        let parse = Parse::new(tokens, Analysis::Complete(Derivation::unary(category("NP"), Rule::TypeChange, noun)), 0.0);
        let lexicon = Lexicon::builtin();
        let formula = lexicon.formula(&parse, Options::default());
        prop_assert!(formula.is_closed(), "{formula}");
        for (name, tokens) in lexicon.symbols(&parse, Options::default(), &formula) {
            prop_assert!(&*name == "entity" || !tokens.is_empty() && tokens.iter().all(|at| *at < words.len()), "{name}");
        }
    }
}
