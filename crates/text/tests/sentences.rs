//! Sentence boundaries: by punctuation, by layout, and what holds for any input.

mod common;

use common::{seeded, text_of};
use proptest::prelude::*;
use starling_text::{Edition, Lines, Sentences, Splitter, canonical, is_space, sentences};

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
fn the_next_label_of_a_list_starts_an_item() {
    check(&[
        "1.) Fold the sheet.¦ 2.) Cut along the line.",
        "1.) Fold the sheet¦ 2.) Cut along the line¦ 3.) Unfold it",
        "1. Warm the pan¦ 2. Add butter",
        "9) Warm the pan¦ 10) Add butter.¦ Stir.",
        "a. Peel the pears¦ b. Halve them¦ c. Bake",
        "(a) Peel the pears¦ (b) Halve them",
        "k. Peel the pears.¦ l. Halve them.",
        "A. Peel the pears¦ B. Halve them",
        "A. The tide is out.¦ B. The tide is in.",
        "i. Early life¦ ii. Exile¦ iii. Return",
        "2.1. Aims¦ 2.2. Methods",
        "• Warm socks¦ • A torch",
        "• 4. Warm socks¦ • 5. A torch",
        "⁃4. Warm socks¦ ⁃5. A torch",
        "1. Turn the dial to 2.¦ Wait a minute.",
        "1. Read chapter 2.¦ Take notes.",
        "(a) the tenant pays, and (b) Ann repairs the roof.",
        "A. Smith thanked B. Jones for the loan.",
    ]);
}

#[test]
fn unknown_abbreviations_are_told_by_their_shape() {
    check(&[
        "She wrote to the Linn. Soc. in March.",
        "It appeared in Zeitschr. Angew. Miner. last year.¦ Few read it.",
        "See J. Am. Chem. Soc. 12, 345.¦ It is short.",
        "It is in Ann. Entom. Fenn., which we lack.",
        "He asked the Admin. for a key.",
        "Cllr. Okafor and Engr. Khan live on Ocean Pkwy. near the pier.",
        "She left the Royal Inst.¦ It was too far.",
        "Some ten per cent. of them left at a temp. of 40 degrees.",
        "The rate (Tab. 2, top) fell, as Fig. S1, Vol. II and Ref. [3] show.",
        "I met Tom.¦ Dr. Lee came too.",
        "I met Tom.¦ J. Smith came too.",
        "We saw Rome.¦ Wow.¦ 20 of us went.",
        "We saw Rome.¦ Paris.¦ Oslo.¦ All were cold.",
        "I met Tom.¦ he was late.",
        "Nobody knows.¦ Of all things.¦ Ask Tom.¦ of course he will.",
        "They grew it in Peru.¦ E. coli spread.",
        "Ask Ann.¦ iPhones confuse me.",
        "Look at the Sky.¦ Birds are there.",
    ]);
}

#[test]
fn a_name_after_a_time_starts_a_sentence_if_a_clause_came_before() {
    check(&[
        "The doors shut at 6 p.m.¦ Mrs. Hale locked them.",
        "We left at 10:30 A.M.¦ Prof. Ito stayed.",
        "We left at 7p.m.¦ Ann stayed.",
        "She moved to the U.S.¦ Mr. Cole stayed.",
        "At 6 a.m. Mr. Cole rose.¦ He slept at 9 p.m.¦ Mr. Cole was tired.",
        "On Monday at 9 a.m. Dr. Lee spoke.",
        "It rained, and at 9 a.m. Dr. Lee left.",
        "She said that at 9 a.m. Dr. Lee left.",
        "When it closed at 9 p.m. Dr. Lee left.",
        "In the U.S. Mr. Cole is famous.",
        "It opens at 9 a.m. Monday and shuts at 5 p.m. New York time, or at 10 p.m. GMT.",
        "We took the 9 p.m. Leeds train with U.S. Gen. Ames and Assoc. Prof. Ito.",
    ]);
}

#[test]
fn a_source_belongs_to_its_quotation() {
    check(&[
        "He wrote, \"The sea rose [...]\" (Ames 40).¦ Nobody read it.",
        "He wrote, “The sea rose.” (Ames, 1990, p. 4).¦ Nobody read it.",
        "She asks, \"Who is there?\" (Ames 40) and waits.",
        "She asks, \"Who is there?\" (Ames), and Tom answers.",
        "\"Love is patient.\" (1 Cor. 13:4)¦ So it is.",
        "\"The sea rose...\" [Ames 1990].¦ It fell.",
        "\"The sea rose.\"¦ (It was 1990.)¦ We left.",
        "\"Go.\"¦ (2) Then wait.",
    ]);
}

#[test]
fn quotation_marks_of_other_languages_close_a_sentence() {
    check(&[
        "»Sit down.«¦ She did.¦ »Why?« she asked.¦ ›So.‹¦ It ended.",
        "„Sit down.“¦ She did.¦ ‚Why not?‘¦ Nobody knew.",
        "«Sit down.»¦ She did.¦ « Why? »¦ Nobody knew.",
    ]);
}

#[test]
fn the_first_edition_keeps_its_rules() {
    let text = "a. Join the Geol. Soc. at 9 p.m. Dr. Lee said »Go.« So";
    let found = Splitter::with_edition(Edition::First).split(text);
    let texts: Vec<_> = found.iter().map(|sentence| &*sentence.text).collect();
    assert_eq!(texts, ["a. Join the Geol.", "Soc.", "at 9 p.m. Dr. Lee said »Go.« So"]);
}

#[test]
fn a_word_broken_across_lines_is_one_token() {
    let cases = [
        ("the com-\nmittee's ﬁnd-  \r\n  ings", "the committee 's findings"),
        ("An inter\u{ad}\nna\u{2010}\ntional re¬\nport", "An international report"),
        ("THE GOVERN-\nMENT can-\nnot", "THE GOVERNMENT can not"),
        ("A well-\nknown evidence-\nbased high-\nway", "A well-known evidence-based highway"),
        ("My mother-in-\nlaw's state-\nof-the-art X-\nray", "My mother-in-law 's state-of-the-art X-ray"),
        ("A 5-\nyear DNA-\nbinding study", "A 5-year DNA-binding study"),
        ("The pre-\nand post-war years", "The pre- and post-war years"),
        ("I read it-\nthe end is sad -\nvery", "I read it - the end is sad - very"),
        ("The experi- ment", "The experi - ment"),
    ];
    for (text, wanted) in cases {
        let [sentence] = &sentences(text)[..] else { panic!("{text:?} is not one sentence") };
        assert_eq!(sentence.text, text.replace(['\r', '\n'], " "));
        let words: Vec<_> = sentence.tokens().iter().map(|token| canonical(token.word)).collect();
        assert_eq!(words.join(" "), wanted);
    }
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

#[test]
fn a_paragraph_separator_ends_a_sentence() {
    check(&["Our menu¦\u{2029}and more of it"]);
}

const PIECES: &str = "The|dog|and|Mr|U.S|A|1|é|said|Don|.|.|!|?|…|\"|”|(|)|[1]|:)|-|-\n|\u{ad}\n|n't|1.|2.|•|»|«|Soc|p.m.|\
                      Dr.|at|#|,| | | |\n|\n|\r\n|\r|\u{a0}|a line that is long enough to be wrapped";

proptest! {
    #![proptest_config(seeded(8_000))]

    #[test]
    fn sentences_cover_any_text_and_are_found_at_their_offsets(text in text_of(PIECES, 30)) {
        let flat = text.replace(['\n', '\r'], " ");
        let mut joined = String::new();
        for sentence in sentences(&text) {
            prop_assert!(!sentence.text.is_empty() && sentence.text.trim_matches(is_space) == sentence.text);
            prop_assert!(flat.chars().skip(sentence.offset).collect::<String>().starts_with(&sentence.text));
            let characters: Vec<char> = sentence.text.chars().collect();
            for token in sentence.tokens() {
                prop_assert_eq!(characters[token.chars].iter().collect::<String>(), token.word);
                prop_assert!(!canonical(token.word).is_empty());
                joined += token.word;
            }
        }
        prop_assert_eq!(joined.replace(is_space, ""), text.replace(is_space, ""));
    }
}
