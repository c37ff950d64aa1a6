//! One source: what kind it is, and what the readers of all kinds share.

use std::fmt::Display;
use std::io::{self, Read};
use std::sync::Arc;

use starling_text::{Edition, Line, Lines, ReadError, Sentences, without_escapes};

use crate::detect;
use crate::document::Shape;
use crate::readers::{html, plain, subtitles, wet};
use crate::run::Run;
use crate::source::{self, Bytes};
use crate::{Document, Kind, Observer, Options, Sentence, Shard};

/// The longest line of a format with a sentence on each. Running text may have longer ones.
pub(crate) const MAX_LINE_BYTES: usize = 1 << 20;
/// The largest record, page or file of subtitles.
pub(crate) const MAX_DOCUMENT_BYTES: usize = 64 << 20;
const ESCAPES: &str = "terminal codes are left out";

/// A source's sentences, not yet numbered. `None` is an empty line or a sentence that is left out: it uses up an id,
/// and ends a document.
pub(crate) type Entries = Box<dyn Iterator<Item = Option<Sentence>> + Send>;
pub(crate) type Documents = Box<dyn Iterator<Item = Document> + Send>;

/// What a source gives. Only documents have already been dealt among shards.
pub(crate) enum Contents {
    Documents(Documents),
    Sentences(Entries),
    RunningText(Lines<Bytes>),
}

/// One source, with what its reader needs.
#[derive(Clone)]
pub(crate) struct Reader {
    pub name: Arc<str>,
    /// Whether the user named only its folder, so that its records must say where they are from.
    pub is_found: bool,
    /// This run's share of it.
    pub shard: Shard,
    pub run: Arc<Run>,
}

impl Reader {
    pub fn options(&self) -> &Options {
        &self.run.options
    }

    /// Reads the bytes as they are stored. A text that the user typed is never taken for a file of some kind.
    pub fn open(self, bytes: Bytes, is_typed: bool) -> io::Result<Contents> {
        let Options { kind: chosen, edition, .. } = *self.options();
        let may_detect = edition != Edition::First && !is_typed;
        let counted = Box::new(Counted { bytes, observer: self.run.observer.clone() });
        let bytes = source::decompress_under(edition, counted)?;
        let (kind, bytes) = match chosen {
            Some(kind) => (kind, bytes),
            None => self.kind(bytes, may_detect)?,
        };
        Ok(match self.clone().read(kind, bytes) {
            Contents::Documents(documents) => Contents::Documents(self.plain_documents(documents)),
            other => other,
        })
    }

    /// The kind that the extension or the content shows.
    fn kind(&self, bytes: Bytes, may_detect: bool) -> io::Result<(Kind, Bytes)> {
        let extension = source::extension(&self.name);
        let named = Kind::of_extension(&extension, self.options().edition);
        if !may_detect {
            let (signature, bytes) = source::sniff(bytes, &[wet::SIGNATURE])?;
            return Ok((named.or(signature.map(|_| Kind::Wet)).unwrap_or(Kind::Text), bytes));
        }
        let (shown, bytes) = detect::by_content(bytes, self.options());
        let kind = match (named, shown) {
            (Some(Kind::Jsonl), Kind::Json) | (Some(Kind::Conll), Kind::Conllu) => shown,
            (Some(named), _) => named,
            // Markdown may open with a tag.
            (None, Kind::Html) if matches!(&*extension, "md" | "markdown") => Kind::Text,
            (None, _) => shown,
        };
        let is_plain = matches!(kind, Kind::Text | Kind::Wet)
            || named == Some(kind) && !matches!(kind, Kind::Subtitles | Kind::Conll);
        if !is_plain {
            let name = kind.description();
            self.note_once(name, format_args!("read as {name}; --input chooses another kind"));
        }
        Ok((kind, bytes))
    }

    fn read(self, kind: Kind, bytes: Bytes) -> Contents {
        // What the user calls text is taken as it is.
        let keeps_escapes = self.options().kind == Some(Kind::Text);
        match kind {
            Kind::Text if keeps_escapes => Contents::RunningText(self.lines(bytes, MAX_LINE_BYTES)),
            Kind::Text => Contents::RunningText(self.plain_lines(bytes)),
            Kind::Lines => self.sentence_lines(self.plain_lines(bytes), |text| Ok(Sentence::raw(0, text))),
            Kind::Tokens => {
                self.sentence_lines(self.lines(bytes, MAX_LINE_BYTES), |text| Ok(Sentence::tokenized(0, text)))
            }
            Kind::Tagged => self.sentence_lines(self.lines(bytes, MAX_LINE_BYTES), plain::tagged),
            Kind::Supertags => self.sentence_lines(self.lines(bytes, MAX_LINE_BYTES), plain::supertags),
            Kind::Conllu => Contents::Sentences(self.conllu(bytes)),
            Kind::Conll => Contents::Sentences(self.conll(bytes)),
            Kind::Jsonl => Contents::Documents(self.json_lines(bytes)),
            Kind::Json => Contents::Documents(self.json(bytes)),
            Kind::Wet => Contents::Documents(self.wet(bytes)),
            Kind::Csv | Kind::Tsv => Contents::Documents(self.table(bytes, kind)),
            Kind::Html => self.whole_file(bytes, html::text),
            Kind::Subtitles => self.whole_file(bytes, subtitles::text),
        }
    }

    /// A file that is one document, whose text `extract` finds.
    fn whole_file(&self, bytes: Bytes, extract: fn(&str) -> String) -> Contents {
        if !self.shard.owns(0) {
            return Contents::Documents(Box::new(std::iter::empty()));
        }
        let mut lines = self.readable_lines(self.lines(bytes, MAX_LINE_BYTES));
        let mut file = String::new();
        while let Some(line) = lines.next().filter(|_| file.len() <= MAX_DOCUMENT_BYTES) {
            file.push_str(&line.text);
            file.extend(line.separator);
        }
        let is_cut = file.len() > MAX_DOCUMENT_BYTES;
        let (id, source) = (self.found_id(), self.kept(|_| None));
        let document = Document { id, source, is_cut, shape: Shape::File, ..Document::new(1, extract(&file)) };
        Contents::Documents(Box::new(std::iter::once(document)))
    }

    /// The id of a file that is one document.
    pub fn found_id(&self) -> Option<serde_json::Value> {
        self.is_found.then(|| self.name.to_string().into())
    }

    pub fn lines(&self, bytes: Bytes, limit: usize) -> Lines<Bytes> {
        let (name, observer) = (self.name.clone(), self.run.observer.clone());
        let warn =
            move |line, page| observer.note(&(source::guessed(&name, line, page) + "; --encoding chooses another"));
        let Options { encoding, edition, .. } = *self.options();
        Lines::new(bytes).with_encoding(encoding).with_edition(edition).with_limit(limit).on_guess(warn)
    }

    /// Lines of prose, without any colour codes.
    fn plain_lines(&self, bytes: Bytes) -> Lines<Bytes> {
        let (lines, reader) = (self.lines(bytes, MAX_LINE_BYTES), self.clone());
        if self.options().edition == Edition::First {
            return lines;
        }
        lines.without_escapes(move |line| {
            reader.note_once(ESCAPES, format_args!("line {line}: {ESCAPES}; --input text keeps them"));
        })
    }

    /// The documents, without any colour codes.
    fn plain_documents(self, documents: Documents) -> Documents {
        Box::new(documents.map(move |document| match without_escapes(&document.text) {
            Some(text) if self.options().edition != Edition::First => {
                self.note_once(ESCAPES, ESCAPES);
                Document { text, ..document }
            }
            _ => document,
        }))
    }

    pub fn running_sentences(&self, lines: Lines<Bytes>) -> impl Iterator<Item = starling_text::Sentence> + use<> {
        let reader = self.clone();
        Sentences::new(lines).with_edition(self.options().edition).filter_map(move |found| reader.readable(found))
    }

    /// The lines, and the pieces of those over the limit. Errors are reported.
    pub fn readable_lines(&self, lines: Lines<Bytes>) -> impl Iterator<Item = Line> + use<> {
        let reader = self.clone();
        lines.filter_map(move |line| reader.readable(line))
    }

    /// One item for each line. Of a line over the limit, that is its first piece, which is marked as cut.
    pub fn records(&self, lines: Lines<Bytes>) -> impl Iterator<Item = Line> + use<> {
        let mut last_number = 0;
        self.readable_lines(lines).filter(move |line| std::mem::replace(&mut last_number, line.number) != line.number)
    }

    fn readable<T>(&self, outcome: Result<T, ReadError>) -> Option<T> {
        outcome.map_err(|error| self.problem(error.line(), error.cause())).ok()
    }

    pub fn problem(&self, line: usize, cause: impl Display) {
        self.run.observer.problem(&format_args!("{}: line {line}: {cause}", self.name));
    }

    /// Says something of this source, unless the `topic` has come up before: a folder may hold a million alike.
    pub fn note_once(&self, topic: &str, message: impl Display) {
        if self.run.is_new(topic) {
            self.run.observer.note(&format_args!("{}: {message}", self.name));
        }
    }
}

struct Counted {
    bytes: Bytes,
    observer: Arc<dyn Observer>,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(buffer).inspect(|&count| self.observer.progress(count as u64))
    }
}

/// Why a record is not read.
pub(crate) fn over_limit(limit: usize) -> String {
    format!("the record is over the limit of {} MiB", limit >> 20)
}

/// What stands for a record that is over its limit: its first words, and the reason.
pub(crate) fn too_large(text: &str, limit: usize) -> Sentence {
    Sentence::skipped(0, &text[..text.floor_char_boundary(1000)], over_limit(limit) + "; only its start is shown")
}
