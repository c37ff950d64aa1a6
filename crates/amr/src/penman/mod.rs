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

pub use lexer::PenmanError;
pub use read::{Entry, read_corpus};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
pub(crate) use write::variables;

use crate::graph::Graph;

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
