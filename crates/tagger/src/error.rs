//! What can go wrong with a model or a back end.

use std::path::PathBuf;

/// A failure to load, save or run a model. It displays as one line.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read or written.
    #[error("{}: {cause}", path.display())]
    Io {
        /// The file.
        path: PathBuf,
        /// The system's reason.
        cause: std::io::Error,
    },
    /// A model's file is malformed, or disagrees with another.
    #[error("{}: {cause}", path.display())]
    Invalid {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// A back end could not start, or failed while running.
    #[error("{0}")]
    Backend(String),
}

impl Error {
    pub(crate) fn io(path: impl Into<PathBuf>) -> impl FnOnce(std::io::Error) -> Self {
        |cause| Self::Io { path: path.into(), cause }
    }

    pub(crate) fn invalid(path: impl Into<PathBuf>) -> impl FnOnce(String) -> Self {
        // Causes quote the file, which may hold line breaks.
        |cause| Self::Invalid { path: path.into(), cause: cause.replace(char::is_control, " ") }
    }
}
