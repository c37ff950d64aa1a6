//! The chance that a reading has all its predicate-argument links right.
//!
//! Each word may spoil the reading, with a probability that is logistic in a few [`features`], and the reading is right
//! if no word does.

mod calibration;
mod features;
mod fit;
mod weights;

pub use calibration::Calibration;
pub(crate) use features::{Evidence, Traits};
pub(crate) use fit::{Observation, fit};
pub(crate) use weights::Weights;

use features::Features;
use weights::dot;

/// The confidence in a complete derivation, to the four decimals that are printed.
pub(crate) fn estimate(weights: &Weights, evidence: &Evidence) -> f32 {
    let odds_against = |features: Features| dot(weights, &features).exp();
    let inverse: f32 = evidence.words().map(|features| 1.0 + odds_against(features)).product();
    (1e4 / inverse).round() / 1e4
}
