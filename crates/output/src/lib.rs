//! Where results go: a file that one run holds at a time, compressed if its name says so, and resumable after a kill.
//!
//! ```
//! use std::io::Write;
//! use starling_input::Sentence;
//! use starling_output::{Claim, Tally};
//!
//! let folder = tempfile::tempdir()?;
//! let mut sentences = ["Dogs bark.", "Owls hunt."].into_iter().zip(1..).map(|(text, id)| Sentence::raw(id, text));
//!
//! let claim = Claim::new(folder.path().join("out.txt.gz"))?.with_checkpoints(&[], 0, true)?;
//! let mut done: Tally = claim.skip_done(&mut sentences)?;
//! let mut output = claim.open()?;
//! for sentence in sentences {
//!     writeln!(output, "{}", sentence.text)?;
//!     done.count(sentence.id, &sentence.text, 0);
//!     output.checkpoint_if_due(&done)?;
//! }
//! output.checkpoint(&done)?;
//! output.finish()?;
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! Errors are [`std::io::Error`]s whose messages name the file.

mod claim;
mod compression;
mod embeddings;
mod extent;
mod guard;
mod journal;
mod output;
mod tally;

use std::io;
use std::path::Path;

pub use claim::Claim;
pub use embeddings::EmbeddingFile;
pub use guard::{files_read, refuse_overwrite, without_own_output};
pub use output::Output;
pub use tally::{Tally, digest};

/// Puts the name of what could not be written before an error, and keeps its kind.
fn cannot_write(name: impl std::fmt::Display) -> impl FnOnce(io::Error) -> io::Error {
    move |cause| io::Error::new(cause.kind(), format!("cannot write {name}: {cause}"))
}

fn cannot_resume(output: &Path, cause: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("cannot resume {}: {cause}; leave out --resume to start again", output.display()))
}
