//! Fits the weights by Fisher scoring: Newton's method, with the expected curvature of the likelihood.

use super::features::{Features, NAMES};
use super::weights::{Weights, dot};

const SIZE: usize = NAMES.len();
/// Each weight but the bias has a standard normal prior.
const PRIOR_PRECISION: f64 = 1.0;
/// About one word in fifty spoils a reading.
const FIRST_BIAS: f32 = -4.0;
const MOST_STEPS: usize = 100;
/// Keeps the logarithms finite.
const LEAST_RISK: f64 = 1e-9;

type Vector = [f64; SIZE];

/// A reading that has been checked.
pub struct Observation {
    pub words: Vec<Features>,
    pub is_right: bool,
}

impl Observation {
    /// The negative logarithm of the chance that it is right, with its gradient.
    fn risk(&self, weights: &Weights) -> (f64, Vector) {
        let (mut risk, mut gradient) = (LEAST_RISK, [0.0; SIZE]);
        for features in &self.words {
            let odds = f64::from(dot(weights, features)).exp();
            risk += odds.ln_1p();
            for (sum, &value) in gradient.iter_mut().zip(features) {
                *sum += f64::from(value) * odds / (1.0 + odds);
            }
        }
        (risk, gradient)
    }
}

/// The negative log-posterior at some weights.
#[derive(Default)]
struct Objective {
    loss: f64,
    gradient: Vector,
    curvature: [Vector; SIZE],
}

impl Objective {
    fn at(weights: &Weights, observations: &[Observation]) -> Self {
        let mut objective = Objective::default();
        for (index, weight) in weights.map(f64::from).into_iter().enumerate().skip(1) {
            objective.loss += PRIOR_PRECISION * weight * weight / 2.0;
            objective.gradient[index] = PRIOR_PRECISION * weight;
            objective.curvature[index][index] = PRIOR_PRECISION;
        }
        for observation in observations {
            let (risk, direction) = observation.risk(weights);
            let odds_of_right = risk.exp_m1().recip();
            let (loss, derivative) =
                if observation.is_right { (risk, 1.0) } else { (-(-(-risk).exp_m1()).ln(), -odds_of_right) };
            objective.loss += loss;
            for row in 0..SIZE {
                objective.gradient[row] += derivative * direction[row];
                for column in 0..SIZE {
                    objective.curvature[row][column] += odds_of_right * direction[row] * direction[column];
                }
            }
        }
        objective
    }

    /// Solves `curvature × step = gradient` by Gauss-Seidel, which converges since the curvature is positive definite.
    fn newton_step(&self) -> Vector {
        let mut step = [0.0; SIZE];
        for row in (0..SIZE).cycle().take(1000 * SIZE) {
            let reached: f64 = self.curvature[row].iter().zip(step).map(|(entry, value)| entry * value).sum();
            step[row] += (self.gradient[row] - reached) / self.curvature[row][row];
        }
        step
    }
}

/// The most probable weights, given some right readings and some wrong ones.
pub fn fit(observations: &[Observation]) -> Weights {
    let mut weights = [0.0; SIZE];
    weights[0] = FIRST_BIAS;
    let (mut objective, mut length) = (Objective::at(&weights, observations), 1.0);
    for _ in 0..MOST_STEPS {
        let step = objective.newton_step().map(|value| (value * length) as f32);
        if step.iter().all(|value| value.abs() < 1e-4) {
            break;
        }
        let moved = std::array::from_fn(|index| weights[index] - step[index]);
        let there = Objective::at(&moved, observations);
        if there.loss < objective.loss {
            (weights, objective, length) = (moved, there, 1.0);
        } else {
            length /= 2.0;
        }
    }
    weights
}

#[cfg(test)]
mod tests {
    use rand::rngs::StdRng;
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn the_weights_behind_simulated_readings_are_recovered() {
        let truth: Weights = [-2.5, 1.2, 0.0, 0.6, 0.0, -0.8, 0.0, 0.0, 0.4, 0.0, 0.0, 0.0];
        let mut rng = StdRng::seed_from_u64(1);
        let mut observe = || {
            let value = |index, rng: &mut StdRng| if index == 0 { 1.0 } else { rng.random_range(-1.5..1.5) };
            let words: Vec<Features> = (0..3).map(|_| std::array::from_fn(|index| value(index, &mut rng))).collect();
            let is_right = words.iter().all(|word| rng.random::<f32>() < 1.0 / (1.0 + dot(&truth, word).exp()));
            Observation { words, is_right }
        };
        let fitted = fit(&(0..8000).map(|_| observe()).collect::<Vec<_>>());
        assert!(fitted.iter().zip(truth).all(|(found, truth)| (found - truth).abs() < 0.2), "{fitted:?}");
    }
}
