//! Where a model comes from.

use std::convert::Infallible;
use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use starling_models::{Fingerprint, Shipped};
use starling_tagger::Model;

use crate::Error;

/// Where a model comes from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModelSource {
    /// The more accurate of the two built-in models.
    #[default]
    Accurate,
    /// The smaller built-in model, for large runs on CPUs.
    Fast,
    /// A folder that `starling train` wrote.
    Folder(PathBuf),
}

impl ModelSource {
    /// Reads and validates the model.
    pub fn load(&self) -> Result<Model, Error> {
        Ok(match self {
            ModelSource::Accurate => Shipped::Accurate.load()?,
            ModelSource::Fast => Shipped::Fast.load()?,
            ModelSource::Folder(folder) => Model::load(folder)?,
        })
    }

    /// What tells these weights from any others. It is free for a built-in model, and reads a folder's files.
    pub fn fingerprint(&self) -> Result<Fingerprint, Error> {
        Ok(match self {
            ModelSource::Accurate => Shipped::Accurate.fingerprint(),
            ModelSource::Fast => Shipped::Fast.fingerprint(),
            ModelSource::Folder(folder) => Fingerprint::of_folder(folder)?,
        })
    }
}

/// `accurate`, `fast`, or else a folder.
impl FromStr for ModelSource {
    type Err = Infallible;

    fn from_str(name: &str) -> Result<Self, Infallible> {
        Ok(match name {
            "accurate" => ModelSource::Accurate,
            "fast" => ModelSource::Fast,
            folder => ModelSource::Folder(folder.into()),
        })
    }
}

impl fmt::Display for ModelSource {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ModelSource::Accurate => formatter.pad("accurate"),
            ModelSource::Fast => formatter.pad("fast"),
            ModelSource::Folder(folder) => folder.display().fmt(formatter),
        }
    }
}
