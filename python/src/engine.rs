//! A loaded model, from which runs are started.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use starling_ccg::{Constraints, ModelSource, Options, Pipeline};

use crate::semantics::Semantics;
use crate::stream::{Stream, Task};
use crate::{argument, failure, on_large_stack};

/// The fields of Python's `Settings` that the pipeline reads.
#[derive(FromPyObject)]
struct Settings {
    model: PathBuf,
    device: String,
    threads: Option<usize>,
    batch_tokens: Option<usize>,
    nbest: Option<usize>,
    max_length: Option<usize>,
    min_confidence: f32,
}

impl Settings {
    fn options(self) -> PyResult<Options> {
        let mut options = Options::default();
        options.model = match self.model.to_str() {
            Some(name) => argument("model", name)?,
            None => ModelSource::Folder(self.model),
        };
        options.device = argument("device", &self.device)?;
        (options.threads, options.batch_tokens, options.nbest) = (self.threads, self.batch_tokens, self.nbest);
        options.max_length = self.max_length.unwrap_or(options.max_length);
        options.min_confidence = self.min_confidence;
        Ok(options)
    }
}

/// A token's position, or a word wherever it occurs.
#[derive(FromPyObject)]
enum Word {
    At(usize),
    Spelled(String),
}

/// A range of tokens, or a phrase wherever it occurs.
#[derive(FromPyObject)]
enum Phrase {
    Spelled(String),
    Between(usize, usize),
}

/// The pipeline behind Python's `Parser`.
#[pyclass(frozen, module = "starling_ccg._native")]
pub struct Engine(pub Arc<Pipeline>);

#[pymethods]
impl Engine {
    /// Takes the weights of `loaded`, if it has the same model on the same device.
    #[new]
    fn new(py: Python<'_>, settings: Settings, semantics: &Semantics, loaded: Option<&Engine>) -> PyResult<Self> {
        let mut options = settings.options()?;
        // Keeping the vectors costs only a copy, and parsing never does. So one pipeline serves every call.
        options.embeddings = true;
        crate::warnings::collect();
        let engine = on_large_stack(py, || {
            options.annotator = semantics.annotator()?;
            let pipeline = match loaded {
                Some(loaded) => loaded.0.reconfigured(options),
                None => Pipeline::with_options(options),
            };
            Ok(Engine(Arc::new(pipeline.map_err(failure)?)))
        })?;
        crate::warnings::issue(py)?;
        Ok(engine)
    }

    /// The length of a word's vector.
    #[getter]
    fn width(&self) -> usize {
        self.0.model().config().architecture.width()
    }

    /// Starts a run that parses. `sole` promises a single text.
    fn parse(
        &self,
        input: &str,
        sole: bool,
        categories: Vec<(Word, String)>,
        constituents: Vec<Phrase>,
    ) -> PyResult<Stream> {
        let mut known = Constraints::default();
        for (word, category) in categories {
            let category = argument("category", &category)?;
            known = match word {
                Word::At(position) => known.category(position, category),
                Word::Spelled(word) => known.category_of(&word, category),
            };
        }
        for phrase in constituents {
            known = match phrase {
                Phrase::Between(start, end) => known.constituent(start..end),
                Phrase::Spelled(words) => known.constituent_of(&words),
            };
        }
        Stream::start(self.0.clone(), Task::Parse(known), argument("input", input)?, sole)
    }

    /// Starts a run that only tags.
    fn tag(&self, input: &str, sole: bool, embeddings: bool) -> PyResult<Stream> {
        Stream::start(self.0.clone(), Task::Tag { embeddings }, argument("input", input)?, sole)
    }
}
