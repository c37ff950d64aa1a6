//! The hidden file beside an output that says how much of it is whole.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use starling_input::Source;

use super::recipe::digest;
use super::{Recipe, Tally};
use crate::note;
use crate::output::{Output, cannot_write};

const FORMAT_VERSION: u32 = 1;
/// The most work that a kill loses. Each checkpoint waits for the disk.
const INTERVAL: Duration = Duration::from_secs(2);
pub const INPUT_CHANGED: &str = "cannot resume: the input has changed; leave out --resume to start again";

#[derive(Default, Serialize, Deserialize)]
struct Checkpoint {
    format: u32,
    /// The version that began the output.
    starling: String,
    /// Digests of the files read and of the settings.
    input: u64,
    recipe: u64,
    /// The first `bytes` of the output hold exactly the sentences that `done` counts.
    bytes: u64,
    done: Tally,
}

/// Keeps the checkpoint of one output file.
pub struct Journal {
    output: PathBuf,
    checkpoint: Checkpoint,
    file: Option<File>,
    saved: Instant,
    /// A script that always passes `--resume` will pass it again, and must find the run finished.
    outlives_run: bool,
}

fn path_of(output: &Path, suffix: &str) -> PathBuf {
    output.with_file_name(OsString::from_iter([".".as_ref(), output.file_name().unwrap_or_default(), suffix.as_ref()]))
}

pub fn exists(output: &Path) -> bool {
    path_of(output, ".resume").exists()
}

impl Journal {
    /// The journal for `output`, unless that is a device or a pipe. Nothing is written yet.
    pub fn new(output: &Path, sources: &[Source], recipe: &Recipe, resume: bool) -> Result<Option<Self>> {
        let existing = output.symlink_metadata().ok();
        let is_stream = output.starts_with("/dev") || (existing.is_some() && !output.is_file());
        if is_stream {
            ensure!(!resume, "cannot resume: {} is not a regular file", output.display());
            return Ok(None);
        }
        let mut checkpoint = Checkpoint {
            format: FORMAT_VERSION,
            starling: env!("CARGO_PKG_VERSION").to_owned(),
            input: digest(sources.iter().map(stamp)),
            recipe: recipe.digest(output),
            ..Default::default()
        };
        let length = output.metadata().map_or(0, |file| file.len());
        if resume && length > 0 {
            let stored = read(output)?;
            ensure!(stored.input == checkpoint.input, INPUT_CHANGED);
            ensure!(
                stored.recipe == checkpoint.recipe,
                "cannot resume: the options or the model have changed; leave out --resume to start again"
            );
            ensure!(stored.bytes <= length, "cannot resume: {} has been cut short", output.display());
            if stored.starling != checkpoint.starling {
                note(format_args!(
                    "Starling {} began {}; this version may parse differently",
                    stored.starling,
                    output.display()
                ));
            }
            checkpoint = stored;
        }
        Ok(Some(Journal {
            output: output.to_owned(),
            checkpoint,
            file: None,
            saved: Instant::now(),
            outlives_run: resume,
        }))
    }

    pub fn done(&self) -> Tally {
        self.checkpoint.done.clone()
    }

    /// Opens the output at the end of its whole part, dropping what follows.
    pub fn open(&mut self) -> Result<Output> {
        let mut open = || {
            let mut file = File::options().write(true).create(true).truncate(false).open(&self.output)?;
            // First, so that no kill leaves an old checkpoint beside a new output.
            self.write()?;
            file.set_len(self.checkpoint.bytes)?;
            file.seek(SeekFrom::End(0))?;
            self.file = Some(file.try_clone()?);
            io::Result::Ok(file)
        };
        let file = open().with_context(|| cannot_write(&self.output))?;
        Ok(Output::file(&self.output, file))
    }

    /// The first sentences are saved at once, and then at intervals.
    pub fn save_if_due(&mut self, done: &Tally) -> Result<()> {
        let is_due = self.checkpoint.done.sentences == 0 || self.saved.elapsed() >= INTERVAL;
        if done.sentences > 0 && (is_due || self.outlives_run) {
            self.record(done, is_due).with_context(|| cannot_write(&self.output))?;
        }
        Ok(())
    }

    fn record(&mut self, done: &Tally, is_due: bool) -> io::Result<()> {
        let Some(file) = &self.file else { return Ok(()) };
        (self.checkpoint.bytes, self.checkpoint.done) = (file.metadata()?.len(), done.clone());
        if is_due { self.save() } else { Ok(()) }
    }

    /// The output reaches the disk before the checkpoint that vouches for it.
    fn save(&mut self) -> io::Result<()> {
        self.file.as_ref().map_or(Ok(()), File::sync_data)?;
        self.saved = Instant::now();
        self.write()
    }

    fn write(&self) -> io::Result<()> {
        let draft = path_of(&self.output, ".resume.new");
        let mut file = File::create(&draft)?;
        file.write_all(&serde_json::to_vec(&self.checkpoint)?)?;
        file.sync_data()?;
        fs::rename(draft, path_of(&self.output, ".resume"))
    }

    pub fn close(mut self) -> Result<()> {
        let remove = |journal: &Journal| fs::remove_file(path_of(&journal.output, ".resume"));
        let closed = if self.outlives_run {
            self.save()
        } else {
            self.file.as_ref().map_or(Ok(()), File::sync_data).and_then(|()| remove(&self))
        };
        closed.with_context(|| cannot_write(&self.output))
    }
}

fn read(output: &Path) -> Result<Checkpoint> {
    let path = path_of(output, ".resume");
    if !path.exists() {
        bail!("cannot resume: {} has no checkpoint, so its run has finished or was not Starling's", output.display());
    }
    let context = || format!("cannot resume from {}", path.display());
    let checkpoint: Checkpoint =
        serde_json::from_slice(&fs::read(&path).with_context(context)?).with_context(context)?;
    ensure!(
        checkpoint.format == FORMAT_VERSION,
        "{}: its format {} is newer than this Starling",
        context(),
        checkpoint.format
    );
    Ok(checkpoint)
}

/// A source's name, and a regular file's size and age. The part already parsed is also compared by content.
fn stamp(source: &Source) -> String {
    let Some(file) = source.path().and_then(|path| path.metadata().ok()).filter(|file| file.is_file()) else {
        return source.to_string();
    };
    let age = file.modified().ok().and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok());
    format!("{source} {} {}", file.len(), age.unwrap_or_default().as_nanos())
}
