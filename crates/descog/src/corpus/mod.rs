//! Sentences with their meanings: the Parallel and the Groningen Meaning Bank, and Geoquery.

mod clause_file;
mod example;
mod gmb;
mod sbn_file;

use std::ops::RangeInclusive;
use std::path::Path;
use std::str::FromStr;

use starling_folder::{Error, read_text};

use crate::notation::{Notation, SyntaxError, content_lines, query};
pub use example::Example;

/// The examples of one file or archive.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Corpus {
    /// How its meanings are written. Those of GMB are written as clauses.
    pub notation: Notation,
    /// The examples, in order.
    pub examples: Vec<Example>,
}

/// Why a corpus could not be read. It displays as one line, with the file and the line at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CorpusError {
    /// A file is unreadable or malformed.
    #[error(transparent)]
    File(#[from] Error),
    /// GMB's archive or folder is.
    #[error(transparent)]
    Archive(#[from] starling_corpus::CorpusError),
}

/// Some of GMB's hundred parts, written `0-79` or `80`. The default is all of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parts(pub RangeInclusive<u32>);

impl Default for Parts {
    fn default() -> Self {
        Parts(0..=99)
    }
}

impl FromStr for Parts {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        match (first.parse(), last.parse()) {
            (Ok(first), Ok(last)) if first <= last && last <= 99 => Ok(Parts(first..=last)),
            _ => Err("expected a part from 0 to 99, or a range of them such as 0-79".into()),
        }
    }
}

/// Whether [`read`] takes `path` for GMB: it is a folder or a `.tar.xz`.
pub fn is_gmb(path: &Path) -> bool {
    path.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b".tar.xz")
}

/// Reads these `parts` of GMB, or else a whole file as [`read_str`] does.
pub fn read(path: impl AsRef<Path>, parts: &Parts) -> Result<Corpus, CorpusError> {
    let path = path.as_ref();
    if !is_gmb(path) {
        return read_str(path, &read_text(path)?);
    }
    let documents = starling_corpus::read_gmb_documents(path, parts.0.clone(), |name, text| {
        gmb::examples(text).map_err(|error| CorpusError::from(error.in_file(name)))
    })?;
    Corpus::new(path, Notation::Clauses, documents.into_iter().flat_map(|(_, examples)| examples).collect())
}

/// Reads the `text` of the file at `path`, which holds clauses, SBN or queries.
///
/// The sentences of clauses are the lines of a file with `.raw` added to its name, if there is one; or else each is
/// in a comment that opens with `%%%`. A query follows its sentence and a tab, and a number may come first.
/// SBN follows its sentence on the next line or after a tab, unless it has it in one of the ways of clauses.
pub fn read_str(path: impl AsRef<Path>, text: &str) -> Result<Corpus, CorpusError> {
    let path = path.as_ref();
    let notation = Notation::detect(text).unwrap_or(Notation::Clauses);
    if notation == Notation::Prolog {
        let mut lines = content_lines(text).peekable();
        // A row of headings has no query.
        lines.next_if(|(_, line)| line.contains('\t') && !line.contains('('));
        let examples = lines.map(question).collect::<Result<_, _>>();
        return Corpus::new(path, Notation::Prolog, examples.map_err(|error| error.in_file(path))?);
    }
    let raw = path.with_added_extension("raw");
    let sentences = raw.is_file().then(|| read_text(raw)).transpose()?;
    let read = if notation == Notation::Sbn { sbn_file::examples } else { clause_file::examples };
    let examples = read(text, sentences.as_deref()).map_err(|error| error.in_file(path))?;
    Corpus::new(path, notation, examples)
}

fn question((number, line): (usize, &str)) -> Result<Example, SyntaxError> {
    let ([_, text, query] | [text, query]) = &starling_text::cells(line)[..] else {
        return Err(SyntaxError::new(number, "expected a sentence, a tab and a query"));
    };
    let graph = query::read(query).map_err(|error| error.starting_at(number))?;
    Ok(Example { line: number, ..Example::new(text, graph) })
}

impl Corpus {
    fn new(path: &Path, notation: Notation, examples: Vec<Example>) -> Result<Corpus, CorpusError> {
        if examples.is_empty() {
            return Err(Error::new(path, "there is no sentence with a meaning in here").into());
        }
        Ok(Corpus { notation, examples })
    }

    /// The corpus as a file that [`read`] takes.
    pub fn write(&self) -> String {
        let write = |example: &Example| match self.notation {
            Notation::Clauses => clause_file::write(example),
            Notation::Prolog | Notation::Sbn => format!("{}\t{}", example.text, self.notation.write(&example.graph)),
        };
        self.examples.iter().map(write).collect()
    }
}
