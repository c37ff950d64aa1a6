//! Turns the input of `parse` and `tag` into numbered sentences.
//!
//! Nothing in the input ends a run: what cannot be read is reported with its file and line, and the rest goes on.

mod conllu;
mod documents;
mod plain;
mod wet;

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result};

use super::job::Monitor;
use super::source::{self, Bytes, Source};
use crate::Sentence;
use crate::text::{Encoding, Line, Lines, ReadError};

/// The longest line of a format with a sentence on each. Running text may have longer ones.
const MAX_LINE_BYTES: usize = 1 << 20;
/// The largest JSON Lines or WET record.
const MAX_DOCUMENT_BYTES: usize = 64 << 20;

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Input")]
pub struct InputArgs {
    /// Files or folders to read, plain or compressed with gzip, zstd or xz [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Read this text instead of a file
    #[arg(short, long, conflicts_with = "files", allow_hyphen_values = true)]
    text: Option<String>,
    /// What the input holds [default: by file extension, else text]
    #[arg(short, long, value_name = "KIND")]
    input: Option<Kind>,
    /// The input's encoding, such as utf-16le or windows-1252 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// The field of a JSON Lines record that holds its text; a.b looks inside a
    #[arg(long, value_name = "NAME", default_value = "text")]
    text_field: String,
    /// The field that identifies a JSON Lines record [default: id, or else the line number]
    #[arg(long, value_name = "NAME")]
    id_field: Option<String>,
    /// Whether a sentence of running text that starts a line also starts a document, whose id is the line's number.
    #[arg(skip)]
    pub line_documents: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Kind {
    /// Running text, split into sentences
    Text,
    /// A raw sentence on each line
    Lines,
    /// A sentence on each line, split at spaces and kept as given (.tokens, .tok)
    Tokens,
    /// word|POS or word|POS|NER tokens (.tagged, .pos)
    Tagged,
    /// Scored categories, on which the search runs alone (.supertags)
    Supertags,
    /// A JSON document on each line (.jsonl, .ndjson, .json)
    Jsonl,
    /// The words of CoNLL-U sentences (.conllu)
    Conllu,
    /// Common Crawl's extracted text (told by content)
    Wet,
}

impl Kind {
    fn of(source: &Source) -> Option<Kind> {
        Some(match &*source.extension() {
            "tokens" | "tok" => Kind::Tokens,
            "tagged" | "pos" => Kind::Tagged,
            "supertags" => Kind::Supertags,
            "jsonl" | "ndjson" | "json" => Kind::Jsonl,
            "conllu" => Kind::Conllu,
            "wet" => Kind::Wet,
            _ => return None,
        })
    }
}

/// A source's sentences, not yet numbered. `None` is an empty line: it uses up an id, and ends a document.
type Entries = Box<dyn Iterator<Item = Option<Sentence>> + Send>;

impl InputArgs {
    pub fn sources(&self) -> Result<Vec<Source>> {
        match &self.text {
            Some(text) => Ok(vec![Source::Argument(text.clone())]),
            None => Source::list(&self.files),
        }
    }

    /// The sentences of `sources`. Ids run on from one file to the next, as if the files were joined.
    pub fn sentences(&self, sources: Vec<Source>, monitor: Arc<Monitor>) -> impl Iterator<Item = Sentence> + use<> {
        let args = Arc::new(self.clone());
        let entries = sources.into_iter().flat_map(move |source| {
            let reader = Reader { source, args: args.clone(), monitor: monitor.clone() };
            let entries = reader.entries().map_err(|error| monitor.problem(format_args!("{error:#}")));
            entries.into_iter().flatten().scan(true, |starts_document, entry| {
                let is_first = std::mem::replace(starts_document, entry.is_none());
                Some(entry.map(|sentence| if is_first { sentence.starting_document() } else { sentence }))
            })
        });
        entries.zip(1..).filter_map(|(entry, id)| entry.map(|sentence| Sentence { id, ..sentence }))
    }
}

/// One source, with what its reader needs.
#[derive(Clone)]
struct Reader {
    source: Source,
    args: Arc<InputArgs>,
    monitor: Arc<Monitor>,
}

impl Reader {
    fn entries(self) -> Result<Entries> {
        let stored = self.monitor.count(self.source.open_raw()?);
        let sniffed = source::decompress(stored).and_then(|bytes| source::sniff(bytes, &[wet::SIGNATURE]));
        let (signature, bytes) = sniffed.with_context(|| format!("cannot read {}", self.source))?;
        let by_content = if signature.is_some() { Kind::Wet } else { Kind::Text };
        Ok(match self.args.input.or_else(|| Kind::of(&self.source)).unwrap_or(by_content) {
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

    fn lines(&self, bytes: Bytes, limit: usize) -> Lines<Bytes> {
        let (name, monitor) = (self.source.to_string(), self.monitor.clone());
        let warn = move |line, page| monitor.note(source::guessed(&name, line, page) + "; --encoding chooses another");
        Lines::new(bytes).with_encoding(self.args.encoding).with_limit(limit).on_guess(warn)
    }

    /// One item for each line. Of a line over the limit, that is its first piece, which is marked as cut.
    fn records(&self, bytes: Bytes, limit: usize) -> impl Iterator<Item = Line> + use<> {
        let (reader, mut last_number) = (self.clone(), 0);
        let lines = self.lines(bytes, limit).filter_map(move |line| reader.readable(line));
        lines.filter(move |line| std::mem::replace(&mut last_number, line.number) != line.number)
    }

    fn readable<T>(&self, outcome: Result<T, ReadError>) -> Option<T> {
        outcome.map_err(|error| self.problem(error.line(), error.cause())).ok()
    }

    fn problem(&self, line: usize, cause: impl Display) {
        self.monitor.problem(format_args!("{}: line {line}: {cause}", self.source));
    }
}

/// What stands for a record that is over its limit: its first words, and the reason.
fn too_large(text: &str, limit: usize) -> Sentence {
    let reason = format!("the record is over the limit of {} MiB; only its start is shown", limit >> 20);
    Sentence::skipped(0, &text[..text.floor_char_boundary(1000)], reason)
}
