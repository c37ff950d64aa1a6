//! Replacing several files of a folder as one.
//!
//! The folder itself cannot be swapped for another: it may hold its user's files, or be a mount point. So the new files
//! are written in [`STAGED`], and renaming that to [`COMMITTED`] is the one step that changes old for new. They then
//! move into place. If a kill stops that, [`locate`] finds them where they are, and the next transaction moves the rest.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::Lock;

const LOCK: &str = ".starling-lock";
const STAGED: &str = ".starling-staged";
const COMMITTED: &str = ".starling-committed";
/// Within those two: an empty file for each one that is to go.
const REMOVED: &str = ".removed";

/// Changes to the files of a folder, of which a kill leaves all or none to those who read through [`locate`].
/// If it is dropped, nothing has changed.
#[derive(Debug)]
pub struct Transaction {
    folder: PathBuf,
    /// How many folders were made for it, counting outwards.
    made: usize,
    lock: Option<Lock>,
}

impl Transaction {
    /// Takes `folder`, making it if need be. Fails as [`Lock::acquire`] does if another run has it.
    pub fn begin(folder: impl AsRef<Path>) -> io::Result<Self> {
        let folder = folder.as_ref();
        let made = folder.ancestors().take_while(|ancestor| !ancestor.exists()).count();
        fs::create_dir_all(folder)?;
        let lock = Some(Lock::acquire(folder.join(LOCK))?);
        let transaction = Transaction { folder: folder.to_owned(), made, lock };
        transaction.move_into_place()?;
        unless_absent(fs::remove_dir_all(folder.join(STAGED)))?;
        Ok(transaction)
    }

    /// Writes a file, which will replace any of that name.
    pub fn write(&mut self, name: &str, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let mut file = BufWriter::new(File::create(self.staging()?.join(name))?);
        fill(&mut file)?;
        file.into_inner()?.sync_all()
    }

    /// Marks a file for removal, if there is one of that name.
    pub fn remove(&mut self, name: &str) -> io::Result<()> {
        File::create(self.staging()?.join(REMOVED).join(name)).map(drop)
    }

    /// Makes the changes.
    pub fn commit(self) -> io::Result<()> {
        let staged = self.staging()?;
        sync_entries(&staged);
        fs::rename(staged, self.folder.join(COMMITTED))?;
        sync_entries(&self.folder);
        self.move_into_place()
    }

    fn staging(&self) -> io::Result<PathBuf> {
        let staged = self.folder.join(STAGED);
        fs::create_dir_all(staged.join(REMOVED))?;
        Ok(staged)
    }

    /// Can be stopped after any step, and run again.
    fn move_into_place(&self) -> io::Result<()> {
        let committed = self.folder.join(COMMITTED);
        let removed = committed.join(REMOVED);
        if removed.exists() {
            for mark in fs::read_dir(&removed)? {
                unless_absent(fs::remove_file(self.folder.join(mark?.file_name())))?;
            }
            fs::remove_dir_all(removed)?;
        }
        if committed.exists() {
            for file in fs::read_dir(&committed)?.collect::<io::Result<Vec<_>>>()? {
                fs::rename(file.path(), self.folder.join(file.file_name()))?;
            }
            fs::remove_dir(committed)?;
        }
        Ok(())
    }
}

impl Drop for Transaction {
    fn drop(&mut self) {
        // What cannot be tidied now is tidied by the next transaction. A folder that holds anything stays.
        let _ = fs::remove_dir_all(self.folder.join(STAGED));
        drop(self.lock.take());
        let _ = self.folder.ancestors().take(self.made).try_for_each(fs::remove_dir);
    }
}

/// Where to read the file `name` of a folder that [`Transaction`]s write.
pub fn locate(folder: impl AsRef<Path>, name: &str) -> PathBuf {
    let committed = folder.as_ref().join(COMMITTED);
    let is_pending = committed.join(name).exists() || committed.join(REMOVED).join(name).exists();
    if is_pending { committed.join(name) } else { folder.as_ref().join(name) }
}

fn unless_absent(removal: io::Result<()>) -> io::Result<()> {
    removal.or_else(|error| if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) })
}

/// Keeps the order of the steps through a power cut, on the systems that can sync a folder.
fn sync_entries(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}
