//! Where a model comes from.

use std::convert::Infallible;
use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use starling_models::{Fingerprint, Shipped};
use starling_tagger::Model;

use crate::{Calibration, Error};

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
    /// `fast` first, and `accurate` for the sentences that it doubts.
    Balanced,
}

impl ModelSource {
    /// Reads and validates the model.
    pub fn load(&self) -> Result<Model, Error> {
        Ok(match self {
            ModelSource::Accurate => Shipped::Accurate.load()?,
            ModelSource::Fast => Shipped::Fast.load()?,
            ModelSource::Folder(folder) => Model::load(folder)?,
            ModelSource::Balanced => {
                return Err(Error::Invalid("`balanced` is two models; choose `fast` or `accurate`".into()));
            }
        })
    }

    /// What tells these weights from any others. It is free for a built-in model, and reads a folder's files.
    pub fn fingerprint(&self) -> Result<Fingerprint, Error> {
        Ok(match self {
            ModelSource::Accurate => Shipped::Accurate.fingerprint(),
            ModelSource::Fast => Shipped::Fast.fingerprint(),
            ModelSource::Folder(folder) => Fingerprint::of_folder(folder)?,
            ModelSource::Balanced => Shipped::Fast.fingerprint().and(&Shipped::Accurate.fingerprint()),
        })
    }

    /// The fingerprint that this name had in Starling 0.1.0, which recorded none in what it stored.
    pub fn first_fingerprint(&self) -> Option<Fingerprint> {
        match self {
            ModelSource::Accurate => Some(Fingerprint::FIRST_ACCURATE),
            ModelSource::Fast => Some(Fingerprint::FIRST_FAST),
            ModelSource::Folder(_) | ModelSource::Balanced => None,
        }
    }

    /// The model that every sentence goes through, and any for those that it doubts.
    pub(crate) fn members(&self) -> (ModelSource, Option<ModelSource>) {
        match self {
            ModelSource::Balanced => (ModelSource::Fast, Some(ModelSource::Accurate)),
            single => (single.clone(), None),
        }
    }

    /// The calibration that was fitted for these very weights, if there is one.
    pub(crate) fn calibration(&self) -> Result<Option<Calibration>, Error> {
        let calibration = match self {
            ModelSource::Accurate => shipped_calibration(Shipped::Accurate),
            ModelSource::Fast => shipped_calibration(Shipped::Fast),
            ModelSource::Folder(folder) if folder.join(Calibration::FILE).exists() => {
                Calibration::open(folder.join(Calibration::FILE))?
            }
            ModelSource::Folder(_) | ModelSource::Balanced => return Ok(None),
        };
        if calibration.model != self.fingerprint()? {
            log::warn!("{self} has changed since its {} was fitted; run `starling calibrate` again", Calibration::FILE);
            return Ok(None);
        }
        Ok(Some(calibration))
    }
}

pub(crate) fn shipped_calibration(model: Shipped) -> Calibration {
    Calibration::from_json(model.calibration()).expect("a test reads the shipped calibrations")
}

/// `accurate`, `fast`, `balanced`, or else a folder. A model in a folder named `balanced` comes first, since that
/// name was once free.
impl FromStr for ModelSource {
    type Err = Infallible;

    fn from_str(name: &str) -> Result<Self, Infallible> {
        let holds_model = || ["config.json", "model.json"].iter().any(|file| Path::new(name).join(file).exists());
        Ok(match name {
            "accurate" => ModelSource::Accurate,
            "fast" => ModelSource::Fast,
            "balanced" if !holds_model() => ModelSource::Balanced,
            folder => ModelSource::Folder(folder.into()),
        })
    }
}

impl fmt::Display for ModelSource {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ModelSource::Accurate => formatter.pad("accurate"),
            ModelSource::Fast => formatter.pad("fast"),
            ModelSource::Balanced => formatter.pad("balanced"),
            ModelSource::Folder(folder) => folder.display().fmt(formatter),
        }
    }
}
