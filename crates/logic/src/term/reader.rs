//! Reading λ-terms and types.

use std::str::FromStr;

use super::{Connective, Hint, Quantifier, Term, Type};
use crate::notation::looks_like_variable;
use crate::{Status, Symbol};

/// Limits that keep a hostile file from exhausting the stack or the memory.
const MAX_DEPTH: usize = 100;
const MAX_SIZE: usize = 2000;

/// The infix connectives, loosest first. All group to the right.
const CONNECTIVES: [(&str, Connective); 4] =
    [("<->", Connective::Iff), ("->", Connective::Implies), ("|", Connective::Or), ("&", Connective::And)];

/// Text that is not a term or a type.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SyntaxError(String);

impl Term {
    /// Reads a closed term, in which a name for which `definitions` gives a closed term stands for that term.
    ///
    /// The syntax is NLTK's, with the additions listed at [`Term`]'s variants. A binder reaches as far right as it
    /// can, unless its body is a quantified formula in brackets. A letter with only digits after it must be bound.
    pub fn read<'d>(text: &str, definitions: &dyn Fn(&str) -> Option<&'d Term>) -> Result<Term, SyntaxError> {
        let mut reader = Reader { rest: text, bound: Vec::new(), depth: 0, size: 0, definitions };
        let term = reader.term()?;
        reader.end().map(|()| term)
    }
}

impl FromStr for Term {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        Self::read(text, &|_| None)
    }
}

/// Reads Montague's notation, such as `<<e,t>,t>`.
impl FromStr for Type {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        let mut reader = Reader { rest: text, bound: Vec::new(), depth: 0, size: 0, definitions: &|_| None };
        let result = reader.type_expression()?;
        reader.end().map(|()| result)
    }
}

struct Reader<'t, 'f, 'd> {
    rest: &'t str,
    bound: Vec<&'t str>,
    depth: usize,
    size: usize,
    definitions: &'f dyn Fn(&str) -> Option<&'d Term>,
}

type Read<T> = Result<T, SyntaxError>;

impl<'t> Reader<'t, '_, '_> {
    fn eat(&mut self, sign: &str) -> bool {
        self.rest.trim_start().strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, sign: &str) -> Read<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    fn end(&self) -> Read<()> {
        if self.rest.trim().is_empty() { Ok(()) } else { Err(self.expected("the end")) }
    }

    fn expected(&self, what: &str) -> SyntaxError {
        SyntaxError(match self.rest.split_whitespace().next() {
            Some(found) => format!("expected {what} but found `{}`", found.chars().take(20).collect::<String>()),
            None => format!("expected {what} but the text ends"),
        })
    }

    fn name(&mut self) -> Option<&'t str> {
        let text = self.rest.trim_start();
        let (name, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
        self.rest = rest;
        (!name.is_empty()).then_some(name)
    }

    fn grow(&mut self, nodes: usize) -> Read<()> {
        self.size += nodes;
        if self.size > MAX_SIZE { Err(SyntaxError("the term is too long".into())) } else { Ok(()) }
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth == MAX_DEPTH {
            return Err(SyntaxError("the nesting is too deep".into()));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn type_expression(&mut self) -> Read<Type> {
        if !self.eat("<") {
            return self.name().map(|name| Type::Atom(name.into())).ok_or_else(|| self.expected("a type"));
        }
        let argument = self.nested(Self::type_expression)?;
        self.expect(",")?;
        let result = self.nested(Self::type_expression)?;
        self.expect(">").map(|()| Type::function(argument, result))
    }

    fn term(&mut self) -> Read<Term> {
        self.infix(0)
    }

    fn infix(&mut self, level: usize) -> Read<Term> {
        let Some(&(sign, connective)) = CONNECTIVES.get(level) else { return self.nested(Self::prefixed) };
        let left = self.infix(level + 1)?;
        if !self.eat(sign) {
            return Ok(left);
        }
        Ok(Term::Binary(connective, Box::new(left), Box::new(self.nested(|reader| reader.infix(level))?)))
    }

    fn prefixed(&mut self) -> Read<Term> {
        self.grow(1)?;
        if self.eat("-") {
            return Ok(Term::Not(Box::new(self.nested(Self::prefixed)?)));
        }
        if self.eat("\\") {
            return self.binder(Self::term, Term::Lambda);
        }
        let start = self.rest;
        let keyword = self.name().filter(|_| self.rest.trim_start().starts_with(char::is_alphabetic));
        let status = match keyword {
            Some("exists") => return self.quantified(Quantifier::Exists),
            Some("all") => return self.quantified(Quantifier::Forall),
            Some("indefinite") => Status::Indefinite,
            Some("definite") => Status::Definite,
            Some("name") => Status::Name,
            Some("pronoun") => Status::Pronoun,
            Some("reflexive") => Status::Reflexive,
            Some("given") => Status::Given,
            _ => {
                self.rest = start;
                let left = self.application()?;
                return Ok(if self.eat("=") {
                    Term::Equal(Box::new(left), Box::new(self.application()?))
                } else {
                    left
                });
            }
        };
        let hint = self.bind()?;
        self.expect(".")?;
        let (restriction, scope) = self.pair()?;
        self.bound.pop();
        Ok(Term::Described(status, hint, restriction, scope))
    }

    fn quantified(&mut self, quantifier: Quantifier) -> Read<Term> {
        let body = |reader: &mut Self| if reader.rest.starts_with('(') { reader.application() } else { reader.term() };
        self.binder(body, |hint, body| Term::Quantified(quantifier, hint, body))
    }

    fn bind(&mut self) -> Read<Hint> {
        let name = self.name().ok_or_else(|| self.expected("a variable"))?;
        self.bound.push(name);
        Ok(Hint(name.chars().find(char::is_ascii_alphabetic).unwrap_or('x')))
    }

    /// Reads `x y z. body`.
    fn binder(
        &mut self,
        body: fn(&mut Self) -> Read<Term>,
        build: impl Fn(Hint, Box<Term>) -> Term + Copy,
    ) -> Read<Term> {
        let hint = self.bind()?;
        let inner = if self.eat(".") { body(self)? } else { self.nested(|reader| reader.binder(body, build))? };
        self.bound.pop();
        Ok(build(hint, Box::new(inner)))
    }

    fn pair(&mut self) -> Read<(Box<Term>, Box<Term>)> {
        self.expect("(")?;
        let first = self.term()?;
        self.expect(",")?;
        let second = self.term()?;
        self.expect(")").map(|()| (Box::new(first), Box::new(second)))
    }

    fn application(&mut self) -> Read<Term> {
        let mut term = self.primary()?;
        while self.eat("(") {
            term = term.apply(self.term()?);
            while self.eat(",") {
                term = term.apply(self.term()?);
            }
            self.expect(")")?;
        }
        Ok(term)
    }

    fn primary(&mut self) -> Read<Term> {
        if self.eat("(") {
            let term = self.term()?;
            return self.expect(")").map(|()| term);
        }
        let name = self.name().ok_or_else(|| self.expected("a term"))?;
        if let Some(index) = self.bound.iter().rev().position(|bound| *bound == name) {
            return Ok(Term::Variable(index as u32));
        }
        if let Some(definition) = (self.definitions)(name) {
            return self.grow(definition.subterms().count()).map(|()| definition.clone());
        }
        match name {
            "true" => Ok(Term::True),
            "nobody" => Ok(Term::Nobody),
            "within" => self.pair().map(|(world, body)| Term::Within(world, body)),
            _ if looks_like_variable(name) => Err(SyntaxError(format!("the variable `{name}` is not bound"))),
            _ => Ok(Term::Constant(Symbol::new(name))),
        }
    }
}
