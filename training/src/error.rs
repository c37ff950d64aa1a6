//! What can stop a training run.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use starling_models::hub::HubError;
use starling_treebank::corpora::CorpusError;

/// A failure to train. It displays as one line.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A treebank could not be read.
    #[error(transparent)]
    Corpus(#[from] CorpusError),
    /// A model could not be loaded, built or saved.
    #[error(transparent)]
    Model(#[from] starling_tagger::Error),
    /// Some other file could not be read or written, or holds the wrong thing.
    #[error("{}: {cause}", path.display())]
    File {
        /// The file.
        path: PathBuf,
        /// What is wrong.
        cause: String,
    },
    /// An encoder could not be fetched from the hub.
    #[error("cannot download {url}: {cause}")]
    Download {
        /// What was asked for.
        url: String,
        /// What went wrong.
        cause: String,
    },
    /// The options and the data do not make a run.
    #[error("{0}")]
    Setup(String),
    /// The gradient stopped being finite.
    #[error("training diverged at step {0}; try a lower --learning-rate")]
    Diverged(u64),
    /// The device failed.
    #[error("the device failed: {0}")]
    Device(String),
}

impl From<HubError> for Error {
    fn from(error: HubError) -> Self {
        match error {
            HubError::File { path, cause } => Self::file(&path)(cause),
            HubError::Download { url, cause } => Self::Download { url, cause },
            other => Self::Setup(other.to_string()),
        }
    }
}

impl Error {
    pub(crate) fn file<E: Display>(path: &Path) -> impl Fn(E) -> Self {
        move |cause| Self::File { path: path.into(), cause: cause.to_string().replace(char::is_control, " ") }
    }

    pub(crate) fn device(cause: impl Display) -> Self {
        Self::Device(cause.to_string().replace(char::is_control, " "))
    }
}
