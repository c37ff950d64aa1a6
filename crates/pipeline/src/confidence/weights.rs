//! The linear part of the model.

use super::features::Features;

/// A weight for each feature.
pub(crate) type Weights = Features;

pub(super) fn dot(weights: &Weights, features: &Features) -> f32 {
    weights.iter().zip(features).map(|(weight, value)| weight * value).sum()
}
