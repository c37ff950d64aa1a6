//! How sources are read.

use starling_text::{Edition, Encoding};

use crate::fields::DEFAULT_TEXT_FIELD;
use crate::{Kind, Language, Shard};

/// How sources are read. Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// What they hold; by default, what each one's extension or content says.
    pub kind: Option<Kind>,
    /// Their encoding; by default it is detected.
    pub encoding: Option<Encoding>,
    /// The field or column that holds a record's text; `a.b` looks inside `a`. In a table, the default `text` also
    /// finds the column by its other usual names.
    pub text_field: String,
    /// The field that identifies a record; by default `id`, or else the record's line.
    pub id_field: Option<String>,
    /// The fields of each document to copy into [`Sentence::source`](crate::Sentence::source).
    pub keep_fields: Vec<String>,
    /// The part of the input to read.
    pub shard: Shard,
    /// The language that the text should be in, if that is to be checked. Much text in others gets a notice.
    pub language: Option<Language>,
    /// Whether text that is not in `language` is left out instead.
    pub skip_other_languages: bool,
    /// Whether a sentence of running text that starts a line also starts a document, whose id is the line's number.
    pub line_documents: bool,
    /// The rules to read by: the latest, unless an older run is being resumed. Those of [`Edition::First`] know no kind
    /// of file that came after WET, tell no other by content, and take only strict JSON.
    pub edition: Edition,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            kind: None,
            encoding: None,
            text_field: DEFAULT_TEXT_FIELD.to_owned(),
            id_field: None,
            keep_fields: Vec::new(),
            shard: Shard::WHOLE,
            language: None,
            skip_other_languages: false,
            line_documents: false,
            edition: Edition::default(),
        }
    }
}
