//! Simply typed λ-terms.

mod machine;
mod print;
mod reader;
mod typing;

use std::hash::{Hash, Hasher};

pub use machine::{Handle, Machine, Origin, ReductionError};
pub use reader::SyntaxError;
pub use typing::{Type, TypeError};

use crate::{Sort, Status, Symbol};

/// The letter that a bound variable was written with. It guides printing, and plays no part in equality.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Hint(pub char);

impl Hint {
    fn sort(self) -> Sort {
        match self.0 {
            'e' => Sort::Event,
            'w' => Sort::World,
            _ => Sort::Entity,
        }
    }
}

impl PartialEq for Hint {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Hash for Hint {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// A binary connective.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    /// `&`
    And,
    /// `|`
    Or,
    /// `->`
    Implies,
    /// `<->`
    Iff,
}

/// A first-order quantifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    /// `exists`
    Exists,
    /// `all`
    Forall,
}

/// A λ-term over first-order logic.
///
/// Variables are de Bruijn indexes, so `==` ignores their names and no substitution can capture one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Term {
    /// The variable of the binder this many levels out; 0 is the nearest.
    Variable(u32),
    /// A predicate or an individual.
    Constant(Symbol),
    /// A constant to be named when the term is [loaded](Machine::load), such as the word of a lexical template.
    Slot(u8),
    /// `\x. body`
    Lambda(Hint, Box<Term>),
    /// `function(argument)`
    Apply(Box<Term>, Box<Term>),
    /// `true`
    True,
    /// `nobody`: the individual for an empty argument place, such as the subject of "it rains". Roles and identities
    /// with it vanish; an atom with a [`Slot`](Self::Slot) keeps its word, and gets an existential instead.
    Nobody,
    /// `-body`
    Not(Box<Term>),
    /// Two formulas joined.
    Binary(Connective, Box<Term>, Box<Term>),
    /// `left = right`
    Equal(Box<Term>, Box<Term>),
    /// `exists x. body` or `all x. body`
    Quantified(Quantifier, Hint, Box<Term>),
    /// `definite x.(restriction, scope)` and its kin: see [`Description`](crate::Description).
    Described(Status, Hint, Box<Term>, Box<Term>),
    /// `within(world, body)`: see [`Formula::Within`](crate::Formula::Within).
    Within(Box<Term>, Box<Term>),
}

impl Term {
    /// This term applied to `argument`, unreduced.
    pub fn apply(self, argument: Term) -> Term {
        Term::Apply(Box::new(self), Box::new(argument))
    }

    /// The β-normal form of a closed term, if `steps` are enough to reach it.
    pub fn normalized(&self, steps: usize) -> Result<Term, ReductionError> {
        let mut machine = Machine::new();
        let handle = machine.load(self, []);
        machine.term(handle, steps)
    }

    /// The immediate subterms, left to right.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Term> {
        let children = match self {
            Self::Variable(_) | Self::Constant(_) | Self::Slot(_) | Self::True | Self::Nobody => [None, None],
            Self::Lambda(_, body) | Self::Not(body) | Self::Quantified(_, _, body) => [Some(&**body), None],
            Self::Apply(left, right)
            | Self::Binary(_, left, right)
            | Self::Equal(left, right)
            | Self::Described(_, _, left, right)
            | Self::Within(left, right) => [Some(&**left), Some(&**right)],
        };
        children.into_iter().flatten()
    }

    /// This term and all those inside it, in pre-order.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|term| pending.extend(term.children().rev())))
    }
}
