//! The settings of alignment.

use serde::{Deserialize, Serialize};

/// How clusters are learned and aligned. Start from the default and set fields.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    /// The most types that LDA finds, if the table of names gives none.
    pub types: usize,
    /// Its rounds of Gibbs sampling.
    pub iterations: usize,
    /// A typed predicate that occurs less often is not clustered. The paper has 25.
    pub min_count: f32,
    /// The least cosine that joins two predicates of one language. The paper has 0.05.
    pub min_similarity: f32,
    /// The least cosine that aligns two clusters. The paper has 0.01.
    pub min_alignment: f32,
    /// Seeds LDA and Chinese Whispers.
    pub seed: u64,
}

impl Settings {
    /// The most types that can be asked for.
    pub const MAX_TYPES: usize = crate::Settings::MAX_TYPES;
}

impl Default for Settings {
    fn default() -> Self {
        Settings { types: 15, iterations: 200, min_count: 1.0, min_similarity: 0.02, min_alignment: 0.01, seed: 0 }
    }
}
