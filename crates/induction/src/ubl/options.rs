//! The settings of learning, and its progress.

use std::fmt;
use std::num::NonZeroUsize;

use serde::{Deserialize, Serialize};

/// How the lexicon is stored and learned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum LexiconKind {
    /// Lexemes and templates (Kwiatkowski et al. 2011), with initial weights from their use in other examples.
    #[default]
    Factored,
    /// Whole entries, with the features, initial weights and learning rate of Kwiatkowski et al. 2010.
    Whole,
}

/// The settings of [`learn`](super::learn). Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The kind of lexicon.
    pub lexicon: LexiconKind,
    /// The number of passes over the examples; by default, one that suits the lexicon.
    pub epochs: Option<NonZeroUsize>,
    /// The most items for each span of the chart; by default, one that suits the lexicon.
    pub beam: Option<NonZeroUsize>,
    /// The seed of the order of examples.
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { lexicon: LexiconKind::default(), epochs: None, beam: None, seed: 1 }
    }
}

impl Options {
    /// The number of passes that will be made.
    pub(super) fn passes(&self) -> usize {
        self.epochs.map_or(if self.lexicon == LexiconKind::Whole { 20 } else { 4 }, usize::from)
    }

    pub(super) fn beam(&self) -> usize {
        self.beam.map_or(if self.lexicon == LexiconKind::Whole { 200 } else { 20 }, usize::from)
    }
}

/// A stage of learning, with its number from 1 and how many there are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// A run of lexical induction.
    Lexicon(usize, usize),
    /// A pass of gradient steps.
    Weights(usize, usize),
}

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stage::Lexicon(number, count) => write!(formatter, "lexicon {number} of {count}"),
            Stage::Weights(number, count) => write!(formatter, "pass {number} of {count}"),
        }
    }
}

/// News from the learner.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Report {
    /// A stage begins.
    Started {
        /// Which one.
        stage: Stage,
        /// How many steps it has.
        steps: usize,
    },
    /// This many more steps are done.
    Advanced(usize),
    /// A stage is over.
    Ended {
        /// Which one.
        stage: Stage,
        /// What it came to, for a person to read.
        summary: String,
    },
}
