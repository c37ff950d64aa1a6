//! Running text, and the formats with a sentence on each line.

use starling_formats::lines;
use starling_text::{Sentences, is_space};

use crate::Sentence;
use crate::reader::{Entries, MAX_LINE_BYTES, Reader, too_large};
use crate::source::{Bytes, Source};

/// Reads one line; or gives it back, with what is wrong with it.
type LineReader = fn(String) -> Result<Sentence, (String, String)>;

impl Reader {
    pub(crate) fn text(self, bytes: Bytes) -> Entries {
        // The user did not name this file, so each record says where it is from.
        let document =
            matches!(self.source, Source::Found(_)).then(|| serde_json::Value::from(self.source.to_string()));
        let (by_line, mut start) = (self.options.line_documents, (0, 0));
        let sentences = Sentences::new(self.lines(bytes, MAX_LINE_BYTES)).filter_map(move |found| self.readable(found));
        Box::new(sentences.map(move |found| {
            let (offset, starts_document) = (found.offset, found.starts_line);
            if found.starts_line {
                start = (found.line, found.offset);
            }
            let sentence = Sentence::found(0, found);
            Some(match &document {
                _ if by_line => Sentence { starts_document, ..sentence }.in_document(start.0.into(), offset - start.1),
                Some(document) => sentence.in_document(document.clone(), offset),
                None => sentence,
            })
        }))
    }

    pub(crate) fn sentence_lines(self, bytes: Bytes, read: LineReader) -> Entries {
        Box::new(self.records(bytes, MAX_LINE_BYTES).map(move |line| {
            if line.is_cut {
                return Some(too_large(&line.text, MAX_LINE_BYTES));
            }
            let keep_place = |(text, cause): (String, String)| {
                self.problem(line.number, &cause);
                Sentence::skipped(0, text, cause)
            };
            (!line.text.chars().all(is_space)).then(|| read(line.text).unwrap_or_else(keep_place))
        }))
    }
}

pub(crate) fn tagged(text: String) -> Result<Sentence, (String, String)> {
    lines::tagged(&text).map(|words| Sentence::annotated(0, words)).map_err(|error| (text, error.to_string()))
}

pub(crate) fn supertags(text: String) -> Result<Sentence, (String, String)> {
    lines::supertags(&text).map(|words| Sentence::annotated(0, words)).map_err(|error| (text, error.to_string()))
}
