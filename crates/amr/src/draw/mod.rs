//! Pictures of graphs: SVG, laid out here, and DOT, for Graphviz.

mod dot;
mod svg;

pub use dot::dot;
pub use svg::{Sheet, svg};

use crate::graph::Value;

/// A constant as it is shown: text in plain quotes, with no escapes.
fn shown(value: &Value) -> String {
    match value {
        Value::Symbol(symbol) => symbol.to_string(),
        Value::Text(text) => format!("\"{text}\""),
    }
}

/// The characters of `text`, with a space for each that neither format can hold.
fn printable(text: &str) -> impl Iterator<Item = char> {
    text.chars().map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c })
}
