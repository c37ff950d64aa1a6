//! Learning, loading and scoring UBL, AMR, DRS and relation models from files.

pub mod interpreter;
pub mod relations;

mod analyser;
mod threads;

pub use analyser::Analyser;
pub use interpreter::{Interpretation, Interpreter, InterpreterOptions, MeaningFormat};
pub use threads::thread_pool;
