//! A fast CCG parser: English goes in; derivations, dependencies and logic come out.
//!
//! ```
//! let pipeline = starling_ccg::Pipeline::new()?;
//! for record in pipeline.parse("A spokesman lied. Dogs bark.")? {
//!     println!("{}", record.parse.analysis.derivations()[0]);
//!     println!("{}", record.formula.unwrap_or_default());
//! }
//! # Ok::<(), starling_ccg::Error>(())
//! ```
//!
//! [`Options`] chooses the model, the device and the search settings, and [`Pipeline::parse_stream`] runs over any
//! amount of text on all cores. The crates behind each stage are re-exported as modules.

pub mod cli;
pub mod evaluation;
pub mod relations;

mod analyser;
mod annotator;
mod constraints;
mod device;
mod entailer;
mod error;
mod interpreter;
mod models;
mod options;
mod pipeline;
mod sentence;
mod stream;
mod threads;

pub use analyser::Analyser;
pub use annotator::Annotator;
pub use constraints::Constraints;
pub use device::Device;
pub use entailer::{Entailer, EntailerOptions, WordNetSource};
pub use error::Error;
pub use interpreter::{Interpretation, Interpreter, InterpreterOptions, MeaningFormat};
pub use models::ModelSource;
pub use options::Options;
pub use pipeline::{ParsedSentence, Pipeline, TaggedSentence};
pub use sentence::Sentence;
pub use starling_formats::Record;
pub use starling_models::Fingerprint;

pub use starling_amr as amr;
pub use starling_descog as descog;
pub use starling_folder as folder;
pub use starling_formats as formats;
pub use starling_grammar as grammar;
pub use starling_induction as induction;
pub use starling_logic as logic;
pub use starling_search as search;
pub use starling_semantics as semantics;
pub use starling_tagger as tagger;
pub use starling_text as text;
pub use starling_treebank as treebank;
