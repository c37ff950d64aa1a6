//! Reading a model folder.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use starling_text::Lines;

use crate::manifest::{MANIFEST, Manifest};
use crate::{Error, Format, locate};

/// A model folder whose `model.json` has been read.
#[derive(Clone, Debug)]
pub struct Folder {
    pub(crate) path: PathBuf,
    pub(crate) manifest: Manifest,
}

impl Folder {
    /// Whether `path` has a `model.json`, sound or not.
    pub fn exists(path: impl AsRef<Path>) -> bool {
        locate(path, MANIFEST).is_file()
    }

    /// Opens a model of any kind. Call [`require`](Self::require) before reading its files.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        std::fs::metadata(path).map_err(|error| Error::new(path, error))?;
        if !Self::exists(path) {
            return Err(Error::new(path, format_args!("this is not a learned model: it has no {MANIFEST}")));
        }
        let file = locate(path, MANIFEST);
        let manifest = serde_json::from_str(&read_text(&file)?).map_err(|error| Error::new(&file, error))?;
        Ok(Folder { path: path.to_owned(), manifest })
    }

    /// Opens a model that must be of this format.
    pub fn open_as(path: impl AsRef<Path>, format: Format) -> Result<Self, Error> {
        let folder = Self::open(path)?;
        folder.require(format)?;
        Ok(folder)
    }

    /// Checks that the model is of this kind, and of this version or an earlier one.
    pub fn require(&self, Format { kind, version }: Format) -> Result<(), Error> {
        if self.kind() != kind {
            return Err(Error::new(&self.path, format_args!("this model is of kind `{}`, not `{kind}`", self.kind())));
        }
        match self.version() {
            0 => Err(self.error(MANIFEST, "format versions count from 1")),
            found if found > version => Err(self.error(
                MANIFEST,
                format_args!("format version {found} is newer than this Starling reads ({version}); upgrade Starling"),
            )),
            _ => Ok(()),
        }
    }

    /// The kind of model that it holds.
    pub fn kind(&self) -> &str {
        &self.manifest.kind
    }

    /// The format version that it was written in.
    pub fn version(&self) -> u32 {
        self.manifest.format_version
    }

    /// The fingerprint of the supertagger whose output it learned from, if it records one.
    pub fn analyser(&self) -> Option<&str> {
        self.manifest.analyser.as_deref()
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The settings that it was committed with.
    pub fn settings<T: DeserializeOwned>(&self) -> Result<T, Error> {
        T::deserialize(&self.manifest.settings).map_err(|error| self.error(MANIFEST, format_args!("settings: {error}")))
    }

    /// Whether the model was written with a file of this name.
    pub fn has(&self, name: &str) -> bool {
        self.manifest.files.contains(name)
    }

    /// The paths of its files, `model.json` among them.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.manifest.files.iter().map(String::as_str).chain([MANIFEST]).map(|name| locate(&self.path, name))
    }

    /// One of its files, as [`read_text`] gives it, unless it fails its checksum.
    pub fn text(&self, name: &str) -> Result<String, Error> {
        let stored = self.unchecked(name)?;
        let text = decode(&self.path.join(name), &stored[..])?;
        if let Some(checksum) = self.manifest.checksums.get(name) {
            checksum.check_text(&stored, &text).map_err(|cause| self.error(name, cause))?;
        }
        Ok(text)
    }

    /// One of its files, as stored, unless it fails its checksum.
    pub fn bytes(&self, name: &str) -> Result<Vec<u8>, Error> {
        let stored = self.unchecked(name)?;
        if let Some(checksum) = self.manifest.checksums.get(name).filter(|checksum| checksum.closing_line.is_none()) {
            checksum.check(&stored).map_err(|cause| self.error(name, cause))?;
        }
        Ok(stored)
    }

    /// One of its files, which holds one JSON value.
    pub fn json<T: DeserializeOwned>(&self, name: &str) -> Result<T, Error> {
        serde_json::from_str(&self.text(name)?).map_err(|error| self.error(name, error))
    }

    /// One of its files, which holds a JSON value on each line that is not blank.
    pub fn json_lines<T: DeserializeOwned>(&self, name: &str) -> Result<Vec<T>, Error> {
        let text = self.text(name)?;
        let lines = text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
        lines
            .map(|(line, number)| serde_json::from_str(line).map_err(|error| self.error(name, error).at(number)))
            .collect()
    }

    fn unchecked(&self, name: &str) -> Result<Vec<u8>, Error> {
        std::fs::read(locate(&self.path, name)).map_err(|error| self.error(name, error))
    }

    /// A fault in one of its files.
    pub fn error(&self, name: &str, cause: impl Display) -> Error {
        Error::new(self.path.join(name), cause)
    }
}

/// A text file as UTF-8 with a line feed after each line, however an editor saved it.
pub fn read_text(path: impl AsRef<Path>) -> Result<String, Error> {
    let path = path.as_ref();
    let file = File::open(path).map_err(|error| Error::new(path, error))?;
    decode(path, file)
}

fn decode(path: &Path, file: impl Read) -> Result<String, Error> {
    Lines::new(file).into_text().map_err(|error| Error::new(path, error.cause()).at(error.line()))
}
