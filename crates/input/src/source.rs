//! Files, folders and standard input, as bytes or as text.

use std::fmt;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

use starling_text::{Edition, Lines};
use walkdir::{DirEntry, WalkDir};

use crate::Error;

type Result<T> = std::result::Result<T, Error>;

/// A stream of bytes that can go to another thread.
pub type Bytes = Box<dyn Read + Send>;

const GZIP: &[u8] = b"\x1f\x8b";
const ZSTD: &[u8] = b"\x28\xb5\x2f\xfd";
const XZ: &[u8] = b"\xfd7zXZ";
/// The sixteen marks of a zstd frame that holds no data. `pzstd` starts its files with one.
static ZSTD_SKIPPABLE: [[u8; 4]; 16] = {
    let (mut marks, mut index) = ([*b"\x50\x2a\x4d\x18"; 16], 0);
    while index < marks.len() {
        marks[index][0] += index as u8;
        index += 1;
    }
    marks
};

/// Somewhere to read from. It displays as the name to use in messages.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Source {
    /// A file that was named.
    File(PathBuf),
    /// A file found in a folder that was given.
    Found(PathBuf),
    /// Standard input.
    Stdin,
    /// A text in memory, such as the value of `--text`.
    Argument(String),
}

impl Source {
    /// The files given and those in the folders given, else standard input, which `-` also names.
    /// A missing file is reported now, before any work is done or any output is replaced.
    pub fn list(paths: &[PathBuf]) -> Result<Vec<Source>> {
        let mut sources = if paths.is_empty() { vec![Source::Stdin] } else { Vec::new() };
        for path in paths {
            if path == Path::new("-") {
                sources.push(Source::Stdin);
            } else if path.metadata().map_err(|cause| Error::unreadable(path.display(), cause))?.is_dir() {
                sources.extend(files_in(path)?);
            } else {
                sources.push(Source::File(path.clone()));
            }
        }
        Ok(sources)
    }

    /// The bytes as they are stored.
    pub fn open_raw(&self) -> Result<Bytes> {
        Ok(match self {
            Source::File(path) | Source::Found(path) => {
                Box::new(File::open(path).map_err(|cause| Error::unreadable(self, cause))?)
            }
            Source::Stdin => Box::new(io::stdin()),
            Source::Argument(text) => Box::new(Cursor::new(text.clone())),
        })
    }

    /// The bytes, decompressed.
    pub fn open(&self) -> Result<Bytes> {
        decompress(self.open_raw()?).map_err(|cause| Error::unreadable(self, cause))
    }

    fn lines(&self) -> Result<Lines<Bytes>> {
        let name = self.to_string();
        Ok(Lines::new(self.open()?).on_guess(move |line, page| log::warn!("{}", guessed(&name, line, page))))
    }

    /// The text as UTF-8 with line feeds, however it was saved. A guessed encoding is logged as a warning.
    pub fn open_text(&self) -> Result<impl BufRead + Send + use<>> {
        Ok(BufReader::new(Transcoder { lines: self.lines()?, line: Cursor::default() }))
    }

    /// All of the text, for the formats that are read whole.
    pub fn read_text(&self) -> Result<String> {
        self.lines()?.into_text().map_err(|cause| Error(format!("{self}: {cause}")))
    }

    /// The file, if it is one.
    pub fn path(&self) -> Option<&Path> {
        match self {
            Source::File(path) | Source::Found(path) => Some(path),
            Source::Stdin | Source::Argument(_) => None,
        }
    }

    /// The file's extension in lower case, looking past that of its compression; or the empty string.
    pub fn extension(&self) -> String {
        self.path().map(|path| extension(&path.to_string_lossy())).unwrap_or_default()
    }
}

impl fmt::Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Source::File(path) | Source::Found(path) => path.display().fmt(formatter),
            Source::Stdin => formatter.write_str("standard input"),
            Source::Argument(_) => formatter.write_str("--text"),
        }
    }
}

/// The lines of all the sources, one after another.
pub fn lines(sources: Vec<Source>) -> impl Iterator<Item = Result<String>> + Send {
    sources.into_iter().flat_map(|source| -> Box<dyn Iterator<Item = Result<String>> + Send> {
        match source.open_text() {
            Ok(text) => {
                Box::new(text.lines().zip(1..).map(move |(line, number)| {
                    line.map_err(|cause| Error(format!("{source}: line {number}: {cause}")))
                }))
            }
            Err(error) => Box::new(std::iter::once(Err(error))),
        }
    })
}

/// As [`Source::extension`], for the file of this name.
pub(crate) fn extension(name: &str) -> String {
    let name = Path::new(name).file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let name = [".gz", ".zst", ".zstd", ".xz"].iter().find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(&name);
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}

/// The notice that a code page was guessed.
pub fn guessed(source: &str, line: usize, page: starling_text::Encoding) -> String {
    format!("{source}: line {line} is not UTF-8, so the file is read as {page}")
}

/// The files at any depth, in order of name, without the hidden ones.
fn files_in(folder: &Path) -> Result<Vec<Source>> {
    let is_visible = |entry: &DirEntry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".");
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_visible) {
        let path = entry.map_err(|error| Error::unreadable(folder.display(), error))?.into_path();
        if path.is_file() {
            files.push(Source::Found(path));
        }
    }
    if files.is_empty() {
        return Err(Error(format!("the folder {} holds no files", folder.display())));
    }
    Ok(files)
}

/// Reads just as far as it takes to tell which of `prefixes` opens `bytes`, so that a pipe is never kept waiting.
pub fn sniff(mut bytes: Bytes, prefixes: &[&'static [u8]]) -> io::Result<(Option<&'static [u8]>, Bytes)> {
    let (mut start, mut block) = (Vec::new(), vec![0; 1 << 16]);
    while prefixes.iter().any(|prefix| prefix.len() > start.len() && prefix.starts_with(&start)) {
        match bytes.read(&mut block) {
            // A terminal would wait for a second end of input.
            Ok(0) => return Ok((None, Box::new(Cursor::new(start)))),
            Ok(count) => start.extend(&block[..count]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok((prefixes.iter().copied().find(|prefix| start.starts_with(prefix)), Box::new(Cursor::new(start).chain(bytes))))
}

/// Compression is told by content, so it works on standard input and under any name.
pub fn decompress(bytes: Bytes) -> io::Result<Bytes> {
    decompress_under(Edition::default(), bytes)
}

pub(crate) fn decompress_under(edition: Edition, bytes: Bytes) -> io::Result<Bytes> {
    let skippable = ZSTD_SKIPPABLE.iter().map(|mark| &mark[..]).filter(|_| edition != Edition::First);
    let marks: Vec<_> = [GZIP, ZSTD, XZ].into_iter().chain(skippable).collect();
    Ok(match sniff(bytes, &marks)? {
        (Some(GZIP), bytes) => Box::new(flate2::read::MultiGzDecoder::new(bytes)),
        (Some(XZ), bytes) => Box::new(liblzma::read::XzDecoder::new_multi_decoder(bytes)),
        (Some(_), bytes) => {
            let mut decoder = zstd::Decoder::new(bytes)?;
            // `zstd --long=31`, with which large dumps are packed, needs more than the default allows.
            if edition != Edition::First {
                decoder.window_log_max(if usize::BITS > 32 { 31 } else { 30 })?;
            }
            Box::new(decoder)
        }
        (None, bytes) => bytes,
    })
}

struct Transcoder {
    lines: Lines<Bytes>,
    line: Cursor<String>,
}

impl Read for Transcoder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.line.fill_buf()?.is_empty()
            && let Some(line) = self.lines.next()
        {
            // Whoever reads this counts lines too, and says which one failed.
            let cause = |error: starling_text::ReadError| io::Error::other(error.cause().to_string());
            self.line = Cursor::new(line.map_err(cause)?.text + "\n");
        }
        self.line.read(buffer)
    }
}
