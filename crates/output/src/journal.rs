//! The hidden file beside an output that says how much of it is whole.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use serde::{Deserialize, Serialize};
use starling_input::Source;
use starling_text::Edition;

use crate::compression::Compression;
use crate::extent::Extent;
use crate::{Tally, cannot_resume, digest};

/// A run under format 1 has no compression and no checksums, and reads by [`Edition::First`]. It stays so when resumed.
const FORMAT_VERSION: u32 = 2;
/// The most work that a kill loses. Each checkpoint waits for the disk.
const INTERVAL: Duration = Duration::from_secs(2);
pub(crate) const INPUT_CHANGED: &str = "the input has changed";

#[derive(Default, Serialize, Deserialize)]
struct Checkpoint {
    format: u32,
    /// The version that began the output.
    starling: String,
    /// Digests of the files read and of the settings.
    input: u64,
    recipe: u64,
    /// The fingerprint of the built-in model that wrote the last sentence. Starling 0.1.0 recorded none.
    #[serde(skip_serializing_if = "Option::is_none")]
    model: Option<String>,
    /// The first `bytes` of the output hold exactly the sentences that `done` counts.
    bytes: u64,
    done: Tally,
    /// The checksum of those bytes.
    #[serde(skip_serializing_if = "Option::is_none")]
    crc32: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    compression: Option<Compression>,
    /// The whole file, footer and all, once the run has ended.
    #[serde(skip_serializing_if = "Option::is_none")]
    finished: Option<Extent>,
}

/// Keeps the checkpoint of one output file.
pub(crate) struct Journal {
    output: PathBuf,
    file: File,
    checkpoint: Checkpoint,
    saved: Instant,
    /// A script that always passes `--resume` will pass it again, and must find the run finished.
    outlives_run: bool,
}

pub(crate) fn path_of(output: &Path) -> PathBuf {
    output.with_file_name(OsString::from_iter([
        ".".as_ref(),
        output.file_name().unwrap_or_default(),
        ".resume".as_ref(),
    ]))
}

impl Journal {
    /// The journal of a run that starts from the beginning. Nothing is written yet.
    pub fn new(output: &Path, file: File, sources: &[Source], recipe: u64, outlives_run: bool) -> Self {
        let checkpoint = Checkpoint {
            format: FORMAT_VERSION,
            starling: env!("CARGO_PKG_VERSION").to_owned(),
            input: digest(sources.iter().map(stamp)),
            recipe,
            crc32: Some(0),
            compression: Compression::of(output),
            ..Default::default()
        };
        Journal { output: output.to_owned(), file, checkpoint, saved: Instant::now(), outlives_run }
    }

    /// Takes up the stored checkpoint, if it is of the same run.
    pub fn resume(&mut self) -> io::Result<()> {
        let stored = self.stored().map_err(|cause| cannot_resume(&self.output, cause))?;
        if stored.starling != self.checkpoint.starling {
            let output = self.output.display();
            log::warn!("Starling {} began {output}; this version may parse differently", stored.starling);
        }
        if stored.compression != self.checkpoint.compression {
            log::warn!("{} was begun without compression, and goes on without it", self.output.display());
        }
        self.checkpoint = Checkpoint { finished: None, ..stored };
        Ok(())
    }

    pub fn set_model(&mut self, fingerprint: String, unrecorded: Option<String>) {
        let earlier = self.checkpoint.model.take().or(unrecorded).filter(|_| self.checkpoint.done.sentences > 0);
        if let Some(earlier) = earlier.filter(|earlier| *earlier != fingerprint) {
            let output = self.output.display();
            log::warn!("{output} was begun with the weights {earlier:.12}, and goes on with {fingerprint:.12}");
        }
        self.checkpoint.model = Some(fingerprint);
    }

    fn stored(&self) -> Result<Checkpoint, String> {
        let stored = read(&path_of(&self.output))?;
        if stored.input != self.checkpoint.input {
            return Err(INPUT_CHANGED.to_owned());
        }
        if stored.recipe != self.checkpoint.recipe {
            return Err("the options or the model have changed".to_owned());
        }
        self.check_output(&stored).map_err(|cause| cause.to_string())?;
        Ok(stored)
    }

    /// Fails unless the output starts with the bytes that `stored` vouches for.
    fn check_output(&self, stored: &Checkpoint) -> io::Result<()> {
        if self.file.metadata()?.len() < stored.bytes {
            return Err(io::Error::other("it has been cut short or replaced"));
        }
        let Some(crc32) = stored.crc32 else { return Ok(()) };
        let mut file = self.file.try_clone()?;
        let whole = Extent::default().followed_by((&mut file).take(stored.bytes))?;
        let is_same = match stored.finished {
            Some(finished) => whole.followed_by(file)? == finished,
            None => whole.crc32 == crc32,
        };
        if is_same { Ok(()) } else { Err(io::Error::other("it has been edited or replaced since its checkpoint")) }
    }

    pub fn done(&self) -> Tally {
        self.checkpoint.done.clone()
    }

    pub fn whole(&self) -> Extent {
        Extent { bytes: self.checkpoint.bytes, crc32: self.checkpoint.crc32.unwrap_or(0) }
    }

    pub fn compression(&self) -> Option<Compression> {
        self.checkpoint.compression
    }

    pub fn edition(&self) -> Edition {
        if self.checkpoint.format == 1 { Edition::First } else { Edition::Second }
    }

    pub fn is_due(&self) -> bool {
        self.checkpoint.done.sentences == 0 || self.saved.elapsed() >= INTERVAL
    }

    /// Vouches for `whole`, which has been flushed.
    pub fn advance(&mut self, whole: Extent, done: &Tally) -> io::Result<()> {
        let checkpoint = &mut self.checkpoint;
        (checkpoint.bytes, checkpoint.done) = (whole.bytes, done.clone());
        checkpoint.crc32 = checkpoint.crc32.and(Some(whole.crc32));
        // The output reaches the disk before the checkpoint that vouches for it.
        self.file.sync_data()?;
        self.saved = Instant::now();
        self.write()
    }

    pub fn write(&self) -> io::Result<()> {
        starling_folder::write_atomically(path_of(&self.output), &serde_json::to_vec(&self.checkpoint)?)
    }

    pub fn close(mut self, all: Extent) -> io::Result<()> {
        self.file.sync_data()?;
        self.checkpoint.finished = self.checkpoint.crc32.and(Some(all));
        if self.outlives_run { self.write() } else { fs::remove_file(path_of(&self.output)) }
    }
}

fn read(path: &Path) -> Result<Checkpoint, String> {
    #[derive(Deserialize)]
    struct Version {
        format: u32,
    }

    if !path.exists() {
        return Err("it has no checkpoint, so its run has finished or was not Starling's".to_owned());
    }
    let unreadable = |cause: &dyn std::fmt::Display| format!("{}: {cause}", path.display());
    let json = fs::read(path).map_err(|cause| unreadable(&cause))?;
    let Version { format } = serde_json::from_slice(&json).map_err(|cause| unreadable(&cause))?;
    if format > FORMAT_VERSION {
        return Err(unreadable(&format_args!("its format {format} is newer than this Starling")));
    }
    serde_json::from_slice(&json).map_err(|cause| unreadable(&cause))
}

/// A source's name, and a regular file's size and age. The part already parsed is also compared by content.
fn stamp(source: &Source) -> String {
    let Some(file) = source.path().and_then(|path| path.metadata().ok()).filter(|file| file.is_file()) else {
        return source.to_string();
    };
    let age = file.modified().ok().and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok());
    format!("{source} {} {}", file.len(), age.unwrap_or_default().as_nanos())
}
