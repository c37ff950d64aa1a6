//! A dev set for training data that comes without one.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::held_out::{key, text_of};
use super::{Example, Source};

/// A tenth of the sentences are taken, or about this many if that is fewer.
const MOST_SENTENCES: usize = 600;

/// Moves some sentences out of `training`, and returns those that people labelled.
///
/// The choice goes by a sentence's letters and digits alone, so that its variants in case, punctuation and
/// tokenisation leave with it.
pub fn split_development(training: &mut Vec<Example>) -> Vec<Example> {
    let is_natural = |example: &Example| !matches!(example.source, Source::Generated | Source::ModelLabelled);
    let mut hashes: Vec<u64> = training.iter().filter(|example| is_natural(example)).map(hash).collect();
    hashes.sort_unstable();
    hashes.dedup();
    // The highest hashes, since every sentence without a letter has 0.
    let Some(&lowest) = hashes.get(hashes.len() - hashes.len().div_ceil(10).min(MOST_SENTENCES)) else {
        return Vec::new();
    };
    training.extract_if(.., |example| hash(example) >= lowest).filter(is_natural).collect()
}

fn hash(example: &Example) -> u64 {
    let mut hasher = FxHasher::default();
    key(&text_of(example)).chars().for_each(|letter| letter.hash(&mut hasher));
    hasher.finish().wrapping_mul(0x9E37_79B9_7F4A_7C15)
}
