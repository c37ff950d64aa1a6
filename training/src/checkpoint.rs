//! The state of an unfinished run: one safetensors file in the output folder.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};

use rustc_hash::FxHasher;
use safetensors::tensor::TensorView;
use safetensors::{Dtype, SafeTensors};
use starling_folder::AtomicFile;
use starling_tagger::layout;

use crate::Error;
use crate::job::Schedule;
use crate::optimiser::{Triple, Weights};
use crate::samples::Sample;
use crate::start::{Draft, Tensors};
use crate::trainer::Position;

pub const FILE: &str = "checkpoint.safetensors";
const FORMAT: &str = "1";
/// What precedes a tensor's name, for each part of a [`Triple`].
const PREFIXES: Triple<&str> = ["weight:", "mean:", "square:"];

pub struct Checkpoint {
    path: PathBuf,
    /// Tells this run from one with other data or options.
    fingerprint: String,
}

impl Checkpoint {
    pub fn new(folder: &Path, draft: &Draft, schedule: &Schedule, samples: &[Sample]) -> Self {
        let mut hasher = FxHasher::default();
        let config = &draft.config;
        format!("{schedule:?} {:?}", config.architecture).hash(&mut hasher);
        (&config.categories, &config.pos, &config.lemma_rules, &config.entities).hash(&mut hasher);
        for sample in samples {
            sample.encoded.subwords.hash(&mut hasher);
            // A teacher's doubts vary in their last digits from one processor to another.
            let sure = sample.targets.iter().filter(|target| target.probability == 1.0 && !draft.is_distilled());
            sure.for_each(|target| (target.head, target.word, target.output).hash(&mut hasher));
        }
        Self { path: folder.join(FILE), fingerprint: format!("{:016x}", hasher.finish()) }
    }

    pub fn save(&self, weights: &Weights, position: &Position) -> Result<(), Error> {
        let state = [weights.read(0)?, weights.read(1)?, weights.read(2)?];
        let mut views = Vec::new();
        for (prefix, tensors) in PREFIXES.iter().zip(&state) {
            for (name, values) in tensors.iter().filter(|(_, values)| !values.is_empty()) {
                let view = TensorView::new(Dtype::F32, vec![values.len()], bytemuck::cast_slice(values));
                views.push((format!("{prefix}{name}"), view.map_err(Error::file(&self.path))?));
            }
        }
        let position = serde_json::to_string(position).map_err(Error::file(&self.path))?;
        let notes = [("format", FORMAT.into()), ("fingerprint", self.fingerprint.clone()), ("position", position)];
        let notes = HashMap::from(notes.map(|(key, value)| (key.to_owned(), value)));
        write_atomically(&self.path, &safetensors::serialize(views, Some(notes)).map_err(Error::file(&self.path))?)
    }

    pub fn load(&self, draft: &Draft) -> Result<(Triple<Tensors>, Position), Error> {
        let bytes = std::fs::read(&self.path).map_err(Error::file(&self.path))?;
        self.parse(&bytes, draft).map_err(Error::file(&self.path))
    }

    fn parse(&self, bytes: &[u8], draft: &Draft) -> Result<(Triple<Tensors>, Position), String> {
        let damaged = |cause: &dyn std::fmt::Display| format!("the checkpoint is damaged ({cause})");
        let (_, header) = SafeTensors::read_metadata(bytes).map_err(|error| damaged(&error))?;
        let note = |key: &str| header.metadata().as_ref().and_then(|notes| notes.get(key)).map_or("", String::as_str);
        if note("format") != FORMAT {
            return Err(format!(
                "the checkpoint has format {:?}, but this version reads format {FORMAT}",
                note("format")
            ));
        }
        if note("fingerprint") != self.fingerprint {
            return Err("the checkpoint was made with other data or options; repeat those, or start afresh".into());
        }
        let position = serde_json::from_str(note("position")).map_err(|error| damaged(&error))?;
        let file = SafeTensors::deserialize(bytes).map_err(|error| damaged(&error))?;
        let mut state = Triple::<Tensors>::default();
        for spec in layout::tensors(&draft.config) {
            let parts = if draft.pace(&spec.name) > 0.0 { PREFIXES.len() } else { 1 };
            for (prefix, tensors) in PREFIXES.iter().zip(&mut state).take(parts) {
                let view = file.tensor(&format!("{prefix}{}", spec.name)).map_err(|error| damaged(&error))?;
                if view.dtype() != Dtype::F32 || view.shape() != [spec.shape.iter().product::<usize>()] {
                    return Err(damaged(&format!("{} has the wrong size", spec.name)));
                }
                let values = view.data().as_chunks().0.iter().map(|bytes| f32::from_ne_bytes(*bytes));
                tensors.insert(spec.name.clone(), values.collect());
            }
        }
        Ok((state, position))
    }

    /// Deletes the file, if there is one, and what a kill may have left of the next.
    pub fn remove(&self) -> Result<(), Error> {
        if self.path.exists() {
            std::fs::remove_file(&self.path).map_err(Error::file(&self.path))?;
        }
        AtomicFile::discard(&self.path).map_err(Error::file(&self.path))
    }
}

/// Writes a file so that a kill leaves either the old contents or the new.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    starling_folder::write_atomically(path, bytes).map_err(Error::file(path))
}
