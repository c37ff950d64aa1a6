//! Textual entailment from raw text: the parser, joined to a theorem prover.
//!
//! [`read_problems`] reads the field's files, an [`Entailer`] answers them, a [`Reply`] is an answer as JSON, and
//! [`Scores`] compares answers with the gold.

mod clauses;
mod correlatives;
mod entailer;
#[cfg(feature = "learned")]
mod learned;
mod names;
mod options;
mod parser;
mod problems;
mod reply;
mod scores;
mod selection;
mod shared;

pub use entailer::Entailer;
pub use options::{EntailerOptions, WordNetSource};
pub use problems::{Entry, Gold, Problem, holds_problems, read_problems};
pub use reply::Reply;
pub use scores::Scores;
