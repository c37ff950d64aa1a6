//! The settings under which formulas are built.

use std::sync::OnceLock;

use pyo3::prelude::*;
use starling_ccg::Annotator;
use starling_ccg::semantics::{Lexicon, Options};

use crate::failure;

/// A lexicon and its options. Records keep theirs, so that a later picture or DRS agrees with their formula.
#[pyclass(frozen, module = "starling_ccg._native")]
pub struct Semantics {
    /// A built-in lexicon's name, or a path.
    #[pyo3(get)]
    lexicon: Option<String>,
    #[pyo3(get)]
    tense: bool,
    #[pyo3(get)]
    scopes: usize,
    #[pyo3(get)]
    symbols: bool,
    /// Opened on first need: a record unpickled where its lexicon's file is missing can still be read.
    opened: OnceLock<Lexicon>,
}

#[pymethods]
impl Semantics {
    #[new]
    #[pyo3(signature = (lexicon, tense, scopes, symbols = false))]
    fn new(lexicon: Option<String>, tense: bool, scopes: usize, symbols: bool) -> Self {
        Semantics { lexicon, tense, scopes, symbols, opened: OnceLock::new() }
    }

    fn __getnewargs__(&self) -> (Option<&str>, bool, usize, bool) {
        (self.lexicon.as_deref(), self.tense, self.scopes, self.symbols)
    }
}

impl Semantics {
    /// An annotator with these settings and the default needs.
    pub fn annotator(&self) -> PyResult<Annotator> {
        if let (Some(name), None) = (&self.lexicon, self.opened.get()) {
            let lexicon = Lexicon::open(name).map_err(failure)?;
            self.opened.get_or_init(|| lexicon);
        }
        let mut annotator = Annotator::default();
        annotator.lexicon = self.opened.get().cloned();
        annotator.semantics = Options::default().with_tense(self.tense);
        annotator.scopes = self.scopes;
        annotator.needs.symbols = self.symbols;
        Ok(annotator)
    }
}
