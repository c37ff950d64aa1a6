//! Corpus files: plain, gzipped, or in the archive of the Groningen Meaning Bank.

mod error;
mod files;
mod gmb;

pub use error::CorpusError;
pub use files::read_text;
pub use gmb::{read_gmb_derivations, read_gmb_documents};
