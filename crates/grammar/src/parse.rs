//! A sentence with its analysis.

use crate::{Category, Derivation};

/// A word with what the tagger says of it. An unknown lemma, part of speech or entity is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Token {
    /// The word as it stands in the text.
    pub word: String,
    /// The offset of its first character in the sentence, in Unicode characters.
    pub start: usize,
    /// The offset just past its last character.
    pub end: usize,
    /// Its dictionary form.
    pub lemma: String,
    /// Its Penn Treebank part of speech.
    pub pos: String,
    /// Its entity tag, such as `I-PER` or `O`.
    pub entity: String,
    /// Its category in the derivation, or else the tagger's best; `None` if it was never tagged.
    pub category: Option<Category>,
}

impl Token {
    /// Tokens with no annotation, at the offsets that the words have when joined by single spaces.
    pub fn from_words(words: impl IntoIterator<Item = impl Into<String>>) -> Vec<Token> {
        let mut next = 0;
        let token = |word: String| {
            let (start, end) = (next, next + word.chars().count());
            next = end + 1;
            Token { word, start, end, ..Token::default() }
        };
        words.into_iter().map(Into::into).map(token).collect()
    }
}

/// What became of a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Analysis {
    /// One derivation spans it.
    Complete(Derivation),
    /// None does. These pieces cover it, left to right.
    Fragments(Vec<Derivation>),
    /// It was not parsed, for this reason.
    Skipped(String),
}

impl Analysis {
    /// The derivations, left to right: one, several or none.
    pub fn derivations(&self) -> &[Derivation] {
        match self {
            Analysis::Complete(derivation) => std::slice::from_ref(derivation),
            Analysis::Fragments(pieces) => pieces,
            Analysis::Skipped(_) => &[],
        }
    }

    /// `complete`, `fragments` or `skipped`.
    pub fn status(&self) -> &'static str {
        match self {
            Analysis::Complete(_) => "complete",
            Analysis::Fragments(_) => "fragments",
            Analysis::Skipped(_) => "skipped",
        }
    }
}

/// One reading of a sentence.
#[derive(Clone, Debug, PartialEq)]
pub struct Parse {
    /// The words.
    pub tokens: Vec<Token>,
    /// The derivation, whose leaves index `tokens`.
    pub analysis: Analysis,
    /// Its natural log-probability; 0 where there is none.
    pub score: f32,
}

impl Parse {
    /// A reading whose tokens take their categories from the leaves of `analysis`.
    pub fn new(mut tokens: Vec<Token>, analysis: Analysis, score: f32) -> Parse {
        for (index, category) in analysis.derivations().iter().flat_map(Derivation::leaves) {
            if let Some(token) = tokens.get_mut(index) {
                token.category = Some(category.clone());
            }
        }
        Parse { tokens, analysis, score }
    }
}
