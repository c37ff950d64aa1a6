//! The shipped models, and where else a model can come from.

use std::convert::Infallible;
use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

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

macro_rules! embed {
    ($name:literal) => {
        [
            include_bytes!(concat!("../models/", $name, "/config.json")),
            include_bytes!(concat!("../models/", $name, "/weights.safetensors")),
            include_bytes!(concat!("../models/", $name, "/tokenizer.json")),
        ]
    };
}

static ACCURATE: [&[u8]; 3] = embed!("accurate");
static FAST: [&[u8]; 3] = embed!("fast");

impl ModelSource {
    /// Reads and validates the model.
    pub fn load(&self) -> Result<Model, Error> {
        let embedded =
            |[config, weights, tokenizer]: [&'static [u8]; 3]| Model::from_static(config, weights, tokenizer);
        Ok(match self {
            ModelSource::Accurate => embedded(ACCURATE),
            ModelSource::Fast => embedded(FAST),
            ModelSource::Folder(folder) => Model::load(folder),
        }?)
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
