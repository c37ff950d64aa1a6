//! Stochastic gradient ascent.

use crate::Weights;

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

/// Moves weights along gradients, and remembers enough to average them.
#[derive(Clone, Debug)]
pub struct Optimiser {
    schedule: Schedule,
    steps: usize,
    squares: Weights,
    /// The steps since averaging began, and the sum of each change times the number of those steps before it.
    averaged_steps: usize,
    late_changes: Weights,
}

impl Optimiser {
    /// An optimiser that has made no step.
    pub fn new(schedule: Schedule) -> Self {
        Self { schedule, steps: 0, squares: Weights::default(), averaged_steps: 0, late_changes: Weights::default() }
    }

    /// One step *up* the gradient: pass the right parses' features less the expected ones.
    pub fn step(&mut self, weights: &mut Weights, gradient: &Weights) {
        for (feature, slope) in gradient.iter().filter(|(_, slope)| slope.abs() > 1e-6) {
            let change = match self.schedule {
                Schedule::Decay { rate, cooling } => slope * rate / (1.0 + cooling * self.steps as f32),
                Schedule::AdaGrad { rate, damping } => {
                    self.squares.add(feature, slope * slope);
                    slope * rate / (damping + self.squares.get(feature)).sqrt()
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
