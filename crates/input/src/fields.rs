//! Finding the text, the id and the kept fields among those of a record.

use serde_json::{Map, Value};
use starling_formats::SourceFields;

use crate::reader::Reader;
use crate::{Document, Options};

pub(crate) const DEFAULT_TEXT_FIELD: &str = "text";
const DEFAULT_ID_FIELD: &str = "id";
/// What else tables call their text, without case, spaces or underscores.
const USUAL_NAMES: &str = "content contents body sentence sentences document article passage paragraph message comment \
                           review tweet abstract utterance transcript rawcontent rawtext fulltext plaintext maintext \
                           bodytext reviewtext commenttext tweettext sentencetext articletext texts";
/// The most names that a message lists.
const NAMES_LISTED: usize = 20;

impl Options {
    /// The names of the fields that are read besides the text.
    pub(crate) fn other_fields(&self) -> impl Iterator<Item = &str> {
        let id = self.id_field.as_deref().unwrap_or(DEFAULT_ID_FIELD);
        self.keep_fields.iter().map(String::as_str).chain([id])
    }

    /// Whether the record's member `name` is, or holds, a field that is read.
    pub(crate) fn needs(&self, name: &str, text_field: &str) -> bool {
        self.other_fields().chain([text_field]).any(|field| holds(name, field))
    }
}

fn holds(member: &str, field: &str) -> bool {
    field.strip_prefix(member).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// The column that is called `name`, in that case if there is a choice.
pub(crate) fn column_called(columns: &[String], name: &str) -> Option<usize> {
    let exactly = columns.iter().position(|column| column == name);
    exactly.or_else(|| columns.iter().position(|column| column.eq_ignore_ascii_case(name)))
}

/// The columns that may be the one that `text_field` asks for.
pub(crate) fn text_columns(columns: &[String], text_field: &str) -> Vec<usize> {
    let is_usual = |column: &str| {
        let plain = column.to_lowercase().replace([' ', '_', '-'], "");
        text_field == DEFAULT_TEXT_FIELD && USUAL_NAMES.split(' ').any(|name| name == plain)
    };
    match column_called(columns, text_field) {
        Some(column) => vec![column],
        None => (0..columns.len()).filter(|&column| is_usual(&columns[column])).collect(),
    }
}

fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let mut names = names.into_iter().map(|name| format!("{:?}", &name[..name.floor_char_boundary(60)]));
    let shown: Vec<_> = names.by_ref().take(NAMES_LISTED).collect();
    shown.join(", ") + if names.next().is_some() { " and more" } else { "" }
}

impl Reader {
    /// The field that holds the text of a table with these columns. It also checks that the id has a column.
    pub fn text_field_among(&self, columns: &[String]) -> Result<String, String> {
        let Options { text_field, id_field, .. } = self.options();
        let missing = |name: &str, flag| format!("no column {name:?} among {}; {flag} names another", listed(columns));
        if let Some(id) = id_field.as_ref().filter(|id| column_called(columns, id).is_none()) {
            return Err(missing(id, "--id-field"));
        }
        match text_columns(columns, text_field)[..] {
            [] => Err(missing(text_field, "--text-field")),
            [only] => {
                let name = &columns[only];
                if !name.eq_ignore_ascii_case(text_field) {
                    self.note_once(name, format_args!("the text is read from {name:?}; --text-field names another"));
                }
                Ok(name.clone())
            }
            _ => Err(format!("several of the columns {} could be the text; --text-field chooses", listed(columns))),
        }
    }

    /// The document in `record`, which need hold only the members that are [needed](Options::needs) of all its `names`.
    pub fn document<'a>(
        &self,
        position: usize,
        mut record: Map<String, Value>,
        text_field: &str,
        names: impl IntoIterator<Item = &'a String> + Clone,
    ) -> Result<Document, String> {
        let missing =
            |name: &str, flag| format!("no field {name:?} among {}; {flag} names another", listed(names.clone()));
        let id = match &self.options().id_field {
            Some(name) => Some(field(&mut record, name).ok_or_else(|| missing(name, "--id-field"))?.clone()),
            None => record.get(DEFAULT_ID_FIELD).cloned(),
        };
        let source = self.kept(|name| field(&mut record, name).cloned());
        match field(&mut record, text_field).ok_or_else(|| missing(text_field, "--text-field"))?.take() {
            Value::String(text) => Ok(Document { id, source, ..Document::new(position, text) }),
            _ => Err(format!("the field {text_field:?} is not a string")),
        }
    }

    /// The fields to keep, as `find` gives them. One that is missing is null.
    pub fn kept(&self, mut find: impl FnMut(&str) -> Option<Value>) -> Option<SourceFields> {
        let mut kept: Vec<(String, Value)> = Vec::new();
        for name in &self.options().keep_fields {
            let value = find(name).unwrap_or_else(|| {
                let topic = format!("kept {name}");
                self.note_once(&topic, format_args!("a document has no field {name:?}, so null is kept for it"));
                Value::Null
            });
            if kept.iter().all(|(earlier, _)| earlier != name) {
                kept.push((name.clone(), value));
            }
        }
        (!kept.is_empty()).then(|| kept.into())
    }
}

/// The field of this name, or else the one that the name's dots lead to.
fn field<'a>(record: &'a mut Map<String, Value>, name: &str) -> Option<&'a mut Value> {
    if record.contains_key(name) {
        return record.get_mut(name);
    }
    let (member, path) = name.split_once('.')?;
    path.split('.').try_fold(record.get_mut(member)?, |value, part| value.get_mut(part))
}
