//! The words of a sentence in any language.

use std::collections::BTreeSet;

use starling_logic::Symbol;
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// These part words wherever they stand.
const SEPARATORS: &str = "?!;\"()[]{}'’‘“”„«»¿¡…。？！，、；：「」『』（）؟،؛।\u{37e}";
/// These are dropped from the ends of a word only, so that `3.5` and `1,000` stay whole.
const TRIMMED: [char; 4] = ['.', ',', ':', '`'];
/// A longer sentence gets no parse.
pub const MAX_WORDS: usize = 80;
const LONGEST_WORD: usize = 40;

/// A way to cut a sentence into words.
pub type Tokenizer = fn(&str) -> Vec<Symbol>;

/// [`words`], but for a model that Starling 0.1.0 learned from decomposed accents, which it kept so.
pub fn tokenizer_for(vocabulary: &BTreeSet<Symbol>) -> Tokenizer {
    if vocabulary.iter().all(|word| is_nfc(word)) { words } else { words_as_encoded }
}

/// The words of `sentence`, in lower case, with their accents composed, and without punctuation.
pub fn words(sentence: &str) -> Vec<Symbol> {
    words_as_encoded(&sentence.nfc().collect::<String>())
}

fn words_as_encoded(sentence: &str) -> Vec<Symbol> {
    let pieces = sentence.split(|c: char| c.is_whitespace() || c.is_control() || SEPARATORS.contains(c));
    let pieces = pieces.map(|piece| piece.trim_matches(TRIMMED)).filter(|piece| !piece.is_empty());
    // The lower case of İ has a second, combining dot, which nobody types.
    pieces.map(|piece| Symbol::lowercase(&piece.replace('İ', "i"))).collect()
}

/// Whether `c` is of a script that puts no spaces between words: Thai, Lao, Burmese, Khmer, kana or Chinese.
pub fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' | '\u{3040}'..='\u{9fff}')
}

/// Cuts text in such a script into the longest pieces that are `known`, and the rest of it into characters.
pub fn segmented(words: Vec<Symbol>, known: impl Fn(&str) -> bool) -> Vec<Symbol> {
    let mut pieces = Vec::new();
    for word in &words {
        let mut rest = word.as_str();
        while let Some(first) = rest.chars().next() {
            let least =
                if is_unspaced(first) { first.len_utf8() } else { rest.find(is_unspaced).unwrap_or(rest.len()) };
            let ends = rest.char_indices().take(LONGEST_WORD).map(|(at, c)| at + c.len_utf8());
            let end = ends.filter(|&end| end > least && known(&rest[..end])).last().unwrap_or(least);
            pieces.push(Symbol::new(&rest[..end]));
            rest = &rest[end..];
        }
    }
    pieces
}

/// The number of characters with which both words start.
pub fn shared_start(a: &str, b: &str) -> usize {
    a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count()
}

/// The one of `known` that is most likely another form of `word`: they share most of their letters from the start.
pub fn nearest<'k>(word: &str, known: impl Iterator<Item = &'k Symbol>) -> Option<&'k Symbol> {
    let length = word.chars().count();
    let scored = known.filter(|other| other.as_str() != word).filter_map(|other| {
        let (shared, other_length) = (shared_start(word, other), other.chars().count());
        let is_close =
            shared >= 4 || (shared >= 3 && shared + 1 >= length.min(other_length) && length.max(other_length) <= 8);
        is_close.then_some((std::cmp::Reverse(shared), other_length.abs_diff(length), other))
    });
    scored.min().map(|(.., other)| other).filter(|_| !word.contains(|c: char| c.is_numeric()))
}
