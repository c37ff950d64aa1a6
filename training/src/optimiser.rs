//! The weights being trained, and AdamW.
//!
//! Burn's own optimisers make a dozen passes over each tensor, which on a CPU takes as long as the batch itself.
//! Here the CPU makes one, and the subword embedding, which is half of the weights, changes only in the rows used.

use std::collections::BTreeMap;

use burn::backend::Flex;
use burn::tensor::{Device, Tensor};
use rayon::prelude::*;
use starling_kernels::training::{self as kernels, AdamStep};
use starling_network::{SUBWORD_EMBEDDING, parameter};
use starling_tagger::layout;

use crate::Error;
use crate::start::{Draft, Tensors};

const BETA1: f32 = 0.9;
const BETA2: f32 = 0.98;
const EPSILON: f32 = 1e-8;
const WEIGHT_DECAY: f32 = 0.02;
/// Longer gradients of the loss per word are scaled down to this length.
const LONGEST_GRADIENT: f32 = 1.0;

/// A weight, the running average of its gradient, and that of the gradient's square.
pub type Triple<T> = [T; 3];

/// The gradient of one share of a batch.
pub struct Gradient {
    /// In the order of [`Weights::dense`].
    pub dense: Vec<Tensor<2>>,
    /// The row of the table that each subword used.
    pub rows: Vec<Option<u32>>,
    /// For each subword, the gradient of that row; empty if the table is frozen.
    pub of_rows: Vec<f32>,
}

struct Dense {
    state: Triple<Tensor<2>>,
    /// Multiplies the learning rate.
    pace: f32,
    decays: bool,
}

/// The subword embedding. It stays on the host, since a batch reads so little of it.
pub struct Table {
    /// The averages are empty if the table is frozen.
    state: Triple<Vec<f32>>,
    width: usize,
    pace: f32,
}

impl Table {
    pub fn width(&self) -> usize {
        self.width
    }

    pub fn is_trained(&self) -> bool {
        self.pace > 0.0
    }

    /// The rows one after another, with zeros for `None`.
    pub fn look_up(&self, rows: &[Option<u32>]) -> Vec<f32> {
        let mut values = vec![0.0; rows.len() * self.width];
        for (values, row) in values.chunks_exact_mut(self.width).zip(rows) {
            if let Some(row) = row {
                values.copy_from_slice(&self.state[0][*row as usize * self.width..][..self.width]);
            }
        }
        values
    }

    fn update(&mut self, gradients: &[Gradient], step: AdamStep) {
        let width = self.width;
        let mut sums = BTreeMap::<u32, Vec<f32>>::new();
        for Gradient { rows, of_rows, .. } in gradients {
            for (row, gradient) in rows.iter().zip(of_rows.chunks_exact(width)) {
                if let Some(row) = row {
                    kernels::add_into(sums.entry(*row).or_insert_with(|| vec![0.0; width]), gradient);
                }
            }
        }
        for (row, gradient) in sums {
            let [weights, means, squares] = self.state.each_mut().map(|all| &mut all[row as usize * width..][..width]);
            kernels::adam(AdamStep { rate: step.rate * self.pace, ..step }, weights, means, squares, &gradient);
        }
    }
}

/// Every weight of a network, with the optimiser's memory of it.
pub struct Weights {
    dense: BTreeMap<String, Dense>,
    table: Option<Table>,
}

impl Weights {
    /// Takes the layout and the paces from `draft`. An average that `state` lacks starts at zero.
    pub fn new(draft: &Draft, mut state: Triple<Tensors>, device: &Device) -> Self {
        let mut weights = Self { dense: BTreeMap::new(), table: None };
        for spec in layout::tensors(&draft.config) {
            let (pace, size) = (draft.pace(&spec.name), spec.shape.iter().product());
            let fresh = || vec![0.0; if pace > 0.0 { size } else { 0 }];
            let state = state.each_mut().map(|tensors| tensors.remove(&spec.name).unwrap_or_else(fresh));
            if spec.name == SUBWORD_EMBEDDING {
                weights.table = Some(Table { state, width: spec.shape[1], pace });
            } else {
                let state = state.map(|values| parameter(values, &spec.shape, device));
                weights.dense.insert(spec.name, Dense { state, pace, decays: spec.quantised });
            }
        }
        weights
    }

    /// All but the table, in order of name.
    pub fn dense(&self) -> impl Iterator<Item = (&String, &Tensor<2>)> {
        self.dense.iter().map(|(name, dense)| (name, &dense.state[0]))
    }

    pub fn table(&self) -> Option<&Table> {
        self.table.as_ref()
    }

    /// Copies one part of every [`Triple`] to the host.
    pub fn read(&self, part: usize) -> Result<Tensors, Error> {
        let dense = self.dense.iter().map(|(name, dense)| {
            Ok((name.clone(), dense.state[part].clone().try_into_vec_as().map_err(Error::device)?))
        });
        dense.chain(self.table.iter().map(|table| Ok((SUBWORD_EMBEDDING.into(), table.state[part].clone())))).collect()
    }

    /// Takes step `number`, from 1, down the sum of `gradients` times `scale`.
    /// Returns false, and changes nothing, if the gradient is not finite.
    pub fn update(&mut self, mut gradients: Vec<Gradient>, scale: f32, rate: f32, number: u64) -> Result<bool, Error> {
        let mut shares: Vec<Vec<Tensor<2>>> = vec![Vec::new(); self.dense.len()];
        for gradient in &mut gradients {
            shares.iter_mut().zip(gradient.dense.drain(..)).for_each(|(shares, share)| shares.push(share));
        }
        let on_cpu = shares[0][0].clone().try_into_primitive::<Flex>().is_ok();
        let sums = if on_cpu { Sums::on_cpu(shares)? } else { Sums::on_device(shares)? };
        let of_table: f32 = gradients.iter().map(|gradient| kernels::sum_of_squares(&gradient.of_rows)).sum();
        let length = (sums.squared_length + of_table).sqrt() * scale;
        if !length.is_finite() {
            return Ok(false);
        }
        let unbias = |beta: f32| 1.0 - beta.powf(number as f32);
        let step = AdamStep {
            rate: rate * unbias(BETA2).sqrt() / unbias(BETA1),
            retained: 1.0,
            gradient_scale: scale * (LONGEST_GRADIENT / length).min(1.0),
            beta1: BETA1,
            beta2: BETA2,
            epsilon: EPSILON,
        };
        let paced = |dense: &Dense| AdamStep {
            rate: step.rate * dense.pace,
            retained: if dense.decays { 1.0 - rate * dense.pace * WEIGHT_DECAY } else { 1.0 },
            ..step
        };
        let (dense, table) = (std::mem::take(&mut self.dense), &mut self.table);
        let mut update_table = || table.iter_mut().for_each(|table| table.update(&gradients, step));
        self.dense = match sums.tensors {
            Summed::Cpu(sums) => {
                let work: Vec<_> = dense.into_iter().zip(sums).collect();
                let updated = work.into_par_iter().with_max_len(4).map(|((name, dense), sum)| {
                    let step = paced(&dense);
                    (name, Dense { state: adam_on_cpu(step, dense.state, &sum), ..dense })
                });
                rayon::join(|| updated.collect(), update_table).0
            }
            Summed::Device(sums) => {
                update_table();
                let updated = dense.into_iter().zip(sums).map(|((name, dense), sum)| {
                    let step = paced(&dense);
                    (name, Dense { state: adam_on_device(step, dense.state, sum), ..dense })
                });
                updated.collect()
            }
        };
        Ok(true)
    }
}

/// The shares' gradients added up.
struct Sums {
    tensors: Summed,
    squared_length: f32,
}

enum Summed {
    Cpu(Vec<Vec<f32>>),
    Device(Vec<Tensor<2>>),
}

impl Sums {
    fn on_cpu(shares: Vec<Vec<Tensor<2>>>) -> Result<Self, Error> {
        let add = |shares: Vec<Tensor<2>>| {
            let mut shares = shares.into_iter().map(|share| share.try_into_vec_as::<f32>().map_err(Error::device));
            let mut sum = shares.next().transpose()?.unwrap_or_default();
            for share in shares {
                kernels::add_into(&mut sum, &share?);
            }
            Ok((kernels::sum_of_squares(&sum), sum))
        };
        let sums: Vec<_> = shares.into_par_iter().with_max_len(4).map(add).collect::<Result<_, Error>>()?;
        let squared_length = sums.iter().map(|(squares, _)| squares).sum();
        Ok(Self { tensors: Summed::Cpu(sums.into_iter().map(|(_, sum)| sum).collect()), squared_length })
    }

    fn on_device(shares: Vec<Vec<Tensor<2>>>) -> Result<Self, Error> {
        let sums: Vec<_> =
            shares.into_iter().filter_map(|shares| shares.into_iter().reduce(|sum, share| sum + share)).collect();
        let squares = sums.iter().map(|sum| sum.clone().square().sum()).collect();
        let squared_length = Tensor::cat(squares, 0).sum().try_into_scalar().map_err(Error::device)?;
        Ok(Self { tensors: Summed::Device(sums), squared_length })
    }
}

fn adam_on_cpu(step: AdamStep, state: Triple<Tensor<2>>, gradient: &[f32]) -> Triple<Tensor<2>> {
    let mut state =
        state.map(|tensor| tensor.try_into_primitive::<Flex>().expect("weights are where their gradients are"));
    let [weights, means, squares] = state.each_mut().map(|tensor| tensor.storage_mut::<f32>());
    kernels::adam(step, weights, means, squares, gradient);
    state.map(Tensor::from_primitive::<Flex>)
}

fn adam_on_device(
    step: AdamStep,
    [weights, means, squares]: Triple<Tensor<2>>,
    gradient: Tensor<2>,
) -> Triple<Tensor<2>> {
    let gradient = gradient * step.gradient_scale;
    let means = means * step.beta1 + gradient.clone() * (1.0 - step.beta1);
    let squares = squares * step.beta2 + gradient.square() * (1.0 - step.beta2);
    [weights * step.retained - means.clone() * step.rate / (squares.clone().sqrt() + step.epsilon), means, squares]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_forms_of_adam_take_the_same_step() {
        let step =
            AdamStep { rate: 0.1, retained: 0.9, gradient_scale: 0.5, beta1: BETA1, beta2: BETA2, epsilon: EPSILON };
        let tensor = |values: [f32; 3]| parameter(values.to_vec(), &[3], &Device::flex());
        let state = || [[1.0, -2.0, 0.5], [0.1, 0.0, -0.3], [0.2, 0.0, 0.4]].map(tensor);
        let gradient = [3.0, -1.0, 0.0];
        let pairs =
            adam_on_cpu(step, state(), &gradient).into_iter().zip(adam_on_device(step, state(), tensor(gradient)));
        for (fused, plain) in pairs {
            assert!((fused - plain).abs().max().into_scalar::<f32>() < 1e-6);
        }
    }
}
