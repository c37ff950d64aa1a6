//! The folders that hold learned models: semantic parsers and relation clusters.
//!
//! Each has a `model.json` that gives its kind, its format version, its files and its settings. A [`Draft`] writes one
//! whole or not at all, and a [`Folder`] reads it, with errors that name the file and the line.
//!
//! ```
//! use starling_folder::{Draft, Folder, Format};
//!
//! const FORMAT: Format = Format { kind: "example", version: 1 };
//! let path = tempfile::tempdir()?;
//! let mut draft = Draft::create(path.path(), FORMAT)?;
//! draft.write("words.txt", |file| writeln!(file, "starling"))?;
//! draft.commit(&3)?;
//!
//! let folder = Folder::open_as(path.path(), FORMAT)?;
//! assert_eq!((folder.text("words.txt")?.as_str(), folder.settings::<u32>()?), ("starling\n", 3));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod draft;
mod error;
mod folder;

pub use draft::Draft;
pub use error::Error;
pub use folder::{Folder, read_text};

const MANIFEST: &str = "model.json";

/// A kind of model, and the newest version of its files that this build reads and writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    /// Its name in `model.json`, such as `ubl`.
    pub kind: &'static str,
    /// Counts from 1.
    pub version: u32,
}

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
struct Manifest {
    kind: String,
    format_version: u32,
    #[serde(default)]
    files: std::collections::BTreeSet<String>,
    #[serde(default)]
    settings: serde_json::Value,
}
