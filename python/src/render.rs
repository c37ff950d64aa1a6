//! Writes records in any format of `starling parse`.

use std::borrow::Cow;

use pyo3::prelude::*;
use starling_ccg::formats::{Format, Needs, Options, Writer};
use starling_ccg::logic::Notation;
use starling_ccg::semantics::Discourse;

use crate::record::Record;
use crate::semantics::Semantics;
use crate::{argument, on_large_stack};

/// A sentence of this many tokens can be written on any thread's stack.
const SHALLOW_TOKENS: usize = 100;

/// Writes a whole file for the sentences of one document, each given as its readings.
#[pyfunction]
pub fn render(
    py: Python<'_>,
    sentences: Vec<Vec<Py<Record>>>,
    semantics: &Semantics,
    format: &str,
    terms: bool,
    width: Option<usize>,
) -> PyResult<String> {
    let format: Format = argument("format", format)?;
    let mut options = Options::default();
    (options.terms, options.width) = (terms, width);
    let writer = Writer::new(format, options);

    // Records already have their dependencies, and their formula in NLTK's notation.
    let mut missing = writer.needs();
    (missing.dependencies, missing.tags) = (false, false);
    missing.formula &= format.notation() != Notation::Nltk;
    let is_shallow = sentences.iter().flatten().all(|record| record.get().0.parse.tokens.len() <= SHALLOW_TOKENS);
    let write = || write(&sentences, writer, missing, semantics);
    // Starting a thread would take longer than writing a line of JSON.
    if missing == Needs::default() && is_shallow { py.detach(write) } else { on_large_stack(py, write) }
}

fn write(sentences: &[Vec<Py<Record>>], writer: Writer, missing: Needs, semantics: &Semantics) -> PyResult<String> {
    let mut annotator = (missing != Needs::default()).then(|| semantics.annotator()).transpose()?;
    if let Some(annotator) = &mut annotator {
        (annotator.needs, annotator.notation) = (missing, writer.format().notation());
    }
    let (mut text, mut discourse) = (Vec::new(), Discourse::new());
    for readings in sentences {
        let mut readings: Cow<[starling_ccg::Record]> = match &readings[..] {
            [only] => Cow::Borrowed(std::slice::from_ref(&only.get().0)),
            all => all.iter().map(|record| record.get().0.clone()).collect(),
        };
        if let Some(annotator) = &annotator {
            readings.to_mut().iter_mut().for_each(|record| annotator.annotate(record));
            annotator.resolve(readings.to_mut(), &mut discourse);
        }
        writer.write(&readings, &mut text);
    }
    let mut document = writer.open(Vec::new())?;
    document.append(&text)?;
    Ok(String::from_utf8_lossy(&document.finish()?).into_owned())
}
