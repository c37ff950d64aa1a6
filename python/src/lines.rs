//! The library's decompression and text decoder, over a Python file, so that a cluster reads files just as it does.

use std::io::{self, Read};
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use starling_ccg::input::{Bytes, decompress};
use starling_ccg::text;

use crate::argument;

struct PythonFile(Py<PyAny>);

impl Read for PythonFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Python::attach(|py| {
            let read = || Ok(self.0.bind(py).call_method1("read", (buffer.len(),))?.extract()?);
            let bytes: PyBackedBytes = read().map_err(|error: PyErr| io::Error::other(error.value(py).to_string()))?;
            (&bytes[..]).read(buffer)
        })
    }
}

/// Yields a line number with `line` and the text, `cut` and a piece that more will follow, or `error` and the cause.
#[pyclass(module = "starling_ccg._native")]
pub struct Lines(Mutex<text::Lines<Bytes>>);

#[pymethods]
impl Lines {
    #[new]
    fn new(file: Py<PyAny>, encoding: Option<&str>, limit: usize) -> PyResult<Self> {
        let encoding = encoding.map(|name| argument("encoding", name)).transpose()?;
        let bytes = decompress(Box::new(PythonFile(file)))?;
        Ok(Lines(Mutex::new(text::Lines::new(bytes).with_encoding(encoding).with_limit(limit))))
    }

    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__(&mut self) -> Option<(usize, &'static str, String)> {
        Some(match self.0.get_mut().unwrap_or_else(PoisonError::into_inner).next()? {
            Ok(line) => (line.number, if line.is_cut { "cut" } else { "line" }, line.text),
            Err(error) => (error.line(), "error", error.cause().to_string()),
        })
    }
}
