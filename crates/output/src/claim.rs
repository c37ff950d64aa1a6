//! Taking hold of an output file before anything is written to it.

use std::fs::{File, TryLockError};
use std::io::{self, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use starling_input::{Sentence, Source};
use starling_text::Edition;

use crate::compression::Compression;
use crate::journal::{INPUT_CHANGED, Journal};
use crate::{Output, Tally, cannot_resume, cannot_write};

/// An output file that this run holds, and has not yet changed. The hold passes to the [`Output`], and the system ends
/// it with the process.
pub struct Claim {
    path: PathBuf,
    file: File,
    is_regular: bool,
    journal: Option<Journal>,
}

impl Claim {
    /// Takes the file at `path`, making it if need be.
    ///
    /// Fails at once, with [`io::ErrorKind::WouldBlock`], if another run holds it under any name.
    pub fn new(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        let take = || {
            // The same handle checks the contents, since a lock on Windows keeps all others out. A pipe must not be
            // opened for reading.
            let is_read = path.is_file();
            let file = File::options().read(is_read).write(true).create(true).truncate(false).open(path)?;
            let is_regular = file.metadata()?.is_file();
            // Some network file systems have no locks, and must still be written to.
            if is_regular && matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
                return Err(io::Error::new(io::ErrorKind::WouldBlock, "another run is writing to it"));
            }
            Ok(Claim { path: path.to_owned(), file, is_regular, journal: None })
        };
        take().map_err(cannot_write(path.display()))
    }

    /// Keeps checkpoints beside the file, unless it is a device or a pipe. `recipe` is a [`digest`](crate::digest) of
    /// all besides `sources` that decides the output.
    ///
    /// With `resume`, the run goes on from the checkpoint of an earlier one, if the file is not empty; it fails if the
    /// sources, the recipe or the file have changed since.
    pub fn with_checkpoints(mut self, sources: &[Source], recipe: u64, resume: bool) -> io::Result<Self> {
        let is_descriptor = self.path.parent().is_some_and(|folder| folder == "/dev" || folder == "/dev/fd");
        if self.is_regular && !is_descriptor && !self.path.starts_with("/proc") {
            let mut journal = Journal::new(&self.path, self.file.try_clone()?, sources, recipe, resume);
            if resume && self.file.metadata()?.len() > 0 {
                journal.resume()?;
            }
            self.journal = Some(journal);
        } else if resume {
            return Err(cannot_resume(&self.path, "it is not a regular file"));
        }
        Ok(self)
    }

    /// Records the fingerprint of a built-in model, whose name outlives its weights, and warns if the output was begun
    /// with others. A checkpoint that records no fingerprint is taken to have `unrecorded`.
    pub fn set_model(&mut self, fingerprint: String, unrecorded: Option<String>) {
        if let Some(journal) = &mut self.journal {
            journal.set_model(fingerprint, unrecorded);
        }
    }

    /// The rules under which the input must be read: those that the output was begun with.
    pub fn edition(&self) -> Edition {
        self.journal.as_ref().map(Journal::edition).unwrap_or_default()
    }

    /// Reads past the sentences that the file already holds, checks that they are the same, and gives their tally.
    pub fn skip_done(&self, sentences: &mut impl Iterator<Item = Sentence>) -> io::Result<Tally> {
        let done = self.journal.as_ref().map(Journal::done).unwrap_or_default();
        let mut skipped = Tally::default();
        sentences.take(done.sentences).for_each(|sentence| skipped.count(sentence.id, &sentence.text, 0));
        if skipped.has_same_sentences(&done) { Ok(done) } else { Err(cannot_resume(&self.path, INPUT_CHANGED)) }
    }

    /// Opens the file at the end of its whole part, and drops what follows.
    pub fn open(mut self) -> io::Result<Output> {
        let whole = self.journal.as_ref().map(Journal::whole).unwrap_or_default();
        let mut cut_back = || {
            // First, so that no kill leaves an old checkpoint beside a new output.
            self.journal.as_ref().map_or(Ok(()), Journal::write)?;
            self.file.set_len(whole.bytes)?;
            self.file.seek(SeekFrom::End(0))
        };
        if self.is_regular {
            cut_back().map_err(cannot_write(self.path.display()))?;
        }
        let mut output = Output::new(self.path.display().to_string(), self.file);
        output.compression = self.journal.as_ref().map_or(Compression::of(&self.path), Journal::compression);
        (output.stored, output.journal) = (whole, self.journal);
        Ok(output)
    }
}
