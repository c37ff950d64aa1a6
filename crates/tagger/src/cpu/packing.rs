//! Weights and sentences as the kernels take them.

use starling_kernels::inference::Linear;

use crate::Model;

/// Packs the linear layer `name`, with its outputs multiplied by `factor`.
pub(super) fn linear(model: &Model, name: &str, factor: f32) -> Linear {
    let (weights, scales) = model.view(&format!("{name}.weight")).int8();
    let scaled = |values: &[f32]| values.iter().map(|value| value * factor).collect::<Vec<_>>();
    let biases = model.view(&format!("{name}.bias")).values();
    Linear::new(&weights, &scaled(&scales), &scaled(&biases), weights.len() / scales.len())
}

/// The rows that each of a batch's sentences takes up when they are laid end to end.
pub(super) fn rows(lengths: impl Iterator<Item = usize>) -> impl Iterator<Item = std::ops::Range<usize>> {
    lengths.scan(0, |end, length| Some(std::mem::replace(end, *end + length)..*end))
}
