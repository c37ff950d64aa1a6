//! One kernel from category logits to a lattice: log-softmax, top-k, β pruning and the outside sums.
//!
//! A cube takes a sentence, and each of its units a word. A tag is packed as its cost above its category, so that
//! comparing two as integers puts the likelier first and breaks ties by category.

use cubecl::prelude::*;

use super::rows::{cost, logit, normaliser};

const CATEGORY_BITS: u32 = 13;
/// The most categories that fit beside a cost in 32 bits.
pub const MAX_CATEGORIES: usize = 1 << CATEGORY_BITS;

/// Units in a cube. Most sentences have fewer words; longer ones take several launches.
const UNITS: usize = 64;
/// A word's record starts with its running sum and its number of tags.
const HEADER: usize = 2;

/// Which tags each word keeps.
#[derive(Clone, Copy, Debug)]
pub struct Pruning {
    /// At most this many; at least 1.
    pub top_k: usize,
    /// None that costs more than this above the best: −ln β in fixed point.
    pub margin: u32,
}

impl Pruning {
    /// The `u32`s in each word's record.
    pub fn record_length(self) -> usize {
        HEADER + self.top_k
    }
}

/// What [`prune`] wrote for one word.
#[derive(Clone, Copy, Debug)]
pub struct WordRecord<'a>(pub &'a [u32]);

impl WordRecord<'_> {
    /// The summed costs of the best tags, from the start of the sentence up to and including this word.
    pub fn best_so_far(self) -> u32 {
        self.0[0]
    }

    /// The kept categories with their costs, best first.
    pub fn tags(self) -> impl Iterator<Item = (usize, u32)> {
        let tags = self.0[HEADER..].iter().take(self.0[1] as usize);
        tags.map(|&tag| (tag as usize % MAX_CATEGORIES, tag >> CATEGORY_BITS))
    }
}

/// Puts `tag` into the max-heap of `length` tags at `records[first..]`, moving down from the vacant place `from`.
#[cube]
fn sift_down(records: &mut [u32], first: usize, length: usize, from: usize, tag: u32) {
    let mut place = from;
    while 2 * place + 1 < length {
        let mut child = 2 * place + 1;
        if child + 1 < length {
            child += usize::cast_from(records[first + child + 1] > records[first + child]);
        }
        let worse = records[first + child];
        if worse < tag {
            break;
        }
        records[first + place] = worse;
        place = child;
    }
    records[first + place] = tag;
}

/// Adds `tag` to the max-heap of `length` tags at `records[first..]`.
#[cube]
fn sift_up(records: &mut [u32], first: usize, length: usize, tag: u32) {
    let mut place = length;
    while place > 0 {
        let parent = (place - 1) / 2;
        let above = records[first + parent];
        if above > tag {
            break;
        }
        records[first + place] = above;
        place = parent;
    }
    records[first + place] = tag;
}

/// Writes a word's tags and their number, and returns the cost of the best.
#[cube]
fn prune_word(logits: &Tensor<f32>, records: &mut [u32], word: usize, top_k: usize, margin: u32) -> u32 {
    let normaliser = normaliser(logits, word);
    let best = cost(normaliser.max, &normaliser);
    let first = word * (top_k + HEADER) + HEADER;
    // The tags kept so far are a heap with the worst on top.
    let mut kept = 0usize;
    for category in 0..logits.shape(1) {
        let cost = cost(logit(logits, word, category), &normaliser);
        if cost <= best + margin {
            let tag = (cost << CATEGORY_BITS) | category as u32;
            if kept < top_k {
                sift_up(records, first, kept, tag);
                kept += 1;
            } else if tag < records[first] {
                sift_down(records, first, kept, 0usize, tag);
            }
        }
    }
    for sorted in 1..kept {
        let length = kept - sorted;
        let last = records[first + length];
        records[first + length] = records[first];
        sift_down(records, first, length, 0usize, last);
    }
    records[first - 1] = kept as u32;
    best
}

#[cube(launch)]
fn prune_kernel(logits: &Tensor<f32>, starts: &[i32], records: &mut [u32], skipped: usize, top_k: usize, margin: u32) {
    let unit = UNIT_POS as usize;
    let start = starts[CUBE_POS] as usize + skipped;
    let word = start + unit;
    let is_word = word < starts[CUBE_POS + 1] as usize;
    let mut bests = Shared::<[u32]>::new_slice(UNITS);
    if is_word {
        bests[unit] = prune_word(logits, records, word, top_k, margin);
    }
    sync_cube();
    if is_word {
        let mut sum = 0u32;
        if skipped > 0 {
            sum = records[(start - 1) * (top_k + HEADER)];
        }
        for other in 0..unit + 1 {
            sum += bests[other];
        }
        records[word * (top_k + HEADER)] = sum;
    }
}

/// Queues the pruning of `logits`, which has a row for each word and at most [`MAX_CATEGORIES`] columns.
///
/// Sentence `s` of `sentences` owns the rows `starts[s]..starts[s + 1]` (`i32`s), and none has more than `longest`.
/// `records` gets a [`WordRecord`] for each row that a sentence owns.
pub fn prune(
    client: &Client,
    logits: TensorBinding,
    starts: TensorBinding,
    sentences: usize,
    longest: usize,
    pruning: Pruning,
    records: TensorBinding,
) {
    // A loop inside the kernel would do, but Mesa's software adapter silently ends one after 65,535 turns in all.
    for skipped in (0..longest).step_by(UNITS) {
        let (cubes, units) = (CubeCount::new_1d(sentences as u32), CubeDim::new_1d(UNITS as u32));
        let (logits, starts, records) =
            (logits.clone().into_tensor_arg(), starts.clone().into_buffer_arg(), records.clone().into_buffer_arg());
        prune_kernel::launch(client, cubes, units, logits, starts, records, skipped, pruning.top_k, pruning.margin);
    }
}
