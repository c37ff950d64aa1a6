//! Discourse representation structures as graphs, and a learned parser for them.

pub mod corpus;
pub mod geoquery;
pub mod graph;
pub mod notation;
pub mod score;
