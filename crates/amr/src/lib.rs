//! Abstract Meaning Representation: graphs, Smatch, and a learned CCG parser.

pub mod align;
pub mod draw;
pub mod graph;
pub mod lambda;
pub mod lists;
pub mod penman;
pub mod smatch;

mod debug;
mod guide;
mod learn;
mod lexicon;
mod model;
mod parser;
mod syntax;

use debug::knob;
pub use learn::{Event, LearnOptions, NoExamples, learn};
pub use model::Parser;
pub use parser::{ParseOptions, Reading};
