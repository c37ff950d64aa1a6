//! One spelling for words that differ only in how they were typed or saved.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::characters::is_apostrophe;
use crate::hyphenation;
use crate::words::WordList;

/// What is left of a negated auxiliary when a tokeniser cuts it at its apostrophe.
static NEGATED: WordList = WordList::new(
    "n ain aren can couldn daren didn doesn don hadn hasn haven isn mightn mustn needn oughtn shan shouldn wasn weren \
     won wouldn",
);
/// The most tokens that a damaged apostrophe falls into, as in "didn & #39 ; t".
const MOST_PIECES: usize = 4;
/// Stands for such a piece. The models attach a quotation mark anywhere, and it adds no meaning.
const PIECE: &str = "\"";

/// `word` without soft hyphens, zero-width characters or direction marks, with its accents composed, its ligatures
/// spelled out and a true apostrophe for ´ and its like, and mended if it was broken across lines.
/// Outputs keep the word as written.
///
/// ```
/// use starling_text::canonical;
///
/// assert_eq!(["ﬁrst", "n´t", "experi- ment", "well- known"].map(canonical), ["first", "n't", "experiment", "well-known"]);
/// ```
pub fn canonical(word: &str) -> Cow<'_, str> {
    if word.bytes().all(|byte| matches!(byte, b'!'..=b'_' | b'a'..=b'~')) && !word.ends_with('-') {
        return Cow::Borrowed(word);
    }
    let mut word = hyphenation::mended(word);
    let is_invisible = |c| matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}');
    let is_ligature = |c| matches!(c, 'ﬀ'..='ﬆ');
    let is_makeshift = |c| is_apostrophe(c) && !matches!(c, '\'' | '’');
    if word.contains(is_makeshift) && word.ends_with(|c: char| c.is_alphabetic() && !is_apostrophe(c)) {
        word = word.replace(is_makeshift, "'").into();
    }
    if (!word.contains(|c| is_invisible(c) || is_ligature(c)) && is_nfc(&word)) || word.chars().all(is_invisible) {
        return word;
    }
    let visible = word.chars().filter(|&c| !is_invisible(c));
    if word.contains(is_ligature) { visible.nfkc().collect() } else { visible.nfc().collect() }
}

/// What the models and the lexicon read for each word of a sentence: its [`canonical`] form, except that a negation
/// which was cut in the wrong place is put right.
///
/// ```
/// assert_eq!(starling_text::spellings(["Bob", "didn", "t", "go"]), ["Bob", "did", "n't", "go"]);
/// ```
pub fn spellings<'a>(words: impl IntoIterator<Item = &'a str>) -> Vec<Cow<'a, str>> {
    let mut spellings: Vec<Cow<str>> = words.into_iter().map(canonical).collect();
    for end in 1..spellings.len() {
        if let Some(start) = cut_negation(&spellings[..=end]) {
            let stem = letters(&spellings[start]);
            let auxiliary = &stem[..stem.len() - 1];
            spellings[start] = if auxiliary.is_empty() { PIECE.into() } else { auxiliary.to_owned().into() };
            spellings[start + 1..end].fill(PIECE.into());
            spellings[end] = "n't".into();
        }
    }
    spellings
}

/// Where the negated auxiliary starts, if `words` end with one that is cut as in "didn ' t", "didn 't" or "didn t".
fn cut_negation(words: &[Cow<str>]) -> Option<usize> {
    let (last, before) = words.split_last()?;
    let mark = last.strip_suffix(['t', 'T']).filter(|mark| mark.is_empty() || is_piece(mark))?;
    let pieces = before.iter().rev().take(MOST_PIECES).take_while(|word| is_piece(word)).count();
    let start = before.len().checked_sub(pieces + 1)?;
    let stem = letters(&words[start]);
    // "Can T cells divide?" has no negation, nor has "n t" in a formula.
    let has_same_case = stem.ends_with('N') == last.ends_with('T');
    let is_formula = stem.len() == 1 && !words[start + 1].starts_with(is_apostrophe);
    let is_quoted = stem.eq_ignore_ascii_case("can") && pieces == 1 && mark.is_empty() && words[start + 1] == "\"";
    (NEGATED.contains(stem) && has_same_case && !is_formula && !is_quoted).then_some(start)
}

/// `word` without any piece of an apostrophe at its end.
fn letters(word: &str) -> &str {
    word.trim_end_matches(|c| is_apostrophe(c) || c == 'â')
}

/// Whether `text` is an apostrophe, or part of one that was escaped or wrongly decoded.
fn is_piece(text: &str) -> bool {
    let is_debris =
        |c| is_apostrophe(c) || matches!(c, '"' | '\\' | '&' | '#' | ';' | '€' | '™' | '\u{301}' | '\u{fffd}');
    let name = text.trim_matches(is_debris);
    !text.is_empty() && matches!(name, "" | "apos" | "rsquo" | "39" | "039" | "x27" | "8217")
}
