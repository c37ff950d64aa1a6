//! The size and shape of each batch.
//!
//! Sentences lie end to end in the dense layers, which do nearly all the arithmetic, so a batch is simply filled up
//! to its budget of subwords. Each dimension is then rounded up to one of a few values, so that kernels, tuning
//! results and pooled buffers are used again.

use starling_tagger::{Architecture, Config, Encoded};

use crate::Extent;

/// No launch then needs more than the 65,535 cubes along one axis that every adapter allows.
const MOST_SUBWORDS: usize = 1 << 16;
/// Steps between one power of two and the next. Sixteen add at most 1/17 of padding.
const FINE: usize = 16;
const COARSE: usize = 4;

/// The step between allowed sizes around `size`: at least 4, so that kernels can load whole vectors.
fn step(size: usize, steps: usize) -> usize {
    (size.next_power_of_two() / 2 / steps).max(4)
}

fn round_up(size: usize, steps: usize) -> usize {
    size.next_multiple_of(step(size, steps))
}

/// What bounds a batch.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limits {
    /// Subwords in a batch.
    budget: usize,
    /// Numbers in one buffer of the device.
    buffer: usize,
    /// The widest row that the network makes for a subword or a word.
    widest: usize,
    /// Attention heads.
    heads: usize,
}

impl Limits {
    pub(super) fn new(config: &Config, budget: usize, buffer_bytes: u64) -> Self {
        let (inner, heads) = match &config.architecture {
            Architecture::Encoder(encoder) => (encoder.intermediate.max(3 * encoder.hidden), encoder.heads),
            other => (other.width(), 1),
        };
        let labels = config.categories.len() + config.pos.len() + config.lemma_rules.len() + config.entities.len();
        let buffer = usize::try_from(buffer_bytes).unwrap_or(usize::MAX) / size_of::<f32>();
        Self { budget: 0, buffer, widest: inner.max(labels + 2 * config.architecture.attachment()), heads }
            .with_budget(budget)
    }

    fn with_budget(self, budget: usize) -> Self {
        let budget = budget.min(MOST_SUBWORDS);
        Self { budget: budget - budget % step(budget, FINE), ..self }
    }

    /// The limits after a batch of this extent has failed.
    pub(super) fn below(self, failed: Extent) -> Self {
        self.with_budget(failed.subwords.min(self.budget) / 2)
    }

    /// The next batch: how many of `sentences`, which are sorted by length, and their padded extent.
    /// It takes at least one, however long.
    pub(super) fn next_batch(self, sentences: &[&Encoded]) -> (usize, Extent) {
        let mut exact = Extent::default();
        for sentence in sentences {
            let larger = Extent {
                subwords: exact.subwords + sentence.subwords.len(),
                words: exact.words + sentence.words.len(),
                sentences: exact.sentences + 1,
                longest_subwords: exact.longest_subwords.max(sentence.subwords.len()),
                longest_words: exact.longest_words.max(sentence.words.len()),
            };
            if exact.sentences > 0 && !self.allow(padded(larger)) {
                break;
            }
            exact = larger;
        }
        (exact.sentences, padded(exact))
    }

    fn allow(self, extent: Extent) -> bool {
        let attention_rows = extent.sentences * extent.longest_subwords;
        let attention_scores = attention_rows * extent.longest_subwords * self.heads;
        extent.subwords <= self.budget
            // One long sentence must not make attention pad many short ones.
            && attention_rows <= 2 * self.budget
            && attention_scores.max(attention_rows.max(extent.subwords) * self.widest) <= self.buffer
    }
}

fn padded(exact: Extent) -> Extent {
    Extent {
        subwords: round_up(exact.subwords, FINE),
        words: round_up(exact.words, FINE),
        sentences: if exact.sentences < 4 { exact.sentences } else { round_up(exact.sentences, COARSE) },
        longest_subwords: round_up(exact.longest_subwords, COARSE),
        longest_words: round_up(exact.longest_words, COARSE),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{config, sentences};
    use crate::gpu::Counters;

    fn plan(limits: Limits, all: &[Encoded], mut visit: impl FnMut(&[&Encoded], Extent)) {
        let mut sorted: Vec<_> = all.iter().collect();
        sorted.sort_by_key(|sentence| sentence.subwords.len());
        let mut rest = &sorted[..];
        while !rest.is_empty() {
            let (count, extent) = limits.next_batch(rest);
            visit(&rest[..count], extent);
            rest = &rest[count..];
        }
    }

    #[test]
    fn batches_keep_to_the_budget_with_little_padding() {
        let all = sentences(3000, 60);
        for budget in [256, 1000, 8192, usize::MAX] {
            let mut counters = Counters::default();
            plan(Limits::new(&config(), budget, u64::MAX), &all, |batch, extent| {
                let subwords: usize = batch.iter().map(|sentence| sentence.subwords.len()).sum();
                assert!(subwords <= extent.subwords && extent.subwords <= budget.min(MOST_SUBWORDS));
                assert!(batch.len() <= extent.sentences);
                assert!(batch.iter().all(|sentence| sentence.words.len() <= extent.longest_words));
                counters.add_batch(batch, extent);
            });
            assert_eq!(counters.words, all.iter().map(|sentence| sentence.words.len()).sum::<usize>());
            assert!(counters.padding() < 0.06, "{counters}");
        }
    }

    #[test]
    fn a_long_run_repeats_its_shapes() {
        let mut counters = Counters::default();
        plan(Limits::new(&config(), 2048, u64::MAX), &sentences(30_000, 40), |batch, extent| {
            counters.add_batch(batch, extent)
        });
        assert!(counters.shapes() * 4 < counters.batches, "{counters}");
    }

    #[test]
    fn no_buffer_outgrows_the_adapter() {
        let limits = Limits::new(&config(), 8192, 1 << 18);
        plan(limits, &sentences(500, 60), |_, extent| {
            assert!(4 * extent.subwords * limits.widest <= 1 << 18);
            assert!(4 * extent.sentences * limits.heads * extent.longest_subwords.pow(2) <= 1 << 18);
        });
    }
}
