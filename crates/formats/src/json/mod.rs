//! The three JSON formats: Starling's records, depccg's and lambeq's.

pub(crate) mod depccg;
mod fields;
pub(crate) mod lambeq;
pub mod lenient;
mod read;
mod value;
mod write;

pub use fields::Fields;
pub(crate) use read::Reader;
pub(crate) use write::{write_record, write_tagged};

/// Appends JSON piece by piece. Each `before` is literal JSON: the punctuation and the key ahead of the value.
trait Json {
    fn raw(&mut self, json: &str) -> &mut Self;
    fn string(&mut self, before: &str, text: &str) -> &mut Self;
    fn value(&mut self, before: &str, value: impl serde::Serialize) -> &mut Self;

    fn array<T>(
        &mut self,
        before: &str,
        items: impl IntoIterator<Item = T>,
        write: impl Fn(T, &mut Self),
    ) -> &mut Self {
        self.raw(before).raw("[");
        for (index, item) in items.into_iter().enumerate() {
            write(item, self.raw(if index > 0 { "," } else { "" }));
        }
        self.raw("]")
    }
}

impl Json for Vec<u8> {
    fn raw(&mut self, json: &str) -> &mut Self {
        self.extend_from_slice(json.as_bytes());
        self
    }

    fn string(&mut self, before: &str, text: &str) -> &mut Self {
        self.raw(before).raw("\"");
        let mut copied = 0;
        // The last three are legal in a string, but Python's `splitlines` would cut the record at them.
        let special = |c| matches!(c, '"' | '\\' | '\0'..='\x1f' | '\u{85}' | '\u{2028}' | '\u{2029}');
        for (at, c) in text.char_indices().filter(|&(_, c)| special(c)) {
            self.raw(&text[copied..at]);
            copied = at + c.len_utf8();
            match c {
                '"' | '\\' => self.extend([b'\\', c as u8]),
                _ => put!(self, "\\u{:04x}", c as u32),
            }
        }
        self.raw(&text[copied..]).raw("\"")
    }

    fn value(&mut self, before: &str, value: impl serde::Serialize) -> &mut Self {
        // Writing numbers and JSON values to memory cannot fail.
        let _ = serde_json::to_writer(self.raw(before), &value);
        self
    }
}
