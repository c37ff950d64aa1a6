//! Kernels in which each unit reduces one row of logits, and the steps that they share with the lattice kernel.

use cubecl::prelude::*;

use super::{MAX_COST, SCALE};

const UNITS: usize = 64;

/// The natural log of the sum of a row's exponentials, in two parts so that large logits lose no precision.
#[derive(CubeType)]
pub(super) struct Normaliser {
    pub(super) max: f32,
    log_sum: f32,
}

#[cube]
pub(super) fn logit(logits: &Tensor<f32>, row: usize, column: usize) -> f32 {
    logits[row * logits.stride(0) + column * logits.stride(1)]
}

#[cube]
pub(super) fn normaliser(logits: &Tensor<f32>, row: usize) -> Normaliser {
    let mut max = logit(logits, row, 0);
    for column in 1..logits.shape(1) {
        max = f32::max(max, logit(logits, row, column));
    }
    let mut sum = 0.0f32;
    for column in 0..logits.shape(1) {
        sum += f32::exp(logit(logits, row, column) - max);
    }
    Normaliser { max, log_sum: f32::ln(sum) }
}

#[cube]
pub(super) fn cost(logit: f32, normaliser: &Normaliser) -> u32 {
    let units = (normaliser.max - logit + normaliser.log_sum) * SCALE + 0.5;
    // The comparison is false for NaN.
    select(units < comptime!(MAX_COST as f32), u32::cast_from(f32::max(units, 0.0)), MAX_COST)
}

#[cube(launch)]
fn log_softmax_kernel(logits: &Tensor<f32>, costs: &mut [u32]) {
    let row = ABSOLUTE_POS;
    if row < logits.shape(0) {
        let normaliser = normaliser(logits, row);
        for column in 0..logits.shape(1) {
            costs[row * logits.shape(1) + column] = cost(logit(logits, row, column), &normaliser);
        }
    }
}

#[cube(launch)]
fn best_labels_kernel(logits: &Tensor<f32>, labels: &mut [u32], count: usize) {
    let row = ABSOLUTE_POS;
    if row < logits.shape(0) {
        let first = row * count;
        for column in 0..logits.shape(1) {
            // An insertion sort that lets the worst label fall off the end.
            let value = logit(logits, row, column);
            let mut place = usize::min(column, count);
            while place > 0 {
                let above = labels[first + place - 1];
                if value <= logit(logits, row, above as usize) {
                    break;
                }
                if place < count {
                    labels[first + place] = above;
                }
                place -= 1;
            }
            if place < count {
                labels[first + place] = column as u32;
            }
        }
    }
}

fn grid(rows: usize) -> (CubeCount, CubeDim) {
    (CubeCount::new_1d(rows.div_ceil(UNITS) as u32), CubeDim::new_1d(UNITS as u32))
}

/// Queues the log-softmax of each of the `rows` rows of `logits`. `costs` gets a cost for each logit.
pub fn log_softmax(client: &Client, rows: usize, logits: TensorArg, costs: BufferArg) {
    let (cubes, units) = grid(rows);
    log_softmax_kernel::launch(client, cubes, units, logits, costs);
}

/// Queues the choice of the `count` best columns of each of the `rows` rows of `logits`, which has at least as many.
/// `labels` gets them best first; of equals, the first column wins.
pub fn best_labels(client: &Client, rows: usize, logits: TensorArg, count: usize, labels: BufferArg) {
    let (cubes, units) = grid(rows);
    best_labels_kernel::launch(client, cubes, units, logits, labels, count);
}
