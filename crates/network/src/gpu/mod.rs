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
mod flight;
mod plan;
mod schedule;
mod software;
#[cfg(test)]
mod tests;

pub use adapter::{Adapter, Choice, adapters, device};
pub use backend::{GpuBackend, GpuOptions};
pub use counters::Counters;
pub use starling_kernels::gpu::quieten_mesa;

/// Why the GPU cannot be used. It displays as one line.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum GpuError {
    /// The machine has no adapter at all.
    #[error("no GPU adapter was found; install a Vulkan, Metal or DirectX 12 driver, or use the CPU")]
    NoAdapter,
    /// Hardware was asked for, and there is only a software adapter.
    #[error("no hardware GPU was found, only a software adapter")]
    NoHardware,
    /// An adapter was asked for by a number that none has.
    #[error("there is no GPU {index}; this machine has {}", list(.found))]
    NoSuchAdapter {
        /// The number asked for.
        index: usize,
        /// The adapters that there are.
        found: Vec<Adapter>,
    },
    /// The adapter did not start, or cannot run the model.
    #[error("cannot use the GPU: {0}")]
    Unusable(String),
}

fn list(adapters: &[Adapter]) -> String {
    adapters.iter().map(Adapter::to_string).collect::<Vec<_>>().join(", ")
}

/// A failure of the device, as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Fault(String);

impl Fault {
    /// Burn and wgpu report a cause over several lines, often with a backtrace after it.
    fn new(error: impl std::fmt::Display) -> Self {
        let error = error.to_string();
        let lines = error.lines().map(str::trim).take_while(|line| !line.starts_with("0: "));
        Self(lines.filter(|line| !line.is_empty()).take(6).collect::<Vec<_>>().join(" "))
    }

    /// Runs `work`, which calls into Burn. Most of Burn's operations can report a device's failure only by a panic.
    fn catch<T>(work: impl FnOnce() -> Result<T, Self>) -> Result<T, Self> {
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).unwrap_or_else(|panic| {
            let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(Self::new(message.unwrap_or("the driver failed")))
        })
    }
}

impl From<Fault> for GpuError {
    fn from(fault: Fault) -> Self {
        Self::Unusable(fault.0)
    }
}
