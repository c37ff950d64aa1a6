//! Abstract Meaning Representation: graphs, Smatch, and a learned CCG parser.
//!
//! The parser follows Artzi, Lee and Zettlemoyer (2015). [`learn()`] makes a [`Parser`] from sentences that Starling has
//! analysed, and their graphs. A sentence then goes through these private modules in turn:
//!
//! | Module | Job |
//! |---|---|
//! | `syntax` | Starling's derivation as a tree of content words |
//! | `lexicon` | The lexemes of each word, learned or made on the fly, and the templates |
//! | `guide` | Small networks that rate lexemes, templates and edges, and keep the likely ones |
//! | `parser` | The CCG, the factor graph, and the λ-terms that give the graph |

pub mod align;
pub mod draw;
pub mod graph;
pub mod lambda;
pub mod lists;
pub mod penman;
pub mod smatch;

mod guide;
mod learn;
mod lexicon;
mod model;
mod parser;
mod syntax;

pub use learn::{Event, LearnOptions, NoExamples, learn};
pub use model::Parser;
pub use parser::{ParseOptions, ScoredGraph, ScoredGraph as Reading};
