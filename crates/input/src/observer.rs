//! Whoever is told how the reading goes.

use std::fmt::Display;

/// Whoever is told how the reading goes. A closure is told the problems alone.
pub trait Observer: Send + Sync {
    /// Some input cannot be read. The message names the file, the line and the cause.
    fn problem(&self, message: &dyn Display);

    /// Something was guessed, such as an encoding or the kind of a file.
    fn note(&self, message: &dyn Display) {
        log::warn!("{message}");
    }

    /// This many more bytes have been read, counted as they are stored.
    fn progress(&self, _bytes: u64) {}

    /// One of these was left out because it is in another language.
    fn other_language(&self, _unit: Unit) {}
}

impl<F: Fn(String) + Send + Sync> Observer for F {
    fn problem(&self, message: &dyn Display) {
        self(message.to_string());
    }
}

/// What is kept or left out as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A record, a page, or a text file that was found in a folder.
    Document,
    /// A sentence of an input that has no documents.
    Sentence,
}
