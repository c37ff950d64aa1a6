//! Writing a model folder.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;
use tempfile::TempDir;

use crate::{Error, Folder, Format, MANIFEST, Manifest};

/// A model being written. No file takes its name until [`commit`](Self::commit), so a draft that is dropped changes
/// nothing. Files in the folder that are not the old model's or the new one's are left alone.
#[derive(Debug)]
pub struct Draft {
    path: PathBuf,
    manifest: Manifest,
    /// The files of the model that this one replaces.
    replaced: BTreeSet<String>,
    written: BTreeSet<String>,
    /// Made at the first write, so that a run which is stopped while it learns leaves nothing behind.
    staging: Option<TempDir>,
}

impl Draft {
    /// Starts a model at `path`, in place of any of the same kind. Call it before learning, to fail early.
    pub fn create(path: impl AsRef<Path>, format: Format) -> Result<Self, Error> {
        let path = path.as_ref();
        let mut replaced = BTreeSet::new();
        if Folder::exists(path) {
            let old = Folder::open(path)?;
            if old.kind() != format.kind {
                let cause = format_args!("this folder holds a model of kind `{}`; choose another", old.kind());
                return Err(Error::new(path, cause));
            }
            replaced = old.manifest.files;
        }
        let nearest = path.ancestors().find(|folder| folder.exists()).unwrap_or(Path::new("."));
        if !nearest.is_dir() {
            return Err(Error::new(nearest, "this is a file, and a model needs a folder"));
        }
        tempfile::tempfile_in(nearest).map_err(|error| Error::new(path, error))?;
        let manifest = Manifest {
            kind: format.kind.to_owned(),
            format_version: format.version,
            files: BTreeSet::new(),
            settings: serde_json::Value::Null,
        };
        Ok(Draft { path: path.to_owned(), manifest, replaced, written: BTreeSet::new(), staging: None })
    }

    /// Starts adding files to a model, or replacing some of its files.
    pub fn amend(folder: &Folder) -> Self {
        let Folder { path, manifest } = folder.clone();
        Draft { path, manifest, replaced: BTreeSet::new(), written: BTreeSet::new(), staging: None }
    }

    /// Writes one of the model's files.
    pub fn write(&mut self, name: &str, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
        self.stage(name, fill).map_err(|error| Error::new(self.path.join(name), error))?;
        self.written.insert(name.to_owned());
        Ok(())
    }

    /// Puts the files in place, with these settings in `model.json`.
    pub fn commit(mut self, settings: &impl Serialize) -> Result<(), Error> {
        self.manifest.settings = serde_json::to_value(settings).map_err(|error| Error::new(&self.path, error))?;
        self.manifest.files.extend(self.written.iter().cloned());
        let manifest = self.manifest.clone();
        let staged = self.stage(MANIFEST, |file| {
            serde_json::to_writer_pretty(&mut *file, &manifest)?;
            writeln!(file)
        });
        let staging = staged.map_err(|error| Error::new(self.path.join(MANIFEST), error))?;
        for name in self.written.iter().map(String::as_str).chain([MANIFEST]) {
            let target = self.path.join(name);
            fs::rename(staging.join(name), &target).map_err(|error| Error::new(&target, error))?;
        }
        // Going by the folder's own entries, an edited list of files cannot reach outside it.
        for entry in fs::read_dir(&self.path).into_iter().flatten().flatten() {
            let is_stale =
                |name: &str| name != MANIFEST && self.replaced.contains(name) && !self.written.contains(name);
            if entry.file_name().to_str().is_some_and(is_stale) {
                fs::remove_file(entry.path()).map_err(|error| Error::new(entry.path(), error))?;
            }
        }
        Ok(())
    }

    /// Writes a file into the staging folder, and returns that folder.
    fn stage(&mut self, name: &str, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<PathBuf> {
        let staging = match &mut self.staging {
            Some(staging) => staging,
            empty => {
                fs::create_dir_all(&self.path)?;
                empty.insert(tempfile::Builder::new().prefix(".saving").tempdir_in(&self.path)?)
            }
        };
        let mut file = BufWriter::new(File::create(staging.path().join(name))?);
        fill(&mut file)?;
        file.into_inner()?.sync_all()?;
        Ok(staging.path().to_owned())
    }
}
