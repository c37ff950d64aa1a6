//! The choices that learning leaves to the user.

use serde::{Deserialize, Serialize};

use crate::Error;

/// The settings of a [`Learner`](crate::Learner). Start from the default and set fields.
///
/// The defaults suit corpora of about a million words. [`Settings::paper`] is for a thousand times more.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    /// How many entity types LDA looks for, besides dates and numbers. A corpus of few entities gets fewer.
    pub types: usize,
    /// The sweeps of Gibbs sampling.
    pub iterations: usize,
    /// Typed predicates that are expected fewer times than this are not clustered.
    pub min_count: f32,
    /// Edges of a lower cosine similarity are pruned.
    pub min_similarity: f32,
    /// A typed predicate with less [affinity](crate::Member::affinity) is taken out of its cluster.
    pub min_affinity: f32,
    /// Clusters of different types become one if their predicates are at least this alike; above 1, none do.
    pub merge: f32,
    /// Whether to cluster by proper names, dates and numbers alone, and not by common nouns too.
    pub names_only: bool,
    /// Predicates that are too vague to cluster: each a word, or a predicate in full.
    pub stop: Vec<String>,
    /// The seed of sampling and clustering.
    pub seed: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            types: 15,
            iterations: 100,
            min_count: 1.0,
            min_similarity: 0.06,
            min_affinity: 0.2,
            merge: 0.6,
            names_only: false,
            stop: ["be", "comma", "of", "such", "have(agent,patient)", "say"].map(String::from).to_vec(),
            seed: 0,
        }
    }
}

impl Settings {
    /// The most types that can be asked for.
    pub const MAX_TYPES: usize = 250;

    /// The settings of Lewis and Steedman (2013), for four billion words.
    pub fn paper() -> Self {
        let (min_count, min_similarity) = (20.0, 0.001);
        Settings {
            iterations: 5000,
            min_count,
            min_similarity,
            min_affinity: 0.0,
            merge: 2.0,
            names_only: true,
            ..Self::default()
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if !(1..=Self::MAX_TYPES).contains(&self.types) {
            return Err(Error::Setting(format!("the number of types must be from 1 to {}", Self::MAX_TYPES)));
        }
        if ![self.min_count, self.min_similarity, self.min_affinity, self.merge]
            .iter()
            .all(|limit| limit.is_finite() && *limit >= 0.0)
        {
            return Err(Error::Setting("a cut-off must be a number, and not negative".to_owned()));
        }
        Ok(())
    }
}
