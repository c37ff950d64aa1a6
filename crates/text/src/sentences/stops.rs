//! Whether the punctuation before a space ends a sentence.

use super::citations::{starts_with_source, without_citations};
use super::lists::{self, is_enumerator};
use super::openings;
use crate::Edition;
use crate::abbreviations::Abbreviation;
use crate::characters::{chunks, is_attached, is_closer, is_opener, is_space, is_stop, window};
use crate::clippings::{is_clipped, looks_clipped};
use crate::tokens::is_emoticon;
use crate::words::{WordList, first_word, is_starter};

static SPEECH_VERBS: WordList = WordList::new(
    "said says asked asks replied replies shouted shouts cried exclaimed added adds answered whispered yelled \
     wondered demanded",
);

/// How the sentence so far ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Mark {
    #[default]
    None,
    FullStop,
    /// An exclamation or question mark.
    Exclamation,
    /// An ellipsis or an emoticon: the sentence may well go on.
    Pause,
    Abbreviation(Abbreviation),
}

/// What the chunks of a sentence, read from left to right, say about its end.
#[derive(Debug, Default)]
pub(super) struct Ending {
    edition: Edition,
    mark: Mark,
    /// A quotation mark or bracket follows the mark.
    closed: bool,
    in_double_quotes: bool,
    /// The latest bracket opened after the start of the sentence and has not been passed yet.
    in_aside: bool,
    /// The mark is inside such a bracket, which closes after it.
    ends_aside: bool,
    has_words: bool,
    /// The chunks up to the next closing bracket are the source of a quotation.
    in_source: bool,
    /// The label that would start the next item, if the sentence is an item of a list.
    next_label: Option<String>,
}

impl Ending {
    pub(super) fn new(edition: Edition) -> Self {
        Self { edition, ..Self::default() }
    }

    /// Takes the sentence's next chunk.
    pub(super) fn push(&mut self, chunk: &str, is_first: bool) {
        if chunk.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            (self.mark, self.has_words) = (Mark::None, true);
            return;
        }
        let trails = self.mark != Mark::None && self.trails(chunk);
        self.in_double_quotes ^= chunk.matches('"').count() % 2 == 1;
        self.in_aside |= !is_first && chunk.starts_with('(');
        let body = without_citations(chunk).trim_end_matches(|c| self.is_wrapping(c));
        self.ends_aside = self.in_aside && chunk[body.len()..].contains(')');
        self.in_aside &= !chunk.contains(')');
        self.closed = chunk[body.len()..].contains(|c| self.closes(c));
        if self.in_source && chunk.contains([')', ']']) {
            self.in_source = false;
            self.mark = if chunk.ends_with([',', ';']) { Mark::None } else { Mark::FullStop };
            return;
        }
        if trails {
            // The second dot of ". . ."
            if chunk == "." && self.mark == Mark::FullStop {
                self.mark = Mark::Pause;
            }
            return;
        }
        self.mark = if is_emoticon(chunk) { Mark::Pause } else { mark(body, self.edition) };
        let mut is_label = is_first && is_enumerator(chunk);
        if self.edition != Edition::First && !self.has_words {
            // The bullet of "• 1." says more than the number does.
            let next_label = lists::next_label(chunk);
            is_label |= next_label.is_some();
            self.next_label = self.next_label.take().or(next_label);
        }
        self.has_words |= !is_label && chunk.contains(char::is_alphanumeric);
        if !self.has_words {
            self.mark = Mark::None;
        }
    }

    /// Whether `c` closes a quotation or a bracket at the end of a word. German closes with the marks that English
    /// and French open with.
    fn closes(&self, c: char) -> bool {
        is_closer(c) || self.edition != Edition::First && matches!(c, '«' | '‹' | '“' | '‘' | '」' | '』' | '）')
    }

    /// Whether `c` may stand between a stop and the space after it.
    fn is_wrapping(&self, c: char) -> bool {
        self.closes(c) || is_attached(c) || matches!(c, '*' | '_')
    }

    /// Whether `chunk`, coming after a stop, still belongs to the sentence that the stop ends.
    fn trails(&self, chunk: &str) -> bool {
        if chunk == "\"" {
            return self.in_double_quotes;
        }
        without_citations(chunk).chars().all(|c| is_stop(c) || is_closer(c) || is_attached(c)) || is_emoticon(chunk)
    }

    /// Whether `sentence` ends before `chunk`, with which the `rest` of the line starts.
    pub(super) fn ends_before(&mut self, sentence: &str, chunk: &str, rest: &str) -> bool {
        if self.next_label.as_deref() == Some(chunk) && self.has_words {
            let before = sentence.rsplit(is_space).next().unwrap_or_default();
            if lists::starts_item(chunk, before, &rest[chunk.len()..]) {
                return true;
            }
        }
        if self.mark == Mark::None || self.in_source || self.trails(chunk) || chunk.starts_with([',', ';', ':']) {
            return false;
        }
        if self.edition == Edition::First {
            return self.ends_by_mark(chunk, rest);
        }
        let is_stopped = !matches!(self.mark, Mark::Abbreviation(_));
        self.in_source = is_stopped && starts_with_source(rest, self.closed);
        !self.in_source && self.ends_by_shape(sentence, chunk, rest).unwrap_or_else(|| self.ends_by_mark(chunk, rest))
    }

    /// The verdict of the words on both sides of a full stop, where they overrule the mark.
    fn ends_by_shape(&self, sentence: &str, chunk: &str, rest: &str) -> Option<bool> {
        match self.mark {
            Mark::FullStop => {
                let before = sentence.strip_suffix('.')?;
                let word = &before[before.trim_end_matches(char::is_alphanumeric).len()..];
                // Lower case says nothing if the writer starts sentences with it.
                let uses_capitals = !sentence.starts_with(char::is_lowercase);
                (uses_capitals && is_clipped(word, rest)).then_some(false)
            }
            Mark::Abbreviation(Abbreviation::Ordinary) if chunk.starts_with(char::is_uppercase) => {
                openings::opens_sentence(sentence, rest).then_some(true)
            }
            // "Ref. [3] shows", "Fig. S1" and "Vol. II"
            Mark::Abbreviation(Abbreviation::Numbering) => {
                let word = first_word(chunk);
                let is_roman = word.len() > 1 && word.bytes().all(|byte| b"IVXL".contains(&byte));
                let is_code = word.ends_with(|c: char| c.is_ascii_digit());
                (is_roman || is_code || self.closed && chunk.starts_with(char::is_lowercase)).then_some(false)
            }
            _ => None,
        }
    }

    fn ends_by_mark(&self, chunk: &str, rest: &str) -> bool {
        let next = chunk.trim_start_matches(|c: char| !c.is_alphanumeric());
        let is_capital = next.starts_with(char::is_uppercase);
        let is_lower = next.starts_with(char::is_lowercase);
        match self.mark {
            Mark::None | Mark::Abbreviation(Abbreviation::Leading) => false,
            _ if self.ends_aside && self.mark != Mark::FullStop => is_starter(next),
            Mark::FullStop => !(self.closed && is_lower),
            Mark::Exclamation if self.closed => !is_lower && !next.is_empty() && !is_attribution(rest),
            Mark::Exclamation => !next.is_empty() || !chunk.starts_with(['–', '—']),
            Mark::Pause => is_capital && first_word(next) != "I",
            Mark::Abbreviation(Abbreviation::Ordinary | Abbreviation::Initial) => {
                is_starter(next) || self.closed && is_capital || next == "I"
            }
            Mark::Abbreviation(Abbreviation::Ambiguous) => is_capital && Abbreviation::of(first_word(next)).is_none(),
            Mark::Abbreviation(Abbreviation::Numbering) => !next.starts_with(|c: char| c.is_ascii_digit()),
        }
    }

    /// Whether the sentence ends with its line, whatever the next line holds.
    pub(super) fn is_certain(&self, may_be_wrapped: bool) -> bool {
        matches!(self.mark, Mark::FullStop | Mark::Exclamation)
            && !(may_be_wrapped && self.closed && self.mark == Mark::Exclamation)
    }
}

/// The mark at the end of `body`, which has lost its closing quotes and brackets.
fn mark(body: &str, edition: Edition) -> Mark {
    let (word, stops) = body.split_at(body.trim_end_matches(is_stop).len());
    match stops {
        "" => Mark::None,
        "." => {
            let start =
                word.trim_end_matches(|c: char| c.is_alphanumeric() || matches!(c, '.' | '-' | '\'' | '’' | '&'));
            // "5p.m." has an abbreviation in it, but the letter of "5m." or "20°C." is no initial.
            let last = word[start.len()..].trim_start_matches(is_opener);
            let letters = last.trim_start_matches(|c: char| c.is_ascii_digit());
            let is_whole = letters.len() == last.len() && !start.ends_with(['°', '/']);
            let by_shape = || (edition != Edition::First && looks_clipped(letters)).then_some(Abbreviation::Ordinary);
            Abbreviation::of(letters)
                .or_else(by_shape)
                .filter(|_| is_whole || letters.contains('.'))
                .map_or(Mark::FullStop, Mark::Abbreviation)
        }
        "!" if matches!(word, "Yahoo" | "Jeopardy") => Mark::Abbreviation(Abbreviation::Ordinary),
        ".." | "。" => Mark::FullStop,
        _ if stops.chars().all(|c| matches!(c, '.' | '…')) => Mark::Pause,
        _ => Mark::Exclamation,
    }
}

/// Whether `text` says who spoke the quotation before it, and no more: `Tom asked.`, `the old man said, ...`.
fn is_attribution(text: &str) -> bool {
    let mut words = chunks(window(text, 80)).map(|(_, chunk)| chunk).take(4);
    while let Some(word) = words.next() {
        let ends_clause = word.ends_with(['.', ',']);
        if SPEECH_VERBS.contains(first_word(word)) {
            let opens_quotation = words.next().is_some_and(|next| next.starts_with(is_opener));
            return word.ends_with('.') || !is_starter(text) && !opens_quotation;
        } else if ends_clause || word.starts_with(is_opener) {
            break;
        }
    }
    false
}

/// Parts a chunk at a stop that lacks its space, as in "home.Then". Yields each part with its byte offset.
pub(super) fn unglue(start: usize, chunk: &str) -> impl Iterator<Item = (usize, &str)> {
    let cut = chunk
        .as_bytes()
        .windows(4)
        .position(|bytes| matches!(bytes, [b'a'..=b'z', b'a'..=b'z', b'.' | b'!' | b'?', b'A'..=b'Z']));
    let cut = cut.map(|at| at + 3).filter(|&at| is_starter(&chunk[at..]) && !chunk.contains(['/', '@', '(', '=']));
    let (first, second) = chunk.split_at(cut.unwrap_or(chunk.len()));
    [(start, first), (start + first.len(), second)].into_iter().filter(|(_, part)| !part.is_empty())
}
