//! Penn-style tokens. A scanner takes the longest token that it knows at each place; each kind has a module.

mod addresses;
mod contractions;
mod place;
mod symbols;
mod word;

use std::ops::Range;

use crate::characters::{chunks, is_attached, is_space, run};
use place::Place;

pub(crate) use symbols::is_emoticon;

/// A token, and where it stands in its sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token<'a> {
    /// The token exactly as written.
    pub word: &'a str,
    /// Its place in bytes, for slicing the sentence in Rust.
    pub bytes: Range<usize>,
    /// Its place in Unicode characters, for slicing the sentence in Python.
    pub chars: Range<usize>,
}

/// Splits one sentence into Penn-style tokens, in time linear in its length.
///
/// Every character that is not [a space](is_space) belongs to exactly one token, and no token holds a space.
pub fn tokenize(sentence: &str) -> Vec<Token<'_>> {
    let mut tokens = Tokens::new(sentence);
    let mut in_single_quotes = false;
    let mut end = 0;
    loop {
        let start = end + run(&sentence[end..], is_space);
        if start == sentence.len() {
            return tokens.found;
        }
        // Invisible characters go with the token before them or, after a space, with the token after them.
        let visible = start + run(&sentence[start..], is_attached);
        let place = Place { rest: &sentence[visible..], before: sentence[..start].chars().next_back() };
        let (length, is_word) = place.token(in_single_quotes);
        let text = &place.rest[..length];
        let mut part = start;
        if is_word {
            for cut in contractions::cuts(text) {
                tokens.push(part..visible + cut);
                part = visible + cut;
            }
        } else if matches!(text, "'" | "‘" | "’" | "`") {
            in_single_quotes = place.is_free();
        }
        end = visible + length + run(&place.rest[length..], is_attached);
        tokens.push(part..end);
    }
}

/// Like [`tokenize`], but a word runs on over each of `breaks`, which are a sentence's
/// [`word_breaks`](crate::Sentence::word_breaks).
pub fn tokenize_across<'a>(sentence: &'a str, breaks: &[Range<usize>]) -> Vec<Token<'a>> {
    // The sentence without the breaks and their hyphens; where each was, and how many bytes were left out up to there.
    let (mut closed, mut omissions, mut copied) = (String::new(), Vec::new(), 0);
    for gap in breaks {
        let Some(before) = sentence.get(copied..gap.start).filter(|_| sentence.is_char_boundary(gap.end)) else {
            break;
        };
        closed.push_str(before);
        closed.pop();
        copied = gap.end.max(gap.start);
        omissions.push((closed.len(), copied - closed.len()));
    }
    closed.push_str(&sentence[copied..]);
    let original = |place: usize| {
        let passed = omissions.partition_point(|&(start, _)| start <= place);
        place + omissions[..passed].last().map_or(0, |&(_, omitted)| omitted)
    };
    let mut tokens = Tokens::new(sentence);
    for token in tokenize(&closed) {
        let start = original(token.bytes.start);
        let word = sentence[start..original(token.bytes.end)].trim_end_matches(is_space);
        tokens.push(start..start + word.len());
    }
    tokens.found
}

/// Splits a sentence that is already tokenised: at spaces, and nowhere else.
pub fn split_at_spaces(sentence: &str) -> Vec<Token<'_>> {
    let mut tokens = Tokens::new(sentence);
    for (start, chunk) in chunks(sentence) {
        tokens.push(start..start + chunk.len());
    }
    tokens.found
}

impl Place<'_> {
    /// The length of the token here, and whether it is a word, which may hold contractions.
    fn token(self, in_single_quotes: bool) -> (usize, bool) {
        let letters = self.rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        if letters > 0 && matches!(self.rest.as_bytes().get(letters), None | Some(b' ')) {
            return (letters, true);
        }
        let Some(first) = self.rest.chars().next().filter(|&c| !is_space(c)) else {
            return (0, false);
        };
        if let Some(length) = addresses::length(self).or_else(|| symbols::emoticon(self)) {
            (length, false)
        } else if first.is_alphanumeric() {
            (word::length(self.rest, in_single_quotes), true)
        } else {
            let length = contractions::elision(self).or_else(|| word::with_leading_sign(self));
            (length.unwrap_or_else(|| symbols::length(self.rest, first)), false)
        }
    }
}

/// Collects tokens from left to right, counting characters on the way.
struct Tokens<'a> {
    sentence: &'a str,
    is_ascii: bool,
    found: Vec<Token<'a>>,
}

impl<'a> Tokens<'a> {
    fn new(sentence: &'a str) -> Self {
        Self { sentence, is_ascii: sentence.is_ascii(), found: Vec::with_capacity((sentence.len() / 4 + 1).min(256)) }
    }

    fn push(&mut self, bytes: Range<usize>) {
        let word = &self.sentence[bytes.clone()];
        let chars = if self.is_ascii {
            bytes.clone()
        } else {
            let (byte, character) = self.found.last().map_or((0, 0), |last| (last.bytes.end, last.chars.end));
            let start = character + self.sentence[byte..bytes.start].chars().count();
            start..start + word.chars().count()
        };
        self.found.push(Token { word, bytes, chars });
    }
}
