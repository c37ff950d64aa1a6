//! Simple types, and checking terms against them by unification.

use std::fmt;

use super::Term;
use crate::Symbol;

/// A simple type, written as Montague did: `<e,t>` takes an entity and gives a truth value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// A basic type. The logical operators use `e` and `t`.
    Atom(Symbol),
    /// A function from the first type to the second.
    Function(Box<Type>, Box<Type>),
}

impl Type {
    /// `e`, the type of individuals, events and worlds.
    pub fn entity() -> Type {
        Type::Atom("e".into())
    }

    /// `t`, the type of formulas.
    pub fn truth() -> Type {
        Type::Atom("t".into())
    }

    /// `<argument,result>`.
    pub fn function(argument: Type, result: Type) -> Type {
        Type::Function(Box::new(argument), Box::new(result))
    }

    /// The arguments that a function of this type takes in turn, and the basic type that is then left.
    pub fn uncurried(&self) -> (Vec<&Type>, &Type) {
        let (mut arguments, mut rest) = (Vec::new(), self);
        while let Type::Function(argument, result) = rest {
            arguments.push(&**argument);
            rest = result;
        }
        (arguments, rest)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Atom(name) => name.fmt(formatter),
            Type::Function(argument, result) => write!(formatter, "<{argument},{result}>"),
        }
    }
}

/// Why a term does not have a type.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TypeError {
    /// The term has another type, in which `?` is any.
    #[error("the term has type {0}")]
    Mismatch(Type),
    /// The term has no type at all.
    #[error("the term's parts do not fit together")]
    Untypable,
    /// A constant is neither an individual nor a predicate of individuals.
    #[error("`{0}` would have type {1}, which is not first-order")]
    HigherOrder(Symbol, Type),
}

impl Term {
    /// Checks that this closed term has type `expected`, with nothing but first-order constants.
    pub fn check(&self, expected: &Type) -> Result<(), TypeError> {
        Inference::solve(self, expected).map(drop)
    }

    /// Whether this term has type `expected` and uses each variable at most once, individuals apart. However such
    /// terms are applied to each other, the result is no larger than they are together.
    pub fn is_affine(&self, expected: &Type) -> bool {
        Inference::solve(self, expected).is_ok_and(|inference| {
            inference.binders.iter().all(|&(node, uses)| uses <= 1 || inference.find(node) == ENTITY)
        })
    }
}

/// An index into [`Inference::nodes`].
type NodeId = usize;

const ENTITY: NodeId = 0;
const TRUTH: NodeId = 1;

enum Node {
    Unknown,
    Same(NodeId),
    Atom(Symbol),
    Function(NodeId, NodeId),
}

struct Inference {
    nodes: Vec<Node>,
    /// The type and the number of uses of every bound variable.
    binders: Vec<(NodeId, usize)>,
    /// The binders in scope, the innermost last.
    scope: Vec<usize>,
    constants: Vec<(Symbol, NodeId)>,
}

impl Inference {
    fn solve(term: &Term, expected: &Type) -> Result<Inference, TypeError> {
        let nodes = vec![Node::Atom("e".into()), Node::Atom("t".into())];
        let mut inference = Inference { nodes, binders: Vec::new(), scope: Vec::new(), constants: Vec::new() };
        let found = inference.infer(term).ok_or(TypeError::Untypable)?;
        let wanted = inference.import(expected);
        inference.unify(found, wanted).ok_or_else(|| TypeError::Mismatch(inference.export(found, 0)))?;
        match inference.constants.iter().find(|(_, node)| !inference.is_first_order(*node, 0)) {
            Some((name, node)) => Err(TypeError::HigherOrder(name.clone(), inference.export(*node, 0))),
            None => Ok(inference),
        }
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn import(&mut self, source: &Type) -> NodeId {
        match source {
            Type::Atom(name) if &**name == "e" => ENTITY,
            Type::Atom(name) if &**name == "t" => TRUTH,
            Type::Atom(name) => self.add(Node::Atom(name.clone())),
            Type::Function(argument, result) => {
                let node = Node::Function(self.import(argument), self.import(result));
                self.add(node)
            }
        }
    }

    /// Shared parts can make a type exponentially long, so it is cut off where no reader would follow it.
    fn export(&self, node: NodeId, depth: usize) -> Type {
        match &self.nodes[self.find(node)] {
            Node::Atom(name) => Type::Atom(name.clone()),
            Node::Function(argument, result) if depth < 12 => {
                Type::function(self.export(*argument, depth + 1), self.export(*result, depth + 1))
            }
            _ => Type::Atom("?".into()),
        }
    }

    fn find(&self, mut node: NodeId) -> NodeId {
        while let Node::Same(next) = self.nodes[node] {
            node = next;
        }
        node
    }

    fn is_first_order(&self, node: NodeId, arity: usize) -> bool {
        match self.nodes[self.find(node)] {
            Node::Function(argument, result) => {
                let is_function = matches!(self.nodes[self.find(argument)], Node::Function(..));
                !is_function && self.is_first_order(argument, 0) && self.is_first_order(result, arity + 1)
            }
            Node::Unknown => true,
            _ => self.find(node) == if arity == 0 { ENTITY } else { TRUTH },
        }
    }

    fn occurs(&self, unknown: NodeId, node: NodeId) -> bool {
        let (mut pending, mut seen) = (vec![node], Vec::new());
        while let Some(node) = pending.pop().map(|node| self.find(node)) {
            match self.nodes[node] {
                _ if node == unknown => return true,
                Node::Function(argument, result) if !seen.contains(&node) => {
                    seen.push(node);
                    pending.extend([argument, result]);
                }
                _ => {}
            }
        }
        false
    }

    fn unify(&mut self, left: NodeId, right: NodeId) -> Option<()> {
        let (left, right) = (self.find(left), self.find(right));
        match (&self.nodes[left], &self.nodes[right]) {
            _ if left == right => return Some(()),
            (Node::Unknown, Node::Function(..)) if self.occurs(left, right) => return None,
            (Node::Unknown, _) => {}
            (_, Node::Unknown) => return self.unify(right, left),
            (Node::Atom(one), Node::Atom(other)) if one == other => {}
            (&Node::Function(argument, result), &Node::Function(other_argument, other_result)) => {
                self.unify(argument, other_argument)?;
                self.unify(result, other_result)?;
            }
            _ => return None,
        }
        self.nodes[left] = Node::Same(right);
        Some(())
    }

    fn require(&mut self, term: &Term, wanted: NodeId) -> Option<()> {
        let found = self.infer(term)?;
        self.unify(found, wanted)
    }

    fn under<T>(&mut self, variable: NodeId, infer: impl FnOnce(&mut Self) -> T) -> T {
        self.scope.push(self.binders.len());
        self.binders.push((variable, 0));
        let result = infer(self);
        self.scope.pop();
        result
    }

    fn constant(&mut self, name: Symbol) -> NodeId {
        let node = self.add(Node::Unknown);
        self.constants.push((name, node));
        node
    }

    fn infer(&mut self, term: &Term) -> Option<NodeId> {
        let all = |inference: &mut Self, wanted| {
            term.children().try_for_each(|child| inference.require(child, wanted)).map(|()| TRUTH)
        };
        match term {
            Term::Variable(index) => {
                let (node, uses) = &mut self.binders[*self.scope.iter().rev().nth(*index as usize)?];
                *uses += 1;
                Some(*node)
            }
            Term::Constant(name) => Some(self.constant(name.clone())),
            Term::Slot(_) => Some(self.constant("the word".into())),
            Term::Nobody => Some(ENTITY),
            Term::Lambda(_, body) => {
                let argument = self.add(Node::Unknown);
                let result = self.under(argument, |inference| inference.infer(body))?;
                Some(self.add(Node::Function(argument, result)))
            }
            Term::Apply(function, argument) => {
                let (argument, result) = (self.infer(argument)?, self.add(Node::Unknown));
                let wanted = self.add(Node::Function(argument, result));
                self.require(function, wanted).map(|()| result)
            }
            Term::True | Term::Not(_) | Term::Binary(..) => all(self, TRUTH),
            Term::Equal(..) => all(self, ENTITY),
            Term::Quantified(..) | Term::Described(..) => self.under(ENTITY, |inference| all(inference, TRUTH)),
            Term::Within(world, body) => self.require(world, ENTITY).and(self.require(body, TRUTH)).map(|()| TRUTH),
        }
    }
}
