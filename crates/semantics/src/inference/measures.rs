//! Quantities with units, as bounds on magnitudes.

use starling_logic::{Argument, Atom, Formula, Symbol, number};

use super::Assumption;
use super::arithmetic::{Order, Term};
use super::axioms::{Aim, Axiom, X, Y, atom, constant, fact, name_of, rule};
use super::case::Case;
use super::rewrite::{asserted, map_atoms};
use crate::Unit;

/// The verbs whose measure is the whole of something. Who ran 5 km also ran 3 km, but what costs $5 does not cost $3.
const MEASURING: [&str; 16] = [
    "weigh", "cost", "measure", "last", "total", "equal", "span", "earn", "rise", "fall", "increase", "decrease",
    "drop", "grow", "decline", "shrink",
];

/// What an atom such as `less_than(x,5,kilogram)` says.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Bound<'a> {
    pub of: &'a Argument,
    pub order: Order,
    pub number: f64,
    pub unit: &'a Symbol,
    /// Whether the atom says more than this, as "nearly" does.
    pub is_partial: bool,
}

impl<'a> Bound<'a> {
    pub fn read(atom: &'a Atom) -> Option<Self> {
        let [of, Argument::Constant(numeral), Argument::Constant(unit)] = atom.arguments() else { return None };
        let order = match &*atom.predicate {
            "amount" => Order::Equal,
            "more_than" => Order::Greater,
            "less_than" | "nearly" => Order::Less,
            "at_least" => Order::AtLeast,
            "at_most" => Order::AtMost,
            _ => return None,
        };
        let number = number::value(numeral).filter(|number| number.is_finite())?;
        Some(Bound { of, order, number, unit, is_partial: &*atom.predicate == "nearly" })
    }

    /// A unit that is not known is a dimension of its own.
    pub fn dimension(&self) -> &'a str {
        Unit::named(self.unit).map_or(self.unit.as_str(), |unit| unit.dimension)
    }

    /// Its number in the base unit of its dimension.
    pub fn value(&self) -> Term {
        self.difference() + Term::Number(Unit::named(self.unit).map_or(0.0, |unit| unit.offset))
    }

    /// The same as a difference: five degrees warmer is five kelvins warmer.
    pub fn difference(&self) -> Term {
        Term::Number(self.number).times(Unit::named(self.unit).map_or(1.0, |unit| unit.factor))
    }
}

/// How much something has of a dimension.
pub(super) fn quantity(dimension: &str, of: &Argument) -> Term {
    Term::magnitude(&format!("Quantity {dimension}"), of)
}

/// Whether two of the quantities could be compared, and are not simply the same.
pub(super) fn need_arithmetic(case: &Case) -> bool {
    let bounds: Vec<Bound> = case.formulas().flat_map(Formula::atoms).filter_map(Bound::read).collect();
    let differ =
        |one: &Bound, other: &Bound| (one.order, one.number, one.unit) != (other.order, other.number, other.unit);
    bounds.iter().any(|one| bounds.iter().any(|other| one.dimension() == other.dimension() && differ(one, other)))
        || has_share(case)
}

fn has_share(case: &Case) -> bool {
    let has = |predicate: &str| case.formulas().flat_map(Formula::atoms).any(|atom| &*atom.predicate == predicate);
    has("share") && has("most")
}

/// Turns each bound into a constraint.
pub(super) fn to_constraints(case: &mut Case) {
    if has_share(case) {
        let over_half = fact("more_than", &[&Argument::Variable(X), &constant("50"), &constant("percent")]);
        let majority = rule([atom("share", &[X, Y]), over_half], atom("most", &[X, Y]));
        case.axioms.push(Axiom::from(majority).saying("more than half is most"));
    }
    let constraint = |atom: &Atom, _: &[_]| {
        let bound = Bound::read(atom)?;
        let constraint = quantity(bound.dimension(), bound.of).is(bound.order, &bound.value());
        Some(Formula::all(bound.is_partial.then(|| Formula::Atom(atom.clone())).into_iter().chain([constraint])))
    };
    case.rewrite(|formula| map_atoms(formula, &constraint));
}

/// A measure that a sentence gives as the whole of something.
struct Measurement<'a> {
    measure: &'a Argument,
    /// Its verb, its role and its dimension, and all else that is said of the event.
    circumstances: Vec<String>,
}

fn measurements<'a>(formula: &'a Formula, case: &Case) -> Vec<Measurement<'a>> {
    let atoms =
        asserted(formula).into_iter().filter_map(|part| if let Formula::Atom(atom) = part { Some(atom) } else { None });
    let atoms: Vec<&Atom> = atoms.collect();
    // "Sales" are the same sales in both sentences, though "a box" need not be the same box.
    let identity = |argument: &Argument| match case.referents.iter().find(|referent| referent.constant == *argument) {
        Some(referent) if referent.description.is_plural() => format!("{:?}", referent.description.description),
        _ => format!("{argument:?}"),
    };
    let measurement = |bound: Bound<'a>| {
        let event = atoms.iter().find_map(|atom| match atom.arguments() {
            [event, filler] if filler == bound.of && name_of(filler).is_some() => Some(event),
            _ => None,
        })?;
        let about = || atoms.iter().filter(|atom| atom.arguments().first() == Some(event));
        about().find(|atom| atom.arguments().len() == 1 && MEASURING.contains(&&*atom.predicate))?;
        let circumstance = |atom: &&Atom| match atom.arguments().get(1) {
            Some(filler) if filler == bound.of => format!("measure in {}", bound.dimension()),
            filler => format!("{} {:?}", atom.predicate, filler.map(identity)),
        };
        let mut circumstances: Vec<String> = about().map(circumstance).collect();
        circumstances.sort_unstable();
        Some(Measurement { measure: bound.of, circumstances })
    };
    atoms.iter().filter_map(|atom| Bound::read(atom)).filter_map(measurement).collect()
}

/// Where the hypothesis differs from a premise only in its number, they measure the same thing.
pub(super) fn identities(case: &Case) -> Vec<Axiom> {
    let stated: Vec<Measurement> = case.premises.iter().flat_map(|premise| measurements(premise, case)).collect();
    let identity = |claimed: Measurement| {
        let same = stated.iter().find(|stated| stated.circumstances == claimed.circumstances)?;
        let formula = Formula::Equal(same.measure.clone(), claimed.measure.clone());
        Some(Axiom::assumed(Assumption::OneValue, formula).only_to(Aim::Refute))
    };
    measurements(&case.claim, case).into_iter().filter_map(identity).collect()
}
