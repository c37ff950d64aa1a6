//! Stochastic gradient ascent.

use rustc_hash::FxHashMap;

use crate::{Feature, Weights};

/// How the size of a step is chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Schedule {
    /// Step `k` has the size `rate / (1 + cooling × k)`.
    Decay {
        /// The size of the first step.
        rate: f32,
        /// How fast the steps shrink.
        cooling: f32,
    },
    /// Duchi et al. 2011: each feature's step is `rate / √(damping + the sum of its squared gradients)`.
    AdaGrad {
        /// The largest change to a weight in one step.
        rate: f32,
        /// Keeps a feature's first, tiny gradient from making a full step. About 0.1 to 1 suits expectations.
        damping: f32,
    },
}

/// AdaGrad's state for one weight: the sum of its squared gradients.
#[derive(Clone, Copy, Debug, Default)]
pub struct AdaGrad(f32);

impl AdaGrad {
    /// Counts `gradient`, and returns the change to the weight. See [`Schedule::AdaGrad`].
    #[inline]
    pub fn step(&mut self, gradient: f32, rate: f32, damping: f32) -> f32 {
        self.0 += gradient * gradient;
        gradient * rate / (damping + self.0).sqrt()
    }
}

/// Moves weights along gradients, and remembers enough to average them.
#[derive(Clone, Debug)]
pub struct Optimiser {
    schedule: Schedule,
    steps: usize,
    adagrad: FxHashMap<Feature, AdaGrad>,
    /// The steps since averaging began, and the sum of each change times the number of those steps before it.
    averaged_steps: usize,
    late_changes: Weights,
}

impl Optimiser {
    /// An optimiser that has made no step.
    pub fn new(schedule: Schedule) -> Self {
        Self { schedule, steps: 0, adagrad: FxHashMap::default(), averaged_steps: 0, late_changes: Weights::default() }
    }

    /// One step *up* the gradient: pass the right parses' features less the expected ones.
    pub fn step(&mut self, weights: &mut Weights, gradient: &Weights) {
        for (feature, derivative) in gradient.iter().filter(|(_, derivative)| derivative.abs() > 1e-6) {
            let change = match self.schedule {
                Schedule::Decay { rate, cooling } => derivative * rate / (1.0 + cooling * self.steps as f32),
                Schedule::AdaGrad { rate, damping } => {
                    self.adagrad.entry(feature).or_default().step(derivative, rate, damping)
                }
            };
            weights.add(feature, change);
            self.late_changes.add(feature, change * self.averaged_steps as f32);
        }
        self.steps += 1;
        self.averaged_steps += 1;
    }

    /// Leaves the steps so far out of the average.
    pub fn restart_average(&mut self) {
        (self.averaged_steps, self.late_changes) = (0, Weights::default());
    }

    /// The mean of the values that `weights` had after each step.
    pub fn averaged(&self, weights: &Weights) -> Weights {
        let mut mean = weights.clone();
        mean.add_scaled(&self.late_changes, -1.0 / self.averaged_steps.max(1) as f32);
        mean
    }
}
