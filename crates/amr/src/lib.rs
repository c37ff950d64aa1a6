//! Abstract Meaning Representation: graphs, Smatch, and a learned CCG parser.

pub mod align;
pub mod draw;
pub mod graph;
pub mod lambda;
pub mod lists;
pub mod penman;
pub mod smatch;
