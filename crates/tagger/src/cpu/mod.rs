//! The tuned CPU back end: int8 products over sentences laid end to end, without padding.

mod encoder;
mod heads;
mod packing;
mod window;

use std::sync::{Mutex, PoisonError};

use starling_kernels::inference::{Kernels, Matrix};

use crate::{Architecture, Backend, Encoded, Error, Model, Request, Scores};

/// The variable that forces an instruction set.
const FORCE: &str = "STARLING_SIMD";

/// Subwords in one pass: enough to pay for fetching the weights, few enough for the activations to stay in cache.
const BATCH_SUBWORDS: usize = 128;

/// Runs a model in int8 on the calling thread.
///
/// Activations are quantised token by token, so a sentence's scores are the same bits in any batch.
pub struct CpuBackend {
    kernels: Kernels,
    body: Body,
    heads: heads::Heads,
    /// Working memory that no thread is using.
    spare: Mutex<Vec<Scratch>>,
}

enum Body {
    Encoder(Box<encoder::Network>),
    Window(window::Network),
}

#[derive(Default)]
struct Scratch {
    encoder: encoder::Scratch,
    heads: heads::Scratch,
    words: Matrix,
}

impl CpuBackend {
    /// Packs the model's weights for the fastest instruction set here, or the one that the environment variable
    /// `STARLING_SIMD` names.
    pub fn new(model: &Model) -> Result<Self, Error> {
        match std::env::var_os(FORCE).filter(|name| !name.is_empty()) {
            Some(name) => Self::with_instruction_set(model, &name.to_string_lossy())
                .map_err(|error| Error::Backend(format!("{FORCE}: {error}"))),
            None => Ok(Self::with_kernels(model, Kernels::available()[0])),
        }
    }

    /// The names of the instruction sets that this processor can run, fastest first.
    pub fn instruction_sets() -> Vec<&'static str> {
        Kernels::available().into_iter().map(Kernels::name).collect()
    }

    /// A back end that uses one of [`CpuBackend::instruction_sets`].
    pub fn with_instruction_set(model: &Model, name: &str) -> Result<Self, Error> {
        let kernels = Kernels::available().into_iter().find(|kernels| kernels.name() == name).ok_or_else(|| {
            let names = Self::instruction_sets().join(", ");
            Error::Backend(format!("this processor has no instruction set {name:?}; it has {names}"))
        })?;
        Ok(Self::with_kernels(model, kernels))
    }

    fn with_kernels(model: &Model, kernels: Kernels) -> Self {
        let body = match &model.config().architecture {
            Architecture::Encoder(shape) => Body::Encoder(Box::new(encoder::Network::new(model, shape))),
            Architecture::Window(shape) => Body::Window(window::Network::new(model, shape)),
        };
        Self { kernels, body, heads: heads::Heads::new(model), spare: Mutex::default() }
    }
}

impl Backend for CpuBackend {
    fn name(&self) -> String {
        format!("cpu ({})", self.kernels.name())
    }

    fn score(&self, sentences: &[Encoded], request: &Request) -> Result<Vec<Scores>, Error> {
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let mut scratch = spare().pop().unwrap_or_default();
        let mut scores = Vec::with_capacity(sentences.len());
        let mut rest = sentences;
        while !rest.is_empty() {
            let mut subwords = 0;
            let full = rest.iter().position(|sentence| {
                subwords += sentence.subwords.len();
                subwords >= BATCH_SUBWORDS
            });
            let batch;
            (batch, rest) = rest.split_at(full.map_or(rest.len(), |last| last + 1));
            match &self.body {
                Body::Encoder(network) => network.run(self.kernels, batch, &mut scratch.encoder, &mut scratch.words),
                Body::Window(network) => network.run(batch, &mut scratch.words),
            }
            self.heads.run(self.kernels, batch, &scratch.words, request, &mut scratch.heads, &mut scores);
        }
        spare().push(scratch);
        Ok(scores)
    }
}
