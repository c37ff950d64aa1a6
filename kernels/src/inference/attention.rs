//! Self-attention and the attachment head, in `f32`.
//!
//! The lanes of a vector are 16 queries. A softmax over the keys then needs no mask and no sum across lanes.

use std::ops::Range;

use super::math::exp;
use super::simd::{LANES, Line, Simd};
use super::{Kernels, Matrix};

/// Working memory for [`Kernels::attend`] and [`Kernels::attach`].
#[derive(Clone, Debug, Default)]
pub struct AttentionScratch {
    /// A block of queries, a line for each dimension.
    queries: Vec<Line>,
    /// Their scores, a line for each key.
    scores: Vec<Line>,
}

impl Kernels {
    /// Multi-head attention within each of `sentences`, which are ranges of rows that cover the input.
    /// The queries must already be divided by the root of a head's width.
    ///
    /// # Panics
    /// If the three inputs differ in shape, or `heads` does not divide their width.
    pub fn attend(
        self,
        [queries, keys, values]: [&Matrix; 3],
        heads: usize,
        sentences: &[Range<usize>],
        scratch: &mut AttentionScratch,
        output: &mut Matrix,
    ) {
        let shape = (queries.rows(), queries.columns());
        assert!([keys, values].iter().all(|m| (m.rows(), m.columns()) == shape) && shape.1.is_multiple_of(heads));
        output.reshape(shape.0, shape.1);
        dispatch!(self, attend([queries, keys, values], heads, sentences, scratch, output));
    }

    /// For each word `i` of the rows `sentence`, appends to `output` the log-softmax over the words `j < i` of
    /// `queries[i] · keys[j] + bias[i - j - 1]`.
    ///
    /// # Panics
    /// If the widths differ, or `bias` is too short for the sentence.
    pub fn attach(
        self,
        [queries, keys]: [&Matrix; 2],
        bias: &[f32],
        sentence: Range<usize>,
        scratch: &mut AttentionScratch,
        output: &mut Vec<f32>,
    ) {
        assert_eq!(queries.columns(), keys.columns());
        // By distance plus `LANES - 1`, so that a block of queries reads its biases and its mask in one load.
        let mut by_distance = vec![f32::MIN; sentence.len() + 2 * LANES];
        let distances = sentence.len().saturating_sub(1);
        by_distance[LANES..][..distances].copy_from_slice(&bias[..distances]);
        dispatch!(self, attach([queries, keys], &by_distance, sentence, scratch, output));
    }
}

#[inline(always)]
fn blocks(rows: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let end = rows.end;
    rows.step_by(LANES).map(move |start| start..end.min(start + LANES))
}

#[inline(always)]
fn attend<S: Simd>(
    s: S,
    [queries, keys, values]: [&Matrix; 3],
    heads: usize,
    sentences: &[Range<usize>],
    scratch: &mut AttentionScratch,
    output: &mut Matrix,
) {
    let width = queries.columns() / heads;
    for sentence in sentences {
        scratch.scores.resize(sentence.len(), Line::default());
        for block in blocks(sentence.clone()) {
            transpose(s, queries, block.clone(), &mut scratch.queries);
            for head in (0..heads).map(|head| head * width..(head + 1) * width) {
                score(s, &scratch.queries[head.clone()], keys, sentence.start, head.start, &mut scratch.scores);
                let highest = highest(s, &scratch.scores);
                let mut total = s.splat(0.0);
                for line in &mut scratch.scores {
                    let weight = exp(s, s.sub(s.read(line), highest));
                    total = s.add(total, weight);
                    *line = s.line(weight);
                }
                let shares = s.array(s.div(s.splat(1.0), total));
                let mix = Mix { weights: &scratch.scores, shares, values, first_key: sentence.start };
                mix.write(s, block.clone(), head, output);
            }
        }
    }
}

#[inline(always)]
fn attach<S: Simd>(
    s: S,
    [queries, keys]: [&Matrix; 2],
    by_distance: &[f32],
    sentence: Range<usize>,
    scratch: &mut AttentionScratch,
    output: &mut Vec<f32>,
) {
    // The first word attaches to nothing.
    for block in blocks(sentence.start + 1..sentence.end) {
        let first_word = block.start - sentence.start;
        scratch.scores.resize(first_word + block.len() - 1, Line::default());
        transpose(s, queries, block.clone(), &mut scratch.queries);
        score(s, &scratch.queries[..queries.columns()], keys, sentence.start, 0, &mut scratch.scores);
        for (key, line) in scratch.scores.iter_mut().enumerate() {
            *line = s.line(s.add(s.read(line), s.load(vector(by_distance, first_word + LANES - 1 - key))));
        }
        let highest = highest(s, &scratch.scores);
        let mut total = s.splat(0.0);
        for line in &scratch.scores {
            total = s.add(total, exp(s, s.sub(s.read(line), highest)));
        }
        let (highest, total) = (s.array(highest), s.array(total));
        for lane in 0..block.len() {
            let normaliser = highest[lane] + total[lane].ln();
            output.extend(scratch.scores[..first_word + lane].iter().map(|line| line.0[lane] - normaliser));
        }
    }
}

#[inline(always)]
fn vector(values: &[f32], start: usize) -> &[f32; LANES] {
    values[start..].first_chunk().expect("a whole vector lies within the row")
}

#[inline(always)]
fn highest<S: Simd>(s: S, lines: &[Line]) -> S::Floats {
    let mut highest = s.splat(f32::MIN);
    for line in lines {
        highest = s.max(highest, s.read(line));
    }
    highest
}

/// Lays up to 16 rows along the lanes. Spare lanes repeat the last row.
#[inline(always)]
fn transpose<S: Simd>(s: S, matrix: &Matrix, rows: Range<usize>, columns: &mut Vec<Line>) {
    columns.resize(matrix.stride() * LANES, Line::default());
    let rows: [&[Line]; LANES] = std::array::from_fn(|lane| matrix.lines((rows.start + lane).min(rows.end - 1)));
    for (line, columns) in columns.as_chunks_mut().0.iter_mut().enumerate() {
        s.transpose(std::array::from_fn(|lane| &rows[lane][line].0), columns);
    }
}

/// Fills `scores` with the products of the queries and the keys from row `first_key` and column `start`.
#[inline(always)]
fn score<S: Simd>(s: S, queries: &[Line], keys: &Matrix, first_key: usize, start: usize, scores: &mut [Line]) {
    let mut key = 0;
    while key < scores.len() {
        let rest = &mut scores[key..];
        key += if const { S::PANELS > 1 } && rest.len() > 4 {
            score_keys::<S, 8>(s, queries, keys, first_key + key, start, rest)
        } else {
            score_keys::<S, 4>(s, queries, keys, first_key + key, start, rest)
        };
    }
}

/// Scores up to `N` keys, and returns `N`.
#[inline(always)]
fn score_keys<S: Simd, const N: usize>(
    s: S,
    queries: &[Line],
    keys: &Matrix,
    first_key: usize,
    start: usize,
    scores: &mut [Line],
) -> usize {
    let mut rows = [std::ptr::null::<f32>(); N];
    for (key, row) in rows.iter_mut().enumerate() {
        *row = keys.row(first_key + key.min(scores.len() - 1))[start..][..queries.len()].as_ptr();
    }
    let mut sums = [s.splat(0.0); N];
    for (dimension, line) in queries.iter().enumerate() {
        let queries = s.read(line);
        for key in 0..N {
            // SAFETY: each row was sliced above to as many elements as there are dimensions.
            sums[key] = s.mul_add(queries, s.splat(unsafe { *rows[key].add(dimension) }), sums[key]);
        }
    }
    for (key, sum) in sums.into_iter().enumerate() {
        if let Some(line) = scores.get_mut(key) {
            *line = s.line(sum);
        }
    }
    N
}

/// The weighted sums of a sentence's values for one block of queries.
struct Mix<'a> {
    /// A line for each key.
    weights: &'a [Line],
    /// What makes each query's weights sum to 1.
    shares: [f32; LANES],
    values: &'a Matrix,
    first_key: usize,
}

impl Mix<'_> {
    #[inline(always)]
    fn write<S: Simd>(&self, s: S, block: Range<usize>, head: Range<usize>, output: &mut Matrix) {
        let mut column = head.start;
        while head.end - column >= LANES {
            column += if const { S::PANELS > 1 } && head.end - column >= 2 * LANES {
                self.vectors::<S, 2>(s, block.clone(), column, output)
            } else {
                self.vectors::<S, 1>(s, block.clone(), column, output)
            };
        }
        for column in column..head.end {
            let mut sums = s.splat(0.0);
            for (key, weights) in self.weights.iter().enumerate() {
                sums = s.mul_add(s.read(weights), s.splat(self.values.row(self.first_key + key)[column]), sums);
            }
            for (row, value) in block.clone().zip(s.array(s.mul(sums, s.load(&self.shares)))) {
                output.row_mut(row)[column] = value;
            }
        }
    }

    /// Writes `N` vectors of each row from `column` on, and returns how many columns that is.
    #[inline(always)]
    fn vectors<S: Simd, const N: usize>(&self, s: S, block: Range<usize>, column: usize, output: &mut Matrix) -> usize {
        const QUERIES: usize = 4;
        let (values, stride) = self.values.rows_from(self.first_key, self.weights.len());
        assert!(column + N * LANES <= stride);
        for group in 0..block.len().div_ceil(QUERIES).min(LANES / QUERIES) {
            let mut sums = [[s.splat(0.0); N]; QUERIES];
            for (key, weights) in self.weights.iter().enumerate() {
                // SAFETY: `values` has a row of `stride` floats for each key, and the columns lie within one.
                let vectors: &[[f32; LANES]; N] = unsafe { &*values.as_ptr().add(key * stride + column).cast() };
                for (query, sums) in sums.iter_mut().enumerate() {
                    let weight = s.splat(weights.0[group * QUERIES + query]);
                    for i in 0..N {
                        sums[i] = s.mul_add(weight, s.load(&vectors[i]), sums[i]);
                    }
                }
            }
            for (query, sums) in sums.into_iter().enumerate() {
                let lane = group * QUERIES + query;
                if lane < block.len() {
                    let vectors = output.row_mut(block.start + lane)[column..][..N * LANES].as_chunks_mut().0;
                    for i in 0..N {
                        vectors[i] = s.array(s.mul(sums[i], s.splat(self.shares[lane])));
                    }
                }
            }
        }
        N * LANES
    }
}
