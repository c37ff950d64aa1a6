//! JSON documents: one on each line, or in an array of any size.

use std::collections::{BTreeMap, VecDeque};

use serde_json::value::RawValue;
use serde_json::{Map, Value};
use starling_text::{Edition, Line};

use crate::reader::{Documents, MAX_DOCUMENT_BYTES, MAX_LINE_BYTES, Reader};
use crate::{Bytes, Document, json};

impl Reader {
    pub fn json_lines(self, bytes: Bytes) -> Documents {
        let lines = self.records(self.lines(bytes, MAX_DOCUMENT_BYTES)).filter(|line| !line.text.trim().is_empty());
        Box::new(self.shard.deal(lines).filter_map(move |Line { number, text, is_cut, .. }| {
            if is_cut {
                return Some(Document { is_cut, ..Document::new(number, text) });
            }
            self.json_object(number, &text).map_err(|cause| self.problem(number, cause)).ok()
        }))
    }

    pub fn json(self, bytes: Bytes) -> Documents {
        let (mut lines, reader) = (self.readable_lines(self.lines(bytes, MAX_LINE_BYTES)), self.clone());
        let (mut splitter, mut last_line) = (Splitter::default(), 1);
        let items = std::iter::from_fn(move || {
            while splitter.ready.is_empty() {
                let Some(line) = lines.next() else {
                    splitter.end_item();
                    if std::mem::take(&mut splitter.in_array) && splitter.ready.is_empty() {
                        reader.problem(last_line, "the file ends before its array does");
                    }
                    break;
                };
                last_line = line.number;
                line.text.chars().chain(line.separator).for_each(|c| splitter.push(c, line.number));
            }
            splitter.ready.pop_front()
        });
        Box::new(self.shard.deal(items.zip(1..)).filter_map(move |(Item { line, text }, position)| {
            let document = if text.len() > MAX_DOCUMENT_BYTES {
                Ok(Document { is_cut: true, ..Document::new(position, text) })
            } else if text.starts_with('"') {
                let document = |text| Document { source: self.kept(|_| None), ..Document::new(position, text) };
                json::from_str(&text).map(document).map_err(|error| error.to_string())
            } else {
                self.json_object(position, &text)
            };
            document.map_err(|cause| self.problem(line, format_args!("in document {position}: {cause}"))).ok()
        }))
    }

    /// Only the members that are needed are decoded.
    fn json_object(&self, position: usize, text: &str) -> Result<Document, String> {
        let invalid = |error| json::Error::from(error).to_string();
        if self.options().edition == Edition::First {
            serde_json::from_str::<Value>(text).map_err(invalid)?;
        }
        let strict = json::repaired(text);
        if !strict.trim_start().starts_with('{') {
            serde_json::from_str::<&RawValue>(&strict).map_err(invalid)?;
            return Err("expected a JSON object".to_owned());
        }
        let members: BTreeMap<String, &RawValue> = serde_json::from_str(&strict).map_err(invalid)?;
        let (text_field, mut record) = (&self.options().text_field, Map::new());
        for (name, member) in members.iter().filter(|(name, _)| self.options().needs(name, text_field)) {
            record.insert(name.clone(), json::exact(member).map_err(|error| error.to_string())?);
        }
        self.document(position, record, text_field, members.keys())
    }
}

/// The text of one value, and the line on which it starts.
#[derive(Default)]
struct Item {
    line: usize,
    text: String,
}

/// Cuts out the items of an array, or values that follow one another, without reading them. So memory holds one item,
/// and a bad item costs no other.
#[derive(Default)]
struct Splitter {
    ready: VecDeque<Item>,
    open: Item,
    in_array: bool,
    depth: usize,
    in_string: bool,
    is_escaped: bool,
}

impl Splitter {
    fn push(&mut self, c: char, line: usize) {
        // A number or a bare word has no closing mark of its own.
        if self.depth == 0 && !self.in_string && matches!(c, ',' | ']' | '{' | '\n') {
            self.end_item();
        }
        if self.open.text.is_empty() {
            match c {
                '[' if !self.in_array => return self.in_array = true,
                ']' if self.in_array => return self.in_array = false,
                _ if c == ',' || c.is_whitespace() => return,
                _ => self.open.line = line,
            }
        }
        if self.open.text.len() <= MAX_DOCUMENT_BYTES {
            self.open.text.push(c);
        }
        let was_escaped = std::mem::take(&mut self.is_escaped);
        match (c, self.in_string) {
            // No string crosses a line, so a lost quotation mark does no harm beyond its own.
            ('\n', true) => self.in_string = false,
            (_, true) if was_escaped => return,
            ('\\', true) => return self.is_escaped = true,
            ('"', _) => self.in_string = !self.in_string,
            ('{' | '[', false) => self.depth += 1,
            ('}' | ']', false) => self.depth = self.depth.saturating_sub(1),
            _ => return,
        }
        if self.depth == 0 && !self.in_string {
            self.end_item();
        }
    }

    fn end_item(&mut self) {
        if !self.open.text.is_empty() {
            self.ready.push_back(std::mem::take(&mut self.open));
        }
    }
}
