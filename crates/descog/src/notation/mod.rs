//! The ways of writing a graph down: the Parallel Meaning Bank's clauses, and Geoquery's Prolog.

mod check;
pub(crate) mod clauses;
pub(crate) mod query;

use serde::{Deserialize, Serialize};

use crate::graph::Graph;

/// What stands for the lack of a meaning.
pub(crate) const NOTHING: &str = "()";

/// A way of writing graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Notation {
    /// A DRS as in release 2.2 of the Parallel Meaning Bank, a clause on each line: `b1 dog "n.01" x1`.
    Clauses,
    /// A query as in Geoquery: `answer(A,(river(A),loc(A,B),const(B,stateid(texas))))`.
    Prolog,
}

/// Why a text is not a meaning. It shows as `line 3: ...`, to follow the name of the file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
}

impl SyntaxError {
    pub(crate) fn new(line: usize, cause: impl Into<String>) -> Self {
        SyntaxError { line, cause: cause.into() }
    }

    /// The same fault, in a text that starts on `line` of its file.
    pub(crate) fn starting_at(self, line: usize) -> Self {
        SyntaxError { line: self.line + line - 1, ..self }
    }

    pub(crate) fn in_file(self, path: impl AsRef<std::path::Path>) -> starling_folder::Error {
        starling_folder::Error::new(path, self.cause).at(self.line)
    }
}

impl From<starling_formats::ReadError> for SyntaxError {
    fn from(error: starling_formats::ReadError) -> Self {
        SyntaxError::new(error.line(), error.cause())
    }
}

impl Notation {
    /// Any graph, repaired so that it is well formed; `()` if it is empty. Each line ends in a newline.
    pub fn write(self, graph: &Graph) -> String {
        let text = match self {
            Notation::Clauses => clauses::write(&graph.repaired(), |_| String::new()),
            Notation::Prolog => query::write(graph).map_or_else(String::new, |query| query + "\n"),
        };
        if text.is_empty() { format!("{NOTHING}\n") } else { text }
    }

    /// One well-formed meaning; `()` is the empty graph.
    pub fn read(self, text: &str) -> Result<Graph, SyntaxError> {
        match self {
            Notation::Clauses => Ok(clauses::read((1..).zip(text.lines()))?.graph),
            Notation::Prolog => query::read(text),
        }
    }

    /// Each meaning of a parser's output, or what is wrong with it.
    ///
    /// An empty line ends a DRS. A query is a line, or the last field of one. Lines that open with `%` or `#` are
    /// comments.
    pub fn read_all(self, text: &str) -> Vec<Result<Graph, SyntaxError>> {
        match self {
            Notation::Clauses => clauses::blocks(text).map(|block| Ok(clauses::read(block)?.graph)).collect(),
            Notation::Prolog => {
                let read = |(number, line): (usize, &str)| {
                    query::read(line.rsplit('\t').next().unwrap_or(line)).map_err(|error| error.starting_at(number))
                };
                content_lines(text).map(read).collect()
            }
        }
    }
}

/// The lines that are neither blank nor comments, each with its number.
pub(crate) fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_content = |line: &str| !line.is_empty() && !["%", "#", "//"].iter().any(|mark| line.starts_with(mark));
    (1..).zip(text.lines().map(str::trim)).filter(move |(_, line)| is_content(line))
}
