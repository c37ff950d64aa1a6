//! Files, folders, compression and record formats, to a stream of [`Sentence`]s.

mod conllu;
mod constraints;
mod documents;
mod error;
mod kind;
mod plain;
mod reader;
mod sentence;
mod source;
mod split;
mod wet;

pub use constraints::{Constraints, ResolvedConstraints};
pub use error::Error;
pub use kind::Kind;
pub use reader::{Observer, Options, sentences};
pub use sentence::Sentence;
pub use source::{Bytes, Source, decompress, lines};
pub use split::Split;
pub use starling_formats::lenient_json as json;
