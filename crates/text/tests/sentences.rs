//! Sentence boundaries: by punctuation, by layout, and what holds for any input.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use starling_text::{Lines, Sentences, Splitter, is_space, sentences};

/// Each case is a document in which `¦` marks the end of every sentence but the last.
fn check(cases: &[&str]) {
    for case in cases {
        let found: Vec<_> = sentences(&case.replace('¦', "")).into_iter().map(|sentence| sentence.text).collect();
        let wanted: Vec<_> = case.split('¦').map(|sentence| sentence.trim().replace('\n', " ")).collect();
        assert_eq!(found, wanted);
    }
}

#[test]
fn stops_end_sentences() {
    check(&[
        "It rained.¦ Did it?¦ Yes!!¦ we got wet.¦ 20 of us did.",
        "He left.¦Then she did.",
        "Well... maybe not...¦ Who knows . . . perhaps.",
        "It was built in 1900.[1][2]¦ It fell. [3]¦ Great! :)¦ See you",
        "It cost $5m.¦ Prices rose to 20°C.¦ Rain fell.",
    ]);
}

#[test]
fn abbreviations_end_sentences_only_before_a_fresh_start() {
    check(&[
        "Dr. J. A. Smith of St. Louis met Gen. Lee at 5 p.m. on Jan. 3.",
        "The U.S. Army left the U.S.¦ It took tents, food, etc.¦ The rest stayed.",
        "See No. 5.¦ I said no.¦ Tom agreed.",
        "We took plan B.¦ It failed.",
    ]);
}

#[test]
fn quotations_and_brackets_close_before_the_end() {
    check(&[
        "She said, “Go.”¦ He went.¦ (He ran.)¦ \"Why?\" she asked.¦ \"Why not?\" Tom replied.",
        "\"Stop!\"¦ The car stopped.",
        "He said \" no . \"¦ \" Fine . \"",
        "They sold it (really!) Monday morning.",
    ]);
}

#[test]
fn wrapped_lines_are_joined() {
    check(&[
        "The committee, which had been meeting since the spring, asked\nProfessor Adams to write a report on the state of the harbour by\nMarch.¦ She agreed.",
        "The cat\nsat on the mat.",
        "They spoke to Mr.\nJones and to the\nMayor.",
        "Nobody who saw it could say afterwards why he had shouted \"Fire!\"\nin a crowded theatre.",
    ]);
}

#[test]
fn titles_items_and_bare_lines_stand_alone() {
    check(&[
        "Annual Report¦\nSales rose in every region.",
        "A Short History of Nearly Every Harbour on the Northern Coast¦\nShips came here early.¦ Few stayed.",
        "Bring these:¦\n- warm socks¦\n- a torch¦\n1. Pack the bag¦\n2. Leave early",
        "Dogs bark¦\nCats chase mice in the garden¦\nJohn sleeps",
        "dogs bark¦\ncats sleep",
        "# Results¦\nall went well¦\n\nand so on¦\n-----¦\nthe end",
        "Dear Sam,¦\nThanks for writing.",
    ]);
}

#[test]
fn a_finished_sentence_does_not_wait_for_the_next_line() {
    let mut splitter = Splitter::new();
    splitter.push_line("Dogs bark. Cats");
    assert_eq!(splitter.pop().unwrap().text, "Dogs bark.");
    assert_eq!(splitter.pop(), None);
    splitter.push_line("sleep.");
    assert_eq!(splitter.pop().unwrap().text, "Cats sleep.");
}

#[test]
fn text_without_an_end_is_cut_into_pieces() {
    let found = sentences(&"On and on and\n".repeat(10_000));
    assert!(found.len() > 1 && found.iter().all(|sentence| sentence.text.len() < 17_000));
}

#[test]
fn a_bad_line_is_reported_and_no_text_is_lost() {
    let stream = Sentences::new(Lines::new(&b"\nCaf\xc3\xa9 one. Two.\n\nOh\xff.\n\nThree."[..]));
    let (found, errors): (Vec<_>, Vec<_>) = stream.partition(Result::is_ok);
    let found: Vec<_> =
        found.into_iter().flatten().map(|sentence| (sentence.text, sentence.line, sentence.offset)).collect();
    let expected = [("Café one.", 2, 1), ("Two.", 2, 11), ("Oh\u{fffd}.", 4, 17), ("Three.", 6, 23)];
    assert_eq!(found, expected.map(|(text, line, offset)| (text.to_owned(), line, offset)));
    assert!(matches!(&errors[..], [Err(error)] if error.line() == 4));
}

fn texts() -> impl Strategy<Value = String> {
    let pieces: Vec<_> =
        "The|dog|and|Mr|U.S|A|1|é|said|Don|.|.|!|?|…|\"|”|(|)|[1]|:)|-|#|,| | | |\n|\n|\r\n|\r|\u{a0}|\
                          a line that is long enough to be wrapped"
            .split('|')
            .collect();
    let piece = prop_oneof![19 => select(pieces).prop_map(String::from), 1 => any::<char>().prop_map(String::from)];
    vec(piece, 0..30).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 10_000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn sentences_cover_any_text_and_are_found_at_their_offsets(text in texts()) {
        let flat = text.replace(['\n', '\r'], " ");
        let mut joined = String::new();
        for sentence in sentences(&text) {
            assert!(!sentence.text.is_empty() && sentence.text.trim_matches(is_space) == sentence.text);
            assert!(flat.chars().skip(sentence.offset).collect::<String>().starts_with(&sentence.text), "{text:?}");
            joined += &sentence.text;
        }
        assert_eq!(joined.replace(is_space, ""), text.replace(is_space, ""));
    }
}
