//! Relative frequencies with Good-Turing discounts and multilevel back-off (section 4.2).
//!
//! What the discounts free is shared among all outcomes by the next level. Giving it to the unseen ones alone, as Katz
//! does, goes wrong where there are only two: a context seen once would make the other outcome as likely.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Serialize};
use starling_induction::Feature;

use crate::loglinear::normalise;

/// Larger counts are trusted as they are.
const DISCOUNTED: usize = 5;
/// The least share that a context leaves to the next level, so that nothing is impossible.
const LEAST_RESERVE: f32 = 1e-3;

/// Counts of outcomes, which are numbers, at each level of context from the most specific on.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct BackOff {
    levels: Vec<Level>,
    /// If set, the counts are ignored, and this seeds a random probability for each outcome in each context.
    pub random: Option<u64>,
}

#[derive(Default, Serialize, Deserialize)]
struct Level {
    counts: FxHashMap<Feature, Vec<(u32, u32)>>,
    /// N_r, the number of events seen r times, at r − 1.
    frequencies: [u32; DISCOUNTED + 1],
}

impl Level {
    /// r* = (r + 1) N_{r+1} / N_r. Where too few events make that no discount, a half is taken off instead.
    fn discounted(&self, count: u32) -> f32 {
        let (r, place) = (count as f32, (count as usize).saturating_sub(1));
        let Some(&[these, next]) = self.frequencies.get(place..place + 2) else { return r };
        Some((r + 1.0) * next as f32 / these as f32)
            .filter(|&estimate| 0.0 < estimate && estimate < r)
            .unwrap_or(r - 0.5)
    }
}

impl BackOff {
    pub fn count(&mut self, contexts: &[Feature], outcome: u32) {
        self.levels.resize_with(self.levels.len().max(contexts.len()), Level::default);
        for (level, context) in self.levels.iter_mut().zip(contexts) {
            let seen = level.counts.entry(*context).or_default();
            let place = seen.binary_search_by_key(&outcome, |&(other, _)| other).unwrap_or_else(|place| {
                seen.insert(place, (outcome, 0));
                place
            });
            let before = seen[place].1 as usize;
            seen[place].1 += 1;
            before.checked_sub(1).and_then(|place| level.frequencies.get_mut(place)).into_iter().for_each(|n| *n -= 1);
            level.frequencies.get_mut(before).into_iter().for_each(|n| *n += 1);
        }
    }

    /// The outcomes seen in the most specific of these contexts that was seen at all, or in any of the first `levels`.
    pub fn outcomes(&self, contexts: &[Feature], levels: usize) -> Vec<u32> {
        let mut outcomes = Vec::new();
        for (depth, (level, context)) in self.levels.iter().zip(contexts).enumerate() {
            if depth < levels || outcomes.is_empty() {
                outcomes.extend(level.counts.get(context).into_iter().flatten().map(|&(outcome, _)| outcome));
            }
        }
        outcomes.sort_unstable();
        outcomes.dedup();
        outcomes
    }

    /// The log-probability of each of the `possible` outcomes. `base` has their probabilities below the last level.
    pub fn log_probabilities(&self, contexts: &[Feature], possible: &[u32], base: Vec<f32>) -> Vec<f32> {
        if let Some(seed) = self.random {
            let draw = |&outcome: &u32| {
                FxBuildHasher.hash_one(contexts[0].with_number(seed).with_number(outcome.into())) as u16
            };
            let mut scores: Vec<f32> = possible.iter().map(|outcome| f32::from(draw(outcome)).ln_1p()).collect();
            normalise(&mut scores);
            return scores;
        }
        let mut probabilities = base;
        for (level, context) in self.levels.iter().zip(contexts).rev() {
            let Some(seen) = level.counts.get(context) else { continue };
            let count =
                |outcome: &u32| seen.binary_search_by_key(outcome, |&(other, _)| other).ok().map(|place| seen[place].1);
            let counts: Vec<Option<u32>> = possible.iter().map(count).collect();
            let total: f32 = counts.iter().flatten().map(|&count| count as f32).sum();
            let kept: f32 = counts.iter().flatten().map(|&count| level.discounted(count)).sum();
            if kept > 0.0 {
                let reserve = (1.0 - kept / total).max(LEAST_RESERVE);
                for (probability, count) in probabilities.iter_mut().zip(counts) {
                    let own = count.map_or(0.0, |count| level.discounted(count) / kept);
                    *probability = (1.0 - reserve) * own + reserve * *probability;
                }
            }
        }
        probabilities.into_iter().map(|probability| probability.max(f32::MIN_POSITIVE).ln()).collect()
    }
}

pub(super) fn uniform(outcomes: usize) -> Vec<f32> {
    vec![1.0 / outcomes as f32; outcomes]
}

#[cfg(test)]
mod tests {
    use super::*;

    const CONTEXTS: [Feature; 2] = [Feature::named("specific"), Feature::named("general")];

    fn probabilities(model: &BackOff, contexts: &[Feature], outcomes: u32) -> Vec<f32> {
        model
            .log_probabilities(contexts, &(0..outcomes).collect::<Vec<_>>(), uniform(outcomes as usize))
            .into_iter()
            .map(f32::exp)
            .collect()
    }

    #[test]
    fn a_count_of_one_is_discounted_by_the_share_of_twos() {
        let mut model = BackOff::default();
        // N_1 = 6 and N_2 = 2, so 1* = 2 × 2 / 6.
        [0, 1, 2, 3, 4, 5, 6, 6, 7, 7].into_iter().for_each(|outcome| model.count(&CONTEXTS[..1], outcome));
        let found = probabilities(&model, &CONTEXTS[..1], 10);
        // The ones give up 6 × 1/3 and the twos 2 × 1/2, which the ten outcomes share.
        assert!((found[0] - (2.0 / 3.0 + 0.3) / 10.0).abs() < 1e-6, "{found:?}");
        assert!((found.iter().sum::<f32>() - 1.0).abs() < 1e-5);
        assert!(found[8] > 0.0 && found[8] == found[9]);
    }

    #[test]
    fn what_a_context_has_not_seen_is_ranked_by_the_next_level() {
        let mut model = BackOff::default();
        (0..3).for_each(|_| model.count(&CONTEXTS, 0));
        (0..9).for_each(|_| model.count(&[Feature::named("other"), CONTEXTS[1]], 1));
        let found = probabilities(&model, &CONTEXTS, 3);
        assert!(found[0] > found[1] && found[1] > found[2], "{found:?}");
        let unseen = probabilities(&model, &[Feature::named("new"), CONTEXTS[1]], 3);
        assert!(unseen[1] > unseen[0], "{unseen:?}");
        assert_eq!(probabilities(&model, &[Feature::named("new"); 2], 2), [0.5, 0.5]);
    }
}
