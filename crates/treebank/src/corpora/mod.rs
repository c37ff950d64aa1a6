//! Training examples: readers for each kind of corpus, and the open treebank that the shipped models learn from.
//!
//! No corpus has every label, and some labels cannot be trusted, so each label of each word is optional.

mod attested;
mod conventions;
mod development;
mod draft;
mod example;
mod files;
mod generate;
mod gmb;
mod held_out;
mod open_data;
mod pmb;
mod variants;
mod web_questions;

pub use development::split_development;
pub use example::{Example, Source, Word};
pub use files::{read, read_auto, read_conllu, read_stagged, read_str};
pub use gmb::read_gmb;
pub use held_out::HeldOut;
pub use open_data::{OpenData, Unlabelled};
pub use pmb::read_pmb;
pub use starling_corpus::{CorpusError, read_gmb_documents};
