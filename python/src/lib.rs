//! `starling_ccg._native`: the private half of the Python package.
//!
//! The public classes are written in Python, over the handles defined here, and `_native.pyi` declares this module.
//! No thread started here ever touches the interpreter, so none can deadlock with it or hold up its exit.

mod documents;
mod engine;
mod entailer;
mod record;
mod render;
mod semantics;
mod stream;
mod warnings;

use std::ffi::OsString;
use std::fmt::Display;
use std::str::FromStr;
use std::time::Duration;

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Recursion over a derivation goes as deep as the sentence is long, and Python's own threads may have little stack.
const STACK_BYTES: usize = 64 << 20;
/// How long a wait lasts before Python gets to handle signals such as Ctrl-C.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

pyo3::create_exception!(starling_ccg, Error, PyRuntimeError, "A model, lexicon, device or prover could not be used.");

fn failure(cause: impl Display) -> PyErr {
    Error::new_err(cause.to_string())
}

/// Reads the value of the argument called `name`.
fn argument<T: FromStr<Err: Display>>(name: &str, value: &str) -> PyResult<T> {
    value.parse().map_err(|cause| PyValueError::new_err(format!("invalid {name} {value:?}: {cause}")))
}

/// Runs `work` on a thread with a large stack, and without the GIL.
fn on_large_stack<T: Send>(py: Python<'_>, work: impl FnOnce() -> PyResult<T> + Send) -> PyResult<T> {
    py.detach(|| {
        std::thread::scope(|scope| {
            let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)?;
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    })
}

/// Runs the `starling` command, and returns its exit status.
#[pyfunction]
fn main(py: Python<'_>, args: Vec<OsString>) -> PyResult<u8> {
    on_large_stack(py, || Ok(starling_ccg::cli::main(args)))
}

/// The `N` of each `gpu:N` that is real hardware.
#[pyfunction]
fn hardware_gpus() -> Vec<usize> {
    #[cfg(feature = "gpu")]
    return starling_network::gpu::adapters().iter().filter(|gpu| gpu.hardware).map(|gpu| gpu.index).collect();
    #[cfg(not(feature = "gpu"))]
    Vec::new()
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        Error, documents::Documents, engine::Engine, entailer::Entailer, hardware_gpus, main, record::Record,
        render::render, semantics::Semantics, stream::Stream,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
