//! A run of categorised words with its known constituents.

use starling_grammar::{Category, Span};

use crate::corpora::Word;
use crate::corpora::draft::Draft;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Phrase {
    pub words: Vec<(String, Category)>,
    pub constituents: Vec<Span>,
}

impl Phrase {
    pub fn word(text: impl Into<String>, category: Category) -> Phrase {
        Phrase { words: vec![(text.into(), category)], constituents: Vec::new() }
    }

    pub fn append(&mut self, other: &Phrase) {
        let offset = self.words.len();
        self.words.extend_from_slice(&other.words);
        let moved = |span: &Span| Span { start: span.start + offset, end: span.end + offset };
        self.constituents.extend(other.constituents.iter().map(moved));
    }

    /// Records that the words from `start` on form a constituent.
    pub fn bracket(&mut self, start: usize) {
        self.constituents.push(Span { start, end: self.words.len() });
    }

    /// The phrase with `gap` cut out. What held the gap is built by composition, so its brackets go too.
    pub fn without(&self, gap: Span) -> Phrase {
        let mut words = self.words.clone();
        words.drain(gap.start..gap.end);
        let width = gap.end - gap.start;
        let moved = |span: &Span| match span {
            _ if span.end <= gap.start => Some(*span),
            _ if span.start >= gap.end => Some(Span { start: span.start - width, end: span.end - width }),
            _ => None,
        };
        Phrase { words, constituents: self.constituents.iter().filter_map(moved).collect() }
    }

    pub fn into_draft(self) -> Draft {
        let word = |(text, category)| Word { text, category: Some(category), ..Word::default() };
        let words = self.words.into_iter().map(word).collect();
        let mut draft = Draft { words, constituents: self.constituents, ..Draft::default() };
        draft.trim_constituents();
        draft
    }
}
