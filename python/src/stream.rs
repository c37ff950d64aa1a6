//! A run in the background: Python sends texts, and receives each one's sentences in the same order.
//!
//! Python bounds how many texts are in flight, and a short queue bounds the results. Dropping the [`Stream`] closes
//! both ends, and the threads then stop by themselves; nothing waits for them.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Instant;

use crossbeam_channel::{Receiver, Sender, bounded, unbounded};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use starling_ccg::input::Split;
use starling_ccg::{Constraints, ParsedSentence, Pipeline, Sentence, TaggedSentence};

use crate::record::{Record, token_row};
use crate::{SIGNAL_INTERVAL, STACK_BYTES, failure};

/// How many chunks of results may wait for Python, beyond those that the pipeline holds.
const CHUNKS_WAITING: usize = 4;

/// What a run does to each sentence.
pub enum Task {
    Parse(Constraints),
    Tag { embeddings: bool },
}

/// The name that a document's JSON records carry.
#[derive(FromPyObject)]
pub enum DocumentId {
    Name(String),
    Number(i64),
}

impl From<DocumentId> for serde_json::Value {
    fn from(id: DocumentId) -> Self {
        match id {
            DocumentId::Name(name) => name.into(),
            DocumentId::Number(number) => number.into(),
        }
    }
}

/// The result for one sentence.
enum Outcome {
    Parsed(ParsedSentence),
    Tagged(TaggedSentence),
}

/// Why a run ended early.
enum Stop {
    Abandoned,
    Failed(starling_ccg::Error),
}

impl From<starling_ccg::Error> for Stop {
    fn from(error: starling_ccg::Error) -> Self {
        Stop::Failed(error)
    }
}

type Text = (String, Option<serde_json::Value>);
type Chunk = Result<Vec<Outcome>, starling_ccg::Error>;
/// A sentence's offset in its text, and its outcome.
type Placed = (usize, Py<PyAny>);

/// Python's end of a run.
#[pyclass(module = "starling_ccg._native")]
pub struct Stream {
    /// `None` once the input has ended.
    texts: Option<Sender<Text>>,
    /// For each text, the offsets of its sentences. Their number says how many outcomes are its own.
    layouts: Receiver<Vec<usize>>,
    chunks: Receiver<Chunk>,
    layout: Option<Vec<usize>>,
    outcomes: VecDeque<Outcome>,
}

impl Stream {
    pub fn start(pipeline: Arc<Pipeline>, task: Task, input: Split, sole: bool) -> PyResult<Self> {
        let (texts, inbox) = unbounded::<Text>();
        let (announce, layouts) = unbounded();
        let (deliver, chunks) = bounded(CHUNKS_WAITING);
        let split = move |(text, id): Text| {
            let sentences = input.sentences(&text);
            // If Python has left, the next delivery ends the run.
            let _ = announce.send(sentences.iter().map(|(offset, _)| *offset).collect());
            sentences.into_iter().map(move |(offset, sentence)| match &id {
                Some(id) => sentence.in_document(id.clone(), offset),
                None => sentence,
            })
        };
        let work = move || {
            let sentences = inbox.into_iter().flat_map(split);
            // Told how many sentences there are, the pipeline starts no more threads than that.
            let ended = match sole {
                true => run(&pipeline, task, sentences.collect::<Vec<_>>().into_iter(), &deliver),
                false => run(&pipeline, task, sentences, &deliver),
            };
            if let Err(Stop::Failed(error)) = ended {
                let _ = deliver.send(Err(error));
            }
        };
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work)?;
        Ok(Stream { texts: Some(texts), layouts, chunks, layout: None, outcomes: VecDeque::new() })
    }

    /// Whether the oldest text is finished by `deadline`, or without one, right now.
    fn gather(&mut self, deadline: Option<Instant>) -> PyResult<bool> {
        if self.layout.is_none() {
            self.layout = take(&self.layouts, deadline)?;
        }
        let Some(layout) = &self.layout else { return Ok(false) };
        while self.outcomes.len() < layout.len() {
            // A long text keeps delivering, and must not keep a signal waiting.
            if deadline.is_some_and(|deadline| deadline < Instant::now()) {
                return Ok(false);
            }
            let Some(chunk) = take(&self.chunks, deadline)? else { return Ok(false) };
            self.outcomes.extend(chunk.map_err(failure)?);
        }
        Ok(true)
    }
}

#[pymethods]
impl Stream {
    /// Queues a text. This never waits.
    fn send(&self, text: String, id: Option<DocumentId>) {
        if let Some(texts) = &self.texts {
            // If the run has ended, `receive` says why.
            let _ = texts.send((text, id.map(Into::into)));
        }
    }

    /// Ends the input.
    fn close(&mut self) {
        self.texts = None;
    }

    /// Stops the run now. Dropping would too, but a traceback can keep the stream alive, as a notebook's does.
    fn abandon(&mut self) {
        (self.texts, self.layouts, self.chunks) = (None, unbounded().1, unbounded().1);
        self.outcomes.clear();
    }

    /// The oldest text's sentences, each after its offset. Unless told to wait, `None` if they are not ready.
    fn receive(&mut self, py: Python<'_>, wait: bool) -> PyResult<Option<Vec<Placed>>> {
        while !self.gather(None)? {
            if !wait {
                return Ok(None);
            }
            py.detach(|| self.gather(Some(Instant::now() + SIGNAL_INTERVAL)))?;
            py.check_signals()?;
        }
        crate::warnings::issue(py)?;
        let offsets = self.layout.take().unwrap_or_default();
        let outcomes = self.outcomes.drain(..offsets.len());
        let pair = |(offset, outcome)| Ok((offset, to_python(py, outcome)?));
        offsets.into_iter().zip(outcomes).map(pair).collect::<PyResult<_>>().map(Some)
    }
}

fn run(
    pipeline: &Pipeline,
    task: Task,
    sentences: impl Iterator<Item = Sentence> + Send + 'static,
    deliver: &Sender<Chunk>,
) -> Result<(), Stop> {
    let sink = |chunk| deliver.send(Ok(chunk)).map_err(|_| Stop::Abandoned);
    match task {
        Task::Parse(known) => {
            let sentences = sentences.map(move |sentence| Ok(sentence.with_constraints(known.clone())));
            pipeline.parse_stream(sentences, |chunk| chunk.into_iter().map(Outcome::Parsed).collect(), sink)
        }
        Task::Tag { embeddings } => {
            let outcome = |mut sentence: TaggedSentence| {
                if !embeddings {
                    sentence.embeddings = Vec::new();
                }
                Outcome::Tagged(sentence)
            };
            pipeline.tag_stream(sentences.map(Ok), |chunk| chunk.into_iter().map(outcome).collect(), sink)
        }
    }
}

fn take<T>(channel: &Receiver<T>, deadline: Option<Instant>) -> PyResult<Option<T>> {
    let taken = match deadline {
        Some(deadline) => channel.recv_deadline(deadline).map_err(|error| error.is_disconnected()),
        None => channel.try_recv().map_err(|error| error.is_disconnected()),
    };
    match taken {
        Ok(item) => Ok(Some(item)),
        Err(false) => Ok(None),
        Err(true) => Err(failure("the parser's threads stopped before the input ended")),
    }
}

fn to_python(py: Python<'_>, outcome: Outcome) -> PyResult<Py<PyAny>> {
    match outcome {
        Outcome::Parsed(sentence) if sentence.is_left_out => Vec::<Record>::new().into_py_any(py),
        Outcome::Parsed(sentence) => sentence.readings.into_iter().map(Record).collect::<Vec<_>>().into_py_any(py),
        Outcome::Tagged(sentence) => {
            let tokens: Vec<_> = sentence.tokens.iter().map(token_row).collect();
            let scored = sentence.tags.iter();
            let scored: Vec<Vec<_>> =
                scored.map(|tags| tags.iter().map(|tag| (tag.category.as_str(), tag.probability)).collect()).collect();
            let vectors: Vec<u8> = sentence.embeddings.iter().flat_map(|value| value.to_ne_bytes()).collect();
            (sentence.id, &sentence.text, tokens, scored, PyByteArray::new(py, &vectors)).into_py_any(py)
        }
    }
}
