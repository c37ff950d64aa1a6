//! Textual entailment from raw text: the parser, joined to a theorem prover.

mod entailer;

pub use entailer::{Entailer, EntailerOptions, WordNetSource};
