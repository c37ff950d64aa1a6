//! Why a corpus could not be read.

use std::fmt::Display;
use std::path::Path;

/// A corpus that cannot be read. It displays as `file:line: cause`, or `file: cause` if no line is at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct CorpusError(String);

impl CorpusError {
    /// A fault in the file at `path`.
    pub fn in_file(path: &Path, cause: impl Display) -> Self {
        Self(format!("{}: {cause}", path.display()))
    }

    /// A fault on one line of it, from 1.
    pub fn at(path: &Path, line: usize, cause: impl Display) -> Self {
        Self(format!("{}:{line}: {cause}", path.display()))
    }
}
