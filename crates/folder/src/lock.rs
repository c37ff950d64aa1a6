//! Keeping two runs from writing to one place.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use same_file::Handle;

/// A file that one run holds and others cannot. It is removed when dropped. The system ends the hold with the process,
/// so a file that a kill left behind stops nobody.
#[derive(Debug)]
pub struct Lock {
    pub(crate) file: File,
    /// `None` once the file has another name.
    path: Option<PathBuf>,
}

impl Lock {
    /// Takes the file at `path`, making it if need be.
    ///
    /// Fails at once, with [`io::ErrorKind::WouldBlock`], if another run holds it.
    pub fn acquire(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        let busy = || io::Error::new(io::ErrorKind::WouldBlock, "another run is writing to it");
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        // Some network file systems have no locks, and must still be written to.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(busy());
        }
        // The last holder may have removed or renamed the file since it was opened here.
        if Handle::from_path(path).ok() != Some(Handle::from_file(file.try_clone()?)?) {
            return Err(busy());
        }
        Ok(Lock { file, path: Some(path.to_owned()) })
    }

    /// Lets the file go under another name.
    pub(crate) fn rename(mut self, target: &Path) -> io::Result<()> {
        self.path.iter().try_for_each(|path| fs::rename(path, target))?;
        self.path = None;
        Ok(())
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // A file that cannot be removed does no harm.
        let _ = self.path.as_ref().map(fs::remove_file);
    }
}
