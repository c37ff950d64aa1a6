//! As much of Prolog's syntax as files of facts use.

use std::io::BufRead;

use crate::source::Source;
use crate::{MAX_DEPTH, ReadError, SyntaxError};

/// A tree, its fact, and a list at either end.
const MAX_NESTING: usize = MAX_DEPTH + 4;

/// The name of a list.
pub(super) const LIST: &str = "[]";

pub(super) struct Term {
    pub(super) line: usize,
    /// A compound's name. Anything else, operators and all, is its text without quotes and spaces.
    pub(super) text: String,
    /// The arguments, if this is a compound or a list.
    pub(super) arguments: Option<Vec<Term>>,
}

impl Term {
    pub(super) fn arguments(&self) -> &[Term] {
        self.arguments.as_deref().unwrap_or_default()
    }
}

/// The next fact. Directives and comments are passed over.
pub(super) fn fact<R: BufRead>(source: &mut Source<R>) -> Result<Option<Term>, ReadError> {
    while peek(source)?.is_some() {
        if source.rest().starts_with(":-") {
            skip_directive(source)?;
            continue;
        }
        let name_end = source.rest().find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(0);
        if !source.rest()[name_end..].starts_with('(') || name_end == 0 {
            return Err(source.expected("a fact such as ccg(1, ...)"));
        }
        let fact = term(source, 0)?;
        peek(source)?;
        return if source.eat('.') { Ok(Some(fact)) } else { Err(source.expected("the full stop after a fact")) };
    }
    Ok(None)
}

/// The next character that is neither white space nor in a comment.
fn peek<R: BufRead>(source: &mut Source<R>) -> Result<Option<char>, ReadError> {
    loop {
        match source.peek()? {
            Some('%') => _ = source.next_line()?,
            Some('/') if source.rest().starts_with("/*") => {
                skip_past(source, "`*/`", |rest| Some(rest.find("*/")? + 2))?
            }
            next => return Ok(next),
        }
    }
}

fn skip_directive<R: BufRead>(source: &mut Source<R>) -> Result<(), ReadError> {
    skip_past(source, "the full stop after a directive", |rest| {
        let ends = |&at: &usize| rest[at..].chars().next().is_none_or(|c| c.is_whitespace() || c == '%');
        rest.match_indices('.').map(|(at, _)| at + 1).find(ends)
    })
}

fn skip_past<R: BufRead>(source: &mut Source<R>, what: &str, end: fn(&str) -> Option<usize>) -> Result<(), ReadError> {
    loop {
        if let Some(length) = end(source.rest()) {
            source.take(length);
            return Ok(());
        }
        if !source.next_line()? {
            return Err(source.expected(what));
        }
    }
}

fn term<R: BufRead>(source: &mut Source<R>, nesting: usize) -> Result<Term, ReadError> {
    if nesting > MAX_NESTING {
        return Err(SyntaxError::too_deep().at(source.line()));
    }
    peek(source)?;
    let line = source.line();
    let (text, close) = if source.eat('[') {
        (LIST.into(), ']')
    } else {
        let name = source.take_while(|c| c.is_alphanumeric() || c == '_').to_owned();
        if name.is_empty() || !source.eat('(') {
            return Ok(Term { line, text: expression(source, name)?, arguments: None });
        }
        (name, ')')
    };
    let mut arguments = Vec::new();
    while !(peek(source)?.is_some() && source.eat(close)) {
        if !arguments.is_empty() && !source.eat(',') {
            return Err(source.expected(&format!("`,` or `{close}`")));
        }
        arguments.push(term(source, nesting + 1)?);
    }
    Ok(Term { line, text, arguments: Some(arguments) })
}

/// The rest of an argument that is no compound: an atom, a number, or operators over them.
fn expression<R: BufRead>(source: &mut Source<R>, mut text: String) -> Result<String, ReadError> {
    let mut open = 0usize;
    let mut empty = text.is_empty();
    loop {
        match peek(source)? {
            Some(',' | ')' | ']') if open == 0 && !empty => return Ok(text),
            Some(',' | ')' | ']') if open == 0 => return Err(source.expected("a term")),
            Some(quote @ ('\'' | '"')) => quoted(source, quote, &mut text)?,
            Some('.') if source.rest().trim_end() == "." => return Err(source.expected("`)`")),
            None => return Err(source.expected("`)`")),
            Some(c) => {
                open = open + usize::from(c == '(') - usize::from(c == ')');
                text.push_str(source.take(c.len_utf8()));
            }
        }
        empty = false;
    }
}

/// Appends a quoted atom to `text`.
fn quoted<R: BufRead>(source: &mut Source<R>, quote: char, text: &mut String) -> Result<(), ReadError> {
    source.eat(quote);
    loop {
        text.push_str(source.take_while(|c| c != quote && c != '\\'));
        if source.eat('\\') {
            text.push(escaped(source));
        } else if !source.eat(quote) {
            return Err(source.expected("a closing quote"));
        } else if source.eat(quote) || source.rest().starts_with(char::is_alphanumeric) {
            // A doubled quote, or one that EasyCCG left unescaped, as in `'n't'`.
            text.push(quote);
        } else {
            return Ok(());
        }
    }
}

/// The character that a backslash introduces. The peers leave those of categories raw, so any other is itself.
fn escaped<R: BufRead>(source: &mut Source<R>) -> char {
    let hexadecimal = source.rest().strip_prefix('x').and_then(|rest| {
        let digits = &rest[..rest.find(|c: char| !c.is_ascii_hexdigit())?];
        let c = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
        rest[digits.len()..].starts_with('\\').then_some((c, digits.len() + 2))
    });
    if let Some((c, length)) = hexadecimal {
        source.take(length);
        return c;
    }
    ['\\', '\'', '"'].into_iter().find(|&c| source.eat(c)).unwrap_or('\\')
}
