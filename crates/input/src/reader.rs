//! Turns sources into numbered sentences.

use std::fmt::Display;
use std::sync::Arc;

use starling_text::{Encoding, Line, Lines, ReadError};

use crate::source::{self, Bytes, Source};
use crate::{Error, Kind, Sentence, plain, wet};

/// The longest line of a format with a sentence on each. Running text may have longer ones.
pub(crate) const MAX_LINE_BYTES: usize = 1 << 20;
/// The largest JSON Lines or WET record.
pub(crate) const MAX_DOCUMENT_BYTES: usize = 64 << 20;

/// A source's sentences, not yet numbered. `None` is an empty line: it uses up an id, and ends a document.
pub(crate) type Entries = Box<dyn Iterator<Item = Option<Sentence>> + Send>;

/// How sources are read. Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// What they hold; by default, what each one's extension or content says.
    pub kind: Option<Kind>,
    /// Their encoding; by default it is detected.
    pub encoding: Option<Encoding>,
    /// The field of a JSON record that holds its text; `a.b` looks inside `a`.
    pub text_field: String,
    /// The field that identifies a JSON record; by default `id`, or else the line's number.
    pub id_field: Option<String>,
    /// Whether a sentence of running text that starts a line also starts a document, whose id is the line's number.
    pub line_documents: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options { kind: None, encoding: None, text_field: "text".to_owned(), id_field: None, line_documents: false }
    }
}

/// Whoever is told how the reading goes. A closure is told the problems alone.
pub trait Observer: Send + Sync {
    /// Some input cannot be read. The message names the file, the line and the cause.
    fn problem(&self, message: &dyn Display);

    /// Something was guessed, such as an encoding.
    fn note(&self, message: &dyn Display) {
        log::warn!("{message}");
    }

    /// Wraps the stored bytes of each source, so that they can be counted.
    fn watch(&self, bytes: Bytes) -> Bytes {
        bytes
    }
}

impl<F: Fn(String) + Send + Sync> Observer for F {
    fn problem(&self, message: &dyn Display) {
        self(message.to_string());
    }
}

/// The sentences of `sources`. Ids run on from one file to the next, as if the files were joined.
///
/// Nothing in the input ends the stream: what cannot be read goes to `observer`, and the rest goes on.
pub fn sentences(
    sources: Vec<Source>,
    options: Options,
    observer: Arc<dyn Observer>,
) -> impl Iterator<Item = Sentence> + Send {
    let options = Arc::new(options);
    let entries = sources.into_iter().flat_map(move |source| {
        let reader = Reader { source, options: options.clone(), observer: observer.clone() };
        let entries = reader.entries().map_err(|error| observer.problem(&error));
        entries.into_iter().flatten().scan(true, |starts_document, entry| {
            let is_first = std::mem::replace(starts_document, entry.is_none());
            Some(entry.map(|sentence| if is_first { sentence.starting_document() } else { sentence }))
        })
    });
    entries.zip(1..).filter_map(|(entry, id)| entry.map(|sentence| Sentence { id, ..sentence }))
}

/// One source, with what its reader needs.
#[derive(Clone)]
pub(crate) struct Reader {
    pub source: Source,
    pub options: Arc<Options>,
    pub observer: Arc<dyn Observer>,
}

impl Reader {
    fn entries(self) -> Result<Entries, Error> {
        let stored = self.observer.watch(self.source.open_raw()?);
        let sniffed = source::decompress(stored).and_then(|bytes| source::sniff(bytes, &[wet::SIGNATURE]));
        let (signature, bytes) = sniffed.map_err(|cause| Error::unreadable(&self.source, cause))?;
        let by_content = if signature.is_some() { Kind::Wet } else { Kind::Text };
        Ok(match self.options.kind.or_else(|| Kind::of(&self.source)).unwrap_or(by_content) {
            Kind::Text => self.text(bytes),
            Kind::Lines => self.sentence_lines(bytes, |text| Ok(Sentence::raw(0, text))),
            Kind::Tokens => self.sentence_lines(bytes, |text| Ok(Sentence::tokenized(0, text))),
            Kind::Tagged => self.sentence_lines(bytes, plain::tagged),
            Kind::Supertags => self.sentence_lines(bytes, plain::supertags),
            Kind::Jsonl => self.json_lines(bytes),
            Kind::Conllu => self.conllu(bytes),
            Kind::Wet => self.wet(bytes),
        })
    }

    pub fn lines(&self, bytes: Bytes, limit: usize) -> Lines<Bytes> {
        let (name, observer) = (self.source.to_string(), self.observer.clone());
        let warn =
            move |line, page| observer.note(&(source::guessed(&name, line, page) + "; --encoding chooses another"));
        Lines::new(bytes).with_encoding(self.options.encoding).with_limit(limit).on_guess(warn)
    }

    /// One item for each line. Of a line over the limit, that is its first piece, which is marked as cut.
    pub fn records(&self, bytes: Bytes, limit: usize) -> impl Iterator<Item = Line> + use<> {
        let (reader, mut last_number) = (self.clone(), 0);
        let lines = self.lines(bytes, limit).filter_map(move |line| reader.readable(line));
        lines.filter(move |line| std::mem::replace(&mut last_number, line.number) != line.number)
    }

    pub fn readable<T>(&self, outcome: Result<T, ReadError>) -> Option<T> {
        outcome.map_err(|error| self.problem(error.line(), error.cause())).ok()
    }

    pub fn problem(&self, line: usize, cause: impl Display) {
        self.observer.problem(&format_args!("{}: line {line}: {cause}", self.source));
    }
}

/// What stands for a record that is over its limit: its first words, and the reason.
pub(crate) fn too_large(text: &str, limit: usize) -> Sentence {
    let reason = format!("the record is over the limit of {} MiB; only its start is shown", limit >> 20);
    Sentence::skipped(0, &text[..text.floor_char_boundary(1000)], reason)
}
