//! Learning, loading and scoring UBL, AMR, DRS and relation models from files.
//!
//! Doubts about the input are logged as warnings.

/// Returns an [`Error::Invalid`] with this message, unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(starling_pipeline::Error::Invalid(format!($($message)+)));
        }
    };
}

pub mod confidence;
pub mod interpreter;
pub mod learn;
pub mod relations;
pub mod score;

mod analyser;
mod progress;
mod threads;

use std::fmt::Display;
use std::path::Path;

pub use analyser::Analyser;
pub use interpreter::{Interpretation, Interpreter, InterpreterOptions, MeaningFormat};
pub use progress::Progress;
use starling_input::Source;
use starling_pipeline::Error;
pub use threads::thread_pool;

fn invalid(cause: impl Display) -> Error {
    Error::Invalid(cause.to_string())
}

/// Reads all of a source with `read`, whose errors do not know its name.
fn parse<T, E: Display>(source: &Source, read: impl FnOnce(&str) -> Result<T, E>) -> Result<T, Error> {
    read(&source.read_text()?).map_err(|cause| invalid(format_args!("{source}: {cause}")))
}

/// The files behind `sources`, with `-` for standard input.
fn paths(sources: &[Source]) -> impl Iterator<Item = &Path> {
    sources.iter().filter_map(|source| if let Source::Stdin = source { Some(Path::new("-")) } else { source.path() })
}
