//! Terms as s-expressions, such as `(lambda $0 e (and (state:t $0) (next_to:t $0 texas:s)))`.
//!
//! A list that starts with a binder and a new variable, such as `(argmax $0 A B)`, stands for `argmax(λ$0.A, λ$0.B)`.
//! `#0` is a slot. A constant may be or contain a string in double quotes, with `\` as its escape.
//! Cornell SPF's spelling, `(lambda $0:e (and:<t*,t> ...))`, gives the same terms.

use std::fmt::{self, Write};
use std::str::FromStr;

use starling_logic::{Connective, Symbol};

use super::{Expr, Form, Parts};

const MAX_DEPTH: usize = 200;
/// What follows `and` and `or` in SPF.
const CONNECTIVE_TYPE: &str = ":<t*,t>";
/// SPF's `exists`. The learner knows it by its plain name, as the one constant that needs no word.
const TYPED_EXISTS: &str = "exists:<<e,t>,t>";

/// Text that is not a term.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ExprError(String);

/// What a term leaves open about its spelling.
pub trait Style {
    /// Whether `name` is written with its variable, as in `(count $0 ...)`, and not with a λ as its argument.
    fn is_binder(&self, name: &str) -> bool;

    /// The type to write after the variable of the abstraction `lambda`.
    fn variable_type(&self, lambda: &Expr) -> Option<&str>;

    /// Whether variables and connectives have their types after a colon, as in Cornell SPF.
    fn is_spf(&self) -> bool {
        false
    }
}

/// The style of [`Display`](fmt::Display): no types, and every constant without a type suffix may be a binder.
#[derive(Clone, Copy, Debug)]
pub struct Plain;

impl Style for Plain {
    fn is_binder(&self, name: &str) -> bool {
        !name.contains(':')
    }

    fn variable_type(&self, _: &Expr) -> Option<&str> {
        None
    }
}

/// What a text said that its term does not keep.
#[derive(Clone, Debug, Default)]
pub(crate) struct Spelling {
    pub binders: Vec<Symbol>,
    /// Whether a variable, a connective or `exists` had its type after a colon.
    pub is_spf: bool,
    /// Each abstraction that declared a type, with that type.
    pub declarations: Vec<(Expr, Symbol)>,
}

impl Expr {
    /// Reads closed terms that stand one after another.
    pub fn read_all(text: &str) -> Result<Vec<Expr>, ExprError> {
        Reader::new(text).all()
    }

    pub(crate) fn read_spelled(text: &str) -> Result<(Expr, Spelling), ExprError> {
        let mut reader = Reader::new(text);
        match <[Expr; 1]>::try_from(reader.all()?) {
            Ok([term]) => Ok((term, reader.spelling)),
            Err(terms) => fail(format!("expected one term but found {}", terms.len())),
        }
    }

    /// This term as an s-expression, with its variables numbered in order.
    pub fn written(&self, style: &dyn Style) -> String {
        let mut printer = Printer { style, bound: Vec::new(), variables: 0, out: String::new() };
        printer.term(self);
        printer.out
    }
}

impl FromStr for Expr {
    type Err = ExprError;

    fn from_str(text: &str) -> Result<Self, ExprError> {
        Self::read_spelled(text).map(|(term, _)| term)
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.written(&Plain))
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

fn fail<T>(cause: impl Into<String>) -> Result<T, ExprError> {
    Err(ExprError(cause.into()))
}

/// The first token of `text`, which is empty at the end, and what follows it.
fn token(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    let (mut quoted, mut escaped) = (false, false);
    let end = text.find(|c: char| {
        let ends = !quoted && (c.is_whitespace() || c == '(' || c == ')');
        quoted ^= c == '"' && !escaped;
        escaped = quoted && c == '\\' && !escaped;
        ends
    });
    text.split_at(end.map_or(text.len(), |end| end.max(1)))
}

/// The name of a variable, and its type if it is written as `$0:e`.
fn typed(variable: &str) -> (&str, Option<&str>) {
    variable.split_once(':').map_or((variable, None), |(name, declared)| (name, Some(declared)))
}

struct Reader<'t> {
    rest: &'t str,
    bound: Vec<&'t str>,
    spelling: Spelling,
}

impl<'t> Reader<'t> {
    fn new(text: &'t str) -> Self {
        Self { rest: text, bound: Vec::new(), spelling: Spelling::default() }
    }

    fn peek(&self) -> &'t str {
        token(self.rest).0
    }

    fn next(&mut self) -> &'t str {
        let first;
        (first, self.rest) = token(self.rest);
        first
    }

    fn all(&mut self) -> Result<Vec<Expr>, ExprError> {
        std::iter::from_fn(|| (!self.peek().is_empty()).then(|| self.term(0))).collect()
    }

    fn term(&mut self, depth: usize) -> Result<Expr, ExprError> {
        match self.next() {
            "" => fail("unbalanced brackets: one is not closed"),
            ")" => fail("unbalanced brackets: a closing one has no opening one"),
            "(" if depth == MAX_DEPTH => fail("the nesting is too deep"),
            "(" => self.list(depth + 1),
            name if name.starts_with('$') => match self.bound.iter().rev().position(|bound| *bound == typed(name).0) {
                Some(index) => Ok(Expr::variable(index as u32)),
                None => fail(format!("the variable {name} is not bound")),
            },
            TYPED_EXISTS => {
                self.spelling.is_spf = true;
                Ok(Expr::constant("exists"))
            }
            name => {
                let slot = name.strip_prefix('#').and_then(|number| number.parse().ok());
                Ok(slot.map_or_else(|| Expr::constant(name), Expr::slot))
            }
        }
    }

    /// The terms up to the closing bracket.
    fn parts(&mut self, depth: usize) -> Result<Parts, ExprError> {
        let parts = std::iter::from_fn(|| (self.peek() != ")").then(|| self.term(depth))).collect();
        self.next();
        parts
    }

    fn scope(&mut self, variable: &'t str, depth: usize) -> Result<Parts, ExprError> {
        self.bound.push(typed(variable).0);
        let bodies = self.parts(depth)?;
        self.bound.pop();
        Ok(bodies.into_iter().map(Expr::lambda).collect())
    }

    fn list(&mut self, depth: usize) -> Result<Expr, ExprError> {
        match self.peek().trim_end_matches(CONNECTIVE_TYPE) {
            ")" => fail("a pair of brackets is empty"),
            "lambda" => self.abstraction(depth),
            name @ ("and" | "or") => {
                self.spelling.is_spf |= self.next() != name;
                let (connective, parts) =
                    (if name == "or" { Connective::Or } else { Connective::And }, self.parts(depth)?);
                if parts.is_empty() {
                    fail(format!("`{name}` has no operand"))
                } else {
                    Ok(Expr::join(connective, parts))
                }
            }
            _ => {
                let head = self.term(depth)?;
                let arguments = if self.binds(&head) {
                    self.spelling.binders.extend(head.name().cloned());
                    let variable = self.next();
                    self.scope(variable, depth)?
                } else {
                    self.parts(depth)?
                };
                let applied = arguments.iter().try_fold(head, |function, argument| function.apply(argument));
                applied.map_or_else(|| fail("an application is ill-typed or too large"), Ok)
            }
        }
    }

    /// Whether the next token is a variable that `head` binds. Only the usual quantifiers may shadow one.
    fn binds(&self, head: &Expr) -> bool {
        let (variable, rest) = token(self.rest);
        let Some(name) = head.name().filter(|_| variable.starts_with('$')) else { return false };
        token(rest).0 == "("
            && (!self.bound.contains(&typed(variable).0) || matches!(name.as_str(), "exists" | "forall"))
    }

    fn abstraction(&mut self, depth: usize) -> Result<Expr, ExprError> {
        self.next();
        let variable = self.next();
        if !variable.starts_with('$') {
            return fail("`lambda` must be followed by a variable such as $0");
        }
        let (first, rest) = token(self.rest);
        let type_follows = first != "(" && first != ")" && !matches!(token(rest).0, ")" | "");
        let (_, attached) = typed(variable);
        self.spelling.is_spf |= attached.is_some();
        let declared = attached.or_else(|| type_follows.then(|| self.next()));
        let mut bodies = self.scope(variable, depth)?;
        let Some(lambda) = bodies.pop().filter(|_| bodies.is_empty()) else {
            return fail("`lambda` takes a variable, its type and one body");
        };
        self.spelling.declarations.extend(declared.map(|declared| (lambda.clone(), declared.into())));
        Ok(lambda)
    }
}

struct Printer<'s> {
    style: &'s dyn Style,
    bound: Vec<usize>,
    variables: usize,
    out: String,
}

impl Printer<'_> {
    fn term(&mut self, term: &Expr) {
        let _ = match term.form() {
            Form::Variable(index) => match self.bound.iter().rev().nth(*index as usize) {
                Some(number) => write!(self.out, "${number}"),
                None => write!(self.out, "$free{}", *index as usize - self.bound.len()),
            },
            Form::Constant(name) if name.as_str() == "exists" && self.style.is_spf() => {
                self.out.write_str(TYPED_EXISTS)
            }
            Form::Constant(name) => self.out.write_str(name),
            Form::Slot(slot) => write!(self.out, "#{slot}"),
            Form::Lambda(_) => self.binder("lambda", self.style.variable_type(term), std::slice::from_ref(term)),
            Form::Join(connective, operands) => {
                self.out.push_str(if *connective == Connective::Or { "(or" } else { "(and" });
                self.out.extend(self.style.is_spf().then_some(CONNECTIVE_TYPE));
                self.close(operands)
            }
            Form::Apply(head, arguments) => match head.name() {
                Some(name) if are_scopes(arguments) && self.style.is_binder(name) => self.binder(name, None, arguments),
                _ => {
                    self.out.push('(');
                    self.term(head);
                    self.close(arguments)
                }
            },
        };
    }

    fn binder(&mut self, name: &str, declared: Option<&str>, lambdas: &[Expr]) -> fmt::Result {
        write!(self.out, "({name} ${}", self.variables)?;
        if let Some(declared) = declared {
            self.out.extend([if self.style.is_spf() { ":" } else { " " }, declared]);
        }
        self.bound.push(self.variables);
        self.variables += 1;
        self.close(lambdas.iter().flat_map(Expr::parts))?;
        self.bound.pop();
        Ok(())
    }

    fn close<'e>(&mut self, parts: impl IntoIterator<Item = &'e Expr>) -> fmt::Result {
        for part in parts {
            self.out.push(' ');
            self.term(part);
        }
        self.out.write_char(')')
    }
}

/// Whether all are λs, and the first body is in brackets, as the reader expects after a binder's variable.
fn are_scopes(arguments: &[Expr]) -> bool {
    let is_bracketed = |term: &Expr| term.parts().iter().any(|body| !body.parts().is_empty());
    arguments.iter().all(|term| matches!(term.form(), Form::Lambda(_))) && arguments.first().is_some_and(is_bracketed)
}
