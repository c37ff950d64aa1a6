//! CubeCL kernels that reduce a network's logits, on the device, to the few numbers that the search reads.
//!
//! They take `f32` logits with a row for each word, and write `u32`s. A log-probability leaves as a *cost*:
//! its negation in fixed point, from 0 to [`MAX_COST`]. The kernels use no subgroup operations and no atomics, so
//! they run on every adapter and give the same result on every run. Their plain references are in the tests of
//! `starling-network`, which has a device to run them on.

mod lattice;
mod mesa;
mod product;
mod rows;

pub use lattice::{MAX_CATEGORIES, Pruning, WordRecord, prune};
pub use mesa::quieten_mesa;
pub use product::product;
pub use rows::{best_labels, log_softmax};

/// Fixed-point units in one nat.
pub const SCALE: f32 = 4096.0;
/// The cost of anything less likely than e⁻⁶⁴, and of a logit that is not a number.
pub const MAX_COST: u32 = 64 * 4096;
