//! The cells of CSV and TSV files.
//!
//! Spreadsheets quote a cell that holds a delimiter or a line break. Most TSV files from programs quote nothing, and
//! their sentences may start with a quotation mark. A CSV library must be told which it has, and loses text if told
//! wrong; so here a cell counts as quoted only if it is also closed as one.

use std::collections::VecDeque;

use starling_text::Line;

use crate::reader::{MAX_DOCUMENT_BYTES, over_limit};

/// A row's line, and its cells or what is wrong with it.
pub(super) type Row = (usize, Result<Vec<String>, String>);

pub(super) struct Rows<I> {
    lines: I,
    /// Lines that were looked at, and are still to be read.
    ahead: VecDeque<Line>,
    /// `None` for a table of one column.
    pub delimiter: Option<char>,
}

/// How a cell that opens with a quotation mark turns out.
enum Quoted {
    /// It closes on this line of those ahead, and this byte follows it.
    Closed {
        cell: String,
        line: usize,
        end: usize,
    },
    /// The mark is part of the text.
    Literal,
    Unclosed,
}

impl<I: Iterator<Item = Line>> Rows<I> {
    pub fn new(lines: I, delimiter: Option<char>) -> Self {
        Rows { lines, ahead: VecDeque::new(), delimiter }
    }

    /// The line that is this far ahead.
    pub fn peek(&mut self, index: usize) -> Option<&Line> {
        while self.ahead.len() <= index {
            self.ahead.push_back(self.lines.next()?);
        }
        self.ahead.get(index)
    }

    pub fn skip_lines(&mut self, count: usize) {
        self.ahead.drain(..count);
    }

    /// Reads the row that starts on the first line ahead, and leaves its last line there.
    fn cells(&mut self) -> Result<Vec<String>, String> {
        let (mut cells, mut start, delimiter) = (Vec::new(), 0, self.delimiter);
        loop {
            let rest = &self.ahead[0].text[start..];
            let opening =
                rest.trim_start_matches(' ').strip_prefix('"').map(|inside| start + rest.len() - inside.len());
            let end = match opening.map_or(Quoted::Literal, |opening| self.quoted(opening)) {
                Quoted::Closed { cell, line, end } => {
                    cells.push(cell);
                    self.skip_lines(line);
                    end
                }
                Quoted::Unclosed if delimiter != Some('\t') => {
                    return Err("a quotation mark opens a cell, and none closes it".to_owned());
                }
                Quoted::Literal | Quoted::Unclosed => {
                    let rest = &self.ahead[0].text[start..];
                    let length = delimiter.and_then(|delimiter| rest.find(delimiter)).unwrap_or(rest.len());
                    cells.push(rest[..length].to_owned());
                    start + length
                }
            };
            match &self.ahead[0] {
                line if line.is_cut => return Err(over_limit(MAX_DOCUMENT_BYTES)),
                line if end == line.text.len() => return Ok(cells),
                _ => start = end + 1,
            }
        }
    }

    /// Follows the cell whose text starts at the byte `start` of the first line ahead.
    fn quoted(&mut self, mut start: usize) -> Quoted {
        let (mut cell, mut line, delimiter) = (String::new(), 0, self.delimiter);
        while let Some(Line { text, .. }) = self.peek(line).filter(|_| cell.len() <= MAX_DOCUMENT_BYTES) {
            let Some((before, after)) = text[start..].split_once('"') else {
                let has_tab = text[start..].contains('\t');
                cell.extend([&text[start..], "\n"]);
                (line, start) = (line + 1, 0);
                // Rows that were never quoted would be swallowed up to the next stray mark.
                if delimiter == Some('\t') && has_tab {
                    break;
                }
                continue;
            };
            cell.push_str(before);
            let beyond = after.trim_start_matches(' ');
            if after.starts_with('"') {
                cell.push('"');
                start = text.len() - after.len() + 1;
            } else if beyond.is_empty() || beyond.chars().next() == delimiter {
                return Quoted::Closed { cell, line, end: text.len() - beyond.len() };
            } else if line == 0 {
                return Quoted::Literal;
            } else {
                break;
            }
        }
        Quoted::Unclosed
    }
}

impl<I: Iterator<Item = Line>> Iterator for Rows<I> {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        let row = (self.peek(0)?.number, self.cells());
        self.skip_lines(1);
        Some(row)
    }
}

/// The cells of one line, without the space around them.
pub(super) fn cells_of(line: &Line, delimiter: Option<char>) -> Vec<String> {
    let row = Rows::new(std::iter::once(line.clone()), delimiter).next();
    row.and_then(|(_, cells)| cells.ok()).unwrap_or_default().iter().map(|cell| cell.trim().to_owned()).collect()
}
