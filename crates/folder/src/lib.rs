//! The folders that hold learned models: semantic parsers and relation clusters.
//!
//! Each has a `model.json` that gives its kind, its format version, its files with their checksums, and its
//! settings. A [`Draft`] writes one whole or not at all, and a [`Folder`] reads it, with errors that name the file and
//! the line. Whatever else must survive a kill is written by an [`AtomicFile`], or by a [`Transaction`] if it is several
//! files.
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

mod atomic_file;
mod draft;
mod error;
mod folder;
mod lock;
mod manifest;
mod targets;
mod transaction;

pub use atomic_file::{AtomicFile, write_atomically};
pub use draft::Draft;
pub use error::Error;
pub use folder::{Folder, read_text};
pub use lock::Lock;
pub use manifest::Format;
pub use targets::Targets;
pub use transaction::{Transaction, locate};
