//! The guide: small networks over Starling's analysis, which tell the parser what is worth trying.
//!
//! It is to this parser what the supertagger is to Starling. For each sentence it makes a [`Lattice`]: the likely
//! lexemes and templates of each word, and the likely heads and roles. The chart is built from these alone, and
//! their probabilities are features of the log-linear model.

pub mod features;
mod lattice;
mod network;
mod segments;
mod tables;
mod tape;
mod training;

use std::ops::Range;

use serde::{Deserialize, Serialize};
use starling_induction::Feature;

use features::{Choice, Site, Sites};
pub use lattice::{Candidate, Lattice, PRICE, Pair};
use network::{SiteInput, Vocabulary, WordInput};
pub use tables::{Shape, Tables};
pub use tape::softmax;
pub use training::{Example, TrainingSet};

use crate::lexicon::{Lexeme, Lexicon, Role, Template};
use crate::lists::WordLists;
use crate::syntax::Sentence;

/// What the networks of one model share: the meanings of their inputs and outputs.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Inventory {
    width: usize,
    embedding: usize,
    /// The first takes no arguments.
    pub templates: Vec<Template>,
    pub roles: Vec<Role>,
    features: Vocabulary,
    wide_features: Vocabulary,
}

impl Inventory {
    pub fn shape(&self) -> Shape {
        Shape {
            width: self.width,
            embedding: self.embedding,
            features: self.features.len(),
            wide_features: self.wide_features.len(),
            templates: self.templates.len(),
            roles: self.roles.len(),
        }
    }

    fn word_input<'a>(&self, sentence: &Sentence<'a>, lexicon: &Lexicon, lexemes: &[Vec<Lexeme>]) -> WordInput<'a> {
        let mut input = WordInput::default();
        for (word, lexemes) in lexemes.iter().enumerate() {
            input.embeddings.push(sentence.embedding(word));
            input.features.push(&self.features, &features::word(sentence, word));
            for (span, [deep, wide]) in segments(sentence, word, lexicon, lexemes) {
                input.spans.push(span);
                input.deep.push(&self.features, &deep);
                input.wide.push(&self.wide_features, &wide);
            }
        }
        input
    }

    fn site_input(&self, sentence: &Sentence, sites: &[Site], lists: &WordLists) -> SiteInput {
        let (described, mut input) = (Sites::new(sentence, sites), SiteInput::default());
        let mut features: Vec<Feature> = Vec::new();
        for head in 0..sites.len() {
            input.words.push(described.head_word(head));
            input.features.push(&self.features, &described.site(head, lists));
            for dependent in 0..sites.len() {
                features.clear();
                if head != dependent {
                    described.pair(head, dependent, &mut features);
                }
                input.pairs.push(&self.features, &features);
            }
        }
        input
    }
}

/// The segments that start at a word, with their features: the word as an empty one, and then its lexemes.
fn segments(
    sentence: &Sentence,
    word: usize,
    lexicon: &Lexicon,
    lexemes: &[Lexeme],
) -> impl Iterator<Item = (Range<usize>, Choice)> {
    let empty = (word..word + 1, features::empty(sentence, word, lexicon.emptiness(sentence, word)));
    std::iter::once(empty).chain(lexemes.iter().map(|lexeme| (lexeme.span.clone(), features::lexeme(sentence, lexeme))))
}

/// A lexicon with networks that speak as one, by the mean of their scores.
#[derive(Clone, Copy)]
pub struct Guide<'a> {
    pub inventory: &'a Inventory,
    pub networks: &'a [Tables],
    pub lexicon: &'a Lexicon,
    pub lists: &'a WordLists,
}
