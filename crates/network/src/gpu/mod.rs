//! The supertagger on a GPU: batches through Burn, then kernels that leave only the pruned lattice to read back.
//!
//! ```no_run
//! use std::sync::Arc;
//! use starling_network::gpu::{GpuBackend, GpuOptions};
//! use starling_tagger::{Model, Tagger};
//!
//! let model = Model::load("my-model")?;
//! let tagger = Tagger::new(&model, Arc::new(GpuBackend::new(&model, &GpuOptions::default())?));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod adapter;
mod backend;
mod counters;
mod extension;
mod fault;
mod flight;
mod plan;
mod schedule;
mod software;
#[cfg(test)]
mod tests;

pub use adapter::{Adapter, Choice, GpuError, adapters, device};
pub use backend::{GpuBackend, GpuOptions};
pub use counters::Counters;
use fault::Fault;
pub use starling_kernels::gpu::quieten_mesa;
