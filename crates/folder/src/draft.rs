//! Writing a model folder.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::manifest::{Checksum, MANIFEST, Manifest};
use crate::{Error, Folder, Format, Targets, Transaction};

/// A model being written. A kill leaves the old model or the new one, and a draft that is dropped changes nothing.
/// Files in the folder that are not the old model's are left alone, and no other draft can have it meanwhile.
#[derive(Debug)]
pub struct Draft {
    path: PathBuf,
    manifest: Manifest,
    /// The files of the model that is there now.
    old_files: BTreeSet<String>,
    /// `None` until an amendment first needs it.
    transaction: Option<Transaction>,
}

impl Draft {
    /// Starts a model at `path`, in place of any of the same kind. Call it before learning, to fail early.
    pub fn create(path: impl AsRef<Path>, format: Format) -> Result<Self, Error> {
        let path = path.as_ref();
        if let Some(file) = path.ancestors().find(|ancestor| ancestor.exists()).filter(|nearest| !nearest.is_dir()) {
            return Err(Error::new(file, "this is a file, and a model needs a folder"));
        }
        let transaction = Some(Transaction::begin(path).map_err(|error| Error::new(path, error))?);
        let mut old_files = BTreeSet::new();
        if Folder::exists(path) {
            let old = Folder::open(path)?;
            if old.kind() != format.kind {
                let cause = format_args!("this folder holds a model of kind `{}`; choose another", old.kind());
                return Err(Error::new(path, cause));
            }
            old_files = old.manifest.files;
        }
        let manifest = Manifest { kind: format.kind.to_owned(), format_version: format.version, ..Manifest::default() };
        Ok(Draft { path: path.to_owned(), manifest, old_files, transaction })
    }

    /// Starts adding files to a model, or replacing some of its files.
    pub fn amend(folder: &Folder) -> Self {
        let Folder { path, manifest } = folder.clone();
        Draft { path, old_files: manifest.files.clone(), manifest, transaction: None }
    }

    /// Checks, before the work of learning, that writing the files `names` will destroy none of the user's files and
    /// none of `inputs`, under whatever name. The input `-` is standard input.
    pub fn reserve<P: AsRef<Path>>(
        &mut self,
        names: &[&str],
        inputs: impl IntoIterator<Item = P>,
    ) -> Result<(), Error> {
        self.transaction()?;
        let replaced = self.stale_files().into_iter().chain(names.iter().chain(&[MANIFEST]).map(ToString::to_string));
        let targets = Targets::new(replaced.map(|name| self.path.join(name)));
        if let Some(input) = inputs.into_iter().find(|input| targets.include(input.as_ref())) {
            let cause = "this input is also a file of the model to be written; choose another output folder";
            return Err(Error::new(input, cause));
        }
        names.iter().try_for_each(|name| self.check_free(name))
    }

    /// Writes one of the model's files. [`Folder`] will refuse it if it has changed.
    pub fn write(&mut self, name: &str, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
        self.stage(name, None, fill)
    }

    /// Writes a file that holds one JSON value.
    pub fn write_json(&mut self, name: &str, value: &impl Serialize) -> Result<(), Error> {
        self.write(name, |file| Ok(serde_json::to_writer(file, value)?))
    }

    /// Writes a file with a JSON value on each line.
    pub fn write_json_lines(&mut self, name: &str, values: &[impl Serialize]) -> Result<(), Error> {
        self.write(name, |file| values.iter().try_for_each(|value| writeln!(file, "{}", serde_json::to_string(value)?)))
    }

    /// Writes a file that people may edit, and ends it with `closing_line`, a comment in the file's own syntax.
    /// [`Folder`] will refuse it only if it has shrunk and lost that line.
    pub fn write_editable(&mut self, name: &str, text: &str, closing_line: &str) -> Result<(), Error> {
        self.stage(name, Some(closing_line.to_owned()), |file| writeln!(file, "{text}{closing_line}"))
    }

    /// Records the fingerprint of the supertagger whose output the model learned from.
    pub fn set_analyser(&mut self, fingerprint: Option<String>) {
        self.manifest.analyser = fingerprint;
    }

    /// Puts the files in place, with these settings in `model.json`.
    pub fn commit(mut self, settings: &impl Serialize) -> Result<(), Error> {
        let mut transaction = self.take_transaction()?;
        let mut finish = || {
            self.manifest.settings = serde_json::to_value(settings)?;
            let manifest = serde_json::to_string_pretty(&self.manifest)?;
            transaction.write(MANIFEST, |file| writeln!(file, "{manifest}"))?;
            self.stale_files().iter().try_for_each(|name| transaction.remove(name))
        };
        finish().and_then(|()| transaction.commit()).map_err(|error| Error::new(&self.path, error))
    }

    fn stage(
        &mut self,
        name: &str,
        closing_line: Option<String>,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Error> {
        self.check_free(name)?;
        let mut checksum = None;
        let written =
            self.transaction()?.write(name, |file| Checksum::of_writing(file, fill).map(|sum| checksum = Some(sum)));
        written.map_err(|error| Error::new(self.path.join(name), error))?;
        self.manifest.files.insert(name.to_owned());
        self.manifest.checksums.extend(checksum.map(|sum| (name.to_owned(), Checksum { closing_line, ..sum })));
        Ok(())
    }

    fn check_free(&self, name: &str) -> Result<(), Error> {
        let file = self.path.join(name);
        if file.exists() && !self.old_files.contains(name) {
            let cause =
                "this file is no part of a model, and the new one needs its name; move it, or choose another folder";
            return Err(Error::new(file, cause));
        }
        Ok(())
    }

    /// The old model's files that the new one lacks so far.
    fn stale_files(&self) -> Vec<String> {
        // An edited list of files must not reach outside the folder.
        let is_own = |name: &&String| Path::new(name).file_name() == Some(name.as_ref()) && *name != MANIFEST;
        self.old_files.difference(&self.manifest.files).filter(is_own).cloned().collect()
    }

    fn transaction(&mut self) -> Result<&mut Transaction, Error> {
        let transaction = self.take_transaction()?;
        Ok(self.transaction.insert(transaction))
    }

    fn take_transaction(&mut self) -> Result<Transaction, Error> {
        if let Some(transaction) = self.transaction.take() {
            return Ok(transaction);
        }
        let transaction = Transaction::begin(&self.path).map_err(|error| Error::new(&self.path, error))?;
        if Folder::open(&self.path)?.manifest != self.manifest {
            return Err(Error::new(&self.path, "another run has changed this model since it was opened"));
        }
        Ok(transaction)
    }
}
