//! What can stop learning.

/// Why a model cannot be learned, written or read. It displays as one line.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file of the model is at fault.
    #[error(transparent)]
    Folder(#[from] starling_folder::Error),
    /// The temporary file that holds the corpus's sentences is at fault.
    #[error("cannot use a temporary file: {0}")]
    Spool(std::io::Error),
    /// A setting is out of its range.
    #[error("{0}")]
    Setting(String),
    /// A model of two languages was asked for a third.
    #[error("{0}")]
    Language(String),
    /// No clusters of two languages could be aligned, for this reason.
    #[error("nothing can be aligned: {0}")]
    Unaligned(String),
    /// There was no text.
    #[error("the corpus is empty: it has no sentences to learn from")]
    EmptyCorpus,
    /// There was text, but nothing in it is a fact.
    #[error("the corpus is too small to cluster: none of its {sentences} sentences relates two things")]
    NoFacts {
        /// How many sentences were read.
        sentences: usize,
    },
}
