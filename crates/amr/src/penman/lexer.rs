//! The tokens of PENMAN.

use std::fmt;

/// Why some text is not PENMAN.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct PenmanError {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
}

impl PenmanError {
    pub(super) fn new(line: usize, cause: impl Into<String>) -> Self {
        PenmanError { line, cause: cause.into() }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Open,
    Close,
    Slash,
    /// Without its colon.
    Role(&'a str),
    Symbol(&'a str),
    /// Without its quotes and escapes.
    Text(String),
    /// Without its `#`.
    Comment(&'a str),
    End,
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Token::Open => formatter.write_str("`(`"),
            Token::Close => formatter.write_str("`)`"),
            Token::Slash => formatter.write_str("`/`"),
            Token::Role(role) => write!(formatter, "`:{role:.40}`"),
            Token::Symbol(symbol) => write!(formatter, "`{symbol:.40}`"),
            Token::Text(text) => write!(formatter, "`\"{text:.40}\"`"),
            Token::Comment(_) => formatter.write_str("a comment"),
            Token::End => formatter.write_str("the end of the text"),
        }
    }
}

/// Whether `c` cannot stand in a symbol or a role.
pub(super) fn is_delimiter(c: char) -> bool {
    matches!(c, '(' | ')' | '/' | ':' | '"' | '~') || is_blank(c)
}

/// Files that were joined have byte-order marks in the middle.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

pub(super) struct Lexer<'a> {
    rest: &'a str,
    /// The line of the last token.
    pub line: usize,
    /// Whether the last token was at the left margin.
    pub is_at_margin: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Lexer { rest: text, line: 1, is_at_margin: true }
    }

    pub fn next(&mut self) -> Result<Token<'a>, PenmanError> {
        loop {
            let blank = self.take_until(|c| !is_blank(c));
            self.line += blank.matches('\n').count();
            self.is_at_margin = blank.ends_with('\n');
            let Some(first) = self.rest.chars().next() else { return Ok(Token::End) };
            if !is_delimiter(first) && first != '#' {
                return Ok(Token::Symbol(self.take_until(is_delimiter)));
            }
            self.rest = &self.rest[1..];
            return Ok(match first {
                '(' => Token::Open,
                ')' => Token::Close,
                '/' => Token::Slash,
                ':' => Token::Role(self.take_until(is_delimiter)),
                '#' => Token::Comment(self.take_until(|c| c == '\n').trim()),
                '"' => Token::Text(self.text()?),
                _ => {
                    // An alignment, such as `~e.3`.
                    self.take_until(is_delimiter);
                    continue;
                }
            });
        }
    }

    fn take_until(&mut self, stop: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(stop).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    /// The rest of a string. A backslash that starts none of `\"`, `\\` and `\uXXXX` is itself.
    fn text(&mut self) -> Result<String, PenmanError> {
        let mut text = String::new();
        loop {
            text += self.take_until(|c| matches!(c, '"' | '\\' | '\n'));
            let (character, length) = match self.rest.as_bytes() {
                [b'"', ..] => {
                    self.rest = &self.rest[1..];
                    return Ok(text);
                }
                [b'\\', escaped @ (b'"' | b'\\'), ..] => (char::from(*escaped), 2),
                [b'\\', b'u', ..] => self.code_point().map_or(('\\', 1), |character| (character, 6)),
                [b'\\', ..] => ('\\', 1),
                _ => return Err(PenmanError::new(self.line, "a string has no closing quote")),
            };
            text.push(character);
            self.rest = &self.rest[length..];
        }
    }

    fn code_point(&self) -> Option<char> {
        char::from_u32(u32::from_str_radix(self.rest.get(2..6)?, 16).ok()?)
    }
}
