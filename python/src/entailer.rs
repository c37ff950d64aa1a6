//! Entailment, by a theorem prover.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use crossbeam_channel::{RecvTimeoutError, bounded};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use starling_ccg::logic::Formula;
use starling_ccg::{EntailerOptions, WordNetSource};

use crate::engine::Engine;
use crate::{SIGNAL_INTERVAL, STACK_BYTES, failure, on_large_stack};

/// The longest time limit, in seconds, as on the command line.
const MAX_TIMEOUT: f64 = 1e6;

/// The fields of Python's `Entailment`.
type VerdictRow = (String, bool, bool, Vec<String>, Vec<String>, Vec<String>);

/// The fields of Python's `Reasoning`.
#[derive(FromPyObject)]
struct Reasoning {
    prover: Option<String>,
    timeout: Option<f64>,
    wordnet: WordNet,
    events: Option<PathBuf>,
    strict: bool,
}

#[derive(FromPyObject)]
enum WordNet {
    Wanted(bool),
    Folder(PathBuf),
}

/// The parser and prover behind `Parser.entail`.
#[pyclass(frozen, module = "starling_ccg._native")]
pub struct Entailer(Arc<starling_ccg::Entailer>);

#[pymethods]
impl Entailer {
    #[new]
    fn new(py: Python<'_>, engine: &Engine, reasoning: Reasoning) -> PyResult<Self> {
        let mut chosen = EntailerOptions::default();
        chosen.timeout = match reasoning.timeout {
            None => chosen.timeout,
            Some(seconds) if seconds > 0.0 && seconds <= MAX_TIMEOUT => Duration::from_secs_f64(seconds),
            Some(_) => return Err(PyValueError::new_err(format!("timeout must be above 0 and at most {MAX_TIMEOUT}"))),
        };
        chosen.wordnet = match reasoning.wordnet {
            WordNet::Wanted(true) => WordNetSource::Search,
            WordNet::Wanted(false) => WordNetSource::Off,
            WordNet::Folder(folder) => WordNetSource::Folder(folder),
        };
        (chosen.prover, chosen.events, chosen.strict) = (reasoning.prover, reasoning.events, reasoning.strict);
        on_large_stack(py, || {
            Ok(Entailer(Arc::new(starling_ccg::Entailer::sharing(&engine.0, chosen).map_err(failure)?)))
        })
    }

    /// After Ctrl-C the proof is left to end by itself, within its time limit.
    fn entail(&self, py: Python<'_>, premises: Vec<String>, hypothesis: String) -> PyResult<VerdictRow> {
        let (entailer, (reply, replies)) = (self.0.clone(), bounded(1));
        let work = move || {
            let show = |formulas: Vec<Formula>| formulas.iter().map(ToString::to_string).collect();
            let _ = reply.send(entailer.entail(&premises, &hypothesis).map(|verdict| {
                let (premises, hypothesis) = (show(verdict.premises), show(verdict.hypothesis));
                let (answer, axioms) = (verdict.answer.to_string(), show(verdict.axioms));
                (answer, verdict.contradictory, verdict.timed_out, premises, hypothesis, axioms)
            }));
        };
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work)?;
        loop {
            match py.detach(|| replies.recv_timeout(SIGNAL_INTERVAL)) {
                Ok(verdict) => return verdict.map_err(failure),
                Err(RecvTimeoutError::Timeout) => py.check_signals()?,
                Err(RecvTimeoutError::Disconnected) => return Err(failure("the proof's thread stopped early")),
            }
        }
    }
}
