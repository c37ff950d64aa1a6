//! Entailment, by a theorem prover.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use crossbeam_channel::{RecvTimeoutError, bounded};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use starling_ccg::semantics::inference::Verdict;
use starling_ccg::{EntailerOptions, WordNetSource};

use crate::engine::Engine;
use crate::{SIGNAL_INTERVAL, STACK_BYTES, failure, on_large_stack};

/// The longest time limit, in seconds, as on the command line.
const MAX_TIMEOUT: f64 = 1e6;

/// The fields of Python's `Entailment`.
type VerdictRow = (String, bool, bool, Texts, Texts, Texts, Texts, Vec<usize>, Option<String>, Texts, Option<Texts>);
type Texts = Vec<String>;

fn texts(items: &[impl ToString]) -> Texts {
    items.iter().map(ToString::to_string).collect()
}

fn row(verdict: Verdict) -> VerdictRow {
    (
        verdict.answer.to_string(),
        verdict.contradictory,
        verdict.timed_out,
        texts(&verdict.premises),
        texts(&verdict.hypothesis),
        texts(&verdict.axioms),
        texts(&verdict.assumptions),
        verdict.used,
        verdict.reason.map(|reason| reason.to_string()),
        verdict.steps,
        verdict.countermodel.map(|facts| texts(&facts)),
    )
}

/// The fields of Python's `Reasoning`.
#[derive(FromPyObject)]
struct Reasoning {
    prover: Option<String>,
    timeout: Option<f64>,
    wordnet: WordNet,
    events: Option<PathBuf>,
    strict: bool,
    assumptions: bool,
    z3: Option<PathBuf>,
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
        (chosen.assumptions, chosen.z3) = (reasoning.assumptions, reasoning.z3);
        on_large_stack(py, || {
            Ok(Entailer(Arc::new(starling_ccg::Entailer::sharing(&engine.0, chosen).map_err(failure)?)))
        })
    }

    /// After Ctrl-C the proof is left to end by itself, within its time limit.
    fn entail(&self, py: Python<'_>, premises: Vec<String>, hypothesis: String) -> PyResult<VerdictRow> {
        let (entailer, (reply, replies)) = (self.0.clone(), bounded(1));
        let work = move || {
            let _ = reply.send(entailer.entail(&premises, &hypothesis).map(row));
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
