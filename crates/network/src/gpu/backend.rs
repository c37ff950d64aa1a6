//! The tagger's back end on a GPU.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use burn::backend::StreamId;
use burn::tensor::FloatDType;
use starling_kernels::gpu::MAX_CATEGORIES;
use starling_tagger::{Backend, Encoded, Error, Model, Request, Scores, layout};

use super::adapter::Gpu;
use super::flight::Flight;
use super::plan::Limits;
use super::schedule::{self, Queue};
use super::{Choice, Counters, Fault, GpuError};
use crate::{Extent, Network};

/// How a [`GpuBackend`] runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GpuOptions {
    /// The adapter.
    pub choice: Choice,
    /// The most subwords in a batch. The adapter's limits and a full memory can lower it.
    pub batch_tokens: usize,
    /// Whether matrix products use half precision. `None` leaves it to the adapter: yes on hardware that has it.
    pub half_precision: Option<bool>,
}

impl Default for GpuOptions {
    fn default() -> Self {
        Self { choice: Choice::Any, batch_tokens: 8192, half_precision: None }
    }
}

/// Runs a model through Burn on a GPU. Give it thousands of sentences at a time; callers on several threads take turns.
pub struct GpuBackend {
    gpu: Arc<Gpu>,
    precision: FloatDType,
    /// CubeCL gives each thread its own stream, with its own pool of memory. One will do for all callers.
    stream: StreamId,
    state: Mutex<State>,
}

struct State {
    network: Network,
    limits: Limits,
    counters: Counters,
}

impl GpuBackend {
    /// Starts the adapter and uploads the weights. Kernels are compiled and tuned later, as batches need them.
    pub fn new(model: &Model, options: &GpuOptions) -> Result<Self, GpuError> {
        let gpu = Gpu::open(options.choice)?;
        let buffer_bytes = gpu.client.properties().memory.max_page_size;
        check_fit(model, buffer_bytes)?;
        // A software adapter computes in single precision whatever it is asked for.
        let is_half =
            options.half_precision.unwrap_or(gpu.adapter.hardware) && gpu.device.supports_dtype(FloatDType::F16);
        let precision = if is_half { FloatDType::F16 } else { FloatDType::F32 };
        let stream = StreamId::allocate();
        let network = stream.executes(|| {
            Fault::catch(|| {
                let network = Network::load(model, &gpu.device).map_err(Fault::new)?.with_precision(precision);
                gpu.device.sync().map_err(Fault::new)?;
                gpu.check().map(|()| network)
            })
        })?;
        let limits = Limits::new(model.config(), options.batch_tokens, buffer_bytes);
        Ok(Self { gpu, precision, stream, state: Mutex::new(State { network, limits, counters: Counters::default() }) })
    }

    /// What has been done so far.
    pub fn counters(&self) -> Counters {
        self.state().counters.clone()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn check_fit(model: &Model, buffer_bytes: u64) -> Result<(), GpuError> {
    let categories = model.config().categories.len();
    if categories > MAX_CATEGORIES {
        return Err(GpuError::Unusable(format!(
            "the model has {categories} categories, and the limit is {MAX_CATEGORIES}"
        )));
    }
    for tensor in layout::tensors(model.config()) {
        let bytes = (tensor.shape.iter().product::<usize>() * size_of::<f32>()) as u64;
        if bytes > buffer_bytes {
            let name = tensor.name;
            return Err(GpuError::Unusable(format!("{name} needs {bytes} bytes, and a buffer holds {buffer_bytes}")));
        }
    }
    Ok(())
}

impl Backend for GpuBackend {
    fn name(&self) -> String {
        let precision = if self.precision == FloatDType::F16 { "f16" } else { "f32" };
        let client = &self.gpu.client;
        format!(
            "gpu:{} ({}, {}, {precision})",
            self.gpu.adapter.index,
            client.properties().identity.name,
            client.name()
        )
    }

    fn summary(&self) -> Option<String> {
        Some(self.counters().to_string())
    }

    fn score(&self, sentences: &[Encoded], request: &Request) -> Result<Vec<Scores>, Error> {
        let State { network, limits, counters } = &mut *self.state();
        let mut queue = DeviceQueue { gpu: &self.gpu, network, request, counters };
        let scores = self.stream.executes(|| schedule::run(&mut queue, limits, sentences));
        scores.map_err(|Fault(cause)| Error::Backend(format!("the GPU failed: {cause}")))
    }
}

struct DeviceQueue<'a> {
    gpu: &'a Gpu,
    network: &'a Network,
    request: &'a Request,
    counters: &'a mut Counters,
}

impl<'a> Queue for DeviceQueue<'a> {
    type Flight = Flight<'a>;
    type Output = Scores;

    fn submit(&mut self, sentences: &[&Encoded], extent: Extent) -> Result<Flight<'a>, Fault> {
        let flight = Fault::catch(|| Flight::start(self.gpu, self.network, sentences, extent, self.request))?;
        self.counters.bytes_uploaded += flight.bytes_uploaded;
        Ok(flight)
    }

    fn collect(&mut self, sentences: &[&Encoded], flight: Flight<'a>) -> Result<Vec<Scores>, Fault> {
        let extent = flight.extent;
        self.counters.synchronisations += 1;
        let landed = Fault::catch(|| flight.land());
        self.gpu.check()?;
        let landed = landed?;
        self.counters.bytes_read += landed.bytes();
        let scores = landed.scores(sentences)?;
        self.counters.add_batch(sentences, extent);
        Ok(scores)
    }

    fn recover(&mut self) {
        self.counters.retries += 1;
        self.counters.synchronisations += 1;
        // Errors here come from the abandoned batches. One that lasts will fail the next batch too.
        let _ = Fault::catch(|| {
            let drained = self.gpu.device.sync();
            self.gpu.device.memory_cleanup();
            drained.map_err(Fault::new)
        });
        let _ = self.gpu.check();
    }
}
