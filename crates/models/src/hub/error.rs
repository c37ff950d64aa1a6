//! Why an encoder cannot be had.

use std::path::PathBuf;

/// A failure to find an encoder. It displays as one line.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum HubError {
    /// A file or folder is missing, or holds the wrong thing.
    #[error("{}: {cause}", path.display())]
    File {
        /// The file.
        path: PathBuf,
        /// What is wrong.
        cause: String,
    },
    /// The hub did not give a file.
    #[error("cannot download {url}: {cause}")]
    Download {
        /// What was asked for.
        url: String,
        /// What went wrong.
        cause: String,
    },
    /// The encoder would have to be downloaded, which is forbidden.
    #[error("{0} is not in the cache, and HF_HUB_OFFLINE is set")]
    Offline(String),
    /// No variable says where the cache is.
    #[error("there is no home folder for downloads; set HF_HOME")]
    NoCache,
}
