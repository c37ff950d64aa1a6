//! As much of Prolog's syntax as files of facts and queries use.

use std::fmt;
use std::io::BufRead;

use crate::source::Source;
use crate::{ReadError, SyntaxError};

/// The levels that are allowed beyond a tree's own: its fact, a leaf's lists, and the brackets of a category.
const SPARE_DEPTH: usize = 16;

/// A Prolog term. It displays so that Prolog reads it as data, whatever its names hold.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Term {
    /// A variable.
    Variable(String),
    /// An atom, or a number as it was written.
    Atomic(String),
    /// A name, its arguments, and the line on which it opens; 0 if it was not read.
    Compound(String, Vec<Term>, usize),
    /// Terms in round brackets.
    Conjunction(Vec<Term>),
    /// Terms in square brackets.
    List(Vec<Term>),
    /// Operands and operators in their order, ungrouped, such as `s:dcl\np`.
    Operation(Vec<Term>),
}

impl Term {
    /// The term without its quotes and spaces.
    pub fn spelling(&self) -> String {
        let joined = |terms: &[Term]| terms.iter().map(Term::spelling).collect::<String>();
        match self {
            Term::Variable(name) | Term::Atomic(name) => name.clone(),
            Term::Operation(pieces) => joined(pieces),
            Term::Conjunction(inner) if inner.len() == 1 => format!("({})", joined(inner)),
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |terms: &[Term]| terms.iter().map(Term::to_string).collect::<Vec<_>>().join(",");
        match self {
            Term::Variable(name) => formatter.write_str(name),
            Term::Atomic(text) if number_length(text) == Some(text.len()) => formatter.write_str(text),
            Term::Atomic(_) | Term::Operation(_) => formatter.write_str(&atom(&self.spelling())),
            Term::Compound(name, arguments, _) if arguments.is_empty() => formatter.write_str(&atom(name)),
            Term::Compound(name, arguments, _) => write!(formatter, "{}({})", atom(name), joined(arguments)),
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

fn in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Reads terms one after another.
pub struct Reader<R> {
    source: Source<R>,
    max_depth: usize,
}

impl<R: BufRead> Reader<R> {
    /// Reads `input`, and refuses terms that nest much deeper than `max_depth`.
    pub fn new(input: R, max_depth: usize) -> Self {
        Self { source: Source::new(input), max_depth }
    }

    /// The line that has been reached.
    pub fn line(&self) -> usize {
        self.source.line()
    }

    /// The error for something else standing where `wanted` should.
    pub fn expected(&self, wanted: &str) -> ReadError {
        self.source.expected(wanted)
    }

    /// The next character that is neither white space nor in a comment.
    pub fn peek(&mut self) -> Result<Option<char>, ReadError> {
        loop {
            match self.source.peek()? {
                Some('%') => _ = self.source.next_line()?,
                Some('/') if self.source.rest().starts_with("/*") => {
                    self.skip_past("`*/`", |rest| Some(rest.find("*/")? + 2))?
                }
                next => return Ok(next),
            }
        }
    }

    /// Passes over `mark` if it comes next.
    pub fn eat(&mut self, mark: char) -> Result<bool, ReadError> {
        Ok(self.peek()?.is_some() && self.source.eat(mark))
    }

    /// The next term, which has no operator outside its brackets but `\+`.
    pub fn term(&mut self) -> Result<Term, ReadError> {
        self.operand(0)
    }

    /// The next fact. Directives are passed over.
    pub(crate) fn fact(&mut self) -> Result<Option<Term>, ReadError> {
        while self.peek()?.is_some() && self.source.rest().starts_with(":-") {
            self.skip_past("the full stop after a directive", |rest| {
                let ends = |&at: &usize| rest[at..].chars().next().is_none_or(|c| c.is_whitespace() || c == '%');
                rest.match_indices('.').map(|(at, _)| at + 1).find(ends)
            })?;
        }
        match self.source.rest() {
            "" => return Ok(None),
            rest if rest.starts_with(in_name) && rest.trim_start_matches(in_name).starts_with('(') => {}
            _ => return Err(self.expected("a fact such as ccg(1, ...)")),
        }
        let fact = self.term()?;
        if self.eat('.')? { Ok(Some(fact)) } else { Err(self.expected("the full stop after a fact")) }
    }

    fn skip_past(&mut self, what: &str, end: fn(&str) -> Option<usize>) -> Result<(), ReadError> {
        loop {
            if let Some(length) = end(self.source.rest()) {
                self.source.take(length);
                return Ok(());
            }
            if !self.source.next_line()? {
                return Err(self.expected(what));
            }
        }
    }

    /// The only step that recurses, so its frame is kept small.
    fn operand(&mut self, depth: usize) -> Result<Term, ReadError> {
        let is_negation = self.peek()?.is_some() && self.source.rest().starts_with(r"\+");
        let mut term = self.opening(depth)?;
        let close = if matches!(term, Term::List(_)) { ']' } else { ')' };
        if let Term::Compound(_, arguments, _) | Term::Conjunction(arguments) | Term::List(arguments) = &mut term {
            let mut pieces = Vec::new();
            while if is_negation { arguments.is_empty() } else { self.seek_operand(arguments, &mut pieces, close)? } {
                let operand = self.operand(depth + 1)?;
                if is_negation { arguments.push(operand) } else { pieces.push(operand) }
            }
        }
        Ok(term)
    }

    /// A term as far as its opening bracket, if it has one.
    fn opening(&mut self, depth: usize) -> Result<Term, ReadError> {
        let line = self.line();
        if depth > self.max_depth + SPARE_DEPTH {
            return Err(SyntaxError::deeper_than(self.max_depth).at(line));
        } else if let Some(length) = number_length(self.source.rest()) {
            return Ok(Term::Atomic(self.source.take(length).into()));
        } else if self.source.rest().starts_with(r"\+") {
            self.source.take(2);
            return Ok(Term::Compound("not".into(), Vec::new(), line));
        }
        let name = match self.peek()? {
            _ if self.source.eat('(') => return Ok(Term::Conjunction(Vec::new())),
            _ if self.source.eat('[') => return Ok(Term::List(Vec::new())),
            Some(quote @ ('\'' | '"')) => self.quoted(quote)?,
            Some(first) if first.is_uppercase() || first == '_' => {
                return Ok(Term::Variable(self.source.take_while(in_name).into()));
            }
            Some(first) if in_name(first) => self.source.take_while(in_name).into(),
            _ => return Err(self.expected("a term")),
        };
        Ok(if self.eat('(')? { Term::Compound(name, Vec::new(), line) } else { Term::Atomic(name) })
    }

    /// Reads on to the next operand, or past `close` and then gives false. `pieces` are those of the open argument.
    fn seek_operand(
        &mut self,
        arguments: &mut Vec<Term>,
        pieces: &mut Vec<Term>,
        close: char,
    ) -> Result<bool, ReadError> {
        loop {
            if !matches!(pieces.last(), Some(Term::Compound(..) | Term::List(_))) {
                while let Some(symbol) = self.symbol(pieces)? {
                    pieces.push(symbol);
                }
                if pieces.is_empty() {
                    let is_empty_list = close == ']' && arguments.is_empty() && self.eat(close)?;
                    return Ok(!is_empty_list);
                } else if !matches!(self.peek()?, Some(',' | ')' | ']' | '.') | None) {
                    return Ok(true);
                }
            }
            arguments.push(if pieces.len() == 1 { pieces.remove(0) } else { Term::Operation(std::mem::take(pieces)) });
            if self.eat(close)? {
                return Ok(false);
            } else if !self.eat(',')? {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
    }

    /// The operator or unquoted punctuation that comes after `pieces`, if any does.
    fn symbol(&mut self, pieces: &[Term]) -> Result<Option<Term>, ReadError> {
        let next = self.peek()?;
        let rest = self.source.rest();
        let is_symbol = |c: char| !in_name(c) && !c.is_whitespace() && !"()[],'\"%".contains(c);
        let length = match (next, pieces) {
            // Some parsers leave the comma's category bare, where nothing but an operand can stand.
            (Some(','), []) => usize::from(rest[1..].trim_start().starts_with([',', ')', '/', '\\'])),
            (Some(','), [_, .., Term::Atomic(slash)]) => usize::from(slash == "/" || slash == "\\"),
            _ if rest.trim_end() == "." || rest.starts_with(r"\+") || number_length(rest).is_some() => 0,
            _ => rest.len() - rest.trim_start_matches(is_symbol).len(),
        };
        Ok((length > 0).then(|| Term::Atomic(self.source.take(length).into())))
    }

    fn quoted(&mut self, quote: char) -> Result<String, ReadError> {
        let mut text = String::new();
        self.source.eat(quote);
        loop {
            text.push_str(self.source.take_while(|c| c != quote && c != '\\'));
            if self.source.eat('\\') {
                text.push(self.escaped());
            } else if !self.source.eat(quote) {
                return Err(self.expected("a closing quote"));
            } else if self.source.eat(quote) || self.source.rest().starts_with(char::is_alphanumeric) {
                // A doubled quote, or one that EasyCCG left unescaped, as in `'n't'`.
                text.push(quote);
            } else {
                return Ok(text);
            }
        }
    }

    /// The character that a backslash introduces. The peers leave those of categories raw, so any other is itself.
    fn escaped(&mut self) -> char {
        let hexadecimal = self.source.rest().strip_prefix('x').and_then(|rest| {
            let digits = &rest[..rest.find(|c: char| !c.is_ascii_hexdigit())?];
            let c = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
            rest[digits.len()..].starts_with('\\').then_some((c, digits.len() + 2))
        });
        if let Some((c, length)) = hexadecimal {
            self.source.take(length);
            return c;
        }
        ['\\', '\'', '"'].into_iter().find(|&c| self.source.eat(c)).unwrap_or('\\')
    }
}
