//! Reading problems as the field's data sets have them. The format is told by content.

mod entry;
mod fields;
mod fracas;
mod table;

use std::io::{self, BufRead, Cursor, Read};

use serde_json::Value;
use starling_formats::lenient_json;

pub use entry::{Entry, Gold, Problem};

impl Entry {
    /// The problem that a JSON object holds, in any of the known layouts.
    pub fn from_json(text: &str, line: usize) -> Entry {
        match lenient_json::value(text) {
            Ok(record) => fields::entry(&record, line),
            Err(error) => Entry::unreadable(line, error),
        }
    }
}

type Entries = Box<dyn Iterator<Item = io::Result<Entry>> + Send>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    JsonLines,
    /// One array, or one object over several lines.
    Json,
    Fracas,
    Table(u8),
}

impl Layout {
    fn of(first: &str, more: impl FnOnce() -> bool) -> Layout {
        let first = first.trim();
        let opens_array =
            first.strip_prefix('[').is_some_and(|rest| rest.is_empty() || rest.trim_start().starts_with(['{', ']']));
        if first == "{" || opens_array && (lenient_json::value(first).is_err() || !more()) {
            Layout::Json
        } else if first.starts_with("<?xml")
            || first.starts_with("<!")
            || first.starts_with("<fracas")
            || first.starts_with("<problem")
        {
            Layout::Fracas
        } else {
            table::separator(first).map_or(Layout::JsonLines, Layout::Table)
        }
    }
}

/// The problems in `text`: JSON Lines or an array (Starling's own layout, SNLI's, MultiNLI's, FOLIO's or the hub's), a
/// table with a heading (SICK, MED), or FraCaS's XML. A record that cannot be read is an entry too, so none is lost.
pub fn read_problems(
    mut text: impl BufRead + Send + 'static,
) -> io::Result<impl Iterator<Item = io::Result<Entry>> + Send> {
    let mut start = String::new();
    while text.read_line(&mut start)? > 0 && start.trim().is_empty() {}
    let layout = Layout::of(&start, || text.fill_buf().is_ok_and(|rest| !rest.trim_ascii().is_empty()));
    let whole = Cursor::new(start).chain(text);
    let entries: Entries = match layout {
        Layout::JsonLines => Box::new(json_lines(whole)),
        Layout::Json => Box::new(json(&io::read_to_string(whole)?).into_iter().map(Ok)),
        Layout::Fracas => Box::new(fracas::entries(whole).map(Ok)),
        Layout::Table(separator) => Box::new(table::entries(whole, separator)?),
    };
    Ok(entries)
}

/// Whether `text` opens as a file of problems does. Only its start is read.
pub fn holds_problems(text: impl BufRead) -> bool {
    const START: u64 = 1 << 20;
    let mut start = Vec::new();
    let _ = text.take(START).read_to_end(&mut start);
    let start = String::from_utf8_lossy(&start).into_owned();
    match Layout::of(start.trim_start().lines().next().unwrap_or_default(), || false) {
        Layout::Table(_) => true,
        Layout::Fracas => start.contains("<problem"),
        Layout::Json => fields::HYPOTHESIS.iter().any(|name| start.contains(&format!("\"{name}\""))),
        Layout::JsonLines => json_lines(start.as_bytes()).take(3).flatten().any(|entry| entry.problem.is_ok()),
    }
}

fn json_lines(text: impl BufRead) -> impl Iterator<Item = io::Result<Entry>> {
    let numbered = text.lines().zip(1..);
    let filled = numbered.filter(|(line, _)| line.as_ref().map_or(true, |line| !line.trim().is_empty()));
    filled.map(|(line, number)| Ok(Entry::from_json(&line?, number)))
}

fn json(text: &str) -> Vec<Entry> {
    match lenient_json::value(text) {
        Ok(Value::Array(records)) => {
            records.iter().zip(1..).map(|(record, place)| fields::entry(record, place)).collect()
        }
        Ok(record) => vec![fields::entry(&record, 1)],
        // It may be JSON Lines whose first line is broken.
        Err(error) => {
            let lines: Vec<Entry> = json_lines(text.as_bytes()).flatten().collect();
            if lines.iter().any(|entry| entry.problem.is_ok()) { lines } else { vec![Entry::unreadable(1, error)] }
        }
    }
}
