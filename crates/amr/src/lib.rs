//! Abstract Meaning Representation: graphs, Smatch, and a learned CCG parser.

pub mod draw;
pub mod graph;
pub mod lambda;
pub mod penman;
pub mod smatch;
