//! Building axioms, and choosing those that can matter to a problem.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use starling_logic::{Argument, Atom, Formula, Sort, Symbol, Variable};

use crate::number;

pub(super) const fn variable(sort: Sort, index: u32) -> Variable {
    Variable { sort, index }
}

pub(super) const X: Variable = variable(Sort::Entity, 1);
pub(super) const Y: Variable = variable(Sort::Entity, 2);
pub(super) const EVENT: Variable = variable(Sort::Event, 1);
pub(super) const OTHER_EVENT: Variable = variable(Sort::Event, 2);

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
    let body = Formula::Implies(Box::new(conditions), Box::new(conclusion));
    variables.into_iter().rfold(body, |body, variable| Formula::Forall(variable, Box::new(body)))
}

/// How the numerals in `formulas` compare: whatever has at least three members has more than two.
pub(super) fn numerals<'a>(formulas: impl Iterator<Item = &'a Formula>) -> Vec<Formula> {
    let one = Symbol::new("one");
    let mut numerals = constants(formulas, &["card", "more_than", "amount"]);
    numerals.insert(&one);
    let mut values: Vec<_> = numerals.iter().filter_map(|numeral| Some((number::value(numeral)?, *numeral))).collect();
    values.sort_by(|one, other| one.0.total_cmp(&other.0));
    let at_least = |numeral| atom_with("card", &[X], numeral);
    let more_than = |numeral| atom_with("more_than", &[X], numeral);
    let mut axioms: Vec<_> = values.iter().map(|(_, numeral)| rule([more_than(numeral)], at_least(numeral))).collect();
    for (&(low, lower), &(high, higher)) in values.iter().zip(values.iter().skip(1)) {
        if low == high {
            for (from, to) in [(lower, higher), (higher, lower)] {
                axioms.extend([rule([at_least(from)], at_least(to)), rule([more_than(from)], more_than(to))]);
            }
        } else {
            axioms.push(rule([at_least(higher)], more_than(lower)));
            axioms.extend((high == low + 1.0).then(|| rule([more_than(lower)], at_least(higher))));
        }
    }
    axioms
}

/// What happens in one year comes before what happens in a later one.
pub(super) fn years<'a>(formulas: impl Iterator<Item = &'a Formula>) -> Vec<Formula> {
    let years = constants(formulas, &["year"]);
    let pairs = years
        .iter()
        .flat_map(|earlier| years.iter().filter(move |later| earlier < *later).map(move |later| (earlier, later)));
    let axiom = |(earlier, later): (&&Symbol, &&Symbol)| {
        let dates = [
            atom("in", &[EVENT, X]),
            atom_with("year", &[X], earlier),
            atom("in", &[OTHER_EVENT, Y]),
            atom_with("year", &[Y], later),
        ];
        rule(dates, atom("before", &[EVENT, OTHER_EVENT]))
    };
    pairs.map(axiom).collect()
}

/// Whatever is at least as tall as a tall thing is tall, and so for each adjective that `formulas` compare by.
pub(super) fn comparatives<'a>(formulas: impl Iterator<Item = &'a Formula>) -> Vec<Formula> {
    let axiom = |adjective: &Symbol| {
        rule([atom_with("reaches", &[X, Y], adjective), atom(adjective, &[Y])], atom(adjective, &[X]))
    };
    constants(formulas, &["more", "less", "as_much"]).into_iter().map(axiom).collect()
}

/// The constants that `formulas` give to any of `predicates`, each once.
fn constants<'a>(formulas: impl Iterator<Item = &'a Formula>, predicates: &[&str]) -> BTreeSet<&'a Symbol> {
    let atoms = formulas.flat_map(Formula::atoms).filter(|atom| predicates.contains(&&*atom.predicate));
    let constant = |argument: &'a Argument| match argument {
        Argument::Constant(name) => Some(name),
        Argument::Variable(_) => None,
    };
    atoms.flat_map(Atom::arguments).filter_map(constant).collect()
}

/// Predicates with their arities.
type Predicates<'a> = FxHashSet<(&'a Symbol, usize)>;

/// The predicates that a formula can supply to a proof, and those that it needs supplied.
#[derive(Default)]
struct Polarities<'a> {
    positive: Predicates<'a>,
    negative: Predicates<'a>,
}

impl<'a> Polarities<'a> {
    fn add(&mut self, formula: &'a Formula, positive: bool) {
        match formula {
            Formula::Atom(atom) => {
                let side = if positive { &mut self.positive } else { &mut self.negative };
                side.insert((&atom.predicate, atom.arguments().len()));
            }
            Formula::Not(body) => self.add(body, !positive),
            Formula::Implies(left, right) => {
                self.add(left, !positive);
                self.add(right, positive);
            }
            Formula::Iff(..) => {
                let sides = formula.children().flat_map(|side| [(side, true), (side, false)]);
                sides.for_each(|(side, positive)| self.add(side, positive));
            }
            _ => formula.children().for_each(|child| self.add(child, positive)),
        }
    }

    fn of(formula: &'a Formula) -> Self {
        let mut polarities = Self::default();
        polarities.add(formula, true);
        polarities
    }
}

/// One way of using an axiom.
struct Use<'a> {
    axiom: &'a Formula,
    conditions: Predicates<'a>,
    conclusion: Polarities<'a>,
    is_equation: bool,
}

fn uses(axiom: &Formula) -> Vec<Use<'_>> {
    let mut body = axiom;
    while let Formula::Forall(_, inner) = body {
        body = inner;
    }
    let directions = match body {
        Formula::Implies(left, right) => vec![(Some(&**left), &**right)],
        Formula::Iff(left, right) => vec![(Some(&**left), &**right), (Some(&**right), &**left)],
        fact => vec![(None, fact)],
    };
    let directions = directions.into_iter().map(|(conditions, conclusion)| Use {
        axiom,
        conditions: conditions.map(|conditions| Polarities::of(conditions).positive).unwrap_or_default(),
        conclusion: Polarities::of(conclusion),
        is_equation: matches!(conclusion, Formula::Equal(..)),
    });
    directions.collect()
}

/// The axioms that could help to refute `formulas`: their conditions can be met, and their conclusions are wanted.
pub(super) fn relevant<'a>(axioms: &'a [Formula], formulas: &[&'a Formula]) -> Vec<&'a Formula> {
    let mut problem = Polarities::default();
    formulas.iter().for_each(|formula| problem.add(formula, true));
    let Polarities { positive: mut supplied, negative: mut wanted } = problem;

    let (mut waiting, mut usable): (Vec<Use>, Vec<Use>) = (axioms.iter().flat_map(uses).collect(), Vec::new());
    while let Some(place) = waiting.iter().position(|waiting| waiting.conditions.is_subset(&supplied)) {
        supplied.extend(&waiting[place].conclusion.positive);
        usable.push(waiting.remove(place));
    }
    let helps = |usable: &Use, wanted: &Predicates| {
        let Polarities { positive, negative } = &usable.conclusion;
        usable.is_equation || !positive.is_disjoint(wanted) || !negative.is_disjoint(&supplied)
    };
    let mut chosen: Vec<&Formula> = Vec::new();
    while let Some(place) = usable.iter().position(|usable| helps(usable, &wanted)) {
        let Use { axiom, conditions, conclusion, .. } = usable.remove(place);
        wanted.extend(conditions.into_iter().chain(conclusion.negative));
        if !chosen.contains(&axiom) {
            chosen.push(axiom);
        }
    }
    chosen
}
