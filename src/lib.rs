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

pub use starling_formats::Record;
pub use starling_input::{Constraints, Sentence};
pub use starling_models::Fingerprint;
pub use starling_pipeline::{
    Annotator, Calibration, Device, Error, ModelSource, Options, ParsedSentence, Pipeline, TaggedSentence,
};
pub use starling_treebank::evaluation;
pub use {
    starling_folder as folder, starling_formats as formats, starling_grammar as grammar, starling_input as input,
    starling_logic as logic, starling_output as output, starling_search as search, starling_semantics as semantics,
    starling_tagger as tagger, starling_text as text, starling_treebank as treebank,
};

#[cfg(feature = "entailment")]
pub use starling_entailment::{self as entailment, Entailer, EntailerOptions, WordNetSource};

#[cfg(feature = "learned")]
pub use {
    starling_amr as amr, starling_descog as descog, starling_induction as induction,
    starling_learned::{
        self as learned, Analyser, Interpretation, Interpreter, InterpreterOptions, MeaningFormat, relations,
    },
};

#[cfg(feature = "cli")]
pub use starling_cli as cli;

/// Runs the manual's examples as tests.
#[cfg(all(doctest, feature = "learned"))]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;
