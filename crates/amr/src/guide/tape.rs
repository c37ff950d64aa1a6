//! Reverse-mode differentiation over vectors: just the operations that the guide's network needs.

use std::ops::Range;

use rand::rngs::SmallRng;
use rand::{Rng, RngCore};
use starling_kernels::training::{add_into, add_outer_product, add_row_products, add_weighted_rows};

use super::tables::{Gradient, Layer, Tables};

/// A vector on a [`Tape`].
#[derive(Clone, Copy, Debug)]
pub struct Vector {
    start: u32,
    len: u32,
}

impl Vector {
    /// Part `index` of `count` equal parts.
    pub fn part(self, index: usize, count: usize) -> Vector {
        let len = self.len / count as u32;
        Vector { start: self.start + index as u32 * len, len }
    }

    pub fn elements(self) -> impl Iterator<Item = Vector> + Clone {
        (self.start..self.start + self.len).map(|start| Vector { start, len: 1 })
    }

    fn range(self) -> Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }
}

enum Operation {
    /// The sum of the rows that this part of [`Tape::rows`] names.
    Rows(Layer, Range<usize>),
    /// The flag says whether the input needs its gradient.
    Linear(Layer, Vector, bool),
    Sum(Vector, Vector),
    Product(Vector, Vector),
    Dot(Vector, Vector),
    Join(Vector, Vector),
    Relu(Vector),
    Sigmoid(Vector),
    Tanh(Vector),
}

/// The values of one forward pass, with the operations that made them.
pub struct Tape<'t> {
    tables: &'t Tables,
    /// The source of dropout, in training only.
    noise: Option<SmallRng>,
    values: Vec<f32>,
    /// The derivative of the loss by each value.
    adjoints: Vec<f32>,
    rows: Vec<u32>,
    operations: Vec<(Operation, Vector)>,
}

impl<'t> Tape<'t> {
    pub fn new(tables: &'t Tables, noise: Option<SmallRng>) -> Self {
        let values = Vec::with_capacity(1 << 17);
        Tape { tables, noise, values, adjoints: Vec::new(), rows: Vec::new(), operations: Vec::new() }
    }

    pub fn columns(&self, layer: Layer) -> usize {
        self.tables[layer].columns()
    }

    pub fn values(&self, vector: Vector) -> &[f32] {
        &self.values[vector.range()]
    }

    pub fn scalar(&self, vector: Vector) -> f32 {
        self.values[vector.start as usize]
    }

    pub fn constant(&mut self, values: impl IntoIterator<Item = f32>) -> Vector {
        let start = self.values.len();
        self.values.extend(values);
        Vector { start: start as u32, len: (self.values.len() - start) as u32 }
    }

    /// Makes a vector of zeros, and lets `fill` compute it from the earlier values.
    #[inline]
    fn record(&mut self, operation: Operation, len: usize, fill: impl FnOnce(&[f32], &mut [f32])) -> Vector {
        let start = self.values.len();
        self.values.resize(start + len, 0.0);
        let (earlier, output) = self.values.split_at_mut(start);
        fill(earlier, output);
        let output = Vector { start: start as u32, len: len as u32 };
        self.operations.push((operation, output));
        output
    }

    /// The sum of some rows of a layer. In training each is left out with the probability `dropout`.
    pub fn rows(&mut self, layer: Layer, rows: &[u32], dropout: f32) -> Vector {
        let (table, first) = (&self.tables[layer], self.rows.len());
        let mut kept = std::mem::take(&mut self.rows);
        kept.extend(rows.iter().filter(|_| self.noise.as_mut().is_none_or(|noise| noise.random::<f32>() >= dropout)));
        let scale = if self.noise.is_some() { 1.0 } else { 1.0 - dropout };
        let output = self.record(Operation::Rows(layer, first..kept.len()), table.columns(), |_, output| {
            kept[first..].iter().for_each(|&row| add_into(output, table.row(row as usize)));
            output.iter_mut().for_each(|value| *value *= scale);
        });
        self.rows = kept;
        output
    }

    /// An affine map, whose bias is the layer's last row.
    pub fn linear(&mut self, layer: Layer, input: Vector) -> Vector {
        self.affine(layer, input, true)
    }

    /// The same for an input that depends on no weight.
    pub fn project(&mut self, layer: Layer, input: Vector) -> Vector {
        self.affine(layer, input, false)
    }

    fn affine(&mut self, layer: Layer, input: Vector, passes_back: bool) -> Vector {
        let table = &self.tables[layer];
        self.record(Operation::Linear(layer, input, passes_back), table.columns(), |values, output| {
            output.copy_from_slice(table.row(input.len as usize));
            add_weighted_rows(output, table.values(), &values[input.range()]);
        })
    }

    #[inline]
    fn zip(&mut self, operation: Operation, a: Vector, b: Vector, join: impl Fn(f32, f32) -> f32) -> Vector {
        self.record(operation, a.len as usize, |values, output| {
            for ((output, &a), &b) in output.iter_mut().zip(&values[a.range()]).zip(&values[b.range()]) {
                *output = join(a, b);
            }
        })
    }

    pub fn sum(&mut self, a: Vector, b: Vector) -> Vector {
        self.zip(Operation::Sum(a, b), a, b, |a, b| a + b)
    }

    pub fn product(&mut self, a: Vector, b: Vector) -> Vector {
        self.zip(Operation::Product(a, b), a, b, |a, b| a * b)
    }

    pub fn relu(&mut self, a: Vector) -> Vector {
        self.zip(Operation::Relu(a), a, a, |a, _| a.max(0.0))
    }

    pub fn sigmoid(&mut self, a: Vector) -> Vector {
        self.zip(Operation::Sigmoid(a), a, a, |a, _| sigmoid(a))
    }

    pub fn tanh(&mut self, a: Vector) -> Vector {
        self.zip(Operation::Tanh(a), a, a, |a, _| 2.0 * sigmoid(2.0 * a) - 1.0)
    }

    pub fn dot(&mut self, a: Vector, b: Vector) -> Vector {
        self.record(Operation::Dot(a, b), 1, |values, output| {
            add_row_products(output, &values[a.range()], &values[b.range()]);
        })
    }

    /// `a`, then `b`.
    pub fn join(&mut self, a: Vector, b: Vector) -> Vector {
        self.record(Operation::Join(a, b), (a.len + b.len) as usize, |values, output| {
            let (first, second) = output.split_at_mut(a.len as usize);
            first.copy_from_slice(&values[a.range()]);
            second.copy_from_slice(&values[b.range()]);
        })
    }

    /// In training, zeroes this share of the elements and scales up the others.
    pub fn dropout(&mut self, a: Vector, share: f32) -> Vector {
        let Some(noise) = &mut self.noise else { return a };
        let mut bytes = vec![0; a.len as usize];
        noise.fill_bytes(&mut bytes);
        let (threshold, scale) = ((share * 256.0) as u8, 1.0 / (1.0 - share));
        let mask = self.constant(bytes.into_iter().map(|byte| if byte < threshold { 0.0 } else { scale }));
        self.product(a, mask)
    }

    /// Adds to the loss minus the logarithm of the probability that a softmax over `scores` gives to the right
    /// ones, and returns that. Nothing is learned if none is right.
    pub fn cross_entropy(&mut self, scores: &[Vector], is_right: impl Fn(usize) -> bool) -> f32 {
        let probabilities = softmax(scores.iter().map(|&score| self.scalar(score)));
        let right: f32 = (0..scores.len()).filter(|&index| is_right(index)).map(|index| probabilities[index]).sum();
        if right == 0.0 {
            return 0.0;
        }
        for (index, (&score, probability)) in scores.iter().zip(probabilities).enumerate() {
            self.add_gradient(score, probability - if is_right(index) { probability / right } else { 0.0 });
        }
        -right.ln()
    }

    /// Adds the logistic loss of a yes-or-no `score`.
    pub fn logistic_loss(&mut self, score: Vector, truth: bool) {
        self.add_gradient(score, sigmoid(self.scalar(score)) - f32::from(u8::from(truth)));
    }

    /// Adds to the derivative of the loss by `score`.
    pub fn add_gradient(&mut self, score: Vector, adjoint: f32) {
        // Most choices are soon beyond doubt, and the backward pass skips whatever has no adjoint.
        const NEGLIGIBLE: f32 = 1e-3;
        self.adjoints.resize(self.values.len(), 0.0);
        if adjoint.abs() > NEGLIGIBLE {
            self.adjoints[score.start as usize] += adjoint;
        }
    }

    /// Adds the gradient of the loss to `gradient`.
    pub fn backward(mut self, gradient: &mut Gradient) {
        self.adjoints.resize(self.values.len(), 0.0);
        let value = |vector: &Vector| &self.values[vector.range()];
        for (operation, output) in self.operations.iter().rev() {
            let (adjoints, upstream) = self.adjoints.split_at_mut(output.start as usize);
            let upstream = &upstream[..output.len as usize];
            if upstream.iter().fold(0, |bits, adjoint| bits | adjoint.to_bits()) << 1 == 0 {
                continue;
            }
            match operation {
                Operation::Rows(layer, rows) => {
                    self.rows[rows.clone()].iter().for_each(|&row| add_into(gradient.row(*layer, row), upstream));
                }
                Operation::Linear(layer, input, passes_back) => {
                    let (weights, bias) = gradient.whole(*layer).split_at_mut(input.len as usize * upstream.len());
                    add_outer_product(weights, value(input), upstream);
                    add_into(bias, upstream);
                    if *passes_back {
                        add_row_products(&mut adjoints[input.range()], self.tables[*layer].values(), upstream);
                    }
                }
                Operation::Sum(a, b) => [a, b].into_iter().for_each(|it| add_into(&mut adjoints[it.range()], upstream)),
                Operation::Product(a, b) => {
                    chain(&mut adjoints[a.range()], upstream, value(b), |b| b);
                    chain(&mut adjoints[b.range()], upstream, value(a), |a| a);
                }
                Operation::Dot(a, b) => {
                    add_weighted_rows(&mut adjoints[a.range()], value(b), upstream);
                    add_weighted_rows(&mut adjoints[b.range()], value(a), upstream);
                }
                Operation::Join(a, b) => {
                    add_into(&mut adjoints[a.range()], &upstream[..a.len as usize]);
                    add_into(&mut adjoints[b.range()], &upstream[a.len as usize..]);
                }
                Operation::Relu(a) => {
                    chain(&mut adjoints[a.range()], upstream, value(a), |a| f32::from(u8::from(a > 0.0)))
                }
                Operation::Sigmoid(a) => chain(&mut adjoints[a.range()], upstream, value(output), |y| y * (1.0 - y)),
                Operation::Tanh(a) => chain(&mut adjoints[a.range()], upstream, value(output), |y| 1.0 - y * y),
            }
        }
    }
}

/// The chain rule, element by element.
#[inline]
fn chain(adjoints: &mut [f32], upstream: &[f32], values: &[f32], derivative: impl Fn(f32) -> f32) {
    for ((adjoint, upstream), &value) in adjoints.iter_mut().zip(upstream).zip(values) {
        *adjoint += upstream * derivative(value);
    }
}

pub fn sigmoid(score: f32) -> f32 {
    1.0 / (1.0 + (-score.clamp(-30.0, 30.0)).exp())
}

/// Probabilities in proportion to the exponentials of `scores`. None is exactly 0, so each has a logarithm.
pub fn softmax(scores: impl IntoIterator<Item = f32>) -> Vec<f32> {
    let mut shares: Vec<f32> = scores.into_iter().collect();
    let highest = shares.iter().copied().fold(f32::MIN, f32::max);
    shares.iter_mut().for_each(|share| *share = (*share - highest).max(-30.0).exp());
    let total: f32 = shares.iter().sum();
    shares.iter_mut().for_each(|share| *share /= total);
    shares
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::super::tables::Shape;
    use super::*;

    /// A loss that goes through every operation, from an input whose adjoints can be read back.
    fn loss(tables: &Tables, input: [f32; 4], gradient: &mut Gradient) -> f32 {
        let mut tape = Tape::new(tables, None);
        let (input, bias) = (tape.constant(input), tape.rows(Layer::Features, &[0], 0.0));
        let input = tape.sum(input, bias);
        let hidden = tape.linear(Layer::Ends, input);
        let parts = [tape.relu(hidden.part(0, 4)), tape.tanh(hidden.part(1, 4)), tape.sigmoid(hidden.part(2, 4))];
        let gated = tape.product(parts[1], parts[2]);
        let joined = tape.join(gated.part(0, 2), parts[0].part(1, 2));
        let scores: Vec<_> = joined.elements().chain([tape.dot(joined, input)]).collect();
        let loss = tape.cross_entropy(&scores, |choice| choice == 1 || choice == 4);
        tape.backward(gradient);
        loss
    }

    #[test]
    fn the_gradient_agrees_with_finite_differences() {
        let shape = Shape { width: 4, embedding: 1, features: 1, wide_features: 1, templates: 1, roles: 1 };
        let tables = Tables::random(shape, &mut SmallRng::seed_from_u64(3));
        let (input, mut gradient) = ([0.9, -0.7, 0.4, 1.1], Gradient::new(shape));
        loss(&tables, input, &mut gradient);
        for (place, adjoint) in gradient.row(Layer::Features, 0).iter().enumerate() {
            let [above, below] = [0.01, -0.01].map(|step| {
                let mut moved = input;
                moved[place] += step;
                loss(&tables, moved, &mut Gradient::new(shape))
            });
            assert!(adjoint.abs() > 1e-4 && ((above - below) / 0.02 - adjoint).abs() < 3e-3, "{place}: {adjoint}");
        }
    }
}
