//! A fault in a file.

use std::fmt;
use std::path::{Path, PathBuf};

/// A file that cannot be read or written. It displays as one line: the path, the line if known, and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Error {
    path: PathBuf,
    line: Option<usize>,
    cause: String,
}

impl Error {
    /// A fault in the file at `path`.
    pub fn new(path: impl AsRef<Path>, cause: impl fmt::Display) -> Self {
        Error { path: path.as_ref().to_owned(), line: None, cause: cause.to_string() }
    }

    /// The same fault, on this line, counted from 1.
    pub fn at(self, line: usize) -> Self {
        Error { line: Some(line), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(formatter, "{}: line {line}: {}", self.path.display(), self.cause),
            None => write!(formatter, "{}: {}", self.path.display(), self.cause),
        }
    }
}
