//! Chooses the back end that runs the supertagger.

use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use starling_tagger::{CpuBackend, Model, Tagger};

use crate::Error;

/// Where the supertagger runs. The search always runs on the CPU.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Device {
    /// A hardware GPU if there is one and the input is large enough to pay for starting it; else the CPU.
    #[default]
    Auto,
    /// The int8 CPU path.
    Cpu,
    /// The best adapter, even a software one.
    Gpu,
    /// The adapter with this index.
    GpuAt(usize),
}

/// `auto`, `cpu`, `gpu` or `gpu:N`.
impl FromStr for Device {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "auto" => Ok(Device::Auto),
            "cpu" => Ok(Device::Cpu),
            "gpu" => Ok(Device::Gpu),
            _ => (name.strip_prefix("gpu:").and_then(|index| index.parse().ok()).map(Device::GpuAt))
                .ok_or_else(|| "expected auto, cpu, gpu or gpu:N".to_owned()),
        }
    }
}

impl fmt::Display for Device {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Device::Auto => formatter.pad("auto"),
            Device::Cpu => formatter.pad("cpu"),
            Device::Gpu => formatter.pad("gpu"),
            Device::GpuAt(index) => write!(formatter, "gpu:{index}"),
        }
    }
}

#[cfg(feature = "gpu")]
impl Device {
    /// The adapter that it names; none for the CPU.
    pub fn adapter(self) -> Option<starling_network::gpu::Choice> {
        use starling_network::gpu::Choice;

        match self {
            Device::Auto => Some(Choice::Hardware),
            Device::Cpu => None,
            Device::Gpu => Some(Choice::Any),
            Device::GpuAt(index) => Some(Choice::Index(index)),
        }
    }
}

/// Enough rows to use each pass over the weights well, and few enough to share a short input between the cores.
const CPU_CHUNK_WORDS: usize = 512;
/// The GPU back end sorts a chunk by length, so several batches' worth keeps their padding low.
#[cfg(feature = "gpu")]
const GPU_BATCHES_PER_CHUNK: usize = 8;

/// A tagger, and how it likes to be fed.
pub(crate) struct Engine {
    pub tagger: Tagger,
    /// About how many words a worker takes at a time.
    pub chunk_words: usize,
    /// How long a worker waits for more input before it starts on a chunk that is not full.
    pub patience: Duration,
}

/// The engine to start with, and under [`Device::Auto`] the GPU's, which is started on first need.
pub(crate) struct Engines {
    pub first: Engine,
    upgrade: Option<OnceLock<Option<Engine>>>,
    batch_tokens: Option<usize>,
}

impl Engines {
    pub fn new(model: &Model, device: Device, batch_tokens: Option<usize>) -> Result<Self, Error> {
        #[cfg(feature = "gpu")]
        starling_network::gpu::quieten_mesa();
        let first = match device {
            Device::Auto | Device::Cpu => Engine {
                tagger: Tagger::new(model, Arc::new(CpuBackend::new(model)?)),
                chunk_words: batch_tokens.unwrap_or(CPU_CHUNK_WORDS),
                patience: Duration::ZERO,
            },
            Device::Gpu | Device::GpuAt(_) => gpu(model, device, batch_tokens)?,
        };
        let upgrade = (device == Device::Auto && cfg!(feature = "gpu")).then(OnceLock::new);
        Ok(Engines { first, upgrade, batch_tokens })
    }

    /// The engine for a run. `is_large` is asked only if the answer matters.
    pub fn choose(&self, is_large: impl FnOnce() -> bool) -> &Engine {
        let start = || gpu(self.first.tagger.model(), Device::Auto, self.batch_tokens).ok();
        let upgrade = self.upgrade.as_ref().filter(|_| is_large());
        upgrade.and_then(|engine| engine.get_or_init(start).as_ref()).unwrap_or(&self.first)
    }
}

#[cfg(feature = "gpu")]
fn gpu(model: &Model, device: Device, batch_tokens: Option<usize>) -> Result<Engine, Error> {
    use starling_network::gpu::{GpuBackend, GpuOptions};

    let mut options = GpuOptions::default();
    options.batch_tokens = batch_tokens.unwrap_or(options.batch_tokens);
    options.choice = device.adapter().unwrap_or(options.choice);
    let backend = GpuBackend::new(model, &options).map_err(|error| Error::Device(error.to_string()))?;
    Ok(Engine {
        tagger: Tagger::new(model, Arc::new(backend)),
        chunk_words: options.batch_tokens.saturating_mul(GPU_BATCHES_PER_CHUNK),
        patience: Duration::from_millis(50),
    })
}

#[cfg(not(feature = "gpu"))]
fn gpu(_: &Model, _: Device, _: Option<usize>) -> Result<Engine, Error> {
    Err(Error::Device("this build has no GPU support; install it with `cargo install --path . --features gpu`".into()))
}
