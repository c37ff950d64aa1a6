//! Int8 matrix products, with the bias and what follows it applied while the sums are still in registers.

use std::hint::black_box;

use super::math::gelu;
use super::simd::{LANES, Line, Quads, Simd};
use super::{Kernels, Matrix, Quantised};

/// A linear layer, packed in panels of 16 outputs in the order in which the product reads it.
#[derive(Clone, Debug)]
pub struct Linear {
    /// Panel after panel, each `steps` long.
    weights: Vec<Quads>,
    panels: Vec<Panel>,
    steps: usize,
    inputs: usize,
    outputs: usize,
}

/// What turns the integer sums of 16 outputs into floats.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
struct Panel {
    scale: Line,
    bias: Line,
    /// The sum of each output's real weights, which multiplies the lowest value of a row's range.
    weight_sum: Line,
    /// What signed activations lose: 128 times the sum of each output's integer weights.
    signed_start: [i32; LANES],
}

/// What becomes of a product's result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finish {
    /// It replaces the output.
    Store,
    /// Its GELU replaces the output.
    Gelu,
    /// It is added to the output, as in a residual connection.
    Add,
}

impl Linear {
    /// The largest magnitude that the sum of weights `2i` and `2i + 1` of a row may have.
    ///
    /// AVX2's fastest product adds each such pair, times activations of up to 255, in 16 bits.
    pub const PAIR_LIMIT: i16 = 128;

    /// Whether a row of weights keeps to [`Linear::PAIR_LIMIT`].
    pub fn accepts(row: &[i8]) -> bool {
        // Read as 16-bit words, the loop vectorises.
        let sum = |pair: &[i8; 2]| {
            let word = i16::from_ne_bytes(pair.map(i8::cast_unsigned));
            (word >> 8) + (word << 8 >> 8)
        };
        row.as_chunks().0.iter().fold(0, |most, pair| sum(pair).abs().max(most)) <= Self::PAIR_LIMIT
    }

    /// Packs `weights`, which has a row of `inputs` values for each of the `scales` and `biases`.
    ///
    /// # Panics
    /// If the lengths disagree, if `inputs` is 0 or so large that a sum could overflow, or if it does not
    /// [accept](Linear::accepts) a row.
    pub fn new(weights: &[i8], scales: &[f32], biases: &[f32], inputs: usize) -> Self {
        let outputs = scales.len();
        assert!(weights.len() == outputs * inputs && biases.len() == outputs && (1..=1 << 16).contains(&inputs));
        let steps = inputs.div_ceil(4);
        let mut panels = vec![Panel::default(); outputs.div_ceil(LANES)];
        let mut packed = vec![Quads::default(); panels.len() * steps];
        let mut padded = vec![[0; 4]; steps];
        for (output, row) in weights.chunks_exact(inputs).enumerate() {
            let (panel, lane) = (output / LANES, output % LANES);
            assert!(Self::accepts(row));
            padded.as_flattened_mut()[..inputs].copy_from_slice(row);
            let sum: i32 = row.iter().copied().map(i32::from).sum();
            for (quads, &quad) in packed[panel * steps..].iter_mut().zip(&padded) {
                quads.0[lane] = quad;
            }
            let panel = &mut panels[panel];
            panel.scale.0[lane] = scales[output];
            panel.bias.0[lane] = biases[output];
            panel.weight_sum.0[lane] = scales[output] * sum as f32;
            panel.signed_start[lane] = 128 * sum;
        }
        Self { weights: packed, panels, steps, inputs, outputs }
    }
}

impl Kernels {
    /// Applies `layer` to each row of `input`.
    ///
    /// # Panics
    /// If the input's width is not the layer's, or if [`Finish::Add`] finds an output of another shape.
    pub fn linear(self, layer: &Linear, input: &Quantised, finish: Finish, output: &mut Matrix) {
        assert_eq!(input.columns, layer.inputs);
        if finish == Finish::Add {
            assert_eq!((output.rows(), output.columns()), (input.ranges.len(), layer.outputs));
        } else {
            output.reshape(input.ranges.len(), layer.outputs);
        }
        dispatch!(self, product(Job { layer, input, finish, output }));
    }

    /// Runs the product's multiply-add instructions with no traffic in weights or results, and returns how many multiply-adds that was.
    /// Timing it gives the processor's peak.
    pub fn multiply_in_registers(self, rounds: usize) -> usize {
        dispatch!(self, spin(rounds))
    }
}

struct Job<'a> {
    layer: &'a Linear,
    input: &'a Quantised,
    finish: Finish,
    output: &'a mut Matrix,
}

#[inline(always)]
fn product<S: Simd>(s: S, mut job: Job<'_>) {
    let panels = job.layer.panels.len();
    let wide = if const { S::PANELS == 4 } { panels - panels % 4 } else { 0 };
    if const { S::PANELS == 4 } {
        for panel in (0..wide).step_by(4) {
            column::<S, 6, 4>(s, &mut job, panel);
        }
    }
    for panel in wide..panels {
        if const { S::ROWS == 6 } {
            column::<S, 6, 1>(s, &mut job, panel);
        } else {
            column::<S, 4, 1>(s, &mut job, panel);
        }
    }
}

/// All rows against `P` panels, which stay in the nearest cache meanwhile.
#[inline(always)]
fn column<S: Simd, const R: usize, const P: usize>(s: S, job: &mut Job<'_>, panel: usize) {
    let (rows, steps) = (job.input.ranges.len(), job.layer.steps);
    let mut row = 0;
    while row < rows {
        // Each tile fetches a part of the next panels, which have left the cache since the last batch.
        let ahead = job.layer.weights.as_ptr().wrapping_add((panel + P + row / R % P) * steps);
        row += match rows - row {
            1 => tile::<S, 1, P>(s, job, row, panel, ahead),
            left if left < R => tile::<S, 2, P>(s, job, row, panel, ahead),
            _ => tile::<S, R, P>(s, job, row, panel, ahead),
        };
    }
}

/// Computes `R` rows of `P` panels, and returns `R`.
#[inline(always)]
fn tile<S: Simd, const R: usize, const P: usize>(
    s: S,
    job: &mut Job<'_>,
    row: usize,
    panel: usize,
    ahead: *const Quads,
) -> usize {
    let Job { layer, input, finish, .. } = *job;
    let (steps, panels) = (layer.steps, &layer.panels[panel..][..P]);
    let zero = s.load_ints(&[0; LANES]);
    let mut activations = [std::ptr::null::<[u8; 4]>(); R];
    for (r, activations) in activations.iter_mut().enumerate() {
        *activations = input.row(row + r).as_flattened().as_chunks().0[..steps].as_ptr();
    }
    let weights = layer.weights[panel * steps..][..P * steps].as_ptr();

    // The output's lines are far apart, so the processor would not fetch them until the stores had stalled.
    let stride = job.output.stride();
    let lines = &mut job.output.lines_from(row, R)[panel..][..(R - 1) * stride + P];
    for r in 0..R {
        for p in 0..P {
            s.prefetch::<true>(lines.as_ptr().wrapping_add(r * stride + p).cast());
        }
    }

    let mut sums = [[zero; P]; R];
    if S::SIGNED {
        for sums in &mut sums {
            for p in 0..P {
                sums[p] = s.load_ints(&panels[p].signed_start);
            }
        }
    }
    for step in 0..steps {
        s.prefetch::<false>(ahead.wrapping_add(step).cast());
        let mut quads = [zero; P];
        for (p, quads) in quads.iter_mut().enumerate() {
            // SAFETY: `weights` was sliced above to `P * steps` elements.
            *quads = s.load_quads(unsafe { &*weights.add(p * steps + step) });
        }
        for r in 0..R {
            // SAFETY: each row was sliced above to `steps` elements.
            let activations = unsafe { *activations[r].add(step) };
            for p in 0..P {
                sums[r][p] = s.dot(sums[r][p], activations, quads[p]);
            }
        }
    }

    for (r, (sums, range)) in sums.iter().zip(&input.ranges[row..][..R]).enumerate() {
        let lines = &mut lines[r * stride..][..P];
        let mut values = [s.splat(0.0); P];
        for (p, panel) in panels.iter().enumerate() {
            let base = s.mul_add(s.splat(range.lowest), s.read(&panel.weight_sum), s.read(&panel.bias));
            values[p] = s.mul_add(s.mul(s.floats(sums[p]), s.read(&panel.scale)), s.splat(range.step), base);
        }
        match finish {
            Finish::Store => {}
            Finish::Gelu => gelu(s, &mut values),
            Finish::Add => {
                for p in 0..P {
                    values[p] = s.add(values[p], s.read(&lines[p]));
                }
            }
        }
        for p in 0..P {
            lines[p] = s.line(values[p]);
        }
    }
    R
}

#[inline(always)]
fn spin<S: Simd>(s: S, rounds: usize) -> usize {
    match const { (S::ROWS, S::PANELS) } {
        (6, 4) => spin_tile::<S, 6, 4>(s, rounds),
        (6, _) => spin_tile::<S, 6, 1>(s, rounds),
        _ => spin_tile::<S, 4, 1>(s, rounds),
    }
}

/// A tile's inner loop, with weights that never leave their registers.
#[inline(always)]
fn spin_tile<S: Simd, const R: usize, const P: usize>(s: S, rounds: usize) -> usize {
    let zero = s.load_ints(&[0; LANES]);
    // The activations must seem to change, or the compiler would multiply once and only add in the loop.
    let (weights, activations) = black_box(([zero; P], [[[0; 4]; R]; 64]));
    let mut sums = [[zero; P]; R];
    for round in 0..rounds {
        for (sums, activations) in sums.iter_mut().zip(activations[round % 64]) {
            for p in 0..P {
                sums[p] = s.dot(sums[p], activations, weights[p]);
            }
        }
    }
    black_box(sums);
    rounds * R * P * 4 * LANES
}
