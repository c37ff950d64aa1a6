//! Why a source cannot be read.

use std::fmt::Display;

/// A source that cannot be read. It displays as one line, which names the source.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub(crate) String);

impl Error {
    pub(crate) fn unreadable(source: impl Display, cause: impl Display) -> Self {
        Error(format!("cannot read {source}: {cause}"))
    }
}
