//! FunQL (Kate, Wong and Mooney 2005), the variable-free form of Geoquery's queries.
//!
//! An expression stands for a set, so it becomes the goals that put a referent in that set.

use crate::graph::{Graph, Link, MAX_DEPTH, Node, ReferentId, WrapperId};
use crate::notation::query::ANY;
use crate::notation::{NOTHING, SyntaxError};

/// The query of FunQL as UBL writes it: `(answer (state (next_to_2 (stateid texas:e))))`.
pub fn from_funql(text: &str) -> Result<Graph, SyntaxError> {
    let mut builder = Builder::default();
    if text.trim() != NOTHING {
        let spaced = text.replace('(', " ( ").replace(')', " ) ");
        let mut tokens = spaced.split_whitespace();
        let read = Expression::read(tokens.next(), &mut tokens, 0).filter(|_| tokens.next().is_none());
        let expression = read.ok_or_else(|| SyntaxError::new(1, "the brackets do not make one expression"))?;
        let asked = builder.referent();
        builder.add(&expression, asked, WrapperId::GLOBAL).map_err(|cause| SyntaxError::new(1, cause))?;
    }
    Ok(builder.graph)
}

/// A function with its arguments, or a name. Types are left off.
struct Expression<'a>(&'a str, Vec<Expression<'a>>);

impl<'a> Expression<'a> {
    fn read(first: Option<&'a str>, rest: &mut impl Iterator<Item = &'a str>, depth: usize) -> Option<Self> {
        let word = |token: Option<&'a str>| token.filter(|token| !matches!(*token, "(" | ")"))?.split(':').next();
        if first != Some("(") || depth == MAX_DEPTH {
            return Some(Expression(word(first)?, Vec::new()));
        }
        let mut expression = Expression(word(rest.next())?, Vec::new());
        loop {
            match rest.next() {
                Some(")") => return Some(expression),
                next => expression.1.push(Self::read(next, rest, depth + 1)?),
            }
        }
    }

    fn constant(&self) -> Link {
        Link::Constant(if self.0 == ANY { ANY.into() } else { self.0.replace('_', " ").as_str().into() })
    }
}

#[derive(Default)]
struct Builder {
    graph: Graph,
    referents: u32,
    wrappers: u32,
}

impl Builder {
    fn referent(&mut self) -> ReferentId {
        self.referents += 1;
        ReferentId(self.referents - 1)
    }

    fn push(&mut self, name: &str, arguments: impl IntoIterator<Item = Link>, wrapper: WrapperId) {
        self.graph.nodes.push(Node::new(name, arguments, wrapper));
    }

    /// A new box whose goals say that `member` is in `set`.
    fn boxed(&mut self, set: &Expression, member: ReferentId) -> Result<WrapperId, String> {
        self.wrappers += 1;
        let inner = WrapperId(self.wrappers);
        self.add(set, member, inner).map(|()| inner)
    }

    /// Adds the goals that say that `member` is in `set`.
    fn add(&mut self, set: &Expression, member: ReferentId, wrapper: WrapperId) -> Result<(), String> {
        use Link::{Referent, Wrapper};
        match (set.0, &set.1[..]) {
            ("all", []) => {}
            (_, []) => self.push("const", [Referent(member), set.constant()], wrapper),
            (kind, names) if kind.ends_with("id") && names.iter().all(|name| name.1.is_empty()) => {
                let arguments = [Referent(member)].into_iter().chain(names.iter().map(Expression::constant));
                self.graph.nodes.push(Node { sense: Some(kind.into()), ..Node::new("const", arguments, wrapper) });
            }
            ("intersection", [one, other]) => [one, other].iter().try_for_each(|set| self.add(set, member, wrapper))?,
            ("exclude", [kept, left_out]) => {
                self.add(kept, member, wrapper)?;
                let inner = self.boxed(left_out, member)?;
                self.push("not", [Wrapper(inner)], wrapper);
            }
            (name @ ("answer" | "largest" | "smallest" | "highest" | "lowest" | "longest" | "shortest"), [set]) => {
                let inner = self.boxed(set, member)?;
                self.push(name, [Referent(member), Wrapper(inner)], wrapper);
            }
            (name @ ("largest_one" | "smallest_one"), [Expression(attribute, things)]) if things.len() == 1 => {
                let (value, inner) = (self.referent(), self.boxed(&things[0], member)?);
                self.push(attribute.trim_end_matches("_1"), [Referent(member), Referent(value)], inner);
                self.push(name.trim_end_matches("_one"), [Referent(value), Wrapper(inner)], wrapper);
            }
            (name @ ("count" | "sum"), [set]) => {
                let counted = self.referent();
                let inner = self.boxed(set, counted)?;
                self.push(name, [Referent(counted), Wrapper(inner), Referent(member)], wrapper);
            }
            (name @ ("most" | "fewest"), [set]) => {
                // What is counted is the other end of the first relation, which takes the next number.
                let counted = ReferentId(self.referents);
                let inner = self.boxed(set, member)?;
                self.push(name, [Referent(member), Referent(counted), Wrapper(inner)], wrapper);
            }
            (name, [set]) => self.add_image(name, set, member, wrapper)?,
            (name, arguments) => return Err(format!("`{name}` does not take {} arguments", arguments.len())),
        }
        Ok(())
    }

    /// `loc_1` takes a set of first arguments of `loc` to their second ones, and `loc_2` the other way. A function
    /// without a number keeps those members that are of its kind.
    fn add_image(&mut self, name: &str, set: &Expression, member: ReferentId, at: WrapperId) -> Result<(), String> {
        let (relation, is_from_first) = match (name, name.rsplit_once('_')) {
            (_, Some((relation, place @ ("1" | "2")))) => (relation, place == "1"),
            ("size" | "len", _) => (name, true),
            ("longer", _) => (name, false),
            _ => {
                self.push(name, [Link::Referent(member)], at);
                return self.add(set, member, at);
            }
        };
        let other = self.referent();
        self.push(relation, if is_from_first { [other, member] } else { [member, other] }.map(Link::Referent), at);
        self.add(set, other, at)
    }
}
