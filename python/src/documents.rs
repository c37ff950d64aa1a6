//! The library's readers over a Python file, so that a cluster reads documents just as the command does.

use std::collections::VecDeque;
use std::fmt::Display;
use std::io::{self, Read};
use std::sync::{Arc, Mutex, PoisonError};

use crossbeam_channel::{Receiver, Sender, unbounded};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use starling_ccg::input::json::Exact;
use starling_ccg::input::{self, Document, Observer, Options};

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

/// `document` with a name and a text, or `problem` or `note` with no name and a message.
type Entry = (&'static str, String, String);

struct Messages(Sender<Entry>);

// A message that cannot be sent has lost its reader, and with it any use.
impl Observer for Messages {
    fn problem(&self, message: &dyn Display) {
        let _ = self.0.send(("problem", String::new(), message.to_string()));
    }

    fn note(&self, message: &dyn Display) {
        let _ = self.0.send(("note", String::new(), message.to_string()));
    }
}

/// Yields the documents of a file, and what is said of it, in the file's order.
#[pyclass(module = "starling_ccg._native")]
pub struct Documents {
    file_name: String,
    documents: Mutex<Box<dyn Iterator<Item = Document> + Send>>,
    messages: Receiver<Entry>,
    ready: VecDeque<Entry>,
}

#[pymethods]
impl Documents {
    #[new]
    fn new(
        file: Py<PyAny>,
        name: String,
        kind: Option<&str>,
        encoding: Option<&str>,
        text_field: String,
        id_field: Option<String>,
    ) -> PyResult<Self> {
        let mut options = Options::default();
        options.kind = kind.map(|kind| argument("input", kind)).transpose()?;
        options.encoding = encoding.map(|encoding| argument("encoding", encoding)).transpose()?;
        (options.text_field, options.id_field) = (text_field, id_field);
        let (sender, messages) = unbounded();
        let documents = input::documents(&name, PythonFile(file), options, Arc::new(Messages(sender)));
        Ok(Documents { file_name: name, documents: Mutex::new(documents), messages, ready: VecDeque::new() })
    }

    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__(&mut self) -> Option<Entry> {
        if self.ready.is_empty() {
            let document = self.documents.get_mut().unwrap_or_else(PoisonError::into_inner).next();
            self.ready.extend(self.messages.try_iter());
            self.ready.extend(document.map(|document| ("document", name(&self.file_name, &document), document.text)));
        }
        self.ready.pop_front()
    }
}

/// A document's id as a string, or else its place.
fn name(file_name: &str, document: &Document) -> String {
    match &document.id {
        None | Some(serde_json::Value::Null) => format!("{file_name}:{}", document.position),
        Some(serde_json::Value::String(id)) => id.clone(),
        Some(id) => Exact(id).to_string(),
    }
}
