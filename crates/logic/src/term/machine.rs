//! β-reduction by an environment machine (Krivine's), which never copies or renames a term.
//!
//! Arguments are passed by name, so one that is used twice is read back twice, each time with fresh variables.

use smallvec::SmallVec;

use super::{Connective, Hint, Quantifier, Term};
use crate::{Argument, Atom, Description, Formula, Sort, Status, Symbol, Variable};

/// How deeply a result may nest. Whatever walks it afterwards can recurse without fear for the stack.
const MAX_DEPTH: usize = 1200;

/// Why a term has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReductionError {
    /// The steps ran out, or the result nests too deeply.
    #[error("the term is too large to reduce")]
    TooLarge,
    /// The term is open, or is not of the type asked for.
    #[error("the term does not reduce to a first-order formula")]
    IllFormed,
}

type Reduced<T> = Result<T, ReductionError>;

/// A term held by the [`Machine`] that gave it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handle(u32);

/// That a term which was [loaded for a source](Machine::load_for) describes a variable of the formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The variable.
    pub variable: Variable,
    /// The source, such as the place of a word.
    pub source: usize,
    /// Whether the term introduces it as a reflexive. Otherwise it applies a one-place predicate to it.
    pub is_reflexive: bool,
}

/// The source of a term that was loaded without one.
const NO_SOURCE: u32 = u32::MAX;

/// An index into the machine's frames; the first frame stands for the empty environment.
#[derive(Clone, Copy, PartialEq)]
struct Environment(u32);

#[derive(Clone, Copy)]
struct Closure<'a> {
    term: &'a Term,
    environment: Environment,
    /// Where the names of the term's slots start, and how many there are.
    slots: (u32, u8),
    source: u32,
}

impl<'a> Closure<'a> {
    fn part(self, term: &'a Term) -> Cell<'a> {
        Cell::Closure(Closure { term, ..self })
    }
}

#[derive(Clone, Copy)]
enum Cell<'a> {
    Closure(Closure<'a>),
    Apply(Handle, Handle),
    /// A variable of the result. In a term, its index is the depth of its binder.
    Bound(Variable),
}

/// Builds applications of borrowed, closed terms, and reduces them on demand.
pub struct Machine<'a> {
    cells: Vec<Cell<'a>>,
    frames: Vec<(Handle, Environment)>,
    names: Vec<Symbol>,
    /// Arguments waiting for a λ, the first on top.
    stack: Vec<Handle>,
    steps_left: usize,
    depth: usize,
    variables: u32,
    origins: Vec<Origin>,
}

impl Default for Machine<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Machine<'a> {
    /// An empty machine.
    pub fn new() -> Self {
        let mut frames = Vec::with_capacity(512);
        frames.push((Handle(0), Environment(0)));
        let (cells, names, stack) = (Vec::with_capacity(512), Vec::with_capacity(64), Vec::with_capacity(32));
        Self { cells, frames, names, stack, steps_left: 0, depth: 0, variables: 0, origins: Vec::new() }
    }

    /// Takes in a closed term, with the names of its [slots](Term::Slot) in order.
    pub fn load(&mut self, term: &'a Term, slots: impl IntoIterator<Item = Symbol>) -> Handle {
        self.load_for(NO_SOURCE as usize, term, slots)
    }

    /// The same as [`load`](Self::load), for a term that is to be known as `source` in the [`origins`](Self::origins).
    pub fn load_for(&mut self, source: usize, term: &'a Term, slots: impl IntoIterator<Item = Symbol>) -> Handle {
        let source = u32::try_from(source).unwrap_or(NO_SOURCE);
        let start = self.names.len();
        self.names.extend(slots.into_iter().take(u8::MAX.into()));
        let slots = (start as u32, (self.names.len() - start) as u8);
        self.store(Cell::Closure(Closure { term, environment: Environment(0), slots, source }))
    }

    /// Which sources describe the individuals of the last [`formula`](Self::formula), from left to right.
    pub fn origins(&self) -> &[Origin] {
        &self.origins
    }

    fn note_origin(&mut self, closure: Closure<'a>, variable: Variable, is_reflexive: bool) {
        if closure.source != NO_SOURCE && variable.sort == Sort::Entity {
            self.origins.push(Origin { variable, source: closure.source as usize, is_reflexive });
        }
    }

    /// `function(argument)`. Nothing is reduced yet.
    pub fn apply(&mut self, function: Handle, argument: Handle) -> Handle {
        self.store(Cell::Apply(function, argument))
    }

    /// Reduces a term of type `t` to a formula, in at most `steps` steps.
    pub fn formula(&mut self, handle: Handle, steps: usize) -> Result<Formula, ReductionError> {
        self.origins.clear();
        self.run(handle, steps, Self::read_formula)
    }

    /// Reduces a term of any type to its β-normal form, in at most `steps` steps.
    pub fn term(&mut self, handle: Handle, steps: usize) -> Result<Term, ReductionError> {
        self.run(handle, steps, Self::read_term)
    }

    fn run<T>(&mut self, handle: Handle, steps: usize, read: fn(&mut Self, Cell<'a>) -> Reduced<T>) -> Reduced<T> {
        // A step stores at most three cells, and handles have 32 bits.
        (self.steps_left, self.depth, self.variables) = (steps.min(1 << 28), 0, 0);
        let cells = self.cells.len();
        let result = read(self, self.cell(handle));
        self.cells.truncate(cells);
        self.frames.truncate(1);
        self.stack.clear();
        result
    }

    fn store(&mut self, cell: Cell<'a>) -> Handle {
        self.cells.push(cell);
        Handle(self.cells.len() as u32 - 1)
    }

    fn cell(&self, handle: Handle) -> Cell<'a> {
        self.cells[handle.0 as usize]
    }

    fn bind(&mut self, closure: Closure<'a>, value: Handle) -> Closure<'a> {
        self.frames.push((value, closure.environment));
        Closure { environment: Environment(self.frames.len() as u32 - 1), ..closure }
    }

    fn look_up(&self, environment: Environment, index: u32) -> Reduced<Handle> {
        let frame = (0..index).fold(environment, |frame, _| self.frames[frame.0 as usize].1);
        if frame == Environment(0) { Err(ReductionError::IllFormed) } else { Ok(self.frames[frame.0 as usize].0) }
    }

    /// Reduces to weak head normal form. The head's arguments are left on the stack, above what was there.
    fn unwind(&mut self, mut cell: Cell<'a>) -> Reduced<Cell<'a>> {
        let base = self.stack.len();
        loop {
            self.steps_left = self.steps_left.checked_sub(1).ok_or(ReductionError::TooLarge)?;
            cell = match cell {
                Cell::Bound(_) => return Ok(cell),
                Cell::Apply(function, argument) => {
                    self.stack.push(argument);
                    self.cell(function)
                }
                Cell::Closure(closure) => match closure.term {
                    Term::Variable(index) => self.cell(self.look_up(closure.environment, *index)?),
                    Term::Apply(function, argument) => {
                        let argument = match **argument {
                            Term::Variable(index) => self.look_up(closure.environment, index)?,
                            _ => self.store(closure.part(argument)),
                        };
                        self.stack.push(argument);
                        closure.part(function)
                    }
                    Term::Lambda(_, body) if self.stack.len() > base => {
                        let argument = self.stack.swap_remove(self.stack.len() - 1);
                        self.bind(closure, argument).part(body)
                    }
                    _ => return Ok(cell),
                },
            };
        }
    }

    fn name(&self, closure: Closure<'a>) -> Option<Symbol> {
        let (start, count) = closure.slots;
        match closure.term {
            Term::Constant(name) => Some(name.clone()),
            Term::Slot(slot) if *slot < count => Some(self.names[start as usize + usize::from(*slot)].clone()),
            _ => None,
        }
    }

    fn fresh(&mut self, hint: Hint) -> Variable {
        self.variables += 1;
        Variable { sort: hint.sort(), index: self.variables }
    }

    fn enter(&mut self, closure: Closure<'a>, hint: Hint) -> (Variable, Closure<'a>) {
        let variable = self.fresh(hint);
        let value = self.store(Cell::Bound(variable));
        (variable, self.bind(closure, value))
    }

    fn descend<T>(&mut self, read: impl FnOnce(&mut Self) -> Reduced<T>) -> Reduced<T> {
        if self.depth == MAX_DEPTH {
            return Err(ReductionError::TooLarge);
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn read_formula(&mut self, cell: Cell<'a>) -> Reduced<Formula> {
        self.read_conjuncts(cell).map(Formula::from_conjuncts)
    }

    fn read_conjuncts(&mut self, cell: Cell<'a>) -> Reduced<Vec<Formula>> {
        let mut conjuncts = Vec::new();
        self.conjoin(cell, &mut conjuncts)?;
        Ok(conjuncts)
    }

    fn conjoin(&mut self, cell: Cell<'a>, conjuncts: &mut Vec<Formula>) -> Reduced<()> {
        let base = self.stack.len();
        let Cell::Closure(head) = self.unwind(cell)? else { return Err(ReductionError::IllFormed) };
        match head.term {
            Term::Constant(_) | Term::Slot(_) => self.read_atom(head, base, conjuncts),
            _ if self.stack.len() > base => Err(ReductionError::IllFormed),
            Term::True => Ok(()),
            Term::Binary(Connective::And, left, right) => self.descend(|machine| {
                machine.conjoin(head.part(left), conjuncts)?;
                machine.conjoin(head.part(right), conjuncts)
            }),
            _ => self.descend(|machine| machine.read_operator(head)).map(|formula| formula.add_to(conjuncts)),
        }
    }

    fn read_operator(&mut self, head: Closure<'a>) -> Reduced<Formula> {
        Ok(match head.term {
            Term::Not(body) => match self.read_formula(head.part(body))? {
                Formula::Not(denied) => *denied,
                affirmed => !affirmed,
            },
            Term::Binary(connective, left, right) => {
                join(*connective, self.read_formula(head.part(left))?, self.read_formula(head.part(right))?)
            }
            Term::Equal(left, right) => {
                let sides = self.read_argument(head.part(left))?.zip(self.read_argument(head.part(right))?);
                sides.map_or(Formula::TRUE, |(left, right)| Formula::Equal(left, right))
            }
            Term::Quantified(Quantifier::Forall, hint, body) => {
                let (variable, inner) = self.enter(head, *hint);
                Formula::Forall(variable, Box::new(self.read_formula(inner.part(body))?))
            }
            Term::Quantified(Quantifier::Exists, hint, body) => {
                let (variable, inner) = self.enter(head, *hint);
                exists(variable, self.read_conjuncts(inner.part(body))?)
            }
            Term::Described(status, hint, restriction, scope) => {
                let (variable, inner) = self.enter(head, *hint);
                if *status == Status::Reflexive {
                    self.note_origin(head, variable, true);
                }
                let restriction = self.read_conjuncts(inner.part(restriction))?;
                describe(*status, variable, restriction, self.read_conjuncts(inner.part(scope))?)
            }
            Term::Within(world, body) => {
                let world = self.read_argument(head.part(world))?.and_then(|world| world.variable());
                Formula::Within(world.ok_or(ReductionError::IllFormed)?, Box::new(self.read_formula(head.part(body))?))
            }
            _ => return Err(ReductionError::IllFormed),
        })
    }

    fn read_atom(&mut self, head: Closure<'a>, base: usize, conjuncts: &mut Vec<Formula>) -> Reduced<()> {
        let predicate = self.name(head).ok_or(ReductionError::IllFormed)?;
        let mut arguments = SmallVec::<[Argument; 2]>::new();
        let mut gaps = SmallVec::<[Variable; 2]>::new();
        while self.stack.len() > base {
            let handle = self.stack.swap_remove(self.stack.len() - 1);
            arguments.push(self.read_argument(self.cell(handle))?.unwrap_or_else(|| {
                gaps.push(self.fresh(Hint('x')));
                Argument::Variable(gaps[gaps.len() - 1])
            }));
        }
        if let ([Argument::Variable(variable)], []) = (&arguments[..], &gaps[..]) {
            self.note_origin(head, *variable, false);
        }
        let names_something = arguments.iter().any(|argument| argument.variable().is_none());
        if gaps.is_empty() || names_something || matches!(head.term, Term::Slot(_)) {
            let atom = Formula::Atom(Atom::new(predicate, arguments));
            conjuncts.push(gaps.into_iter().fold(atom, |body, gap| Formula::Exists(gap, Box::new(body))));
        }
        Ok(())
    }

    /// An individual, or `None` for [`Term::Nobody`].
    fn read_argument(&mut self, cell: Cell<'a>) -> Reduced<Option<Argument>> {
        let base = self.stack.len();
        match self.unwind(cell)? {
            _ if self.stack.len() > base => Err(ReductionError::IllFormed),
            Cell::Bound(variable) => Ok(Some(Argument::Variable(variable))),
            Cell::Closure(Closure { term: Term::Nobody, .. }) => Ok(None),
            Cell::Closure(head) => self.name(head).map(Argument::Constant).map(Some).ok_or(ReductionError::IllFormed),
            Cell::Apply(..) => Err(ReductionError::IllFormed),
        }
    }

    fn read_term(&mut self, cell: Cell<'a>) -> Reduced<Term> {
        let base = self.stack.len();
        let mut term = match self.unwind(cell)? {
            Cell::Bound(variable) => Term::Variable(self.variables - variable.index),
            Cell::Closure(head) => self.descend(|machine| machine.read_head(head))?,
            Cell::Apply(..) => return Err(ReductionError::IllFormed),
        };
        if self.depth + self.stack.len() - base > MAX_DEPTH {
            return Err(ReductionError::TooLarge);
        }
        while self.stack.len() > base {
            let handle = self.stack.swap_remove(self.stack.len() - 1);
            term = term.apply(self.descend(|machine| machine.read_term(machine.cell(handle)))?);
        }
        Ok(term)
    }

    fn read_head(&mut self, head: Closure<'a>) -> Reduced<Term> {
        let (binder, inner) = match head.term {
            Term::Lambda(hint, _) | Term::Quantified(_, hint, _) | Term::Described(_, hint, ..) => {
                (1, self.enter(head, *hint).1)
            }
            _ => (0, head),
        };
        let name = self.name(head);
        let mut read = |part: &'a Term| self.read_term(inner.part(part)).map(Box::new);
        let term = match head.term {
            Term::Lambda(hint, body) => Term::Lambda(*hint, read(body)?),
            Term::Not(body) => Term::Not(read(body)?),
            Term::Binary(connective, left, right) => match (connective, read(left)?, read(right)?) {
                (Connective::And, only, other) | (Connective::And, other, only) if *other == Term::True => *only,
                (_, left, right) => Term::Binary(*connective, left, right),
            },
            Term::Equal(left, right) => Term::Equal(read(left)?, read(right)?),
            Term::Quantified(quantifier, hint, body) => Term::Quantified(*quantifier, *hint, read(body)?),
            Term::Described(status, hint, left, right) => Term::Described(*status, *hint, read(left)?, read(right)?),
            Term::Within(world, body) => Term::Within(read(world)?, read(body)?),
            leaf => name.map_or_else(|| leaf.clone(), Term::Constant),
        };
        self.variables -= binder;
        Ok(term)
    }
}

fn join(connective: Connective, left: Formula, right: Formula) -> Formula {
    match (connective, right) {
        (Connective::And, right) => Formula::all([left, right]),
        (Connective::Or, Formula::Or(rest)) => Formula::Or([left].into_iter().chain(rest).collect()),
        (Connective::Or, right) => Formula::Or(vec![left, right]),
        (Connective::Implies, right) => Formula::Implies(Box::new(left), Box::new(right)),
        (Connective::Iff, right) => Formula::Iff(Box::new(left), Box::new(right)),
    }
}

fn exists(variable: Variable, mut conjuncts: Vec<Formula>) -> Formula {
    match take_identity(variable, &mut conjuncts) {
        Some(other) => identify(variable, other, Formula::from_conjuncts(conjuncts)),
        None if conjuncts.is_empty() => Formula::TRUE,
        None => Formula::Exists(variable, Box::new(Formula::from_conjuncts(conjuncts))),
    }
}

fn describe(status: Status, variable: Variable, mut restriction: Vec<Formula>, mut scope: Vec<Formula>) -> Formula {
    // A presupposed referent is picked out by its restriction alone, whatever is then said of it.
    let other = take_identity(variable, &mut restriction)
        .or_else(|| (status == Status::Indefinite).then(|| take_identity(variable, &mut scope))?);
    let (restriction, scope) = (Formula::from_conjuncts(restriction), Formula::from_conjuncts(scope));
    match other {
        Some(other) => identify(variable, other, Formula::all([restriction, scope])),
        None => Formula::Described(Box::new(Description { status, variable, restriction, scope })),
    }
}

/// Removes a conjunct that equates `variable` with another, and returns that other.
fn take_identity(variable: Variable, conjuncts: &mut Vec<Formula>) -> Option<Variable> {
    let (place, other) = conjuncts.iter().enumerate().find_map(|(place, conjunct)| match *conjunct {
        Formula::Equal(Argument::Variable(left), Argument::Variable(right)) if left != right => {
            (left == variable || right == variable).then_some((place, if left == variable { right } else { left }))
        }
        _ => None,
    })?;
    conjuncts.remove(place);
    Some(other)
}

/// The one-point rule: `∃y(P(y) ∧ x = y)` is `P(x)`. It makes "is a dog" a plain predication.
fn identify(variable: Variable, other: Variable, mut body: Formula) -> Formula {
    body.substitute(&|used| (used == variable).then_some(Argument::Variable(other)));
    body
}
