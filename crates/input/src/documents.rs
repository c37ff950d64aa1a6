//! JSON Lines: a document on each line.

use serde_json::Value;
use starling_text::{self as text, Line};

use crate::Sentence;
use crate::reader::{Entries, MAX_DOCUMENT_BYTES, Reader, too_large};
use crate::source::Bytes;

impl Reader {
    pub(crate) fn json_lines(self, bytes: Bytes) -> Entries {
        let records = self.records(bytes, MAX_DOCUMENT_BYTES).filter(|line| !line.text.trim().is_empty());
        Box::new(records.flat_map(move |line| -> Entries {
            if line.is_cut {
                let skipped = too_large(&line.text, MAX_DOCUMENT_BYTES).in_document(line.number.into(), 0);
                return Box::new(std::iter::once(Some(skipped)));
            }
            match self.document(&line) {
                Ok((id, text)) => document(id, text::sentences(&text)),
                Err(cause) => {
                    self.problem(line.number, cause);
                    Box::new(std::iter::empty())
                }
            }
        }))
    }

    /// The id and text of a record.
    fn document(&self, line: &Line) -> Result<(Value, String), String> {
        let mut record: Value = serde_json::from_str(&line.text).map_err(|error| {
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
            format!("not valid JSON: {cause} at column {}", error.column())
        })?;
        let Some(fields) = record.as_object() else { return Err("expected a JSON object".to_owned()) };
        let names: Vec<_> = fields.keys().take(12).map(|name| format!("{name:?}")).collect();
        let missing = |name, flag| format!("no field {name:?} among {}; {flag} names another", names.join(", "));
        let id = match &self.options.id_field {
            Some(name) => field(&mut record, name).ok_or_else(|| missing(name, "--id-field"))?.clone(),
            None => record.get("id").cloned().unwrap_or(line.number.into()),
        };
        let name = &self.options.text_field;
        match field(&mut record, name).ok_or_else(|| missing(name, "--text-field"))?.take() {
            Value::String(text) => Ok((id, text)),
            _ => Err(format!("the field {name:?} is not a string")),
        }
    }
}

/// The field of this name, or else the one that the name's dots lead to.
fn field<'a>(record: &'a mut Value, name: &str) -> Option<&'a mut Value> {
    if record.get(name).is_some() {
        record.get_mut(name)
    } else {
        name.split('.').try_fold(record, |value, part| value.get_mut(part))
    }
}

/// The sentences of one document, each with the document's id and its own offset.
pub(crate) fn document(id: Value, sentences: Vec<text::Sentence>) -> Entries {
    Box::new(sentences.into_iter().enumerate().map(move |(index, found)| {
        let offset = found.offset;
        let sentence = Sentence::found(0, found).in_document(id.clone(), offset);
        Some(if index == 0 { sentence.starting_document() } else { sentence })
    }))
}
