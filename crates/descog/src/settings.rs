//! How a parser is learned.

use serde::{Deserialize, Serialize};

/// How compositions are scored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Scoring {
    /// Log-linear models over templates, categories, dependencies and word vectors.
    #[default]
    LogLinear,
    /// The paper's relative frequencies, with Good-Turing smoothing and back-off.
    Paper,
    /// The paper's baseline: its lexicon and search, with random probabilities.
    Random,
}

/// The settings of [`Parser::learn`](crate::Parser::learn). Start from the default and set fields.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Settings {
    /// The probability model.
    pub scoring: Scoring,
    /// Whether alignment uses the words that a corpus ties its nodes to, as the paper's DeSCoG+ does.
    pub anchors: bool,
    /// Whether the wrapping constraint applies. It never does to queries or to SBN.
    pub wrapping_constraint: bool,
    /// The passes of the log-linear models over the examples.
    pub epochs: usize,
    /// The seed of the order of the examples, and of the baseline.
    pub seed: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Settings { scoring: Scoring::default(), anchors: true, wrapping_constraint: true, epochs: 10, seed: 1 }
    }
}
