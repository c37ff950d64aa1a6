//! Derivations drawn as in the textbooks: words on top, and each step a labelled line over its result.

mod arcs;
pub(crate) mod html;
pub(crate) mod latex;
mod layout;
mod node;
pub(crate) mod svg;
pub(crate) mod terminal;

use starling_grammar::Analysis;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::Record;

/// How pictures are drawn, and what the JSON record holds. Other formats have no options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The most columns that a terminal drawing may take.
    pub width: Option<usize>,
    /// Whether a terminal drawing has colours.
    pub color: bool,
    /// Whether each step shows its λ-term.
    pub terms: bool,
    /// The fields of the JSON record.
    pub fields: crate::Fields,
}

/// What sets a reading apart from a sentence's one complete parse, if anything does.
fn remark(record: &Record) -> Option<String> {
    let rank = record.rank.map(|rank| format!("reading {rank}, log probability {:.2}", record.score()));
    match &record.parse.analysis {
        Analysis::Complete(_) => rank,
        Analysis::Fragments(_) => Some("no complete parse; these are the best fragments".into()),
        Analysis::Skipped(reason) => Some(format!("skipped: {reason}")),
    }
}

/// The line that introduces a reading.
pub(crate) fn heading(record: &Record) -> String {
    let remark = remark(record).map_or_else(String::new, |remark| format!("  ({remark})"));
    format!("ID={}  {}{remark}", record.id, record.text)
}

/// The length in bytes of the longest start of `text` that fits in `columns`; at least one character.
fn fitting(text: &str, columns: usize) -> usize {
    let mut used = 0;
    let overflows = |&(at, c): &(usize, char)| {
        // An emoji's variation selector has no width of its own, but widens the character before it.
        used += if c == '\u{fe0f}' { 1 } else { c.width().unwrap_or(0) };
        at > 0 && used > columns
    };
    text.char_indices().find(overflows).map_or(text.len(), |(at, _)| at)
}

/// Breaks `text` into lines of at most `columns`, at a space or else after a binder or a comma where it can.
fn wrap(mut text: &str, columns: usize) -> Vec<&str> {
    let mut lines = Vec::new();
    while !text.is_empty() {
        let mut end = fitting(text, columns);
        if end < text.len() && !text[end..].starts_with(' ') {
            let late = |at: &usize| text[..*at].width() * 3 >= columns;
            let after = |marks: &[char]| text[..end].rfind(marks).map(|at| at + 1).filter(late);
            end = after(&[' ']).or_else(|| after(&['.', ',', '('])).unwrap_or(end);
        }
        lines.push(text[..end].trim_end());
        text = text[end..].trim_start();
    }
    lines
}
