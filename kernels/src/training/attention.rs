//! Multi-head self-attention within sentences that are packed end to end.

use super::lanes::{LANES, dot, softmax};

/// Rows that one pass of the small product computes.
const ROWS: usize = 4;

/// A small scratch matrix, padded with zeros to whole vectors in both directions.
#[derive(Default)]
struct Block {
    values: Vec<f32>,
    rows: usize,
    columns: usize,
    stride: usize,
}

impl Block {
    #[inline(always)]
    fn reset(&mut self, rows: usize, columns: usize) {
        (self.rows, self.columns, self.stride) = (rows, columns, columns.next_multiple_of(LANES));
        self.values.clear();
        self.values.resize(rows.next_multiple_of(ROWS) * self.stride, 0.0);
    }

    #[inline(always)]
    fn rows_mut(&mut self) -> impl Iterator<Item = &mut [f32]> {
        self.values.chunks_exact_mut(self.stride).take(self.rows)
    }

    #[inline(always)]
    fn load(&mut self, source: &[f32], stride: usize, [rows, columns]: [usize; 2], scale: f32) {
        self.reset(rows, columns);
        for (row, source) in self.rows_mut().zip(source.chunks(stride)) {
            for (value, source) in row.iter_mut().zip(&source[..columns]) {
                *value = source * scale;
            }
        }
    }

    #[inline(always)]
    fn load_transposed(&mut self, source: &[f32], stride: usize, [rows, columns]: [usize; 2]) {
        self.reset(columns, rows);
        for (index, source) in source.chunks(stride).take(rows).enumerate() {
            for (row, &value) in self.values.chunks_exact_mut(self.stride).zip(&source[..columns]) {
                row[index] = value;
            }
        }
    }

    #[inline(always)]
    fn store(&mut self, target: &mut [f32], stride: usize) {
        let columns = self.columns;
        for (row, target) in self.rows_mut().zip(target.chunks_mut(stride)) {
            target[..columns].copy_from_slice(&row[..columns]);
        }
    }

    /// Becomes `left * right`, or with `TRANSPOSE` the transpose of `left` times `right`.
    #[inline(always)]
    fn product<const TRANSPOSE: bool>(&mut self, left: &Block, right: &Block) {
        self.reset(if TRANSPOSE { left.columns } else { left.rows }, right.columns);
        let (across, along) = if TRANSPOSE { (1, left.stride) } else { (left.stride, 1) };
        let vectors = right.values.as_chunks::<LANES>().0;
        let per_row = self.stride / LANES;
        let output = self.values.as_chunks_mut::<LANES>().0;
        for row in (0..self.rows).step_by(ROWS) {
            for column in 0..per_row {
                let mut sums = [[0.0; LANES]; ROWS];
                for inner in 0..right.rows {
                    let vector = vectors[inner * per_row + column];
                    for (offset, sums) in sums.iter_mut().enumerate() {
                        let factor = left.values[(row + offset) * across + inner * along];
                        for lane in 0..LANES {
                            sums[lane] += factor * vector[lane];
                        }
                    }
                }
                for (offset, sums) in sums.into_iter().enumerate() {
                    output[(row + offset) * per_row + column] = sums;
                }
            }
        }
    }
}

/// Calls `visit(offset of its first element, [length, head width])` for each head of each sentence.
#[inline(always)]
fn each_head(lengths: &[usize], width: usize, heads: usize, mut visit: impl FnMut(usize, [usize; 2])) {
    let mut start = 0;
    for &length in lengths.iter().filter(|&&length| length > 0) {
        for head in 0..heads {
            visit(start * width + head * (width / heads), [length, width / heads]);
        }
        start += length;
    }
}

vectorised! {
    /// From queries, keys and values, `width` to a row: the attended values, and the attention weights for
    /// [`attention_backward`].
    pub fn attention(inputs: [&[f32]; 3], width: usize, heads: usize, lengths: &[usize]) -> (Vec<f32>, Vec<f32>) {
        let [queries, keys, values] = inputs;
        let scale = ((width / heads) as f32).sqrt().recip();
        let mut output = vec![0.0; values.len()];
        let mut saved = Vec::with_capacity(lengths.iter().map(|n| heads * n * n.next_multiple_of(LANES)).sum());
        let [mut left, mut right, mut weights] = <[Block; 3]>::default();
        each_head(lengths, width, heads, #[inline(always)] |at, shape| {
            left.load(&queries[at..], width, shape, scale);
            right.load_transposed(&keys[at..], width, shape);
            weights.product::<false>(&left, &right);
            for row in weights.rows_mut() {
                row[shape[0]..].fill(f32::MIN);
                softmax(row);
                saved.extend_from_slice(row);
            }
            right.load(&values[at..], width, shape, 1.0);
            left.product::<false>(&weights, &right);
            left.store(&mut output[at..], width);
        });
        (output, saved)
    }
}

vectorised! {
    /// The gradients of [`attention`]'s queries, keys and values.
    pub fn attention_backward(
        inputs: [&[f32]; 3],
        width: usize,
        heads: usize,
        lengths: &[usize],
        saved: &[f32],
        gradient: &[f32],
    ) -> [Vec<f32>; 3] {
        let [queries, keys, values] = inputs;
        let scale = ((width / heads) as f32).sqrt().recip();
        let [mut of_queries, mut of_keys, mut of_values] = inputs.map(|input| vec![0.0; input.len()]);
        let mut saved = saved;
        let [mut incoming, mut operand, mut weights, mut of_scores, mut outgoing] = <[Block; 5]>::default();
        each_head(lengths, width, heads, #[inline(always)] |at, shape| {
            let (length, padded) = (shape[0], shape[0].next_multiple_of(LANES));
            weights.load(saved, padded, [length, length], 1.0);
            saved = &saved[length * padded..];
            incoming.load(&gradient[at..], width, shape, 1.0);
            outgoing.product::<true>(&weights, &incoming);
            outgoing.store(&mut of_values[at..], width);

            operand.load_transposed(&values[at..], width, shape);
            of_scores.product::<false>(&incoming, &operand);
            for (row, weights) in of_scores.rows_mut().zip(weights.rows_mut()) {
                let expected = dot(row, weights);
                for (value, weight) in row.iter_mut().zip(weights) {
                    *value = (*value - expected) * *weight;
                }
            }
            operand.load(&keys[at..], width, shape, scale);
            outgoing.product::<false>(&of_scores, &operand);
            outgoing.store(&mut of_queries[at..], width);
            operand.load(&queries[at..], width, shape, scale);
            outgoing.product::<true>(&of_scores, &operand);
            outgoing.store(&mut of_keys[at..], width);
        });
        [of_queries, of_keys, of_values]
    }
}
