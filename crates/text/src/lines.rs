//! Lines of text from bytes, however the file was saved.

use std::io::{self, ErrorKind, Read};

/// One line, without its line ending.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// Counts from 1.
    pub number: usize,
    /// The line's characters.
    pub text: String,
}

/// Why a line could not be read. It shows as `line 3: ...`, to follow the name of the file.
#[derive(Debug, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct ReadError {
    line: usize,
    cause: Cause,
}

impl ReadError {
    /// The number of the line that could not be read, from 1.
    pub fn line(&self) -> usize {
        self.line
    }
}

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("byte 0x{byte:02X} at column {column} is not valid UTF-8; save the file as UTF-8")]
    Utf8 { byte: u8, column: usize },
    #[error("a character is not valid UTF-16; save the file as UTF-8")]
    Utf16,
    #[error("the text is in UTF-32; save the file as UTF-8")]
    Utf32,
    #[error("this is binary data, not text (it holds a zero byte)")]
    Binary,
    #[error("this is {0}, not plain text")]
    Format(&'static str),
}

const SIGNATURES: [(&[u8], &str); 10] = [
    (b"%PDF-", "a PDF file"),
    (b"\x1f\x8b", "a gzip file"),
    (b"\x28\xb5\x2f\xfd", "a zstd file"),
    (b"\xfd7zXZ", "an xz file"),
    (b"BZh91AY", "a bzip2 file"),
    (b"PK\x03\x04", "a zip archive or an office document"),
    (b"\xd0\xcf\x11\xe0", "an office document"),
    (b"{\\rtf", "an RTF document"),
    (b"\x89PNG", "a PNG image"),
    (b"\xff\xd8\xff", "a JPEG image"),
];

/// How many bytes are looked at to tell the encoding.
const SAMPLE: usize = 16;
const READ_SIZE: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    fn detect(sample: &[u8]) -> Result<Self, Cause> {
        if let Some((_, format)) = SIGNATURES.iter().find(|(signature, _)| sample.starts_with(signature)) {
            return Err(Cause::Format(format));
        }
        // Without a byte-order mark, English in UTF-16 still shows: most of its units are ASCII.
        let is_mostly_ascii = |encoding: Self| {
            let ascii = sample.chunks_exact(2).filter(|unit| matches!(encoding.unit(unit), 9..=13 | 32..=126)).count();
            ascii * 4 > sample.len()
        };
        match sample {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(Cause::Utf32),
            [0xff, 0xfe, ..] => Ok(Self::Utf16Le),
            [0xfe, 0xff, ..] => Ok(Self::Utf16Be),
            _ => Ok([Self::Utf16Le, Self::Utf16Be].into_iter().find(|&e| is_mostly_ascii(e)).unwrap_or(Self::Utf8)),
        }
    }

    /// The bytes in a code unit.
    fn width(self) -> usize {
        if self == Self::Utf8 { 1 } else { 2 }
    }

    /// The code unit at the start of `bytes`.
    fn unit(self, bytes: &[u8]) -> u16 {
        match self {
            Self::Utf8 => bytes[0].into(),
            Self::Utf16Le => u16::from_le_bytes([bytes[0], bytes[1]]),
            Self::Utf16Be => u16::from_be_bytes([bytes[0], bytes[1]]),
        }
    }

    /// The byte offset of the first line feed, carriage return or zero.
    fn find_end(self, bytes: &[u8]) -> Option<usize> {
        match self {
            Self::Utf8 => bytes.iter().position(|byte| matches!(byte, 0 | b'\n' | b'\r')),
            _ => bytes.chunks_exact(2).position(|unit| matches!(self.unit(unit), 0 | 10 | 13)).map(|units| units * 2),
        }
    }

    fn decode(self, bytes: &[u8]) -> Result<String, Cause> {
        if self == Self::Utf8 {
            return std::str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
                let (valid, rest) = bytes.split_at(error.valid_up_to());
                Cause::Utf8 { byte: rest[0], column: String::from_utf8_lossy(valid).chars().count() + 1 }
            });
        }
        if !bytes.len().is_multiple_of(2) {
            return Err(Cause::Utf16);
        }
        let units = bytes.chunks_exact(2).map(|unit| self.unit(unit));
        char::decode_utf16(units).collect::<Result<_, _>>().map_err(|_| Cause::Utf16)
    }
}

/// The lines of UTF-8 or UTF-16 text, with or without a byte-order mark, ended by LF, CRLF or CR.
///
/// It buffers by itself, and hands over a line as soon as its end has arrived, so it suits pipes. It ends after
/// the first error.
///
/// ```
/// let mut lines = starling_text::Lines::new(&b"\xef\xbb\xbfone\r\nt\xe9"[..]);
/// assert_eq!(lines.next().unwrap().unwrap().text, "one");
/// assert_eq!(lines.next().unwrap().unwrap_err().line(), 2);
/// ```
#[derive(Debug)]
pub struct Lines<R> {
    source: R,
    /// `buffer[start..end]` has been read and not yet handed over.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    encoding: Option<Encoding>,
    lines_read: usize,
    /// The last line ended with a carriage return, so a line feed that comes next is part of that ending.
    after_return: bool,
    exhausted: bool,
    failed: bool,
}

impl<R: Read> Lines<R> {
    /// Reads nothing until the first line is asked for.
    pub fn new(source: R) -> Self {
        Self {
            source,
            buffer: Vec::new(),
            start: 0,
            end: 0,
            encoding: None,
            lines_read: 0,
            after_return: false,
            exhausted: false,
            failed: false,
        }
    }

    fn unread(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Reads once more from the source, and says whether anything came.
    fn fill(&mut self) -> io::Result<bool> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.buffer.len() < self.end + READ_SIZE {
            self.buffer.resize(self.end + READ_SIZE, 0);
        }
        while !self.exhausted {
            match self.source.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.exhausted = true,
                Ok(count) => {
                    self.end += count;
                    return Ok(true);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(false)
    }

    fn encoding(&mut self) -> Result<Encoding, Cause> {
        if let Some(encoding) = self.encoding {
            return Ok(encoding);
        }
        while self.end < SAMPLE && !self.unread().iter().any(|byte| matches!(byte, b'\n' | b'\r')) && self.fill()? {}
        let encoding = Encoding::detect(&self.buffer[..self.end.min(SAMPLE)])?;
        Ok(*self.encoding.insert(encoding))
    }

    fn read_line(&mut self) -> Result<Option<String>, Cause> {
        let encoding = self.encoding()?;
        let width = encoding.width();
        let mut searched = 0;
        loop {
            let Some(found) = encoding.find_end(&self.unread()[searched..]) else {
                searched = self.unread().len() / width * width;
                if self.fill()? {
                    continue;
                }
                let last = encoding.decode(self.unread())?;
                self.start = self.end;
                return Ok(Some(last).filter(|text| !text.is_empty()));
            };
            let (start, end) = (self.start, self.start + searched + found);
            let ending = encoding.unit(&self.buffer[end..]);
            if ending == 0 {
                return Err(Cause::Binary);
            }
            self.start = end + width;
            let completes_ending = self.after_return && start == end && ending == u16::from(b'\n');
            self.after_return = ending == u16::from(b'\r');
            if !completes_ending {
                return encoding.decode(&self.buffer[start..end]).map(Some);
            }
        }
    }
}

impl<R: Read> Iterator for Lines<R> {
    type Item = Result<Line, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        let outcome = self.read_line().transpose()?;
        self.lines_read += 1;
        self.failed = outcome.is_err();
        Some(match outcome {
            Ok(mut text) => {
                // Files joined end to end have byte-order marks at the start of later lines too.
                text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
                Ok(Line { number: self.lines_read, text })
            }
            Err(cause) => Err(ReadError { line: self.lines_read, cause }),
        })
    }
}
