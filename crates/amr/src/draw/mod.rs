//! Pictures of graphs: SVG, laid out here, and DOT, for Graphviz.

mod dot;
mod label;
mod svg;

pub use dot::dot;
pub use svg::{Sheet, svg};
