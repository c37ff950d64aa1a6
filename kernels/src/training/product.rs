//! Matrix products with inputs rounded to bfloat16 and sums in `f32`: twice the speed of `f32` with AVX-512 BF16.
//!
//! The instruction multiplies pairs of numbers. Any pairing of the inner dimension will do if both operands share
//! it, so element `k` goes with element `k + half`, which needs no shuffling.

/// Rows of the output that one tile holds in registers.
const TILE_ROWS: usize = 8;
/// Columns of a tile, and the width of a packed panel.
const PANEL: usize = 32;
/// The pairs of the left operand that are kept in the second-level cache while the right one streams past.
const BLOCK_PAIRS: usize = 48 * 1024;

/// One factor of a product: a row-major matrix, and which of its dimensions is summed over.
#[derive(Clone, Copy, Debug)]
pub enum Operand<'a> {
    /// Each row is one vector of the inner dimension.
    Rows(&'a [f32]),
    /// Each column is one vector of the inner dimension.
    Columns(&'a [f32]),
}

/// One pair from each vector of a panel, aligned so that no load straddles cache lines.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Line([u32; PANEL]);

/// Proof that the processor has bfloat16 products.
#[derive(Clone, Copy, Debug)]
pub struct Bf16(());

impl Bf16 {
    /// `None` on a processor without AVX-512 BF16.
    pub fn detect() -> Option<Self> {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512bf16") {
            return Some(Self(()));
        }
        None
    }

    /// The dot product of each vector of `left` with each vector of `right`, plus `bias`: a row for each vector of
    /// `left`. `inner` is the vectors' length, and must not be zero.
    pub fn product(self, left: Operand, right: Operand, inner: usize, bias: Option<&[f32]>) -> Vec<f32> {
        let (Operand::Rows(left_values) | Operand::Columns(left_values)) = left;
        let (Operand::Rows(right_values) | Operand::Columns(right_values)) = right;
        let (rows, columns, half) = (left_values.len() / inner, right_values.len() / inner, inner.div_ceil(2));
        let right = panels(right, inner);
        let (left_rows, left_panels);
        let (left, across, along): (&[u32], _, _) = if let Operand::Rows(values) = left {
            left_rows = paired_rows(values, inner, TILE_ROWS);
            (&left_rows, half, 1)
        } else {
            left_panels = panels(left, inner);
            // SAFETY: a `Line` is exactly `PANEL` integers.
            (unsafe { std::slice::from_raw_parts(left_panels.as_ptr().cast(), left_panels.len() * PANEL) }, 1, PANEL)
        };

        let mut output = Vec::<f32>::with_capacity(rows * columns);
        let block = (BLOCK_PAIRS / half).max(1).next_multiple_of(PANEL);
        for first in (0..rows).step_by(block) {
            for (panel, column) in right.chunks_exact(half).zip((0..columns).step_by(PANEL)) {
                let width = PANEL.min(columns - column);
                let mut initial = [0.0; PANEL];
                if let Some(bias) = bias {
                    initial[..width].copy_from_slice(&bias[column..][..width]);
                }
                for row in (first..rows.min(first + block)).step_by(TILE_ROWS) {
                    let start = row / PANEL * PANEL * half + row % PANEL * across;
                    let left = &left[start..=start + (TILE_ROWS - 1) * across + (half - 1) * along];
                    let tile = Tile { left, across, along, panel, initial: &initial };
                    // SAFETY: `self` proves the features; `left` was just cut to what the tile reads; and the rows and
                    // columns written lie inside the output's capacity.
                    unsafe {
                        tile.run(
                            output.as_mut_ptr().add(row * columns + column),
                            columns,
                            TILE_ROWS.min(rows - row),
                            width,
                        );
                    }
                }
            }
        }
        // SAFETY: the tiles cover the output.
        unsafe { output.set_len(rows * columns) };
        output
    }
}

#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
struct Tile<'a> {
    left: &'a [u32],
    /// The distance in `left` from one vector to the next.
    across: usize,
    /// The distance in `left` from one pair of a vector to the next.
    along: usize,
    panel: &'a [Line],
    initial: &'a [f32; PANEL],
}

impl Tile<'_> {
    /// # Safety
    /// Needs AVX-512 BF16, a `left` that holds a whole tile, and `rows` writable rows of `width` floats at `output`.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512f,avx512bf16")]
    unsafe fn run(&self, output: *mut f32, stride: usize, rows: usize, width: usize) {
        use std::arch::x86_64::*;
        use std::mem::transmute;
        // SAFETY: the caller vouches for the pointers, and the transmuted types are all plain vectors of one size.
        unsafe {
            let mut sums = [transmute::<[f32; PANEL], [__m512; 2]>(*self.initial); TILE_ROWS];
            let mut left = self.left.as_ptr();
            for line in self.panel {
                let right = transmute::<Line, [__m512bh; 2]>(*line);
                for (row, sums) in sums.iter_mut().enumerate() {
                    let pair = transmute::<__m512i, __m512bh>(_mm512_set1_epi32(*left.add(row * self.across) as i32));
                    *sums = [_mm512_dpbf16_ps(sums[0], pair, right[0]), _mm512_dpbf16_ps(sums[1], pair, right[1])];
                }
                left = left.wrapping_add(self.along);
            }
            for (row, sums) in sums.into_iter().enumerate() {
                let mask = if row < rows { u32::MAX >> (PANEL - width) } else { 0 };
                let output = output.wrapping_add(row * stride);
                _mm512_mask_storeu_ps(output, mask as u16, sums[0]);
                _mm512_mask_storeu_ps(output.wrapping_add(PANEL / 2), (mask >> 16) as u16, sums[1]);
            }
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    unsafe fn run(&self, _output: *mut f32, _stride: usize, _rows: usize, _width: usize) {
        unreachable!("`Bf16::detect` succeeds only on x86-64")
    }
}

/// Rounds two floats to bfloat16, in one word.
#[inline(always)]
fn pair(low: f32, high: f32) -> u32 {
    (low.to_bits().wrapping_add(0x8000) >> 16) | (high.to_bits().wrapping_add(0x8000) & 0xFFFF_0000)
}

/// Pairs `low` with `high`, and what is left of `low` with zeros.
#[inline(always)]
fn pair_all(target: &mut [u32], low: &[f32], high: &[f32]) {
    for ((target, &low), &high) in target.iter_mut().zip(low).zip(high) {
        *target = pair(low, high);
    }
    for (target, &low) in target.iter_mut().zip(low).skip(high.len()) {
        *target = pair(low, 0.0);
    }
}

vectorised! {
    /// Each row as pairs, with rows of zeros added up to a multiple of `multiple`.
    fn paired_rows(values: &[f32], inner: usize, multiple: usize) -> Vec<u32> {
        let half = inner.div_ceil(2);
        let mut pairs = vec![0; (values.len() / inner).next_multiple_of(multiple) * half];
        for (pairs, row) in pairs.chunks_exact_mut(half).zip(values.chunks_exact(inner)) {
            pair_all(pairs, &row[..half], &row[half..]);
        }
        pairs
    }
}

vectorised! {
    /// The operand in panels of `PANEL` vectors, each panel a line for every pair.
    fn panels(operand: Operand, inner: usize) -> Vec<Line> {
        let (Operand::Rows(values) | Operand::Columns(values)) = operand;
        let (count, half) = (values.len() / inner, inner.div_ceil(2));
        let mut lines = Vec::with_capacity(count.div_ceil(PANEL) * half);
        if let Operand::Rows(_) = operand {
            for rows in values.chunks(PANEL * inner) {
                let pairs = paired_rows(rows, inner, PANEL);
                let rows: [&[u32]; PANEL] = std::array::from_fn(|row| &pairs[row * half..][..half]);
                lines.extend((0..half).map(|index| Line(std::array::from_fn(|row| rows[row][index]))));
            }
            return lines;
        }
        lines.resize(count.div_ceil(PANEL) * half, Line([0; PANEL]));
        let (lows, highs) = values.split_at(half * count);
        let mut pairs = vec![0; count.next_multiple_of(PANEL)];
        for index in 0..half {
            let high = highs.get(index * count..(index + 1) * count).unwrap_or(&[]);
            pair_all(&mut pairs, &lows[index * count..][..count], high);
            for (panel, pairs) in pairs.as_chunks().0.iter().enumerate() {
                lines[panel * half + index] = Line(*pairs);
            }
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::collection::vec;
    use proptest::strategy::{Strategy, ValueTree};
    use proptest::test_runner::TestRunner;

    #[test]
    fn every_layout_gives_the_exact_product_of_small_integers() {
        let Some(bf16) = Bf16::detect() else {
            return eprintln!("skipped: this processor has no bfloat16 products");
        };
        let mut runner = TestRunner::deterministic();
        for (rows, columns, inner) in [(1, 1, 1), (9, 33, 7), (40, 64, 32), (70, 17, 3001)] {
            let mut random =
                |count: usize| vec((-9..9_i8).prop_map(f32::from), count).new_tree(&mut runner).unwrap().current();
            let (left, right, bias) = (random(rows * inner), random(columns * inner), random(columns));
            let transposed = |values: &[f32]| -> Vec<f32> {
                (0..inner).flat_map(|k| values.iter().skip(k).step_by(inner).copied()).collect()
            };
            let mut expected = Vec::new();
            for left in left.chunks(inner) {
                for (right, bias) in right.chunks(inner).zip(&bias) {
                    expected.push(bias + left.iter().zip(right).map(|(l, r)| l * r).sum::<f32>());
                }
            }
            for left in [Operand::Rows(&left), Operand::Columns(&transposed(&left))] {
                for right in [Operand::Rows(&right), Operand::Columns(&transposed(&right))] {
                    assert_eq!(bf16.product(left, right, inner, Some(&bias)), expected);
                }
            }
        }
    }
}
