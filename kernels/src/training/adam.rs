//! The AdamW update in one pass over memory.

use super::lanes::{add_scaled, dot};

/// The numbers that one AdamW update needs.
#[derive(Clone, Copy, Debug)]
pub struct AdamStep {
    /// The learning rate, with the correction for both averages' start at zero folded in.
    pub rate: f32,
    /// What is left of each weight after weight decay.
    pub retained: f32,
    /// Multiplies the gradient first, for averaging and clipping.
    pub gradient_scale: f32,
    /// The decay of the average gradient.
    pub beta1: f32,
    /// The decay of the average squared gradient.
    pub beta2: f32,
    /// Keeps the divisor above zero.
    pub epsilon: f32,
}

vectorised! {
    /// Updates `weights` and the running averages of their gradient and of its square.
    pub fn adam(step: AdamStep, weights: &mut [f32], means: &mut [f32], squares: &mut [f32], gradient: &[f32]) {
        // An average that decays into the subnormal numbers would slow every later step.
        const FLOOR: f32 = 1e-30;
        for (((weight, mean), square), gradient) in weights.iter_mut().zip(means).zip(squares).zip(gradient) {
            let gradient = gradient * step.gradient_scale;
            let gradient = if gradient.abs() < 1e-15 { 0.0 } else { gradient };
            *mean = step.beta1 * *mean + (1.0 - step.beta1) * gradient + FLOOR;
            *square = step.beta2 * *square + (1.0 - step.beta2) * gradient * gradient + FLOOR;
            *weight = *weight * step.retained - step.rate * *mean / (square.sqrt() + step.epsilon);
        }
    }
}

vectorised! {
    /// `target += source`.
    pub fn add_into(target: &mut [f32], source: &[f32]) {
        add_scaled(target, source, 1.0);
    }
}

vectorised! {
    /// The squared length of a vector.
    pub fn sum_of_squares(values: &[f32]) -> f32 {
        dot(values, values)
    }
}
