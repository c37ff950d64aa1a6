//! The writer itself.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use starling_formats::visible_lines;

use crate::compression::{Compression, Frame};
use crate::extent::Extent;
use crate::journal::Journal;
use crate::{Claim, Tally, cannot_write};

/// A buffered writer whose errors name the file. After each [`flush`](Write::flush) a compressed file is valid.
pub struct Output {
    name: String,
    writer: BufWriter<Box<dyn Write + Send>>,
    /// Whether control characters are written as symbols, so that the input's text cannot command a terminal.
    shows_controls: bool,
    pub(crate) compression: Option<Compression>,
    frame: Option<Frame>,
    /// All that has gone to `writer`, in this run and any before it.
    pub(crate) stored: Extent,
    pub(crate) journal: Option<Journal>,
}

impl Output {
    pub(crate) fn new(name: String, writer: impl Write + Send + 'static) -> Self {
        let writer = BufWriter::new(Box::new(writer) as Box<dyn Write + Send>);
        Output {
            name,
            writer,
            shows_controls: false,
            compression: None,
            frame: None,
            stored: Extent::default(),
            journal: None,
        }
    }

    /// Standard output.
    pub fn stdout() -> Self {
        Output::new("standard output".to_owned(), io::stdout()).showing_controls(io::stdout().is_terminal())
    }

    /// A new file in place of any at `path`, unless another run is writing that. It has no checkpoints.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        Claim::new(path)?.open()
    }

    /// Shows control characters as symbols if the text is for people, wherever it goes. A terminal always gets them so.
    pub fn showing_controls(mut self, is_for_people: bool) -> Self {
        self.shows_controls |= is_for_people;
        self
    }

    /// For a drawing, which has colours of its own and has already made the input's text safe.
    pub fn allow_colour(&mut self) {
        self.shows_controls = false;
    }

    /// Hands what was written to a program that may be waiting for it. Unlike a flush, it leaves a compressed frame
    /// open, so it may follow every record.
    pub fn deliver(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(cannot_write(&self.name))
    }

    /// Says that what was written holds exactly the sentences that `done` counts, and that a run could start afresh
    /// with the next. The first such place is saved, and then one every two seconds.
    pub fn checkpoint_if_due(&mut self, done: &Tally) -> io::Result<()> {
        if self.journal.as_ref().is_some_and(Journal::is_due) { self.checkpoint(done) } else { Ok(()) }
    }

    /// Saves such a place now. Call it after the last sentence, before any footer.
    pub fn checkpoint(&mut self, done: &Tally) -> io::Result<()> {
        if done.sentences == 0 || self.journal.is_none() {
            return Ok(());
        }
        self.flush()?;
        let saved = self.journal.as_mut().map_or(Ok(()), |journal| journal.advance(self.stored, done));
        saved.map_err(cannot_write(&self.name))
    }

    /// Ends an output that is whole.
    pub fn finish(mut self) -> io::Result<()> {
        self.flush()?;
        self.journal.take().map_or(Ok(()), |journal| journal.close(self.stored)).map_err(cannot_write(&self.name))
    }

    fn store(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.journal.is_some() {
            self.stored.add(bytes);
        } else {
            self.stored.bytes += bytes.len() as u64;
        }
        self.writer.write_all(bytes)
    }

    fn encode(&mut self, bytes: &[u8]) -> io::Result<()> {
        let Some(compression) = self.compression else { return self.store(bytes) };
        let frame = match &mut self.frame {
            Some(frame) => frame,
            none => none.insert(compression.start_frame()?),
        };
        let ready = frame.push(bytes)?;
        self.store(&ready)
    }

    fn end_frame(&mut self) -> io::Result<()> {
        // A file with no frame at all is not valid.
        if self.stored.bytes == 0 {
            self.encode(&[])?;
        }
        self.frame.take().map_or(Ok(()), |frame| self.store(&frame.end()?))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = if self.shows_controls {
            self.encode(visible_lines(&String::from_utf8_lossy(bytes)).as_bytes())
        } else {
            self.encode(bytes)
        };
        written.map(|()| bytes.len()).map_err(cannot_write(&self.name))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.end_frame().map_err(cannot_write(&self.name))?;
        self.deliver()
    }
}

impl Drop for Output {
    /// Leaves readable what a failed run did write. That failure is the one to report.
    fn drop(&mut self) {
        let _ = self.end_frame();
    }
}
