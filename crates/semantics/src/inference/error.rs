//! What can stop inference.

use std::path::{Path, PathBuf};

/// Why no answer could be sought. It displays as one line.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum InferenceError {
    /// Neither E nor Z3 is installed.
    #[error(
        "no theorem prover found: install E and Z3 (`apt install eprover z3`, `brew install eprover z3` or \
         `pip install z3-solver`), or name another"
    )]
    NoProver,
    /// The prover is missing, or did not give a status.
    #[error("cannot use the prover `{program}`: {cause}")]
    Prover {
        /// The command.
        program: String,
        /// What went wrong.
        cause: String,
    },
    /// The problem could not be written out for the prover.
    #[error("cannot write a temporary file in {}: {cause}; TMPDIR names another folder", folder.display())]
    Temporary {
        /// The system's folder for temporary files.
        folder: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },
    /// A file could not be read.
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },
    /// A line of event knowledge is malformed.
    #[error("{name}:{line}: {cause}")]
    Edge {
        /// The file.
        name: String,
        /// The line, from 1.
        line: usize,
        /// What is wrong.
        cause: String,
    },
}

impl InferenceError {
    pub(super) fn unreadable(path: &Path) -> impl FnOnce(std::io::Error) -> Self {
        move |cause| Self::Unreadable { path: path.to_owned(), cause }
    }
}
