//! Files, folders, compression and record formats, to a stream of [`Sentence`]s or of [`Document`]s.
//!
//! ```
//! use std::sync::Arc;
//! use starling_input::{Kind, Options, Source, sentences};
//!
//! let table = Source::Argument("url,text\na.html,Dogs bark. Owls hunt.\n".to_owned());
//! let mut options = Options::default();
//! (options.kind, options.keep_fields) = (Some(Kind::Csv), vec!["url".to_owned()]);
//! let found: Vec<_> = sentences(vec![table], options, Arc::new(|problem: String| eprintln!("{problem}"))).collect();
//! assert_eq!(found[1].text, "Owls hunt.");
//! assert_eq!(found[1].source.as_ref().unwrap()[0].1, "a.html");
//! ```

mod constraints;
mod detect;
mod document;
mod error;
mod fields;
mod kind;
mod language;
mod observer;
mod options;
mod reader;
mod readers;
mod run;
mod sentence;
mod shard;
mod source;
mod split;

pub use constraints::{Constraints, ResolvedConstraints};
pub use document::Document;
pub use error::Error;
pub use kind::Kind;
pub use language::Language;
pub use observer::{Observer, Unit};
pub use options::Options;
pub use run::{documents, sentences};
pub use sentence::Sentence;
pub use shard::Shard;
pub use source::{Bytes, Source, decompress, lines};
pub use split::Split;
pub use starling_formats::lenient_json as json;
