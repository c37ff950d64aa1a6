//! The supertagger network in Burn, and the GPU back end.
//!
//! A [`Network`] scores a [`Batch`] on any of Burn's devices, with or without gradients.

mod batch;
#[cfg(test)]
mod fixtures;
#[cfg(feature = "train")]
mod fused;
#[cfg(feature = "gpu")]
pub mod gpu;
mod network;
mod ops;
mod reference;
#[cfg(test)]
mod tests;

pub use batch::{Batch, Extent};
pub use network::{Network, Parameters, SUBWORD_EMBEDDING, Scores, parameter};
pub use ops::Dropout;
#[cfg(feature = "train")]
pub use ops::cross_entropy;
pub use reference::ReferenceBackend;
