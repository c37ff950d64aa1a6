//! The network's steps in Burn's own operations, which run and differentiate on any device.
//!
//! When training on the CPU, each step hands over to its counterpart in [`crate::fused`].

use burn::tensor::{Distribution, FloatDType, Tensor, activation};

use crate::Batch;

/// The score of what must get no probability.
pub(crate) const MASKED: f32 = -1e4;

/// Returns from the calling function with the fused result, if there is one for these tensors.
macro_rules! prefer_fused {
    ($step:ident($inputs:expr $(, $argument:expr)*)) => {
        #[cfg(feature = "train")]
        if let Some(output) = crate::fused::$step($inputs $(, $argument)*) {
            return output;
        }
    };
}

/// `input * weightᵀ + bias`, with the product taken in `precision`.
pub(crate) fn linear(input: Tensor<2>, weight: Tensor<2>, bias: Tensor<2>, precision: FloatDType) -> Tensor<2> {
    if precision == FloatDType::F32 {
        return input.matmul(weight.transpose()) + bias;
    }
    prefer_fused!(linear([&input, &weight, &bias]));
    input.cast(precision).matmul(weight.cast(precision).transpose()).cast(FloatDType::F32) + bias
}

pub(crate) fn gelu(input: Tensor<2>) -> Tensor<2> {
    prefer_fused!(gelu([&input]));
    activation::gelu(input)
}

pub(crate) fn layer_norm(input: Tensor<2>, gain: Tensor<2>, bias: Tensor<2>, epsilon: f32) -> Tensor<2> {
    prefer_fused!(layer_norm([&input, &gain, &bias], epsilon));
    let width = input.dims()[1];
    burn::tensor::module::layer_norm(input, gain.reshape([width]), Some(bias.reshape([width])), epsilon.into())
}

/// Self-attention within each sentence, from queries, keys and values.
pub(crate) fn attention(inputs: [Tensor<2>; 3], heads: usize, batch: &Batch) -> Tensor<2> {
    prefer_fused!(attention(inputs.each_ref(), heads, &batch.lengths));
    let grid = &batch.subword_grid;
    let (sentences, longest, width) = (grid.sentences, grid.longest, inputs[0].dims()[1]);
    let [queries, keys, values] =
        inputs.map(|input| grid.spread(input).reshape([sentences, longest, heads, width / heads]).swap_dims(1, 2));
    let mask = batch.padding.clone().float().mul_scalar(MASKED).reshape([sentences, 1, 1, longest]);
    let scores = queries.matmul(keys.transpose()).div_scalar(((width / heads) as f32).sqrt()) + mask;
    let attended = activation::softmax(scores, 3).matmul(values);
    grid.pack(attended.swap_dims(1, 2).reshape([sentences, longest, width]))
}

/// Depthwise convolution within each sentence. `filter` has a row for each tap.
pub(crate) fn convolution(input: Tensor<2>, filter: Tensor<2>, batch: &Batch) -> Tensor<2> {
    prefer_fused!(convolution([&input, &filter], &batch.lengths));
    let taps = filter.dims()[0];
    let term = |tap: usize| {
        let (rows, outside) = batch.neighbours(tap as i32 - taps as i32 / 2);
        input.clone().select(0, rows) * outside.bool_not().float().unsqueeze_dim(1) * filter.clone().narrow(0, tap, 1)
    };
    (1..taps).map(term).fold(term(0), |sum, term| sum + term)
}

/// Dropout for one forward pass.
#[derive(Clone, Debug, Default)]
pub struct Dropout {
    rate: f32,
    #[cfg_attr(not(feature = "train"), allow(dead_code))]
    seed: u32,
}

impl Dropout {
    /// Drops a share `rate` of the values. On the CPU `seed` decides which; elsewhere the device's own seed does.
    pub fn new(rate: f32, seed: u32) -> Self {
        Self { rate, seed }
    }

    pub(crate) fn apply(&mut self, input: Tensor<2>) -> Tensor<2> {
        if self.rate == 0.0 {
            return input;
        }
        self.seed = self.seed.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
        prefer_fused!(dropout([&input], self.rate, self.seed));
        let kept = 1.0 - self.rate;
        let mask = input.random_like(Distribution::Bernoulli(kept.into()));
        input * mask.div_scalar(kept)
    }
}

/// The cross-entropy of each row's softmax against its row of `targets`, summed, as a 1 by 1 tensor.
///
/// A row of targets sums to that row's weight, so a row of zeros is masked.
#[cfg(feature = "train")]
pub fn cross_entropy(scores: Tensor<2>, targets: Vec<f32>) -> Tensor<2> {
    prefer_fused!(cross_entropy([&scores], &targets));
    let targets = Tensor::from_data(burn::tensor::TensorData::new(targets, scores.dims()), &scores.device());
    (activation::log_softmax(scores, 1) * targets).sum().neg().reshape([1, 1])
}
