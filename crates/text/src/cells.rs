//! Lines of tab-separated values.

/// The cells of a line, trimmed, and without the quotes that a spreadsheet puts around them.
///
/// ```
/// assert_eq!(starling_text::cells("\"The \"\"Rock\"\"\"\t\"A\" and \"B\" "), ["The \"Rock\"", "\"A\" and \"B\""]);
/// ```
pub fn cells(line: &str) -> Vec<String> {
    line.split('\t').map(|cell| unquoted(cell.trim())).collect()
}

fn unquoted(cell: &str) -> String {
    match cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) if !inner.replace("\"\"", "").contains('"') => inner.trim().replace("\"\"", "\""),
        _ => cell.to_owned(),
    }
}
