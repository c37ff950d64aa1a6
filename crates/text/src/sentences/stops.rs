//! Whether the punctuation before a space ends a sentence.

use crate::abbreviations::Abbreviation;
use crate::characters::{chunks, is_attached, is_closer, is_opener, is_stop, run, window};
use crate::tokens::is_emoticon;
use crate::words::WordList;

/// Words that have a capital letter only at the start of a sentence or in a title.
static STARTERS: WordList = WordList::new(
    "a about according after again all also although an and another any anyone are as at because before both but by \
     can could despite did do does don during each even every everyone finally for from had has have he her here his \
     how however if in instead is it its just later let many maybe meanwhile more most much my never no nobody not \
     nothing now of on once one only or other others our perhaps please several she should since so some someone \
     sometimes still such thank thanks that the their then there therefore these they this those though thus to today \
     under unfortunately unlike was we well were what when where whether which while who why with would yes yet you \
     your",
);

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
    mark: Mark,
    /// A quotation mark or bracket follows the mark.
    closed: bool,
    in_double_quotes: bool,
    /// The latest bracket opened after the start of the sentence and has not been passed yet.
    in_aside: bool,
    /// The mark is inside such a bracket, which closes after it.
    ends_aside: bool,
    has_words: bool,
}

impl Ending {
    /// Takes the sentence's next chunk.
    pub(super) fn push(&mut self, chunk: &str, is_first: bool) {
        if chunk.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            (self.mark, self.has_words) = (Mark::None, true);
            return;
        }
        let trails = self.mark != Mark::None && self.trails(chunk);
        self.in_double_quotes ^= chunk.matches('"').count() % 2 == 1;
        self.in_aside |= !is_first && chunk.starts_with('(');
        let body =
            without_citations(chunk).trim_end_matches(|c| is_closer(c) || is_attached(c) || matches!(c, '*' | '_'));
        self.ends_aside = self.in_aside && chunk[body.len()..].contains(')');
        self.in_aside &= !chunk.contains(')');
        self.closed = chunk[body.len()..].contains(is_closer);
        if trails {
            // The second dot of ". . ."
            if chunk == "." && self.mark == Mark::FullStop {
                self.mark = Mark::Pause;
            }
            return;
        }
        self.mark = if is_emoticon(chunk) { Mark::Pause } else { mark(body) };
        let is_label = is_first && is_enumerator(chunk);
        self.has_words |= !is_label && chunk.contains(char::is_alphanumeric);
        if !self.has_words {
            self.mark = Mark::None;
        }
    }

    /// Whether `chunk`, coming after a stop, still belongs to the sentence that the stop ends.
    fn trails(&self, chunk: &str) -> bool {
        if chunk == "\"" {
            return self.in_double_quotes;
        }
        without_citations(chunk).chars().all(|c| is_stop(c) || is_closer(c) || is_attached(c)) || is_emoticon(chunk)
    }

    /// Whether the sentence ends before `chunk`, with which the `rest` of the line starts.
    pub(super) fn ends_before(&self, chunk: &str, rest: &str) -> bool {
        if self.mark == Mark::None || self.trails(chunk) || chunk.starts_with([',', ';', ':']) {
            return false;
        }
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
fn mark(body: &str) -> Mark {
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
            Abbreviation::of(letters)
                .filter(|_| is_whole || letters.contains('.'))
                .map_or(Mark::FullStop, Mark::Abbreviation)
        }
        "!" if matches!(word, "Yahoo" | "Jeopardy") => Mark::Abbreviation(Abbreviation::Ordinary),
        ".." | "。" => Mark::FullStop,
        _ if stops.chars().all(|c| matches!(c, '.' | '…')) => Mark::Pause,
        _ => Mark::Exclamation,
    }
}

/// Drops the reference marks of "died.[2][3]".
fn without_citations(mut chunk: &str) -> &str {
    while let Some(inside) = chunk.strip_suffix(']') {
        let digits = inside.trim_end_matches(|c: char| c.is_ascii_digit());
        match digits.strip_suffix('[') {
            Some(before) if digits.len() < inside.len() => chunk = before,
            _ => break,
        }
    }
    chunk
}

fn first_word(text: &str) -> &str {
    &text[..run(text, char::is_alphanumeric)]
}

/// Whether `text` starts with a capitalised word that is no name.
pub(super) fn is_starter(text: &str) -> bool {
    let word = first_word(text);
    let is_initial = word.len() == 1 && text[1..].starts_with(['.', '&', '-']);
    let is_acronym = word.len() > 1 && word.ends_with(char::is_uppercase);
    let is_name = word == "Don" && !text[3..].starts_with(['\'', '’']);
    word.starts_with(char::is_uppercase) && !is_initial && !is_acronym && !is_name && STARTERS.contains(word)
}

/// Whether `chunk` numbers the item of a list: "1.", "2)", "(a)", "iv.", "3.1.".
pub(super) fn is_enumerator(chunk: &str) -> bool {
    let Some(label) = chunk.strip_prefix('(').unwrap_or(chunk).strip_suffix(['.', ')']) else { return false };
    let is_number =
        label.split('.').all(|part| matches!(part.len(), 1..=2) && part.bytes().all(|b| b.is_ascii_digit()));
    let is_roman = matches!(label.len(), 1..=4) && label.bytes().all(|b| b"ivxIVX".contains(&b));
    is_number || is_roman || matches!(label.as_bytes(), [b'a'..=b'h'])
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
