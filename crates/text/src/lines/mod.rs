//! Lines of text from bytes, however the file was saved.

mod encoding;
mod escapes;

use std::io::{self, ErrorKind, Read};

pub use encoding::Encoding;
pub use escapes::without_escapes;

use crate::Edition;
use encoding::Cause;

const READ_SIZE: usize = 1 << 16;

/// One line, without its line ending.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// Counts from 1.
    pub number: usize,
    /// The line's characters.
    pub text: String,
    /// Whether the line is over the [limit](Lines::with_limit), so that more of it follows under the same number.
    pub is_cut: bool,
    /// What to put after it to have the whole text again: a line feed, or the space, if any, at which it was cut.
    pub separator: Option<char>,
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

    /// What went wrong, without the line.
    pub fn cause(&self) -> impl std::fmt::Display + use<'_> {
        &self.cause
    }
}

/// What is known of the encoding.
#[derive(Clone, Copy)]
enum Knowledge {
    /// Nothing has been read; the user may have chosen one.
    Unread(Option<Encoding>),
    /// Only ASCII so far.
    Open,
    /// A legacy code page, for the lines that are not valid UTF-8.
    Guessed(Encoding),
    Certain(Encoding),
}

type GuessListener = Box<dyn FnOnce(usize, Encoding) + Send>;
type EscapeListener = Box<dyn FnMut(usize) + Send>;

/// The lines of a text in UTF-8, UTF-16 or a legacy code page, ended by LF, CRLF or CR.
///
/// It buffers by itself, and hands over a line as soon as its end has arrived, so it suits pipes. A malformed line
/// gives an error and then its text, with U+FFFD for what could not be read. Any other error is the last item.
///
/// ```
/// let mut lines = starling_text::Lines::new(&b"one\r\nun caf\xe9 noir"[..]);
/// assert_eq!(lines.next().unwrap().unwrap().text, "one");
/// assert_eq!(lines.next().unwrap().unwrap().text, "un café noir");
/// ```
pub struct Lines<R> {
    source: R,
    /// `buffer[start..end]` has been read and not yet handed over.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    knowledge: Knowledge,
    on_guess: Option<GuessListener>,
    on_escape: Option<EscapeListener>,
    edition: Edition,
    limit: usize,
    number: usize,
    /// A malformed line whose error has been handed over.
    repaired: Option<Line>,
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
            knowledge: Knowledge::Unread(None),
            on_guess: None,
            on_escape: None,
            edition: Edition::default(),
            limit: usize::MAX,
            number: 1,
            repaired: None,
            after_return: false,
            exhausted: false,
            failed: false,
        }
    }

    /// Uses `encoding`, if there is one, instead of detecting it. A byte-order mark still overrules it.
    pub fn with_encoding(self, encoding: Option<Encoding>) -> Self {
        Self { knowledge: Knowledge::Unread(encoding), ..self }
    }

    /// Hands over a line of more than `bytes` in pieces, cut at spaces where it has any, so that memory is bounded.
    pub fn with_limit(self, bytes: usize) -> Self {
        Self { limit: bytes.max(encoding::SAMPLE) & !1, ..self }
    }

    /// Calls `listener` with the line's number and the code page, if one has to be guessed.
    pub fn on_guess(self, listener: impl FnOnce(usize, Encoding) + Send + 'static) -> Self {
        Self { on_guess: Some(Box::new(listener)), ..self }
    }

    /// Leaves out a terminal's colour codes and its other escape sequences, and calls `listener` with the number of
    /// each line that had any.
    pub fn without_escapes(self, listener: impl FnMut(usize) + Send + 'static) -> Self {
        Self { on_escape: Some(Box::new(listener)), ..self }
    }

    /// Guesses code pages under these rules instead of the latest.
    pub fn with_edition(self, edition: Edition) -> Self {
        Self { edition, ..self }
    }

    /// All the lines, with a line feed after each, or the first error.
    pub fn into_text(mut self) -> Result<String, ReadError> {
        self.try_fold(String::new(), |mut text, line| {
            let line = line?;
            text.push_str(&line.text);
            text.extend(line.separator);
            Ok(text)
        })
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

    /// The encoding by which to find line endings.
    fn framing(&mut self) -> Result<Encoding, Cause> {
        if let Knowledge::Unread(chosen) = self.knowledge {
            while self.end < encoding::SAMPLE && Encoding::UTF_8.find_ending(self.unread()).is_none() && self.fill()? {}
            self.knowledge = Encoding::of_file(self.unread(), chosen)?.map_or(Knowledge::Open, Knowledge::Certain);
        }
        Ok(if let Knowledge::Certain(encoding) = self.knowledge { encoding } else { Encoding::UTF_8 })
    }

    /// Reads until the buffer holds a line, and returns its length in bytes and whether it is cut.
    fn find_line(&mut self, framing: Encoding) -> io::Result<Option<(usize, bool)>> {
        let width = framing.width();
        let mut searched = 0;
        loop {
            if self.after_return && self.unread().len() >= width {
                self.start += if framing.unit(self.unread()) == u16::from(b'\n') { width } else { 0 };
                self.after_return = false;
            }
            let window = &self.unread()[..self.unread().len().min(self.limit)];
            if let Some(found) = framing.find_ending(&window[searched..]) {
                return Ok(Some((searched + found, false)));
            }
            if window.len() == self.limit {
                return Ok(Some((framing.find_cut(window), true)));
            }
            searched = window.len() / width * width;
            if !self.fill()? {
                return Ok(Some((self.unread().len(), false)).filter(|(length, _)| *length > 0));
            }
        }
    }

    /// Decodes the next `length` bytes, learning the encoding from the first line that is not ASCII.
    fn decode(&mut self, length: usize) -> (String, Option<Cause>) {
        let bytes = &self.buffer[self.start..][..length];
        let encoding = match self.knowledge {
            Knowledge::Certain(encoding) => encoding,
            Knowledge::Guessed(encoding) if str::from_utf8(bytes).is_err() => encoding,
            Knowledge::Open if !bytes.is_ascii() => {
                self.knowledge = if str::from_utf8(bytes).is_ok() || encoding::is_mostly_utf8(self.unread()) {
                    Knowledge::Certain(Encoding::UTF_8)
                } else {
                    let guess = Encoding::guess(self.unread(), self.edition);
                    self.on_guess.take().into_iter().for_each(|listener| listener(self.number, guess));
                    Knowledge::Guessed(guess)
                };
                return self.decode(length);
            }
            _ => Encoding::UTF_8,
        };
        let (text, is_malformed) = encoding.decode(bytes);
        let column = || text.chars().take_while(|&c| c != char::REPLACEMENT_CHARACTER).count() + 1;
        let cause = is_malformed.then(|| Cause::Malformed { column: column(), encoding });
        (text, cause)
    }

    fn read_line(&mut self) -> Result<Option<(Line, Option<Cause>)>, Cause> {
        let framing = self.framing()?;
        let Some((length, is_cut)) = self.find_line(framing)? else { return Ok(None) };
        let (mut text, cause) = self.decode(length);
        // Files joined end to end have byte-order marks at the start of later lines too.
        text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
        if let Some(listener) = &mut self.on_escape
            && let Some(plain) = without_escapes(&text)
        {
            text = plain;
            listener(self.number);
        }
        self.start += length;
        let next = self.unread().get(..framing.width()).map(|bytes| framing.unit(bytes));
        if matches!(next, Some(10 | 13 | 32)) {
            self.start += framing.width();
        }
        self.after_return = next == Some(13);
        let is_cut = is_cut && !matches!(next, Some(10 | 13));
        let separator = if is_cut { (next == Some(32)).then_some(' ') } else { Some('\n') };
        let line = Line { number: self.number, text, is_cut, separator };
        self.number += usize::from(!is_cut);
        Ok(Some((line, cause)))
    }
}

impl<R: Read> Iterator for Lines<R> {
    type Item = Result<Line, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed || self.repaired.is_some() {
            return self.repaired.take().map(Ok);
        }
        let number = self.number;
        let cause = match self.read_line().transpose()? {
            Ok((line, None)) => return Some(Ok(line)),
            Ok((line, Some(cause))) => {
                self.repaired = Some(line);
                cause
            }
            Err(cause) => {
                self.failed = true;
                cause
            }
        };
        Some(Err(ReadError { line: number, cause }))
    }
}
