//! Replacing one file whole.

use std::ffi::OsString;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::Lock;

/// A file that takes its name only once it is whole and on the disk. If it is dropped first, nothing has changed.
///
/// It is written beside its target, always as `.NAME.partial`, so that kills cannot litter a folder with large files.
#[derive(Debug)]
pub struct AtomicFile {
    partial: Lock,
    target: PathBuf,
}

impl AtomicFile {
    /// Starts the file. Fails as [`Lock::acquire`] does if another run is writing it.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let target = path.as_ref().to_owned();
        let name = OsString::from_iter([".".as_ref(), target.file_name().unwrap_or_default(), ".partial".as_ref()]);
        let partial = Lock::acquire(target.with_file_name(name))?;
        partial.file.set_len(0)?;
        Ok(AtomicFile { partial, target })
    }

    /// Removes what a kill has left of a file that was to have the name `path`.
    pub fn discard(path: impl AsRef<Path>) -> io::Result<()> {
        Self::create(path).map(drop)
    }

    /// Gives the file its name, in place of any that has it.
    pub fn commit(self) -> io::Result<()> {
        self.partial.file.sync_all()?;
        self.partial.rename(&self.target)
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.partial.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.partial.file.flush()
    }
}

impl Seek for AtomicFile {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.partial.file.seek(position)
    }
}

/// Writes a file so that a kill leaves either the old contents or the new.
pub fn write_atomically(path: impl AsRef<Path>, bytes: &[u8]) -> io::Result<()> {
    let mut file = AtomicFile::create(path)?;
    file.write_all(bytes)?;
    file.commit()
}
