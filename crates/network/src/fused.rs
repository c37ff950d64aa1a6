//! The network's steps as single nodes of Burn's autodiff graph, for training on the CPU.
//!
//! Each function returns `None` unless its tensors are on the CPU with autodiff; [`crate::ops`] then builds the step
//! from Burn's own operations.

use std::fmt;

use burn::backend::autodiff::checkpoint::{base::Checkpointer, strategy::NoCheckpointing};
use burn::backend::autodiff::grads::Gradients;
use burn::backend::autodiff::ops::{Backward, Ops};
use burn::backend::flex::FlexTensor;
use burn::backend::{Autodiff, Flex};
use burn::tensor::{Tensor, TensorData};
use starling_kernels::training::{self as kernels, Bf16, Operand};

/// From a step's inputs and the gradient of its output, the gradients of the inputs.
type Derivative<const N: usize> = Box<dyn FnOnce([&[f32]; N], Vec<f32>) -> [Vec<f32>; N] + Send>;

struct Step<const N: usize> {
    inputs: [FlexTensor; N],
    derivative: Derivative<N>,
}

impl<const N: usize> fmt::Debug for Step<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Step").field("inputs", &self.inputs).finish_non_exhaustive()
    }
}

impl<const N: usize> Backward<Flex, N> for Step<N> {
    type State = ();

    fn backward(self, ops: Ops<(), N>, gradients: &mut Gradients, _: &mut Checkpointer) {
        let incoming = gradients.consume::<Flex>(&ops.node).into_data().try_into_vec().expect("gradients are f32");
        let outgoing = (self.derivative)(self.inputs.each_ref().map(values), incoming);
        for ((parent, input), gradient) in ops.parents.into_iter().zip(&self.inputs).zip(outgoing) {
            if let Some(parent) = parent {
                let gradient = TensorData::new(gradient, input.layout().shape().clone());
                gradients.register::<Flex>(parent.id, FlexTensor::from_data(gradient));
            }
        }
    }
}

fn values(tensor: &FlexTensor) -> &[f32] {
    tensor.as_slice().expect("a step's inputs are contiguous f32")
}

/// Runs `forward`, whose output has `columns` columns, and records its derivative.
fn step<const N: usize>(
    inputs: [&Tensor<2>; N],
    columns: usize,
    forward: impl FnOnce([&[f32]; N]) -> (Vec<f32>, Derivative<N>),
) -> Option<Tensor<2>> {
    let tracked = inputs.iter().map(|&input| input.clone().try_into_primitive::<Autodiff<Flex>>().ok());
    let tracked: [_; N] = tracked.collect::<Option<Vec<_>>>()?.try_into().ok()?;
    let inputs = tracked.each_ref().map(|input| input.primitive().to_contiguous());
    let (output, derivative) = forward(inputs.each_ref().map(values));
    let shape = [output.len() / columns, columns];
    let output = Step { inputs, derivative }
        .prepare::<NoCheckpointing>(tracked.each_ref().map(|input| input.node()))
        .compute_bound()
        .stateless(FlexTensor::from_data(TensorData::new(output, shape)));
    Some(Tensor::from_primitive::<Autodiff<Flex>>(output))
}

/// Needs bfloat16 products too.
pub fn linear(inputs: [&Tensor<2>; 3]) -> Option<Tensor<2>> {
    use Operand::{Columns, Rows};
    let bf16 = Bf16::detect()?;
    let [outputs, width] = inputs[1].dims();
    step(inputs, outputs, |[input, weight, bias]| {
        let derivative = move |[input, weight, _]: [&[f32]; 3], gradient: Vec<f32>| {
            [
                bf16.product(Rows(&gradient), Columns(weight), outputs, None),
                bf16.product(Columns(&gradient), Columns(input), input.len() / width, None),
                kernels::column_sums(&gradient, outputs),
            ]
        };
        (bf16.product(Rows(input), Rows(weight), width, Some(bias)), Box::new(derivative))
    })
}

pub fn gelu(inputs: [&Tensor<2>; 1]) -> Option<Tensor<2>> {
    step(inputs, inputs[0].dims()[1], |[input]| {
        let (output, slopes) = kernels::gelu(input);
        let derivative = move |_: [&[f32]; 1], mut gradient: Vec<f32>| {
            kernels::multiply(&mut gradient, &slopes);
            [gradient]
        };
        (output, Box::new(derivative))
    })
}

pub fn layer_norm(inputs: [&Tensor<2>; 3], epsilon: f32) -> Option<Tensor<2>> {
    step(inputs, inputs[0].dims()[1], |[input, gain, bias]| {
        let derivative = move |[input, gain, _]: [&[f32]; 3], mut gradient: Vec<f32>| {
            let of_bias = kernels::column_sums(&gradient, gain.len());
            let of_gain = kernels::layer_norm_backward(input, gain, epsilon, &mut gradient);
            [gradient, of_gain, of_bias]
        };
        (kernels::layer_norm(input, gain, bias, epsilon), Box::new(derivative))
    })
}

pub fn attention(inputs: [&Tensor<2>; 3], heads: usize, lengths: &[usize]) -> Option<Tensor<2>> {
    let width = inputs[0].dims()[1];
    step(inputs, width, |inputs| {
        let (output, weights) = kernels::attention(inputs, width, heads, lengths);
        let lengths = lengths.to_vec();
        let derivative = move |inputs: [&[f32]; 3], gradient: Vec<f32>| {
            kernels::attention_backward(inputs, width, heads, &lengths, &weights, &gradient)
        };
        (output, Box::new(derivative))
    })
}

pub fn convolution(inputs: [&Tensor<2>; 2], lengths: &[usize]) -> Option<Tensor<2>> {
    let width = inputs[0].dims()[1];
    step(inputs, width, |[input, filter]| {
        let output = kernels::convolution(input, filter, width, lengths);
        let lengths = lengths.to_vec();
        let derivative = move |[input, filter]: [&[f32]; 2], gradient: Vec<f32>| {
            kernels::convolution_backward(input, filter, width, &lengths, &gradient)
        };
        (output, Box::new(derivative))
    })
}

pub fn dropout(inputs: [&Tensor<2>; 1], rate: f32, seed: u32) -> Option<Tensor<2>> {
    let thin = move |mut values: Vec<f32>| {
        kernels::dropout(&mut values, rate, seed);
        values
    };
    step(inputs, inputs[0].dims()[1], |[input]| (thin(input.to_vec()), Box::new(move |_, gradient| [thin(gradient)])))
}

pub fn cross_entropy(inputs: [&Tensor<2>; 1], targets: &[f32]) -> Option<Tensor<2>> {
    step(inputs, 1, |[scores]| {
        let (loss, mut slopes) = kernels::cross_entropy(scores, targets, inputs[0].dims()[1]);
        let derivative = move |_: [&[f32]; 1], gradient: Vec<f32>| {
            slopes.iter_mut().for_each(|slope| *slope *= gradient[0]);
            [slopes]
        };
        (vec![loss], Box::new(derivative))
    })
}
