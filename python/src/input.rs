//! Divides one of Python's strings into sentences.

use std::str::FromStr;

use pyo3::prelude::*;
use starling_ccg::Sentence;
use starling_ccg::text::{is_space, sentences};

/// What a text holds, as in `starling parse --input`.
#[derive(Clone, Copy)]
pub enum Input {
    Text,
    Lines,
    Tokens,
}

impl FromStr for Input {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "text" => Ok(Input::Text),
            "lines" => Ok(Input::Lines),
            "tokens" => Ok(Input::Tokens),
            _ => Err("expected text, lines or tokens"),
        }
    }
}

/// The name that a document's JSON records carry.
#[derive(FromPyObject)]
pub enum DocumentId {
    Name(String),
    Number(i64),
}

impl From<DocumentId> for serde_json::Value {
    fn from(id: DocumentId) -> Self {
        match id {
            DocumentId::Name(name) => name.into(),
            DocumentId::Number(number) => number.into(),
        }
    }
}

impl Input {
    /// Each sentence of `text`, after the number of characters that precede it.
    pub fn split(self, text: &str) -> Vec<(usize, Sentence)> {
        match self {
            Input::Text => {
                let numbered = sentences(text).into_iter().zip(1..);
                numbered.map(|(sentence, id)| (sentence.offset, Sentence::raw(id, sentence.text))).collect()
            }
            Input::Lines => by_line(text, |id, line| Sentence::raw(id, line)),
            Input::Tokens => by_line(text, |id, line| Sentence::tokenized(id, line)),
        }
    }
}

fn by_line(text: &str, sentence: impl Fn(usize, &str) -> Sentence) -> Vec<(usize, Sentence)> {
    let (mut found, mut offset, mut number, mut after_return) = (Vec::new(), 0, 0, false);
    for piece in text.split_inclusive(['\r', '\n']) {
        // The line feed of a CRLF ends no line of its own.
        number += usize::from(!(after_return && piece == "\n"));
        after_return = piece.ends_with('\r');
        if !piece.chars().all(is_space) {
            found.push((offset, sentence(number, piece.trim_end_matches(['\r', '\n']))));
        }
        offset += piece.chars().count();
    }
    found
}
