//! Axioms, and short ways to build them.

use starling_logic::{Argument, Atom, Formula, Sort, Symbol, Variable};

use super::Assumption;

/// A formula that a proof may use beside the premises.
#[derive(Clone, Debug)]
pub(super) struct Axiom {
    pub formula: Formula,
    /// The default that it expresses, if it is not simply true.
    pub assumption: Option<Assumption>,
    /// What it says in English, where that is not plain from the formula.
    pub gloss: Option<String>,
    /// The premise that it is drawn from.
    pub premise: Option<usize>,
    /// The one question that it is for.
    pub only_for: Option<Aim>,
}

/// What is to be done with the hypothesis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Aim {
    Prove,
    Refute,
}

impl Axiom {
    pub fn assumed(assumption: Assumption, formula: Formula) -> Self {
        Axiom { assumption: Some(assumption), ..formula.into() }
    }

    pub fn saying(self, gloss: impl Into<String>) -> Self {
        Axiom { gloss: Some(gloss.into()), ..self }
    }

    pub fn only_to(self, aim: Aim) -> Self {
        Axiom { only_for: Some(aim), ..self }
    }
}

impl From<Formula> for Axiom {
    fn from(formula: Formula) -> Self {
        Axiom { formula, assumption: None, gloss: None, premise: None, only_for: None }
    }
}

pub(super) const fn variable(sort: Sort, index: u32) -> Variable {
    Variable { sort, index }
}

pub(super) const X: Variable = variable(Sort::Entity, 1);
pub(super) const Y: Variable = variable(Sort::Entity, 2);
pub(super) const EVENT: Variable = variable(Sort::Event, 1);
pub(super) const OTHER_EVENT: Variable = variable(Sort::Event, 2);

pub(super) fn constant(name: &str) -> Argument {
    Argument::Constant(name.into())
}

/// The name of a constant.
pub(super) fn name_of(argument: &Argument) -> Option<&Symbol> {
    match argument {
        Argument::Constant(name) => Some(name),
        Argument::Variable(_) => None,
    }
}

/// An atom with arguments of any kind.
pub(super) fn fact(predicate: &str, arguments: &[&Argument]) -> Formula {
    Formula::Atom(Atom::new(predicate.into(), arguments.iter().copied().cloned()))
}

pub(super) fn implies(condition: Formula, conclusion: Formula) -> Formula {
    Formula::Implies(Box::new(condition), Box::new(conclusion))
}

pub(super) fn atom(predicate: &str, arguments: &[Variable]) -> Formula {
    Formula::Atom(Atom::new(predicate.into(), arguments.iter().copied().map(Argument::Variable)))
}

/// An atom whose last argument is a constant.
pub(super) fn atom_with(predicate: &str, arguments: &[Variable], constant: &Symbol) -> Formula {
    let arguments = arguments.iter().copied().map(Argument::Variable).chain([Argument::Constant(constant.clone())]);
    Formula::Atom(Atom::new(predicate.into(), arguments))
}

pub(super) fn exists(variable: Variable, parts: impl IntoIterator<Item = Formula>) -> Formula {
    Formula::Exists(variable, Box::new(Formula::all(parts)))
}

/// `conditions → conclusion`, for all values of the variables in the conditions.
pub(super) fn rule(conditions: impl IntoIterator<Item = Formula>, conclusion: Formula) -> Formula {
    let conditions = Formula::all(conditions);
    let mut variables: Vec<_> = conditions.atoms().flat_map(Atom::arguments).filter_map(Argument::variable).collect();
    variables.sort_unstable();
    variables.dedup();
    let body = implies(conditions, conclusion);
    variables.into_iter().rfold(body, |body, variable| Formula::Forall(variable, Box::new(body)))
}
