//! Discourse representation structures as graphs, and a learned parser for them: DeSCoG (Le and Zuidema 2012,
//! *Learning compositional semantics for open domain semantic parsing*).
//!
//! A [`Graph`](graph::Graph) is a DRS or a Geoquery query. [`corpus`] reads sentences with their graphs, [`notation`]
//! writes graphs, [`score`] compares them, and [`geoquery`] runs them.
//!
//! [`Parser::learn`] aligns each graph's nodes with the words of its sentence, and cuts it into a *partial graph* for
//! each word. [`Parser::parse`] goes the other way: it chooses a partial graph for each word, *binds* their referents
//! along the dependency tree, and *wraps* their nodes in boxes. Either the paper's probability model or a log-linear
//! one scores those choices; see [`Scoring`].
//!
//! The crate does not parse English. Its caller makes each [`Input`] from Starling's analysis of a sentence.

pub mod corpus;
pub mod geoquery;
pub mod graph;
pub mod notation;
pub mod score;

mod alignment;
#[cfg(test)]
mod fixtures;
mod learning;
mod lexicon;
mod loglinear;
mod names;
mod paper;
mod parser;
mod partial;
mod sentence;
mod settings;
#[cfg(test)]
mod tests;
mod wrapping;

pub use learning::Event;
pub use names::Names;
pub use parser::{FORMAT, Parser, ScoredGraph, ScoredGraph as Reading};
pub use sentence::{Input, MAX_TOKENS, Tree};
pub use settings::{Scoring, Settings};
