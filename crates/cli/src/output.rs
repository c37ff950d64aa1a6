//! Where a command writes its results.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use starling_formats::visible_lines;
use starling_input::Source;

#[derive(clap::Args, Debug)]
pub struct OutputArgs {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
}

impl OutputArgs {
    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-"))
    }

    pub fn is_terminal(&self) -> bool {
        self.path().is_none() && io::stdout().is_terminal()
    }

    /// Opens the output, unless that would destroy one of `inputs`. The caller must flush it.
    pub fn create(&self, inputs: &[Source]) -> Result<Output> {
        let Some(path) = self.path() else { return Ok(Output::stdout()) };
        refuse_overwrite(path, inputs)?;
        Ok(Output::file(path, File::create(path).with_context(|| cannot_write(path))?))
    }
}

pub fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

pub fn refuse_overwrite(output: &Path, inputs: &[Source]) -> Result<()> {
    let is_output = same_file_as(output);
    ensure!(!inputs.iter().any(is_output), "{} is also an input; choose another output file", output.display());
    Ok(())
}

/// A test of whether a source is the file at `path`, under any name.
pub fn same_file_as(path: &Path) -> impl Fn(&Source) -> bool + use<> {
    // Opening a device or a named pipe to identify it could block, and writing to one destroys nothing.
    let identify = |path: &Path| path.is_file().then(|| same_file::Handle::from_path(path).ok()).flatten();
    let target = identify(path);
    move |source| {
        target.is_some()
            && match source {
                Source::Stdin => same_file::Handle::stdin().ok() == target,
                _ => source.path().and_then(identify) == target,
            }
    }
}

/// A buffered writer whose errors name the file.
pub struct Output {
    name: String,
    writer: BufWriter<Box<dyn Write>>,
    /// Whether control characters are written as symbols, so that the input's text cannot command a terminal.
    shows_controls: bool,
}

impl Output {
    pub fn stdout() -> Self {
        let shows_controls = io::stdout().is_terminal();
        Output { name: "standard output".to_owned(), writer: BufWriter::new(Box::new(io::stdout())), shows_controls }
    }

    pub fn file(path: &Path, file: File) -> Self {
        Output { name: path.display().to_string(), writer: BufWriter::new(Box::new(file)), shows_controls: false }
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

    fn named(&self, error: io::Error) -> io::Error {
        io::Error::new(error.kind(), format!("cannot write {}: {error}", self.name))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = if self.shows_controls {
            self.writer.write_all(visible_lines(&String::from_utf8_lossy(bytes)).as_bytes()).map(|()| bytes.len())
        } else {
            self.writer.write(bytes)
        };
        written.map_err(|error| self.named(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| self.named(error))
    }
}
