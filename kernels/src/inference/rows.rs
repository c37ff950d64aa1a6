//! Kernels that work along a token's row: quantisation, layer normalisation and the depthwise convolution.

use std::ops::Range;

use super::matrix::RowRange;
use super::simd::{Line, Simd};
use super::{Kernels, Matrix, Quantised};

/// The parameters of a layer normalisation.
#[derive(Clone, Debug)]
pub struct LayerNorm {
    gain: Matrix,
    bias: Matrix,
    epsilon: f32,
}

impl LayerNorm {
    /// A normalisation over `gain.len()` columns.
    ///
    /// # Panics
    /// If `gain` is empty, or `bias` has another length.
    pub fn new(gain: &[f32], bias: &[f32], epsilon: f32) -> Self {
        assert_eq!(gain.len(), bias.len());
        Self { gain: Matrix::new(gain, gain.len()), bias: Matrix::new(bias, gain.len()), epsilon }
    }
}

impl Kernels {
    /// Rounds each row to 256 even steps between its extremes.
    pub fn quantise(self, input: &Matrix, output: &mut Quantised) {
        output.reshape(input.rows(), input.columns());
        dispatch!(self, quantise(input, output));
    }

    /// Normalises each row in place, and also quantises it if there is somewhere to put that.
    ///
    /// # Panics
    /// If the widths differ.
    pub fn normalise(self, norm: &LayerNorm, values: &mut Matrix, mut quantised: Option<&mut Quantised>) {
        assert_eq!(values.columns(), norm.gain.columns());
        if let Some(quantised) = &mut quantised {
            quantised.reshape(values.rows(), values.columns());
        }
        dispatch!(self, normalise(norm, values, quantised));
    }

    /// Adds to each row its neighbours within its sentence, times the rows of `taps`, whose middle one is the row's
    /// own. `sentences` are ranges of rows that cover the input. The result is stored both as floats and quantised.
    ///
    /// # Panics
    /// If the widths differ.
    pub fn convolve(
        self,
        taps: &Matrix,
        input: &Matrix,
        sentences: &[Range<usize>],
        output: &mut Matrix,
        quantised: &mut Quantised,
    ) {
        assert_eq!(input.columns(), taps.columns());
        output.reshape(input.rows(), input.columns());
        dispatch!(self, convolve(taps, input, sentences, output));
        self.quantise(output, quantised);
    }
}

/// Rows are taken this many at a time, pass by pass, so that their long chains of reductions and divisions overlap.
const GROUP: usize = 8;

#[inline(always)]
fn groups(rows: usize) -> impl Iterator<Item = Range<usize>> {
    (0..rows).step_by(GROUP).map(move |start| start..rows.min(start + GROUP))
}

#[inline(always)]
fn quantise<S: Simd>(s: S, input: &Matrix, output: &mut Quantised) {
    for group in groups(input.rows()) {
        for row in group.clone() {
            let (pairs, odd) = input.lines(row).as_chunks::<2>();
            let (mut low, mut high) = (s.splat(0.0), s.splat(0.0));
            for [a, b] in pairs {
                let (a, b) = (s.read(a), s.read(b));
                (low, high) = (s.min(low, s.min(a, b)), s.max(high, s.max(a, b)));
            }
            for line in odd {
                (low, high) = (s.min(low, s.read(line)), s.max(high, s.read(line)));
            }
            output.ranges[row] = range(s, low, high);
        }
        round(s, input, group, output);
    }
}

/// The range of a row whose lanes have these extremes, which include 0.
#[inline(always)]
fn range<S: Simd>(s: S, low: S::Floats, high: S::Floats) -> RowRange {
    let depth = s.largest(s.sub(s.splat(0.0), low));
    RowRange { lowest: -depth, step: ((s.largest(high) + depth) * (1.0 / 255.0)).max(1e-30) }
}

#[inline(always)]
fn round<S: Simd>(s: S, input: &Matrix, rows: Range<usize>, output: &mut Quantised) {
    // Adding this to a value below 2^22 rounds it to an integer.
    const ROUND: f32 = 12_582_912.0;
    for row in rows {
        // Zero gets a step of its own. GELU's outputs crowd around it, and their rounding errors would add up.
        let range = &mut output.ranges[row];
        let scale = range.step.recip();
        let zero = (-range.lowest * scale + ROUND) - ROUND;
        range.lowest = -zero * range.step;
        let (scale, zero) = (s.splat(scale), s.splat(zero));
        for (bytes, line) in output.row_mut(row).iter_mut().zip(input.lines(row)) {
            let steps = s.max(s.mul_add(s.read(line), scale, zero), s.splat(0.0));
            *bytes = if S::SIGNED {
                s.bytes(s.sub(s.add(steps, s.splat(ROUND)), s.splat(ROUND + 128.0)))
            } else {
                s.bytes(steps)
            };
        }
    }
}

#[inline(always)]
fn normalise<S: Simd>(s: S, norm: &LayerNorm, values: &mut Matrix, mut quantised: Option<&mut Quantised>) {
    let share = (values.columns() as f32).recip();
    let (gain, bias) = (norm.gain.lines(0), norm.bias.lines(0));
    for group in groups(values.rows()) {
        let mut moments = [(0.0, 0.0); GROUP];
        for (row, moments) in group.clone().zip(&mut moments) {
            let (mut sum, mut squares) = (s.splat(0.0), s.splat(0.0));
            for line in values.lines(row) {
                let value = s.read(line);
                (sum, squares) = (s.add(sum, value), s.mul_add(value, value, squares));
            }
            let mean = s.sum(sum) * share;
            let variance = (s.sum(squares) * share - mean * mean).max(0.0);
            *moments = (mean, (variance + norm.epsilon).sqrt().recip());
        }
        for (row, (mean, scale)) in group.clone().zip(moments) {
            let (mut low, mut high) = (s.splat(0.0), s.splat(0.0));
            for ((line, gain), bias) in values.lines_mut(row).iter_mut().zip(gain).zip(bias) {
                let standard = s.mul(s.sub(s.read(line), s.splat(mean)), s.splat(scale));
                let value = s.mul_add(standard, s.read(gain), s.read(bias));
                (low, high) = (s.min(low, value), s.max(high, value));
                *line = s.line(value);
            }
            if let Some(quantised) = &mut quantised {
                quantised.ranges[row] = range(s, low, high);
            }
        }
        if let Some(quantised) = &mut quantised {
            round(s, values, group, quantised);
        }
    }
}

#[inline(always)]
fn convolve<S: Simd>(s: S, taps: &Matrix, input: &Matrix, sentences: &[Range<usize>], output: &mut Matrix) {
    let (reach, stride) = (taps.rows() / 2, input.stride());
    let wide = stride - stride % 4;
    for sentence in sentences {
        for row in sentence.clone() {
            let neighbours = row.saturating_sub(reach).max(sentence.start)..sentence.end.min(row + reach + 1);
            let lines = output.lines_mut(row);
            for start in (0..wide).step_by(4) {
                convolve_lines::<S, 4>(s, taps, input, row, neighbours.clone(), start, lines);
            }
            for start in wide..stride {
                convolve_lines::<S, 1>(s, taps, input, row, neighbours.clone(), start, lines);
            }
        }
    }
}

#[inline(always)]
fn convolve_lines<S: Simd, const N: usize>(
    s: S,
    taps: &Matrix,
    input: &Matrix,
    row: usize,
    neighbours: Range<usize>,
    start: usize,
    output: &mut [Line],
) {
    let mut sums = [s.splat(0.0); N];
    for (sum, line) in sums.iter_mut().zip(&input.lines(row)[start..][..N]) {
        *sum = s.read(line);
    }
    for neighbour in neighbours {
        let tap = &taps.lines(neighbour + taps.rows() / 2 - row)[start..][..N];
        let lines = &input.lines(neighbour)[start..][..N];
        for i in 0..N {
            sums[i] = s.mul_add(s.read(&tap[i]), s.read(&lines[i]), sums[i]);
        }
    }
    for (line, sum) in output[start..][..N].iter_mut().zip(sums) {
        *line = s.line(sum);
    }
}
