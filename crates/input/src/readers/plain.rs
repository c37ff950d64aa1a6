//! Running text, and the formats with a sentence on each line.

use starling_formats::lines;
use starling_text::{Lines, is_space};

use crate::reader::{Contents, Entries, MAX_LINE_BYTES, Reader, too_large};
use crate::{Bytes, Document, Sentence};

/// A paragraph of this many bytes ends at the next line that ends a sentence, and one ten times as long at any line.
const LONG_PARAGRAPH: usize = 100_000;

/// Reads one line; or gives it back, with what is wrong with it.
type LineReader = fn(String) -> Result<Sentence, (String, String)>;

impl Reader {
    /// Gives each sentence of a running text, in turn, its place in a document.
    pub fn placer(&self) -> impl FnMut(starling_text::Sentence) -> Sentence + use<> {
        let (document, by_line) = (self.found_id(), self.options().line_documents);
        let (mut line, mut line_offset) = (0, 0);
        move |found| {
            let (offset, starts_document) = (found.offset, found.starts_line);
            if found.starts_line {
                (line, line_offset) = (found.line, offset);
            }
            let sentence = Sentence::found(0, found);
            match &document {
                _ if by_line => Sentence { starts_document, ..sentence }.in_document(line.into(), offset - line_offset),
                Some(document) => sentence.in_document(document.clone(), offset),
                None => sentence,
            }
        }
    }

    /// A document for each run of lines that are not blank.
    pub fn paragraphs(&self, lines: Lines<Bytes>) -> impl Iterator<Item = Document> + use<> {
        let (reader, mut lines) = (self.clone(), self.readable_lines(lines));
        std::iter::from_fn(move || {
            let mut line = lines.find(|line| !line.text.trim().is_empty())?;
            let mut paragraph = Document { source: reader.kept(|_| None), ..Document::new(line.number, String::new()) };
            loop {
                paragraph.text.push_str(&line.text);
                paragraph.text.extend(line.separator);
                let limit = LONG_PARAGRAPH * if line.text.trim_end().ends_with(['.', '?', '!']) { 1 } else { 10 };
                match (paragraph.text.len() <= limit).then(|| lines.next()).flatten() {
                    Some(next) if !next.text.trim().is_empty() => line = next,
                    _ => return Some(paragraph),
                }
            }
        })
    }

    /// A document for each sentence of a list.
    pub fn listed_documents(&self, entries: Entries) -> impl Iterator<Item = Document> + use<> {
        let reader = self.clone();
        entries.zip(1..).filter_map(move |(entry, position)| match entry? {
            Sentence { fault: Some(fault), .. } => {
                reader.problem(position, fault);
                None
            }
            Sentence { text, .. } => Some(Document { source: reader.kept(|_| None), ..Document::new(position, text) }),
        })
    }

    pub fn sentence_lines(&self, lines: Lines<Bytes>, read: LineReader) -> Contents {
        let reader = self.clone();
        Contents::Sentences(Box::new(self.records(lines).map(move |line| {
            if line.is_cut {
                return Some(too_large(&line.text, MAX_LINE_BYTES));
            }
            let keep_place = |(text, cause): (String, String)| {
                reader.problem(line.number, &cause);
                Sentence::skipped(0, text, cause)
            };
            (!line.text.chars().all(is_space)).then(|| read(line.text).unwrap_or_else(keep_place))
        })))
    }
}

pub(crate) fn tagged(text: String) -> Result<Sentence, (String, String)> {
    lines::tagged(&text).map(|words| Sentence::annotated(0, words)).map_err(|error| (text, error.to_string()))
}

pub(crate) fn supertags(text: String) -> Result<Sentence, (String, String)> {
    lines::supertags(&text).map(|words| Sentence::annotated(0, words)).map_err(|error| (text, error.to_string()))
}
