//! Words to subwords.

use starling_tagger::{Subwords, Window};

use crate::fixtures::{VOCABULARY, encoder, sentences, tokenizer, window};

fn subwords() -> Subwords {
    Subwords::new(&encoder(16, 1, 0, 0), &tokenizer()).unwrap()
}

fn spelled(words: &[&str]) -> String {
    subwords().encode(words)[0].subwords.iter().map(|&id| VOCABULARY[id as usize]).collect::<Vec<_>>().join(" ")
}

#[test]
fn words_know_their_first_and_last_subwords() {
    let words = ["The", "dogs", "cat-walk"];
    assert_eq!(spelled(&words), "[CLS] the dog ##s cat - walk [SEP]");
    let spans: Vec<_> = subwords().encode(&words)[0].words.iter().map(|word| (word.first, word.last)).collect();
    assert_eq!(spans, [(1, 1), (2, 3), (4, 6)]);
}

#[test]
fn letter_case_changes_the_shapes_alone() {
    let [lower, upper] = ["dogs", "DOGS"].map(|word| subwords().encode(&[word]).remove(0));
    assert_eq!(lower.subwords, upper.subwords);
    assert_ne!(lower.shapes, upper.shapes);
}

#[test]
fn a_long_word_keeps_its_start_and_its_end() {
    assert_eq!(spelled(&["dogaaaaaaed"]), "[CLS] dog ##a ##a ##ed [SEP]");
    assert_eq!(spelled(&[&format!("cat{}s", "a".repeat(100_000))]), "[CLS] cat ##a ##a ##s [SEP]");
}

#[test]
fn a_word_with_no_subwords_is_unknown() {
    assert_eq!(
        spelled(&["\u{200b}", "", "zebra", &"語".repeat(99)]),
        "[CLS] [UNK] [UNK] [UNK] [UNK] [UNK] [UNK] [UNK] [SEP]"
    );
}

#[test]
fn escapes_are_undone_and_control_tokens_stay_text() {
    assert_eq!(spelled(&["-LRB-", "``", "’", "[SEP]"]), "[CLS] ( \" ' [ sep ] [SEP]");
}

#[test]
fn the_cache_changes_nothing() {
    let (subwords, sentence) = (subwords(), sentences(&[30]).remove(0));
    assert_eq!(subwords.encode(&sentence), subwords.encode(&sentence));
}

#[test]
fn pieces_fit_the_positions_and_hold_every_word() {
    let subwords = subwords();
    for sentence in sentences(&(0..300).collect::<Vec<_>>()) {
        let pieces = subwords.encode(&sentence);
        assert!(pieces.iter().all(|piece| piece.subwords.len() <= 100 && !piece.words.is_empty()));
        assert_eq!(pieces.iter().map(|piece| piece.words.len()).sum::<usize>(), sentence.len());
    }
    assert_eq!([98, 99].map(|length| subwords.encode(&vec!["dog"; length]).len()), [1, 2]);
}

#[test]
fn a_window_tagger_reads_words_and_suffixes() {
    let encoded = Subwords::new(&window(), &[]).unwrap().encode(&["The", "dogs", "walked"]).remove(0);
    assert_eq!(encoded.subwords, [2, Window::UNKNOWN, Window::UNKNOWN, 3, 4, 2]);
}
