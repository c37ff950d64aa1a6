//! Whether a line break without a stop before it ends a sentence, or only wraps it.
//!
//! A wrapped line is full: the next word would not have fitted on it. Titles, list items and sentences written one
//! to a line end where they like.

use std::ops::RangeInclusive;

use super::lists::{is_bullet, is_enumerator};
use crate::characters::{chunks, is_closer, is_hyphen, is_opener, is_space, is_stop};
use crate::words::{WordList, is_starter};

/// The lengths, in characters, of lines that wrapping leaves.
const WRAPPED: RangeInclusive<usize> = 25..=132;
/// From this length on, a full line is likelier to be wrapped than to be a title.
const WIDE: usize = 55;
/// By how much the full lines of one paragraph differ.
const RAGGEDNESS: usize = 12;

/// Words that no sentence ends with.
static UNFINISHED: WordList = WordList::new("a an the and or but nor than my your our their its whose because &");
/// Words that few sentences end with.
static LINKS: WordList = WordList::new("of in on at to for from by with as into between that is are was were said");

pub(super) fn may_be_wrapped(line: &str) -> bool {
    WRAPPED.contains(&line.chars().count())
}

/// What is remembered of the lines so far.
#[derive(Debug, Default)]
pub(super) struct Layout {
    /// The length of the last line in characters, and in bytes.
    length: usize,
    bytes: usize,
    /// The last line was a heading or a rule, which nothing continues.
    stands_alone: bool,
    /// The width at which the document is wrapped, once a line has plainly been.
    width: Option<usize>,
}

impl Layout {
    /// Takes the next `line`, trimmed, and says whether the unfinished `sentence` ends before it.
    pub(super) fn breaks_before(&mut self, line: &str, sentence: &str) -> bool {
        let length = line.chars().count();
        let is_rule = length >= 3 && line.chars().all(|c| matches!(c, '-' | '=' | '_' | '*' | '~' | ' '));
        let is_heading = line.starts_with('#') && line.trim_start_matches('#').starts_with(' ');
        let stands_alone = line.is_empty() || is_rule || is_heading;
        let breaks = sentence.is_empty() || self.stands_alone || stands_alone || !self.wraps(line, length, sentence);
        if !breaks && line.starts_with(char::is_lowercase) && WRAPPED.contains(&self.length) {
            let same = self.width.filter(|width| width.abs_diff(self.length) <= 2 * RAGGEDNESS);
            self.width = same.max(Some(self.length));
        }
        self.width = self.width.filter(|width| length <= width + 2 * RAGGEDNESS);
        (self.length, self.bytes, self.stands_alone) = (length, line.len(), stands_alone);
        breaks
    }

    fn wraps(&self, line: &str, length: usize, sentence: &str) -> bool {
        let first = line.split(is_space).next().unwrap_or_default();
        let last = sentence.rsplit(is_space).next().unwrap_or_default();
        let next = first.trim_start_matches(is_opener);
        let width = self.width.unwrap_or(0).max(length);
        let is_full = WRAPPED.contains(&self.length) && self.length + 1 + first.chars().count() + 2 > width;
        let is_whole_line = sentence.len() == self.bytes;
        let is_lower = |word: &str| word.starts_with(char::is_lowercase);

        if is_lower(last) && UNFINISHED.contains(last) && !is_bullet(first) {
            return true;
        }
        if first.len() < line.len() && (is_bullet(first) || is_enumerator(first)) {
            // A dash or a number can also fall at the start of a wrapped line.
            let in_list = chunks(sentence).next().is_some_and(|(_, start)| is_bullet(start) || is_enumerator(start));
            let is_prose = !in_list && !last.ends_with(':') && !first.starts_with(['•', '*']);
            return is_prose && is_full && (self.width.is_some() || LINKS.contains(last));
        }
        if is_lower(next) {
            // A line that starts in lower case goes on with the sentence, unless the writer uses no capitals.
            let is_uncapitalised = is_whole_line && is_lower(sentence) && !last.ends_with(',');
            return !is_uncapitalised || is_full && (self.width.is_some() || self.length >= WIDE && has_stop(line));
        }
        if last.ends_with([',', ';', '–', '—']) || last.ends_with(is_hyphen) {
            // "Dear Sam," and "Best wishes," stand alone.
            return !(is_whole_line && self.length < *WRAPPED.start());
        }
        if !first.starts_with(|c: char| c.is_alphanumeric() || is_opener(c)) && is_full {
            return true;
        }
        let is_quotation = next.len() < first.len() || last.ends_with(':');
        if is_starter(next) && !(is_quotation && is_full && self.width.is_some()) {
            return false;
        }
        if last.ends_with('.') || LINKS.contains(last) && is_lower(last) {
            // What an abbreviation means at the end of a line is for the punctuation to decide.
            return is_full
                || !is_whole_line
                || has_stop(line) && !last.ends_with('.')
                || last.len() <= 4 && last.ends_with('.');
        }
        if !is_full || self.width.is_some() || !is_whole_line {
            return is_full;
        }
        let is_as_long = length.abs_diff(self.length) <= RAGGEDNESS;
        let is_title = chunks(sentence).all(|(_, word)| word.len() <= 4 || !is_lower(word));
        let splits_name = last.starts_with(char::is_uppercase) && has_stop(line);
        !is_title && (splits_name || self.length >= WIDE && (has_stop(line) || is_as_long && ends_unfinished(line)))
    }
}

fn has_stop(line: &str) -> bool {
    chunks(line).any(|(_, chunk)| chunk.trim_end_matches(is_closer).ends_with(is_stop))
}

fn ends_unfinished(line: &str) -> bool {
    let last = line.rsplit(is_space).next().unwrap_or_default();
    line.contains(',') || UNFINISHED.contains(last) || LINKS.contains(last)
}
