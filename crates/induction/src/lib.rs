//! Semantic parsers learned from sentence-meaning pairs.

mod analysed;

pub use analysed::Analysed;
