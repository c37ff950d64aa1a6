//! Whether a name after "9 p.m." or "the U.S." opens a new sentence.

use crate::characters::{chunks, is_space, window};
use crate::months::month;
use crate::words::WordList;

/// Titles that no adjective precedes, as "U.S." precedes "Gen.".
static TITLES: WordList = WordList::new("mr. mrs. ms. dr. prof. mr mrs ms dr");
static PREPOSITIONS: WordList = WordList::new("at by until till before after around about from to since in on near");
/// What else a phrase of time is made of, besides numbers and months.
static TIME_WORDS: WordList = WordList::new(
    "a.m. p.m. the exactly precisely shortly just nearly then so yesterday today tonight tomorrow last next that this \
     early later morning evening night day eve time noon monday tuesday wednesday thursday friday saturday sunday \
     mondays tuesdays wednesdays thursdays fridays saturdays sundays eastern central pacific mountain",
);
static CONJUNCTIONS: WordList = WordList::new("and but or when while because if although though as once");

/// Whether `sentence`, which ends with an abbreviation, is whole before the capital at the start of `rest`.
pub(super) fn opens_sentence(sentence: &str, rest: &str) -> bool {
    let mut backwards = sentence.rsplit(is_space).filter(|word| !word.is_empty()).take(12).peekable();
    let last = backwards.next().unwrap_or_default();
    let is_time = ["a.m.", "p.m.", "A.M.", "P.M."].iter().any(|time| last.ends_with(time));
    let mut ahead = chunks(window(rest, 48)).map(|(_, word)| word.trim_end_matches([',', ';'])).peekable();
    let is_title = ahead.peek().is_some_and(|first| TITLES.contains(first));
    // "9 p.m. Monday", "9 p.m. GMT" and "9 p.m. New York time" go on, and so does "the 9 p.m. London train".
    let qualifies = |word: &str| is_time_word(word.trim_end_matches('.')) || word.ends_with(char::is_uppercase);
    let mut name =
        ahead.take(3).take_while(|word| word.starts_with(char::is_uppercase) || *word == "time" || *word == "time.");
    let is_attributive =
        backwards.clone().find(|word| !is_number(word)).is_none_or(|word| !PREPOSITIONS.contains(word));
    let is_name = is_time && !is_attributive && !name.any(qualifies);
    // "Assoc. Prof. Lee" and "Rev. Dr. King"
    let is_rank = !is_time && !last.trim_end_matches('.').contains('.') && rest.starts_with(['P', 'D']);
    if !(is_title && !is_rank || is_name) {
        return false;
    }
    // "At 9 p.m. Dr. Lee spoke" and "..., and in the U.S. Dr. Lee is famous" have had no verb yet.
    let before_phrase =
        backwards.find(|word| word.ends_with(',') || !is_time_word(word) && !PREPOSITIONS.contains(word));
    let has_clause = before_phrase.is_some_and(|word| !word.ends_with(',') && !CONJUNCTIONS.contains(word));
    let opening = chunks(sentence).next().map_or("", |(_, word)| word);
    let is_subordinate = CONJUNCTIONS.contains(opening)
        && !matches!(opening, "And" | "But" | "Or")
        && !window(sentence, 200).contains(',');
    has_clause && !is_subordinate && !sentence.contains(" that at ")
}

fn is_time_word(word: &str) -> bool {
    is_number(word) || TIME_WORDS.contains(word) || month(word).is_some()
}

fn is_number(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit())
}
