//! Operations on single elements and single rows.

use super::lanes::{add_scaled, dot, exp, softmax, sum, sum_by};

vectorised! {
    /// GELU of each element, and its derivative there.
    pub fn gelu(input: &[f32]) -> (Vec<f32>, Vec<f32>) {
        const DENSITY_AT_ZERO: f32 = 0.398_942_3;
        let (mut output, mut slopes) = (vec![0.0; input.len()], vec![0.0; input.len()]);
        for ((output, slope), &x) in output.iter_mut().zip(&mut slopes).zip(input) {
            // The normal distribution's tail, by Abramowitz and Stegun's formula 26.2.17.
            let density = DENSITY_AT_ZERO * exp(-0.5 * x * x);
            let t = 1.0 / (1.0 + 0.231_641_9 * x.abs());
            let series = 0.319_381_53 + t * (-0.356_563_78 + t * (1.781_477_9 + t * (-1.821_256 + t * 1.330_274_5)));
            let tail = density * t * series;
            let below = if x < 0.0 { tail } else { 1.0 - tail };
            *output = x * below;
            *slope = below + x * density;
        }
        (output, slopes)
    }
}

vectorised! {
    /// Multiplies `values` by `factors`, element by element.
    pub fn multiply(values: &mut [f32], factors: &[f32]) {
        for (value, factor) in values.iter_mut().zip(factors) {
            *value *= factor;
        }
    }
}

vectorised! {
    /// Zeroes a share `rate` of the values and scales up the rest. The seed alone decides which, so the same call is
    /// the backward pass.
    pub fn dropout(values: &mut [f32], rate: f32, seed: u32) {
        let (threshold, scale) = ((f64::from(rate) * f64::from(u32::MAX)) as u32, 1.0 / (1.0 - rate));
        for (index, value) in values.iter_mut().enumerate() {
            let mut hash = (index as u32).wrapping_add(seed).wrapping_mul(0x9E37_79B1);
            hash = (hash ^ (hash >> 16)).wrapping_mul(0x85EB_CA6B);
            hash = (hash ^ (hash >> 13)).wrapping_mul(0xC2B2_AE35);
            *value *= if hash < threshold { 0.0 } else { scale };
        }
    }
}

vectorised! {
    /// The sum of each column.
    pub fn column_sums(matrix: &[f32], width: usize) -> Vec<f32> {
        let mut sums = vec![0.0; width];
        for row in matrix.chunks_exact(width) {
            add_scaled(&mut sums, row, 1.0);
        }
        sums
    }
}

/// Brings a row to mean 0 and variance 1, and returns the factor that it was scaled by.
#[inline(always)]
fn standardise(row: &[f32], epsilon: f32, standard: &mut [f32]) -> f32 {
    let width = row.len() as f32;
    let mean = sum(row) / width;
    let scale = (sum_by(row, row, |x, _| (x - mean) * (x - mean)) / width + epsilon).sqrt().recip();
    for (standard, x) in standard.iter_mut().zip(row) {
        *standard = (x - mean) * scale;
    }
    scale
}

vectorised! {
    /// Layer normalisation of each row.
    pub fn layer_norm(input: &[f32], gain: &[f32], bias: &[f32], epsilon: f32) -> Vec<f32> {
        let mut output = vec![0.0; input.len()];
        for (output, row) in output.chunks_exact_mut(gain.len()).zip(input.chunks_exact(gain.len())) {
            standardise(row, epsilon, output);
            for ((output, gain), bias) in output.iter_mut().zip(gain).zip(bias) {
                *output = *output * gain + bias;
            }
        }
        output
    }
}

vectorised! {
    /// Turns the gradient of [`layer_norm`]'s output into that of its input, and returns that of the gain.
    pub fn layer_norm_backward(input: &[f32], gain: &[f32], epsilon: f32, gradient: &mut [f32]) -> Vec<f32> {
        let width = gain.len();
        let (mut of_gain, mut standard) = (vec![0.0; width], vec![0.0; width]);
        for (gradient, row) in gradient.chunks_exact_mut(width).zip(input.chunks_exact(width)) {
            let scale = standardise(row, epsilon, &mut standard);
            for (((gradient, of_gain), standard), gain) in gradient.iter_mut().zip(&mut of_gain).zip(&standard).zip(gain) {
                *of_gain += *gradient * standard;
                *gradient *= gain;
            }
            let (mean, along) = (sum(gradient) / width as f32, dot(gradient, &standard) / width as f32);
            for (gradient, standard) in gradient.iter_mut().zip(&standard) {
                *gradient = (*gradient - mean - standard * along) * scale;
            }
        }
        of_gain
    }
}

vectorised! {
    /// The summed cross-entropy of each row's softmax against its targets, and the gradient of the scores.
    /// A row of targets sums to that row's weight, so a row of zeros is masked.
    pub fn cross_entropy(scores: &[f32], targets: &[f32], width: usize) -> (f32, Vec<f32>) {
        let mut gradient = scores.to_vec();
        let mut loss = 0.0;
        for (row, targets) in gradient.chunks_exact_mut(width).zip(targets.chunks_exact(width)) {
            let (weight, matched) = (sum(targets), dot(targets, row));
            loss += weight * softmax(row) - matched;
            for (value, target) in row.iter_mut().zip(targets) {
                *value = *value * weight - target;
            }
        }
        (loss, gradient)
    }
}
