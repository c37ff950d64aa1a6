//! Relations learned from text: all of the `starling-relations` crate, a [`Reader`] that gives it parses, and what
//! learns and uses its models from files.
//!
//! ```
//! use starling_learned::relations::Reader;
//!
//! let reader = Reader::new(Default::default())?;
//! let (_, extraction) = &reader.read("Shakespeare wrote Macbeth.")?[0];
//! assert_eq!(extraction.facts[0].predicate.to_string(), "write(agent,patient)");
//! # Ok::<(), starling_pipeline::Error>(())
//! ```

mod ask;
mod extract;
mod files;
mod learn;
mod reader;
mod rerank;

pub use ask::{AnswerOptions, Answerer, Origin, Reply};
pub use extract::{Triple, extract_bilingual, extract_lines};
pub use files::CorpusFiles;
pub use reader::{Reader, Texts};
pub use rerank::Reranker;
pub use starling_relations::*;

/// A probability or a count as it is printed.
pub fn rounded(value: f32) -> f64 {
    (f64::from(value) * 1000.0).round() / 1000.0
}
