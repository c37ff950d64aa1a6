//! Cuts text of any language into pieces, so that a name is found inside *d'Alain* or *Paris-born*.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// A run of letters and digits, or one other visible character.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Piece {
    /// As written, but composed (NFC), and with one apostrophe and one hyphen.
    pub text: String,
    pub lowercase: String,
    /// Its place in the text.
    pub bytes: Range<usize>,
}

impl Piece {
    pub fn is_word(&self) -> bool {
        self.text.starts_with(is_letter)
    }

    pub fn is_capitalised(&self) -> bool {
        self.text.starts_with(char::is_uppercase)
    }
}

fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || is_combining_mark(character)
}

pub(crate) fn pieces(text: &str) -> Vec<Piece> {
    let mut found = Vec::new();
    let mut characters = text.char_indices().peekable();
    while let Some((start, first)) = characters.next() {
        if first.is_whitespace() || first.is_control() || matches!(first, '\u{feff}' | '\u{200b}') {
            continue;
        }
        while is_letter(first) && characters.next_if(|&(_, next)| is_letter(next)).is_some() {}
        let bytes = start..characters.peek().map_or(text.len(), |&(end, _)| end);
        let text: String = match first {
            '’' | '‘' | 'ʼ' => "'".into(),
            '‐' | '‑' | '–' => "-".into(),
            _ => text[bytes.clone()].nfc().collect(),
        };
        found.push(Piece { lowercase: text.to_lowercase(), text, bytes });
    }
    found
}
