//! An input read by lines or by characters, which knows its line number.

use std::io::BufRead;

use crate::{ReadError, SyntaxError};

pub(crate) struct Source<R> {
    input: R,
    text: String,
    position: usize,
    line: usize,
}

impl<R: BufRead> Source<R> {
    pub(crate) fn new(input: R) -> Self {
        Self { input, text: String::new(), position: 0, line: 0 }
    }

    /// The number of the current line, from 1.
    pub(crate) fn line(&self) -> usize {
        self.line.max(1)
    }

    /// Moves to the start of the next line; false at the end of the input.
    pub(crate) fn next_line(&mut self) -> Result<bool, ReadError> {
        self.text.clear();
        let length = self.input.read_line(&mut self.text).map_err(|error| ReadError::new(self.line + 1, error))?;
        self.line += usize::from(length > 0);
        // Files that were joined with `cat` have byte-order marks on later lines too.
        self.position = if self.text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        Ok(length > 0)
    }

    /// What is left of the current line, with its line ending.
    pub(crate) fn rest(&self) -> &str {
        &self.text[self.position..]
    }

    /// Takes the next `bytes` of the current line.
    pub(crate) fn take(&mut self, bytes: usize) -> &str {
        self.position += bytes;
        &self.text[self.position - bytes..self.position]
    }

    /// Takes the characters of the current line for as long as they pass `test`.
    pub(crate) fn take_while(&mut self, test: impl Fn(char) -> bool) -> &str {
        self.take(self.rest().find(|c| !test(c)).unwrap_or(self.rest().len()))
    }

    /// Moves past white space and line breaks, and shows the character after them.
    pub(crate) fn peek(&mut self) -> Result<Option<char>, ReadError> {
        loop {
            self.take_while(char::is_whitespace);
            if !self.rest().is_empty() || !self.next_line()? {
                return Ok(self.rest().chars().next());
            }
        }
    }

    /// Takes `symbol` if it comes next on this line.
    pub(crate) fn eat(&mut self, symbol: char) -> bool {
        let found = self.rest().starts_with(symbol);
        self.position += if found { symbol.len_utf8() } else { 0 };
        found
    }

    /// The error for something else standing where `wanted` should.
    pub(crate) fn expected(&self, wanted: &str) -> ReadError {
        if self.text.is_empty() {
            ReadError::new(self.line(), format!("expected {wanted}, but the input ends"))
        } else {
            SyntaxError::expected(wanted, self.rest()).at(self.line())
        }
    }
}
