//! First-order formulas.

mod arities;
mod binding;
mod print;
mod projection;
mod scope;
mod tptp;

use smallvec::SmallVec;

pub use tptp::Problem;

use crate::Symbol;

/// What a variable ranges over. The logic is unsorted: this only chooses its letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Sort {
    /// `x`: an individual or a group.
    Entity,
    /// `e`: an event.
    Event,
    /// `w`: a possible world, or a state of this one at another time.
    World,
    /// `t`: a time.
    Time,
    /// `s`: a state.
    State,
    /// `p`: a proposition.
    Proposition,
}

impl Sort {
    /// How many sorts there are: one more than the place of the last.
    pub(crate) const COUNT: usize = Sort::Proposition as usize + 1;

    pub(crate) fn letter(self) -> char {
        match self {
            Sort::Entity => 'x',
            Sort::Event => 'e',
            Sort::World => 'w',
            Sort::Time => 't',
            Sort::State => 's',
            Sort::Proposition => 'p',
        }
    }
}

/// A first-order variable, such as `x1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable {
    /// Its letter.
    pub sort: Sort,
    /// Its number.
    pub index: u32,
}

/// What a predicate is applied to.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Argument {
    /// A variable.
    Variable(Variable),
    /// A constant.
    Constant(Symbol),
}

impl Argument {
    /// The variable, if this is one.
    pub fn variable(&self) -> Option<Variable> {
        match self {
            Argument::Variable(variable) => Some(*variable),
            Argument::Constant(_) => None,
        }
    }
}

/// A predicate with its arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Atom {
    /// The predicate.
    pub predicate: Symbol,
    arguments: SmallVec<[Argument; 2]>,
}

impl Atom {
    /// `predicate(arguments)`.
    pub fn new(predicate: Symbol, arguments: impl IntoIterator<Item = Argument>) -> Self {
        Self { predicate, arguments: arguments.into_iter().collect() }
    }

    /// The arguments, in order.
    pub fn arguments(&self) -> &[Argument] {
        &self.arguments
    }
}

/// How a described referent stands to the context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It is new: a generalised Skolem term, which may take other scopes.
    Indefinite,
    /// It is taken to exist already.
    Definite,
    /// It bears a name.
    Name,
    /// It has been mentioned, but not as another argument of the same verb.
    Pronoun,
    /// It is another argument of the same verb.
    Reflexive,
    /// The restriction is a fact taken for granted, as the complement of "know" is.
    Given,
}

/// An existential that remembers which part describes its referent: `∃variable(restriction ∧ scope)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Description {
    /// Whether the referent is new or presupposed.
    pub status: Status,
    /// The referent.
    pub variable: Variable,
    /// What picks it out.
    pub restriction: Formula,
    /// What is said of it.
    pub scope: Formula,
}

/// A first-order formula. Its `Display` is NLTK's syntax. No variable may be bound twice along one path.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Formula {
    /// A predication.
    Atom(Atom),
    /// An identity.
    Equal(Argument, Argument),
    /// A negation.
    Not(Box<Formula>),
    /// A conjunction; true if it is empty.
    And(Vec<Formula>),
    /// A disjunction; false if it is empty.
    Or(Vec<Formula>),
    /// A conditional.
    Implies(Box<Formula>, Box<Formula>),
    /// A biconditional.
    Iff(Box<Formula>, Box<Formula>),
    /// An existential quantification.
    Exists(Variable, Box<Formula>),
    /// A universal quantification.
    Forall(Variable, Box<Formula>),
    /// The formula holds in a world. It is written by the standard translation of modal logic into first-order
    /// logic: each atom takes the innermost world as one more argument.
    Within(Variable, Box<Formula>),
    /// An existential whose scope is not settled yet; [`Formula::projected`] leaves none.
    Described(Box<Description>),
}

impl Formula {
    /// The empty conjunction.
    pub const TRUE: Formula = Formula::And(Vec::new());
    /// The empty disjunction.
    pub const FALSE: Formula = Formula::Or(Vec::new());

    /// The conjunction of `parts`, with nested conjunctions merged and no wrapper around a lone one.
    pub fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut conjuncts = Vec::new();
        parts.into_iter().for_each(|part| part.add_to(&mut conjuncts));
        Self::from_conjuncts(conjuncts)
    }

    pub(crate) fn add_to(self, conjuncts: &mut Vec<Formula>) {
        match self {
            Formula::And(parts) if conjuncts.is_empty() => *conjuncts = parts,
            Formula::And(parts) => conjuncts.extend(parts),
            other => conjuncts.push(other),
        }
    }

    pub(crate) fn from_conjuncts(mut conjuncts: Vec<Formula>) -> Formula {
        if conjuncts.len() == 1 { conjuncts.swap_remove(0) } else { Formula::And(conjuncts) }
    }

    /// The parts of a conjunction, or else this formula alone.
    pub fn conjuncts(&self) -> &[Formula] {
        match self {
            Formula::And(parts) => parts,
            other => std::slice::from_ref(other),
        }
    }

    /// The immediate subformulas, left to right.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Formula> {
        let (many, first, second): (&[Formula], _, _) = match self {
            Self::Atom(_) | Self::Equal(..) => (&[], None, None),
            Self::And(parts) | Self::Or(parts) => (parts, None, None),
            Self::Not(body) | Self::Exists(_, body) | Self::Forall(_, body) | Self::Within(_, body) => {
                (&[], Some(&**body), None)
            }
            Self::Implies(left, right) | Self::Iff(left, right) => (&[], Some(&**left), Some(&**right)),
            Self::Described(description) => (&[], Some(&description.restriction), Some(&description.scope)),
        };
        many.iter().chain(first).chain(second)
    }

    /// The immediate subformulas, left to right, to be changed in place.
    pub fn children_mut(&mut self) -> impl Iterator<Item = &mut Formula> {
        let (many, first, second): (&mut [Formula], _, _) = match self {
            Self::Atom(_) | Self::Equal(..) => (&mut [], None, None),
            Self::And(parts) | Self::Or(parts) => (parts, None, None),
            Self::Not(body) | Self::Exists(_, body) | Self::Forall(_, body) | Self::Within(_, body) => {
                (&mut [], Some(&mut **body), None)
            }
            Self::Implies(left, right) | Self::Iff(left, right) => (&mut [], Some(&mut **left), Some(&mut **right)),
            Self::Described(description) => (&mut [], Some(&mut description.restriction), Some(&mut description.scope)),
        };
        many.iter_mut().chain(first).chain(second)
    }

    /// This formula and all those inside it, in pre-order.
    pub fn subformulas(&self) -> impl Iterator<Item = &Formula> {
        let mut pending = SmallVec::<[&Formula; 32]>::from_elem(self, 1);
        std::iter::from_fn(move || pending.pop().inspect(|formula| pending.extend(formula.children().rev())))
    }

    /// Every predication, left to right.
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.subformulas().filter_map(|formula| match formula {
            Formula::Atom(atom) => Some(atom),
            _ => None,
        })
    }

    /// The variable that the outermost operator binds.
    fn binder(&self) -> Option<Variable> {
        match self {
            Self::Exists(variable, _) | Self::Forall(variable, _) => Some(*variable),
            Self::Described(description) => Some(description.variable),
            _ => None,
        }
    }

    /// The variables that the outermost operator uses without binding them.
    fn uses(&self) -> impl Iterator<Item = Variable> {
        let (many, first, second): (&[Argument], _, _) = match self {
            Self::Atom(atom) => (&atom.arguments, None, None),
            Self::Equal(left, right) => (&[], left.variable(), right.variable()),
            Self::Within(world, _) => (&[], Some(*world), None),
            _ => (&[], None, None),
        };
        many.iter().filter_map(Argument::variable).chain(first).chain(second)
    }

    /// Whether `variable` is used anywhere inside.
    pub fn mentions(&self, variable: Variable) -> bool {
        self.uses().any(|used| used == variable) || self.children().any(|child| child.mentions(variable))
    }

    /// Whether every variable is bound.
    pub fn is_closed(&self) -> bool {
        fn closed(formula: &Formula, bound: &mut Vec<Variable>) -> bool {
            let outer = bound.len();
            bound.extend(formula.binder());
            let result = formula.uses().all(|used| bound.contains(&used))
                && formula.children().all(|child| closed(child, bound));
            bound.truncate(outer);
            result
        }
        closed(self, &mut Vec::new())
    }

    /// Replaces each variable in an argument place for which `replacement` gives something.
    /// A world can only be replaced by another variable.
    pub fn substitute(&mut self, replacement: &impl Fn(Variable) -> Option<Argument>) {
        self.replace_uses(replacement);
        self.children_mut().for_each(|child| child.substitute(replacement));
    }

    fn replace_uses(&mut self, replacement: &impl Fn(Variable) -> Option<Argument>) {
        let replace = |argument: &mut Argument| {
            if let Some(new) = argument.variable().and_then(replacement) {
                *argument = new;
            }
        };
        match self {
            Self::Atom(atom) => atom.arguments.iter_mut().for_each(replace),
            Self::Equal(left, right) => [left, right].into_iter().for_each(replace),
            Self::Within(world, _) => *world = replacement(*world).and_then(|new| new.variable()).unwrap_or(*world),
            _ => {}
        }
    }

    fn take(&mut self) -> Formula {
        std::mem::replace(self, Formula::TRUE)
    }
}

impl std::ops::Not for Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        Formula::Not(Box::new(self))
    }
}
