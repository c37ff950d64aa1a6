//! Readers and writers of CCG file formats, and pictures of derivations.
//!
//! A [`Reader`] turns a file into [`Record`]s, and a [`Writer`] turns records into any [`Format`].
//!
//! ```
//! use starling_formats::{Format, Options, Reader, TreeFormat, Writer};
//!
//! let auto = r"(<T S[dcl] 1 2> (<L NP PRP PRP She NP>) (<L S[dcl]\NP VBD VBD won S[dcl]\NP>) )";
//! let writer = Writer::new(Format::Ptb, Options::default());
//! let mut document = writer.open(Vec::new())?;
//! for record in Reader::new(TreeFormat::Auto, auto.as_bytes()) {
//!     let mut buffer = Vec::new();
//!     writer.write(&[record?], &mut buffer);
//!     document.append(&buffer)?;
//! }
//! assert!(document.finish()?.ends_with(b"(ROOT (S[dcl] (NP She) (S[dcl]\\NP won)))\n"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

/// `write!` into a byte vector, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {{
        let out: &mut Vec<u8> = $out;
        let _ = std::io::Write::write_fmt(out, format_args!($($format)*));
    }};
}

mod auto;
mod builder;
mod easyccg;
mod error;
mod escape;
mod format;
mod glue;
mod json;
pub mod lines;
mod meaning;
mod pictures;
mod prolog;
mod ptb;
mod reader;
mod record;
pub mod rows;
mod source;
pub mod syntax;
mod writer;
mod xml;

pub use easyccg::EasyCcgFormat;
pub use error::{MAX_DEPTH, ReadError, SyntaxError, UnknownFormat};
pub use escape::{visible, visible_lines};
pub use format::{Format, TagFormat, TreeFormat};
pub use json::Fields;
pub use json::lenient as lenient_json;
pub use pictures::Options;
pub use reader::Reader;
pub use record::{PackedRelation, Provenance, Record, ScoredTag, SourceFields, SymbolSource};
pub use writer::{Document, Needs, Writer};
