//! What the command says on standard error, and its exit status.

use std::io::{self, Write};

/// A failure whose causes are already on standard error.
#[derive(Debug, thiserror::Error)]
#[error("some of the input could not be read")]
pub struct Reported;

/// A command reports wrong usage by returning a [`clap::Error`].
pub fn report(error: anyhow::Error) -> u8 {
    let is_closed_pipe = |cause: &(dyn std::error::Error + 'static)| {
        cause.downcast_ref::<io::Error>().is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
    };
    if error.chain().any(is_closed_pipe) {
        return 0;
    }
    if let Some(usage) = error.downcast_ref::<clap::Error>() {
        let _ = usage.print();
        return if usage.use_stderr() { 2 } else { 0 };
    }
    if !error.is::<Reported>() {
        note(format_args!("{error:#}"));
    }
    1
}

/// Shows the library's warnings, and no other crate's.
pub struct Notes;

impl log::Log for Notes {
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        metadata.target().starts_with("starling")
    }

    fn log(&self, record: &log::Record) {
        if self.enabled(record.metadata()) {
            note(record.args());
        }
    }

    fn flush(&self) {}
}

/// Writes a line to standard error. If that is closed there is nobody left to tell.
pub fn note(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "starling: {}", starling_formats::visible_lines(&message.to_string()));
}
