//! Punctuation, emoticons and emoji.

use super::place::Place;
use crate::characters::{is_attached, is_closer, is_pictograph, is_space, is_stop, run, window};

const FACES: [&str; 14] =
    ["<3", "</3", "^_^", "^^", "^.^", "-_-", "-.-", "o_O", "O_o", "o.O", ">_<", ">.<", "T_T", "\\o/"];
const SIGNS: [&str; 13] = ["-->", "<--", "==>", "->", "<-", "=>", "<=", ">=", "!=", "+/-", "[...]", "[…]", "(...)"];
const ENTITIES: [&str; 5] = ["&amp;", "&lt;", "&gt;", "&quot;", "&nbsp;"];
/// The Penn Treebank's names for brackets.
const BRACKETS: [&str; 6] = ["-LRB-", "-RRB-", "-LSB-", "-RSB-", "-LCB-", "-RCB-"];

/// Whether all of `chunk` is an emoticon or emoji.
pub(crate) fn is_emoticon(chunk: &str) -> bool {
    emoticon(Place { rest: chunk, before: None }) == Some(chunk.len())
        || chunk.starts_with(is_pictograph) && chunk.chars().all(|c| is_pictograph(c) || is_attached(c))
}

/// The length of the emoticon that starts here, if one does.
pub(super) fn emoticon(place: Place) -> Option<usize> {
    let text = place.rest;
    let length = if let Some(face) = text.strip_prefix([':', ';', '=']) {
        let mouth = face.strip_prefix(['-', '\'']).unwrap_or(face);
        let shape = mouth.chars().next()?;
        // On the end of a word, only a smile or a frown is likelier to be a face than a colon.
        let mouths = if place.is_free() { ")(][DPpOo/\\|*" } else { ")(" };
        if !mouths.contains(shape) || !place.is_free() && face.len() == mouth.len() && !text.starts_with(':') {
            return None;
        }
        text.len() - mouth.len() + run(window(mouth, 8), |c| c == shape)
    } else if place.is_free() && (text.starts_with("(: ") || text == "(:") {
        2
    } else {
        FACES.iter().find(|face| text.starts_with(**face))?.len()
    };
    text[length..]
        .chars()
        .next()
        .is_none_or(|c| is_space(c) || is_stop(c) || is_closer(c) || c == ',')
        .then_some(length)
}

/// The length of the punctuation mark or symbol at the start of `text`, whose first character is `first`.
pub(super) fn length(text: &str, first: char) -> usize {
    if let Some(sign) = SIGNS.iter().chain(&ENTITIES).chain(&BRACKETS).find(|sign| text.starts_with(**sign)) {
        return sign.len();
    }
    let after = &text[first.len_utf8()..];
    let more = match first {
        '!' | '?' => run(after, |c| matches!(c, '!' | '?')),
        '.' | '…' => run(after, |c| matches!(c, '.' | '…')),
        '-' | '–' | '—' | '*' | '=' | '_' | '~' | '+' | '#' | '<' | '>' | '$' | '/' | '^' | ',' => {
            run(after, |c| c == first)
        }
        '`' | '\'' | '‘' | '’' if after.starts_with(first) => first.len_utf8(),
        '°' if after.starts_with(['C', 'F']) && !after[1..].starts_with(char::is_alphanumeric) => 1,
        // A terminal's colour code, which would otherwise stick to the next word.
        '\u{1b}' if after.starts_with('[') => {
            let code = 1 + run(&after[1..], |c| c.is_ascii_digit() || c == ';');
            code + usize::from(after[code..].starts_with('m'))
        }
        _ if is_flag_letter(first) && after.starts_with(is_flag_letter) => first.len_utf8(),
        _ if is_pictograph(first) => joined_pictographs(after),
        _ => 0,
    };
    first.len_utf8() + more
}

/// Two regional indicators make a flag.
fn is_flag_letter(c: char) -> bool {
    matches!(c, '\u{1f1e6}'..='\u{1f1ff}')
}

/// The length of the modifiers and joined pictographs that are drawn as one with the pictograph before `text`.
fn joined_pictographs(text: &str) -> usize {
    let mut end = 0;
    loop {
        end += run(&text[end..], is_attached);
        match text[end..].chars().next() {
            Some(c) if text[..end].ends_with('\u{200d}') && is_pictograph(c) => end += c.len_utf8(),
            _ => return end,
        }
    }
}
