//! Turns the library's logged warnings into Python's.

use std::ffi::CString;
use std::sync::{Mutex, MutexGuard, PoisonError};

use log::{Level, LevelFilter, Log, Metadata, Record};
use pyo3::exceptions::PyUserWarning;
use pyo3::prelude::*;

/// The warnings that wait for a Python thread, since the threads that log them must not touch the interpreter.
struct Pending(Mutex<Vec<String>>);

static PENDING: Pending = Pending(Mutex::new(Vec::new()));

impl Pending {
    fn messages(&self) -> MutexGuard<'_, Vec<String>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Log for Pending {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.level() <= Level::Warn && metadata.target().starts_with("starling")
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            self.messages().push(record.args().to_string());
        }
    }

    fn flush(&self) {}
}

/// Starts to keep the library's warnings. The `starling` command prints its own, so it must not call this.
pub fn collect() {
    if log::set_logger(&PENDING).is_ok() {
        log::set_max_level(LevelFilter::Warn);
    }
}

/// Issues a `UserWarning` for each warning kept so far.
pub fn issue(py: Python<'_>) -> PyResult<()> {
    let messages = std::mem::take(&mut *PENDING.messages());
    for message in messages {
        PyErr::warn(py, &py.get_type::<PyUserWarning>(), &CString::new(message)?, 1)?;
    }
    Ok(())
}
