//! Prolog terms, as far as queries and databases of facts need them.

use std::fmt;

use super::SyntaxError;
use crate::graph::MAX_DEPTH;

/// A Prolog term. It displays so that Prolog reads the same term back, whatever its names hold.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Term {
    Variable(String),
    /// An atom, or a number as it was written.
    Atomic(String),
    Compound(String, Vec<Term>),
    Conjunction(Vec<Term>),
    List(Vec<Term>),
}

impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |terms: &[Term]| terms.iter().map(Term::to_string).collect::<Vec<_>>().join(",");
        match self {
            Term::Variable(name) => formatter.write_str(name),
            Term::Atomic(text) if number_length(text) == Some(text.len()) => formatter.write_str(text),
            Term::Atomic(name) => formatter.write_str(&atom(name)),
            Term::Compound(name, arguments) if arguments.is_empty() => formatter.write_str(&atom(name)),
            Term::Compound(name, arguments) => write!(formatter, "{}({})", atom(name), joined(arguments)),
            Term::Conjunction(goals) if goals.is_empty() => formatter.write_str("true"),
            Term::Conjunction(goals) => write!(formatter, "({})", joined(goals)),
            Term::List(items) => write!(formatter, "[{}]", joined(items)),
        }
    }
}

fn atom(name: &str) -> String {
    let is_plain = name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_plain {
        return name.to_owned();
    }
    format!("'{}'", name.replace(char::is_control, " ").replace('\\', r"\\").replace('\'', r"\'"))
}

/// The length of the number that `text` starts with, such as `-85` or `51.7e+3`.
fn number_length(text: &str) -> Option<usize> {
    let digits = |start: usize| {
        let count = text.get(start..)?.bytes().take_while(u8::is_ascii_digit).count();
        (count > 0).then_some(start + count)
    };
    let after = |end: usize, marks: &[&str]| {
        marks.iter().find_map(|mark| text[end..].starts_with(mark).then(|| digits(end + mark.len()))?)
    };
    let whole = digits(usize::from(text.starts_with('-')))?;
    let fraction = after(whole, &["."]).unwrap_or(whole);
    Some(after(fraction, &["e+", "e-", "e"]).unwrap_or(fraction))
}

/// Reads terms one after another.
pub(crate) struct Reader<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Reader { rest: text, line: 1 }
    }

    /// The line that has been reached.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Whether only space and comments are left.
    pub fn is_done(&mut self) -> bool {
        self.skip_space();
        self.rest.is_empty()
    }

    /// Passes over `mark` if it comes next.
    pub fn eat(&mut self, mark: &str) -> bool {
        self.skip_space();
        self.rest.starts_with(mark) && !self.advance(mark.len()).is_empty()
    }

    /// An error that says what was expected here, and what was found.
    pub fn expected(&self, what: &str) -> SyntaxError {
        let found: String = self.rest.lines().next().unwrap_or_default().chars().take(20).collect();
        let found = if found.is_empty() { "the end".to_owned() } else { format!("`{found}`") };
        SyntaxError::new(self.line, format!("expected {what}, found {found}"))
    }

    pub fn term(&mut self) -> Result<Term, SyntaxError> {
        self.nested(0)
    }

    fn nested(&mut self, depth: usize) -> Result<Term, SyntaxError> {
        // A box of a query is an operator and a conjunction, and its goals hold a term more.
        if depth > 2 * MAX_DEPTH + 8 {
            return Err(SyntaxError::new(self.line, "the term nests too deeply"));
        }
        if self.eat("\\+") {
            return Ok(Term::Compound("not".into(), vec![self.nested(depth + 1)?]));
        } else if self.eat("(") {
            return self.sequence(")", depth).map(Term::Conjunction);
        } else if self.eat("[") {
            return if self.eat("]") { Ok(Vec::new()) } else { self.sequence("]", depth) }.map(Term::List);
        } else if let Some(length) = number_length(self.rest) {
            return Ok(Term::Atomic(self.advance(length).into()));
        }
        let name = if self.eat("'") {
            self.quoted()?
        } else {
            let length = self.rest.find(|next: char| !next.is_alphanumeric() && next != '_');
            match self.advance(length.unwrap_or(self.rest.len())) {
                "" => return Err(self.expected("a term")),
                word if word.starts_with(|first: char| first.is_uppercase() || first == '_') => {
                    return Ok(Term::Variable(word.into()));
                }
                word => word.to_owned(),
            }
        };
        Ok(if self.eat("(") { Term::Compound(name, self.sequence(")", depth)?) } else { Term::Atomic(name) })
    }

    fn sequence(&mut self, close: &str, depth: usize) -> Result<Vec<Term>, SyntaxError> {
        let mut terms = vec![self.nested(depth + 1)?];
        while self.eat(",") {
            terms.push(self.nested(depth + 1)?);
        }
        if self.eat(close) { Ok(terms) } else { Err(self.expected(&format!("`,` or `{close}`"))) }
    }

    /// The rest of a quoted atom.
    fn quoted(&mut self) -> Result<String, SyntaxError> {
        let (mut name, mut characters) = (String::new(), self.rest.chars());
        loop {
            match characters.next() {
                None | Some('\n') => return Err(SyntaxError::new(self.line, "a quote is not closed")),
                Some('\'') if !characters.as_str().starts_with('\'') => break,
                Some('\'' | '\\') => name.extend(characters.next()),
                Some(other) => name.push(other),
            }
        }
        self.advance(self.rest.len() - characters.as_str().len());
        Ok(name)
    }

    fn skip_space(&mut self) {
        loop {
            self.advance(self.rest.len() - self.rest.trim_start().len());
            let close = match self.rest.as_bytes() {
                [b'%', ..] => "\n",
                [b'/', b'*', ..] => "*/",
                _ => return,
            };
            self.advance(self.rest.find(close).map_or(self.rest.len(), |at| at + close.len()));
        }
    }

    fn advance(&mut self, length: usize) -> &'a str {
        let (passed, rest) = self.rest.split_at(length);
        self.line += passed.matches('\n').count();
        self.rest = rest;
        passed
    }
}
