//! What `model.json` says of a model and its files.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

pub(crate) const MANIFEST: &str = "model.json";

/// A kind of model, and the newest version of its files that this build reads and writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    /// Its name in `model.json`, such as `ubl`.
    pub kind: &'static str,
    /// Counts from 1.
    pub version: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Manifest {
    pub kind: String,
    pub format_version: u32,
    /// The fingerprint of the supertagger whose output the model learned from. The first release wrote none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub analyser: Option<String>,
    #[serde(default)]
    pub files: BTreeSet<String>,
    /// The first release wrote none.
    #[serde(default)]
    pub checksums: BTreeMap<String, Checksum>,
    #[serde(default)]
    pub settings: serde_json::Value,
}

/// What a file was when it was saved.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Checksum {
    pub bytes: usize,
    pub sha256: String,
    /// Set for a file that people may edit. Only the loss of this line tells a cut from an edit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub closing_line: Option<String>,
}

impl Checksum {
    /// Runs `fill` on `file`, and sums what it writes.
    pub fn of_writing(file: &mut dyn Write, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<Self> {
        let mut summing = io::BufWriter::new(Summing { file, bytes: 0, digest: Sha256::new() });
        fill(&mut summing)?;
        let Summing { bytes, digest, .. } = summing.into_inner().map_err(io::IntoInnerError::into_error)?;
        Ok(Checksum { bytes, sha256: format!("{:x}", digest.finalize()), closing_line: None })
    }

    /// Says how `contents` differ from what was saved, if they do.
    pub fn check(&self, contents: &[u8]) -> Result<(), String> {
        let fault = if contents.len() != self.bytes {
            format!("has {} bytes, and was saved with {}", contents.len(), self.bytes)
        } else if format!("{:x}", Sha256::digest(contents)) != self.sha256 {
            "does not match its checksum".to_owned()
        } else {
            return Ok(());
        };
        Err(format!("this file is damaged or was edited: it {fault}; copy or learn the model again"))
    }

    /// The same for a file that was `stored` so and reads as `text`, whatever Git or an editor made of its line ends.
    pub fn check_text(&self, stored: &[u8], text: &str) -> Result<(), String> {
        if let Some(line) = &self.closing_line {
            let is_cut = text.len() <= self.bytes && !text.contains(line);
            let cause = format!("this file has been cut short; if you meant that, put back its closing line, `{line}`");
            return if is_cut { Err(cause) } else { Ok(()) };
        }
        // Reading ends the last line, which the saved file may not have done.
        let is_as_saved = |text: &str| self.check(text.as_bytes()).is_ok();
        self.check(stored).or_else(|fault| {
            if is_as_saved(text) || text.strip_suffix('\n').is_some_and(is_as_saved) { Ok(()) } else { Err(fault) }
        })
    }
}

struct Summing<'a> {
    file: &'a mut dyn Write,
    bytes: usize,
    digest: Sha256,
}

impl Write for Summing<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write_all(bytes)?;
        self.digest.update(bytes);
        self.bytes += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
