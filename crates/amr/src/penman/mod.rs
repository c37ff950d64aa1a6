//! PENMAN, the notation of AMR corpora.
//!
//! ```
//! let corpus = "# ::id 1\n# ::snt Nobody came.\n(c / come-01\n   :ARG1 (n / nobody))\n";
//! let entries = starling_amr::penman::read_corpus(corpus)?;
//! assert_eq!(entries[0].sentence.as_deref(), Some("Nobody came."));
//! # Ok::<(), starling_amr::penman::PenmanError>(())
//! ```

mod lexer;
mod read;
mod write;

use std::str::FromStr;

pub use read::read_corpus;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
pub(crate) use write::variables;

use crate::graph::Graph;

/// One graph of a corpus, with what its comments say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The line on which the graph opens, from 1.
    pub line: usize,
    /// Its `# ::id`.
    pub id: Option<String>,
    /// Its `# ::snt`, or else its `# ::tok`.
    pub sentence: Option<String>,
    /// The graph; `None` for `()`, which stands for no meaning.
    pub graph: Option<Graph>,
}

/// Why some text is not PENMAN.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct PenmanError {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
}

impl PenmanError {
    fn new(line: usize, cause: impl Into<String>) -> Self {
        PenmanError { line, cause: cause.into() }
    }
}

impl FromStr for Graph {
    type Err = PenmanError;

    fn from_str(text: &str) -> Result<Graph, PenmanError> {
        let mut entries = read_corpus(text)?.into_iter();
        match (entries.next().and_then(|entry| entry.graph), entries.next()) {
            (_, Some(second)) => Err(PenmanError::new(second.line, "expected one graph, but a second begins here")),
            (None, _) => Err(PenmanError::new(1, "expected a graph")),
            (Some(graph), None) => Ok(graph),
        }
    }
}

/// A graph is stored as one line of PENMAN.
impl Serialize for Graph {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&format_args!("{self:#}"))
    }
}

impl<'de> Deserialize<'de> for Graph {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Graph, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}
