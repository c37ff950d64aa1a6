//! What can stop a pipeline. A sentence that cannot be parsed is not an error: its record says so.

/// A failure to set up or run a [`Pipeline`](crate::Pipeline). It displays as one line.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The model could not be loaded or run.
    #[error(transparent)]
    Model(#[from] starling_tagger::Error),
    /// The theorem prover, or a file of knowledge for it, cannot be used.
    #[error(transparent)]
    Inference(#[from] starling_semantics::inference::InferenceError),
    /// A file or folder of input cannot be read.
    #[error(transparent)]
    Input(#[from] starling_input::Error),
    /// A learned model cannot be read.
    #[error(transparent)]
    Folder(#[from] starling_folder::Error),
    /// Relations cannot be learned, or their model cannot be read.
    #[cfg(feature = "relations")]
    #[error(transparent)]
    Relations(#[from] starling_relations::Error),
    /// The files or settings that were given are malformed, or do not fit each other.
    #[error("{0}")]
    Invalid(String),
    /// The GPU that was asked for cannot be used.
    #[error("{0}")]
    Device(String),
    /// The system would not start a thread.
    #[error("cannot start a thread: {0}")]
    Thread(std::io::Error),
}
