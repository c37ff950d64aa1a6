//! Tables with a heading, separated by tabs or commas.

use std::io::{self, Read};

use serde_json::Value;

use super::entry::Entry;
use super::fields;

/// What separates the columns of `heading`, if it names those of a premise and a hypothesis.
pub(super) fn separator(heading: &str) -> Option<u8> {
    [b'\t', b','].into_iter().find(|separator| {
        let columns = || heading.split(char::from(*separator)).map(|column| column.trim_matches([' ', '"']));
        let has = |names: &[&str]| columns().any(|column| names.iter().any(|name| column.eq_ignore_ascii_case(name)));
        has(&fields::PREMISES) && has(&fields::HYPOTHESIS)
    })
}

pub(super) fn entries(text: impl Read, separator: u8) -> io::Result<impl Iterator<Item = io::Result<Entry>>> {
    // Tables with tabs have no quoting: a sentence there may open with a quotation mark.
    let mut reader =
        csv::ReaderBuilder::new().delimiter(separator).quoting(separator == b',').flexible(true).from_reader(text);
    let heading: Vec<String> = reader.headers()?.iter().map(|name| name.trim_matches([' ', '"']).to_owned()).collect();
    let entry = move |row: csv::StringRecord| {
        let line = row.position().map_or(0, |position| position.line() as usize);
        let record: Value = heading.iter().cloned().zip(row.iter()).collect();
        let mut entry = fields::entry(&record, line);
        if row.iter().skip(heading.len()).any(|extra| !extra.is_empty()) {
            entry.problem = Err(format!("the row has {} columns, and the heading {}", row.len(), heading.len()));
        }
        entry
    };
    let is_filled =
        |row: &csv::Result<csv::StringRecord>| row.as_ref().map_or(true, |row| !row.as_slice().trim().is_empty());
    Ok(reader.into_records().filter(is_filled).map(move |row| Ok(entry(row?))))
}
