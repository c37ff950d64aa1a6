//! The text of a picture.

use crate::graph::Value;

/// A constant as it is shown: text in plain quotes, with no escapes.
pub(super) fn shown(value: &Value) -> String {
    match value {
        Value::Symbol(symbol) => symbol.to_string(),
        Value::Text(text) => format!("\"{text}\""),
    }
}

/// The characters of `text`, with a space for each that neither format can hold.
pub(super) fn printable(text: &str) -> impl Iterator<Item = char> {
    text.chars().map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c })
}
