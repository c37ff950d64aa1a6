//! Discourse representation structures as graphs, and a learned parser for them.

pub mod corpus;
pub mod geoquery;
pub mod graph;
pub mod notation;
pub mod score;

mod alignment;
#[cfg(test)]
mod fixtures;
mod learning;
mod loglinear;
mod names;
mod paper;
mod parser;
mod partial;
mod sentence;
mod wrapping;

pub use learning::{Event, Scoring, Settings};
pub use loglinear::KNOBS;
pub use names::Names;
pub use parser::{FORMAT, Parser, Reading};
pub use sentence::{Input, Tree};
