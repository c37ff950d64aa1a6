//! λ-terms interned for a chart.

mod reduce;
mod sexpr;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use smallvec::SmallVec;
use starling_logic::{Connective, Hint, Symbol, Term};

pub(crate) use sexpr::Spelling;
pub use sexpr::{ExprError, Plain, Style};

use crate::Feature;

/// The parts of an application or a coordination.
pub type Parts = SmallVec<[Expr; 3]>;

/// The outermost structure of an [`Expr`].
#[derive(Debug)]
pub enum Form {
    /// The variable of the λ this many levels out; 0 is the nearest.
    Variable(u32),
    /// A constant, with its type suffix if it has one.
    Constant(Symbol),
    /// A place in a template, to be filled by a lexeme.
    Slot(u8),
    /// An abstraction.
    Lambda(Expr),
    /// A variable, constant or slot, and its arguments.
    Apply(Expr, Parts),
    /// Two or more operands of `and` or `or`, flattened and in a canonical order.
    Join(Connective, Parts),
}

/// A [`Term`] in β-normal form, with its parts shared and its conjunctions flattened and ordered.
///
/// Each carries a 64-bit fingerprint of its structure, and that is all that `==` and hashing look at. So both take
/// constant time and ignore variable names and the order of conjuncts, with no table for threads to share.
#[derive(Clone)]
pub struct Expr(Arc<Node>);

struct Node {
    form: Form,
    fingerprint: Feature,
    /// How many λs it would take to close the term.
    open: u32,
    size: u32,
}

impl Expr {
    fn new(form: Form) -> Self {
        let over = |start: Feature, parts: &[Expr], open: u32, size: u32| {
            parts.iter().fold((start, open, size), |(fingerprint, open, size), part| {
                (fingerprint.with(part.fingerprint()), open.max(part.0.open), size.saturating_add(part.0.size))
            })
        };
        let (fingerprint, open, size) = match &form {
            Form::Variable(index) => (const { Feature::named("$") }.with_number((*index).into()), index + 1, 1),
            Form::Constant(name) => (Feature::named(name), 0, 1),
            Form::Slot(slot) => (const { Feature::named("#") }.with_number((*slot).into()), 0, 1),
            Form::Lambda(body) => {
                let fingerprint = const { Feature::named("λ") }.with(body.fingerprint());
                (fingerprint, body.0.open.saturating_sub(1), body.0.size.saturating_add(1))
            }
            Form::Apply(head, arguments) => over(head.fingerprint(), arguments, head.0.open, 1),
            Form::Join(Connective::Or, operands) => over(const { Feature::named("∨") }, operands, 0, 1),
            Form::Join(_, operands) => over(const { Feature::named("∧") }, operands, 0, 1),
        };
        Self(Arc::new(Node { form, fingerprint, open, size }))
    }

    /// The variable of the λ `index` levels out.
    pub fn variable(index: u32) -> Self {
        Self::new(Form::Variable(index))
    }

    /// A constant.
    pub fn constant(name: &str) -> Self {
        Self::new(Form::Constant(name.into()))
    }

    /// A place in a template.
    pub fn slot(slot: u8) -> Self {
        Self::new(Form::Slot(slot))
    }

    /// `λ. body`
    pub fn lambda(body: Expr) -> Self {
        Self::new(Form::Lambda(body))
    }

    /// `head(arguments)`, for a head that is a variable, constant or slot. Use [`apply`](Self::apply) for any other.
    pub fn call(head: Expr, arguments: impl IntoIterator<Item = Expr>) -> Self {
        let arguments: Parts = arguments.into_iter().collect();
        if arguments.is_empty() { head } else { Self::new(Form::Apply(head, arguments)) }
    }

    /// The conjunction of `operands`: the operand itself if there is one, and the constant `true` if there is none.
    pub fn and(operands: impl IntoIterator<Item = Expr>) -> Self {
        Self::join(Connective::And, operands)
    }

    /// Like [`and`](Self::and), for that or [`Connective::Or`].
    pub fn join(connective: Connective, operands: impl IntoIterator<Item = Expr>) -> Self {
        let mut flat = Parts::new();
        for operand in operands {
            match operand.form() {
                Form::Join(inner, parts) if *inner == connective => flat.extend(parts.iter().cloned()),
                _ => flat.push(operand),
            }
        }
        flat.sort_unstable();
        match flat.len() {
            0 => Self::constant(if connective == Connective::Or { "false" } else { "true" }),
            1 => flat.remove(0),
            _ => Self::new(Form::Join(connective, flat)),
        }
    }

    /// The outermost structure.
    #[inline]
    pub fn form(&self) -> &Form {
        &self.0.form
    }

    /// Stands for this term in a feature. A constant's is [`Feature::named`] after it.
    #[inline]
    pub fn fingerprint(&self) -> Feature {
        self.0.fingerprint
    }

    /// The number of λs, connectives, variables and constants.
    pub fn size(&self) -> usize {
        self.0.size as usize
    }

    /// Whether every variable is bound.
    pub(crate) fn is_closed(&self) -> bool {
        self.0.open == 0
    }

    /// The name of a constant.
    pub fn name(&self) -> Option<&Symbol> {
        if let Form::Constant(name) = self.form() { Some(name) } else { None }
    }

    /// The head of an application; any other term is its own head.
    #[inline]
    pub fn head(&self) -> &Expr {
        if let Form::Apply(head, _) = self.form() { head } else { self }
    }

    /// The body of a λ, the arguments of an application or the operands of a connective.
    #[inline]
    pub fn parts(&self) -> &[Expr] {
        match self.form() {
            Form::Lambda(body) => std::slice::from_ref(body),
            Form::Apply(_, parts) | Form::Join(_, parts) => parts,
            _ => &[],
        }
    }

    /// This term with other [`parts`](Self::parts), of which a λ takes the first.
    pub(crate) fn with_parts(&self, parts: impl IntoIterator<Item = Expr>) -> Expr {
        match self.form() {
            Form::Lambda(_) => parts.into_iter().next().map_or_else(|| self.clone(), Self::lambda),
            Form::Join(connective, _) => Self::join(*connective, parts),
            _ => Self::call(self.head().clone(), parts),
        }
    }

    /// The number of λs at the front, and what is under them.
    pub(crate) fn under_lambdas(&self) -> (u32, &Expr) {
        let (mut count, mut rest) = (0, self);
        while let Form::Lambda(body) = rest.form() {
            (count, rest) = (count + 1, body);
        }
        (count, rest)
    }

    /// This term and its [`parts`](Self::parts) at every depth, in pre-order.
    pub fn subterms(&self) -> impl Iterator<Item = &Expr> {
        let mut pending: SmallVec<[&Expr; 16]> = smallvec::smallvec![self];
        std::iter::from_fn(move || pending.pop().inspect(|term| pending.extend(term.parts().iter().rev())))
    }

    /// Each use of a constant.
    pub fn constants(&self) -> impl Iterator<Item = &Expr> {
        self.subterms().map(Expr::head).filter(|head| head.name().is_some())
    }

    /// Interns a term made of variables, constants, slots, λs, applications, `&` and `|`, and reduces it.
    pub fn from_term(term: &Term) -> Option<Expr> {
        Some(match term {
            Term::Variable(index) => Self::variable(*index),
            Term::Constant(name) => Self::constant(name),
            Term::Slot(slot) => Self::slot(*slot),
            Term::Lambda(_, body) => Self::lambda(Self::from_term(body)?),
            Term::Apply(function, argument) => Self::from_term(function)?.apply(&Self::from_term(argument)?)?,
            Term::Binary(connective @ (Connective::And | Connective::Or), left, right) => {
                Self::join(*connective, [Self::from_term(left)?, Self::from_term(right)?])
            }
            _ => return None,
        })
    }

    /// The plain term, with its connectives grouped to the right.
    pub fn to_term(&self) -> Term {
        let parts = self.parts().iter().map(Expr::to_term);
        match self.form() {
            Form::Variable(index) => Term::Variable(*index),
            Form::Constant(name) => Term::Constant(name.clone()),
            Form::Slot(slot) => Term::Slot(*slot),
            Form::Lambda(body) => Term::Lambda(Hint('x'), Box::new(body.to_term())),
            Form::Apply(head, _) => parts.fold(head.to_term(), Term::apply),
            Form::Join(connective, _) => {
                let join = |right, left| Term::Binary(*connective, Box::new(left), Box::new(right));
                parts.rev().reduce(join).unwrap_or(Term::True)
            }
        }
    }
}

impl PartialEq for Expr {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.fingerprint() == other.fingerprint()
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.fingerprint().hash(state);
    }
}

/// Smaller terms come first. Beyond that the order is arbitrary, but the same in every run.
impl Ord for Expr {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0.size, self.fingerprint()).cmp(&(other.0.size, other.fingerprint()))
    }
}

impl PartialOrd for Expr {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
