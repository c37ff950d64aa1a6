//! Why a corpus could not be read.

use std::fmt::Display;
use std::path::Path;

/// A corpus that cannot be read. It displays as `file:line: cause`, or `file: cause` if no line is at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct CorpusError(String);

impl CorpusError {
    pub(super) fn in_file(path: &Path, cause: impl Display) -> Self {
        Self(format!("{}: {cause}", path.display()))
    }

    pub(super) fn at(path: &Path, line: usize, cause: impl Display) -> Self {
        Self(format!("{}:{line}: {cause}", path.display()))
    }
}

impl From<crate::ud::ReadError> for CorpusError {
    fn from(error: crate::ud::ReadError) -> Self {
        Self(error.to_string())
    }
}
