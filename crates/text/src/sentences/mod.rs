//! Sentences from running text, a line at a time.
//!
//! Two kinds of evidence end a sentence: its punctuation ([`stops`]) and the layout of its lines ([`layout`]).

mod citations;
mod layout;
mod lists;
mod openings;
mod stops;

use std::collections::VecDeque;
use std::io::Read;
use std::ops::Range;

use crate::characters::{chunks, is_space};
use crate::lines::{Lines, ReadError};
use crate::tokens::{Token, tokenize_across};
use crate::{Edition, hyphenation};
use layout::Layout;
use stops::Ending;

/// A sentence that has not ended after this many bytes is cut at the next space, so that memory stays bounded.
const LONGEST_SENTENCE: usize = 16_384;

/// A sentence, and where it starts in its document.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sentence {
    /// The sentence as written, with no space around it. Each character of a line break inside it becomes a space.
    pub text: String,
    /// The line on which it starts, from 1.
    pub line: usize,
    /// The characters before it in the document. A line ending that was read by [`Lines`] counts as one.
    pub offset: usize,
    /// Whether it is the first thing on its line.
    pub starts_line: bool,
    /// The bytes of `text` that were a line break inside a word, after its hyphen.
    pub word_breaks: Vec<Range<usize>>,
}

impl Sentence {
    /// Its tokens. A word that was broken across lines is one token, spaces and all, which
    /// [`canonical`](crate::canonical) mends.
    pub fn tokens(&self) -> Vec<Token<'_>> {
        tokenize_across(&self.text, &self.word_breaks)
    }
}

/// Splits a whole document into sentences. Their offsets count the characters of `text` exactly.
pub fn sentences(text: &str) -> Vec<Sentence> {
    Splitter::new().split(text)
}

/// The sentences of a stream of [`Lines`], with its errors as they arise. No text is lost to an error.
pub struct Sentences<R> {
    lines: Lines<R>,
    splitter: Splitter,
}

impl<R: Read> Sentences<R> {
    /// Reads nothing until the first sentence is asked for.
    pub fn new(lines: Lines<R>) -> Self {
        Self { lines, splitter: Splitter::new() }
    }

    /// Splits under these rules instead of the latest.
    pub fn with_edition(self, edition: Edition) -> Self {
        Self { splitter: Splitter::with_edition(edition), ..self }
    }
}

impl<R: Read> Iterator for Sentences<R> {
    type Item = Result<Sentence, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.splitter.ready.is_empty() {
            match self.lines.next() {
                Some(Ok(line)) => {
                    // The pieces of a cut line share its number.
                    self.splitter.lines_seen = line.number - 1;
                    self.splitter.push_line(&line.text);
                }
                Some(Err(error)) => return Some(Err(error)),
                None => {
                    self.splitter.finish();
                    break;
                }
            }
        }
        self.splitter.pop().map(Ok)
    }
}

/// Finds sentences in lines as they arrive, in linear time, holding back one unfinished sentence at most.
///
/// A sentence that plainly ends with its line is ready at once; any other waits for the next line.
#[derive(Debug, Default)]
pub struct Splitter {
    edition: Edition,
    ready: VecDeque<Sentence>,
    /// The unfinished sentence; its text is empty between sentences.
    open: Sentence,
    ending: Ending,
    layout: Layout,
    /// The space between the unfinished sentence and the start of the next line.
    gap: String,
    lines_seen: usize,
    chars_seen: usize,
}

impl Splitter {
    /// A splitter at the start of a document.
    pub fn new() -> Self {
        Self::default()
    }

    /// A splitter under these rules instead of the latest.
    pub fn with_edition(edition: Edition) -> Self {
        Self { edition, ending: Ending::new(edition), ..Self::default() }
    }

    /// Splits a whole document, as [`sentences`] does.
    pub fn split(mut self, text: &str) -> Vec<Sentence> {
        for line in text.split('\n') {
            // The return of a CRLF stays on its line as a space; a return by itself ends a line.
            let mut rest = line;
            while let Some((first, more)) = rest.split_once('\r').filter(|(_, more)| !more.is_empty()) {
                self.push_line(first);
                rest = more;
            }
            self.push_line(rest);
        }
        self.finish();
        self.ready.into()
    }

    /// Takes the next line of the document, without its line ending.
    pub fn push_line(&mut self, line: &str) {
        self.lines_seen += 1;
        let content = line.trim_matches(is_space);
        let mut in_word = self.edition != Edition::First && hyphenation::is_broken(&self.open.text, content);
        if self.layout.breaks_before(content, &self.open.text) && !in_word {
            self.finish();
        }
        let (mut end, mut counted) = (0, 0);
        for (start, chunk) in chunks(line).flat_map(|(start, chunk)| stops::unglue(start, chunk)) {
            let sentence = &self.open.text;
            let ends_paragraph =
                start - end > 1 && self.edition != Edition::First && line[end..start].contains('\u{2029}');
            if ends_paragraph
                || sentence.len() > LONGEST_SENTENCE
                || self.ending.ends_before(sentence, chunk, &line[start..])
            {
                self.finish();
            }
            if self.open.text.is_empty() {
                self.chars_seen += line[counted..start].chars().count();
                counted = start;
                (self.open.line, self.open.offset, self.open.starts_line) =
                    (self.lines_seen, self.chars_seen, end == 0);
            } else {
                let gap_start = self.open.text.len();
                self.open.text.extend(self.gap.drain(..));
                self.open.text.push_str(&line[end..start]);
                if in_word {
                    self.open.word_breaks.push(gap_start..self.open.text.len());
                }
            }
            in_word = false;
            self.ending.push(chunk, self.open.text.is_empty());
            self.open.text.push_str(chunk);
            end = start + chunk.len();
        }
        self.chars_seen += line[counted..].chars().count() + 1;
        if self.ending.is_certain(layout::may_be_wrapped(content)) {
            self.finish();
        } else if !self.open.text.is_empty() {
            self.gap = line[end..].replace('\r', " ") + " ";
        }
    }

    /// Ends the unfinished sentence, if there is one. Call it at the end of the document.
    pub fn finish(&mut self) {
        if !self.open.text.is_empty() {
            self.ready.push_back(self.open.clone());
            self.open.text.clear();
            self.open.word_breaks.clear();
        }
        self.ending = Ending::new(self.edition);
        self.gap.clear();
    }

    /// The next finished sentence.
    pub fn pop(&mut self) -> Option<Sentence> {
        self.ready.pop_front()
    }
}
