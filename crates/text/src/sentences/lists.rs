//! The labels and bullets of a list's items.

use crate::characters::{chunks, run, window};
use crate::words::{WordList, is_starter};

/// Words that take a number or a letter after them, which is then no label.
static NUMBERED: WordList = WordList::new(
    "a an the and or of in on at to for from by with as than is are was were be see page step chapter section part \
     figure table item number level version room line plan option type vitamin grade phase stage",
);
static OBJECTS: WordList = WordList::new("a an the it them your this these all some");

/// Whether `chunk` numbers the item of a list: "1.", "2)", "(a)", "iv.", "3.1.".
pub(super) fn is_enumerator(chunk: &str) -> bool {
    let Some(label) = chunk.strip_prefix('(').unwrap_or(chunk).strip_suffix(['.', ')']) else { return false };
    let is_number =
        label.split('.').all(|part| matches!(part.len(), 1..=2) && part.bytes().all(|b| b.is_ascii_digit()));
    let is_roman = matches!(label.len(), 1..=4) && label.bytes().all(|b| b"ivxIVX".contains(&b));
    is_number || is_roman || matches!(label.as_bytes(), [b'a'..=b'h'])
}

pub(super) fn is_bullet(chunk: &str) -> bool {
    matches!(chunk, "-" | "*" | "+" | "–" | "—" | "·" | "•" | "◦" | "‣" | "▪" | "■" | "●" | "○" | "►" | "→" | "✓")
}

/// A bullet that has no other use, and so starts an item even inside a line.
fn is_plain_bullet(c: char) -> bool {
    matches!(c, '•' | '◦' | '‣' | '⁃' | '▪' | '■' | '●' | '►')
}

/// The label of the item after the one that `chunk` labels, in the same style: "2.)" for "1.)", "(c)" for "(b)".
pub(super) fn next_label(chunk: &str) -> Option<String> {
    const ROMAN: [&str; 12] = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"];
    let (opening, rest) = chunk.split_at(run(chunk, |c| c == '(' || is_plain_bullet(c)));
    if rest.is_empty() && !opening.contains('(') {
        return Some(opening.to_owned());
    }
    let name = rest.trim_end_matches(['.', ')']);
    let closing = &rest[name.len()..];
    if !matches!(closing, "." | ")" | ".)" | ").") {
        return None;
    }
    let (section, last) = name.split_at(name.rfind('.').map_or(0, |dot| dot + 1));
    if !section.bytes().all(|byte| byte == b'.' || byte.is_ascii_digit()) {
        return None;
    }
    let roman = ROMAN.windows(2).find(|pair| pair[0].eq_ignore_ascii_case(last));
    let next = match (last.as_bytes(), roman) {
        ([b'0'..=b'9'] | [b'0'..=b'9', b'0'..=b'9'], _) => (last.parse::<u8>().ok()? + 1).to_string(),
        ([b'A'..=b'Z', ..], Some(pair)) => pair[1].to_uppercase(),
        (_, Some(pair)) => pair[1].to_owned(),
        (&[letter @ (b'a'..=b'y' | b'A'..=b'Y')], _) => char::from(letter + 1).to_string(),
        _ => return None,
    };
    Some([opening, section, &next, closing].concat())
}

/// Whether the awaited `label`, which has the word `before` it and the text `after` it, starts the next item.
pub(super) fn starts_item(label: &str, before: &str, after: &str) -> bool {
    if label.starts_with(is_plain_bullet) {
        return true;
    }
    let mut words = chunks(window(after, 48)).map(|(_, word)| word);
    let (first, second) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
    // "B. Jones" is a name, but "B. Boil it" is not.
    let may_be_initial = matches!(label.as_bytes(), [b'A'..=b'Z', b'.']);
    let is_name = may_be_initial && !is_starter(first) && !OBJECTS.contains(second.trim_end_matches('.'));
    let is_number = NUMBERED.contains(before) && !label.ends_with(".)");
    first.starts_with(char::is_uppercase) && !is_name && !before.ends_with(',') && !is_number
}
