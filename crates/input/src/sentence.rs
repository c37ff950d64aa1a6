//! A sentence on its way into the pipeline.

use std::ops::Range;

use starling_formats::{Provenance, ScoredTag, SourceFields, lines};
use starling_grammar::Token;

use crate::Constraints;

/// One sentence to tag or parse, in any state of preparation.
#[derive(Clone, Debug)]
pub struct Sentence {
    /// The number that its records carry.
    pub id: usize,
    /// Its text.
    pub text: String,
    /// What is known of its parse.
    pub constraints: Constraints,
    /// Whether it is the first of a document.
    pub starts_document: bool,
    /// Its place in its document.
    pub provenance: Option<Provenance>,
    /// The fields that are kept from its document.
    pub source: Option<SourceFields>,
    /// Why it must not be parsed.
    pub fault: Option<String>,
    pub(crate) words: Words,
}

/// Splitting is put off, so that it happens on the worker threads.
#[derive(Clone, Debug)]
pub(crate) enum Words {
    Raw,
    /// Raw, but some words run on over these bytes, which were line breaks.
    Broken(Vec<Range<usize>>),
    AtSpaces,
    Given {
        tokens: Vec<Token>,
        tags: Option<Vec<Vec<ScoredTag>>>,
    },
}

impl Sentence {
    /// A sentence as people write it. Its records carry `id`.
    pub fn raw(id: usize, text: impl Into<String>) -> Self {
        Sentence {
            id,
            text: text.into(),
            constraints: Constraints::default(),
            starts_document: false,
            provenance: None,
            source: None,
            fault: None,
            words: Words::Raw,
        }
    }

    /// A sentence that was found in running text. Its records carry `id`.
    pub fn found(id: usize, found: starling_text::Sentence) -> Self {
        let words = if found.word_breaks.is_empty() { Words::Raw } else { Words::Broken(found.word_breaks) };
        Sentence { words, ..Self::raw(id, found.text) }
    }

    /// A sentence whose tokens are separated by spaces, and are kept as given.
    pub fn tokenized(id: usize, text: impl Into<String>) -> Self {
        Sentence { words: Words::AtSpaces, ..Self::raw(id, text) }
    }

    /// A sentence of these tokens. Their offsets are into `text` if they all occur there in order; otherwise the text
    /// is the tokens joined by spaces.
    pub fn from_words(id: usize, words: Vec<String>, text: Option<String>) -> Self {
        let joined = words.join(" ");
        let mut tokens = Token::from_words(words);
        let text = text.filter(|text| align(&mut tokens, text)).unwrap_or(joined);
        Sentence { words: Words::Given { tokens, tags: None }, ..Self::raw(id, text) }
    }

    /// Input that could not be read as a sentence. It keeps its place as a skipped record with this reason.
    pub fn skipped(id: usize, text: impl Into<String>, reason: impl Into<String>) -> Self {
        Sentence { fault: Some(reason.into()), ..Self::tokenized(id, text) }
    }

    /// A sentence from a tagged or supertagged line. The labels given overrule the model's.
    /// If every word has scored categories, parsing runs the search alone.
    pub fn annotated(id: usize, words: Vec<lines::Word>) -> Self {
        let names: Vec<&str> = words.iter().map(|word| word.word.as_str()).collect();
        let (text, mut tokens) = (names.join(" "), Token::from_words(names));
        let mut tags = Vec::with_capacity(words.len());
        for (token, word) in tokens.iter_mut().zip(words) {
            token.lemma = word.lemma.unwrap_or_default();
            token.pos = word.pos.unwrap_or_default();
            token.entity = word.entity.unwrap_or_default();
            tags.push(word.tags);
        }
        let tags = tags.iter().all(|tags| !tags.is_empty()).then_some(tags);
        Sentence { words: Words::Given { tokens, tags }, ..Self::raw(id, text) }
    }

    /// The same sentence, under these constraints.
    pub fn with_constraints(self, constraints: Constraints) -> Self {
        Sentence { constraints, ..self }
    }

    /// The same sentence, marked as the first of a document: no pronoun from here on refers to anything earlier.
    pub fn starting_document(self) -> Self {
        Sentence { starts_document: true, ..self }
    }

    /// The same sentence, known to start `offset` characters into the document with this id.
    pub fn in_document(self, document: serde_json::Value, offset: usize) -> Self {
        Sentence { provenance: Some(Provenance { document, offset }), ..self }
    }

    /// Roughly how many words it has, for sizing batches before it is split.
    pub fn weight(&self) -> usize {
        self.text.len() / 5 + 1
    }

    /// Whether the tokeniser is still to find its words.
    pub fn is_raw(&self) -> bool {
        matches!(self.words, Words::Raw | Words::Broken(_))
    }

    /// Its tokens, and their categories if the input gave them.
    pub fn take_words(&mut self) -> (Vec<Token>, Option<Vec<Vec<ScoredTag>>>) {
        let pieces = match std::mem::replace(&mut self.words, Words::Raw) {
            Words::Raw => starling_text::tokenize(&self.text),
            Words::Broken(breaks) => starling_text::tokenize_across(&self.text, &breaks),
            Words::AtSpaces => starling_text::split_at_spaces(&self.text),
            Words::Given { tokens, tags } => return (tokens, tags),
        };
        let token = |piece: starling_text::Token| Token {
            word: piece.word.to_owned(),
            start: piece.chars.start,
            end: piece.chars.end,
            ..Token::default()
        };
        (pieces.into_iter().map(token).collect(), None)
    }
}

/// Moves the tokens to their places in `text`, if only spaces lie between them there.
fn align(tokens: &mut [Token], text: &str) -> bool {
    let (mut rest, mut end) = (text, 0);
    let mut place = |token: &Token| {
        let visible = rest.trim_start_matches(starling_text::is_space);
        let start = end + rest[..rest.len() - visible.len()].chars().count();
        (rest, end) = (visible.strip_prefix(&token.word)?, start + token.word.chars().count());
        Some((start, end))
    };
    let Some(places) = tokens.iter().map(&mut place).collect::<Option<Vec<_>>>() else { return false };
    tokens.iter_mut().zip(places).for_each(|(token, place)| (token.start, token.end) = place);
    true
}
