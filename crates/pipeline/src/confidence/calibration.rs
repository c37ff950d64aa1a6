//! `confidence.json`: the weights that turn one model's scores into confidences.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};
use starling_folder::{Error, read_text, write_atomically};
use starling_models::Fingerprint;

use super::Weights;
use super::features::NAMES;

const FORMAT_VERSION: u32 = 1;

/// What turns a model's scores into [`Record::confidence`](starling_formats::Record::confidence).
/// [`Pipeline::calibrate`](crate::Pipeline::calibrate) makes one.
#[derive(Clone, Debug, PartialEq)]
pub struct Calibration {
    pub(crate) model: Fingerprint,
    pub(crate) with_attachments: Weights,
    pub(crate) without_attachments: Weights,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    format: u32,
    model: Fingerprint,
    with_attachments: BTreeMap<String, f64>,
    without_attachments: BTreeMap<String, f64>,
}

impl Calibration {
    /// Its name in a model's folder.
    pub const FILE: &str = "confidence.json";

    /// Reads a calibration's file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_json(&read_text(&path)?).map_err(|cause| Error::new(path, cause))
    }

    /// Writes the file whole, or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let rounded = |weight: f32| (f64::from(weight) * 1e3).round() / 1e3;
        let named = |weights: Weights| NAMES.map(String::from).into_iter().zip(weights.map(rounded)).collect();
        let stored = Stored {
            format: FORMAT_VERSION,
            model: self.model.clone(),
            with_attachments: named(self.with_attachments),
            without_attachments: named(self.without_attachments),
        };
        let json = serde_json::to_string_pretty(&stored).map_err(|error| Error::new(&path, error))?;
        write_atomically(&path, format!("{json}\n").as_bytes()).map_err(|error| Error::new(&path, error))
    }

    /// The model that it was fitted for.
    pub fn model(&self) -> &Fingerprint {
        &self.model
    }

    pub(crate) fn from_json(json: &str) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
        }
        let Versioned { format } = serde_json::from_str(json).map_err(|error| error.to_string())?;
        if format != FORMAT_VERSION {
            return Err(format!("it has format {format}, but this version of Starling reads format {FORMAT_VERSION}"));
        }
        let stored: Stored = serde_json::from_str(json).map_err(|error| error.to_string())?;
        Ok(Calibration {
            model: stored.model,
            with_attachments: in_order(stored.with_attachments)?,
            without_attachments: in_order(stored.without_attachments)?,
        })
    }

    pub(crate) fn weights(&self, has_attachments: bool) -> &Weights {
        if has_attachments { &self.with_attachments } else { &self.without_attachments }
    }
}

fn in_order(mut named: BTreeMap<String, f64>) -> Result<Weights, String> {
    let mut weights = Weights::default();
    for (weight, name) in weights.iter_mut().zip(NAMES) {
        let value = named.remove(name).filter(|value| value.abs() < 1e3);
        *weight = value.ok_or_else(|| format!("the weight \"{name}\" is missing or out of range"))? as f32;
    }
    named.into_keys().next().map_or(Ok(weights), |name| Err(format!("there is no feature \"{name}\"")))
}
