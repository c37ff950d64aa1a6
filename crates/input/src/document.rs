//! A record's text, before it is split into sentences.

use serde_json::Value;
use starling_formats::SourceFields;
use starling_text::{Edition, Splitter};

use crate::reader::{Entries, MAX_DOCUMENT_BYTES, too_large};
use crate::{Language, Sentence};

/// A text with what its file says of it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Document {
    /// Its id, if its record has one. Write it through [`json::Exact`](crate::json::Exact).
    pub id: Option<Value>,
    /// The line on which it starts, or its place in a JSON array; from 1.
    pub position: usize,
    /// Its text.
    pub text: String,
    /// The fields that [`Options::keep_fields`](crate::Options::keep_fields) names.
    pub source: Option<SourceFields>,
    pub(crate) shape: Shape,
    /// Whether it is over the limit, so that `text` is only its start.
    pub(crate) is_cut: bool,
    /// The code of the language that its record gives.
    pub(crate) language: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Shape {
    /// Running text, which is one record among others.
    #[default]
    Record,
    /// The same, but each line is a block of its own, such as a menu item or a paragraph.
    Blocks,
    /// Running text, which is all that its file holds.
    File,
}

impl Document {
    pub(crate) fn new(position: usize, text: String) -> Self {
        Document { position, text, ..Document::default() }
    }

    /// Whether its record says that it is in `language`, if it says.
    pub(crate) fn is_declared(&self, language: Language) -> Option<bool> {
        self.language.as_ref().map(|code| code.parse() == Ok(language))
    }

    /// The same document, written so that splitting it as running text finds the same sentences at the same offsets.
    pub(crate) fn into_running_text(self) -> Self {
        match self.shape {
            Shape::Blocks => Document { text: self.text.replace('\n', "\u{2029}"), shape: Shape::Record, ..self },
            Shape::Record | Shape::File => self,
        }
    }

    /// Its sentences, each with the document's id and its own offset.
    pub(crate) fn into_sentences(self, edition: Edition) -> Entries {
        let found =
            if self.is_cut { vec![(0, too_large(&self.text, MAX_DOCUMENT_BYTES))] } else { self.split(edition) };
        let id = self.id.or_else(|| (self.shape != Shape::File).then(|| self.position.into()));
        Box::new(found.into_iter().enumerate().map(move |(index, (offset, mut sentence))| {
            (sentence.starts_document, sentence.source) = (index == 0, self.source.clone());
            Some(match &id {
                Some(id) => sentence.in_document(id.clone(), offset),
                None => sentence,
            })
        }))
    }

    fn split(&self, edition: Edition) -> Vec<(usize, Sentence)> {
        let (mut sentences, mut start) = (Vec::new(), 0);
        let blocks = if self.shape == Shape::Blocks { usize::MAX } else { 1 };
        for block in self.text.splitn(blocks, '\n') {
            let found = Splitter::with_edition(edition).split(block);
            sentences.extend(found.into_iter().map(|found| (start + found.offset, Sentence::found(0, found))));
            start += block.chars().count() + 1;
        }
        sentences
    }
}
