//! Scores parses against gold labels and dependencies, as the C&C scorer does.
//!
//! ```
//! use starling_treebank::evaluation::{Evaluation, Labelled};
//! use starling_treebank::corpora::read_str;
//!
//! let sentence = |line| Ok::<_, Box<dyn std::error::Error>>(Labelled::from(read_str("line", line)?.remove(0)));
//! let mut evaluation = Evaluation::default();
//! evaluation.add(&sentence(r"Dogs|NNS|N bark|VBP|S[dcl]\NP")?, &sentence("Dogs|NNS|N bark|NN|N")?);
//! assert_eq!(evaluation.categories.percent(), Some(50.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod counts;
mod files;
mod report;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use starling_grammar::dependencies::{Dependency, scored_dependencies};
use starling_grammar::{Analysis, Category, Parse, Token};

use crate::corpora::{Example, Word};
pub use counts::{Accuracy, Overlap};
pub use files::{FileError, read_gold, score_file};

/// One side of the comparison of a sentence. What is absent on the gold side is not scored.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Labelled {
    /// The words with their labels; none if only dependencies are known.
    pub words: Vec<Word>,
    /// The dependencies that count.
    pub dependencies: Option<Vec<Dependency>>,
    /// Whether a derivation spans the sentence.
    pub is_complete: bool,
}

impl Labelled {
    /// A sentence that is known by its dependency rows alone. No row at all stands for a failed parse.
    pub fn from_dependencies(dependencies: Vec<Dependency>) -> Labelled {
        Labelled { words: Vec::new(), is_complete: !dependencies.is_empty(), dependencies: Some(dependencies) }
    }
}

impl From<&Parse> for Labelled {
    fn from(parse: &Parse) -> Labelled {
        Labelled {
            words: parse.tokens.iter().map(Word::from).collect(),
            dependencies: Some(scored_dependencies(parse)),
            is_complete: matches!(parse.analysis, Analysis::Complete(_)),
        }
    }
}

impl From<Example> for Labelled {
    fn from(example: Example) -> Labelled {
        let dependencies = example.derivation.map(|derivation| {
            let tokens = Token::from_words(example.words.iter().map(|word| &word.text));
            scored_dependencies(&Parse::new(tokens, Analysis::Complete(derivation), 0.0))
        });
        Labelled { words: example.words, is_complete: dependencies.is_some(), dependencies }
    }
}

/// Labelled and unlabelled dependency scores over some sentences.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DependencyScores {
    /// The functor, its category, the slot and the argument must all match.
    pub labelled: Overlap,
    /// Only the functor and the argument must match.
    pub unlabelled: Overlap,
}

/// A gold category and the wrong one that was given in its place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Confusion {
    /// The right category.
    pub gold: Category,
    /// The one given.
    pub predicted: Category,
    /// How often.
    pub count: usize,
    /// The word that it happened to most.
    pub word: String,
}

/// Counts that are summed over a corpus.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Evaluation {
    /// The sentences with a complete derivation, out of all.
    pub coverage: Accuracy,
    /// Lexical categories, with `[nb]` and `[X]` ignored.
    pub categories: Accuracy,
    /// Parts of speech.
    pub pos: Accuracy,
    /// Lemmas.
    pub lemmas: Accuracy,
    /// Entities: runs of words with one tag, which must match in extent and type.
    pub entities: Overlap,
    /// Dependencies over all sentences. Fragments give what they have, and a failure gives none.
    pub dependencies: DependencyScores,
    /// Dependencies over the sentences with a complete derivation, as the C&C scorer reports them.
    pub covered_dependencies: DependencyScores,
    confused: BTreeMap<(Category, Category), BTreeMap<String, usize>>,
}

impl Evaluation {
    /// Adds one sentence. The two sides must number their words alike.
    pub fn add(&mut self, gold: &Labelled, predicted: &Labelled) {
        self.coverage.add(predicted.is_complete);
        // Rows alone say nothing about the words, while a failed parse gets them all wrong.
        if !predicted.words.is_empty() || !predicted.is_complete {
            self.add_words(&gold.words, &predicted.words);
        }
        if let Some(wanted) = &gold.dependencies {
            let given = predicted.dependencies.as_deref().unwrap_or_default();
            self.dependencies.add(wanted, given);
            if predicted.is_complete {
                self.covered_dependencies.add(wanted, given);
            }
        }
    }

    fn add_words(&mut self, gold: &[Word], predicted: &[Word]) {
        let unlabelled = Word::default();
        for (wanted, given) in gold.iter().zip(predicted.iter().chain(std::iter::repeat(&unlabelled))) {
            if let Some(right) = wanted.category.as_ref().map(Category::plain) {
                let chosen = given.category.as_ref().map(Category::plain);
                self.categories.add(chosen.as_ref() == Some(&right));
                if let Some(wrong) = chosen.filter(|chosen| *chosen != right) {
                    *self.confused.entry((right, wrong)).or_default().entry(wanted.text.clone()).or_default() += 1;
                }
            }
            // A parser without a tagger is not scored on what it does not attempt.
            if let (Some(right), Some(chosen)) = (&wanted.pos, &given.pos) {
                self.pos.add(right == chosen);
            }
            if let (Some(right), Some(chosen)) = (&wanted.lemma, &given.lemma) {
                self.lemmas.add(right == chosen);
            }
        }
        if [gold, predicted].iter().all(|words| words.iter().any(|word| word.entity.is_some())) {
            self.entities.add(entities(gold), entities(predicted));
        }
    }

    /// The category confusions, commonest first.
    pub fn confusions(&self) -> Vec<Confusion> {
        let confusion = |((gold, predicted), words): (&(Category, Category), &BTreeMap<String, usize>)| Confusion {
            gold: gold.clone(),
            predicted: predicted.clone(),
            count: words.values().sum(),
            word: words.iter().max_by_key(|(_, count)| **count).map(|(word, _)| word.clone()).unwrap_or_default(),
        };
        let mut confusions: Vec<Confusion> = self.confused.iter().map(confusion).collect();
        confusions.sort_by_key(|confusion| std::cmp::Reverse(confusion.count));
        confusions
    }
}

impl DependencyScores {
    fn add(&mut self, gold: &[Dependency], predicted: &[Dependency]) {
        let pair = |link: &Dependency| (link.head, link.argument);
        let row = |link: &Dependency| (pair(link), link.slot, link.category.as_str().replace("[X]", ""));
        self.labelled.add(gold.iter().map(row), predicted.iter().map(row));
        self.unlabelled.add(gold.iter().map(pair), predicted.iter().map(pair));
    }
}

/// Each entity's first word, length and type.
fn entities(words: &[Word]) -> Vec<(usize, usize, &str)> {
    let mut found: Vec<(usize, usize, &str)> = Vec::new();
    for (index, word) in words.iter().enumerate() {
        let Some((prefix, kind)) = word.entity.as_deref().and_then(|tag| tag.split_once('-')) else { continue };
        match found.last_mut() {
            Some((start, length, open)) if prefix != "B" && *open == kind && *start + *length == index => *length += 1,
            _ => found.push((index, 1, kind)),
        }
    }
    found
}
