//! Leaving out of a question what cannot matter to its answer.
//!
//! A predicate that is only ever affirmed may as well be true of everything, and one that is only ever denied, of
//! nothing. Most words of a long text are such, and without them what is left is small.

use rustc_hash::FxHashMap;
use starling_logic::{Formula, Symbol};

use super::arithmetic::is_constraint;

/// Whether each predicate is ever denied, and whether it is ever affirmed.
type Signs = FxHashMap<(Symbol, usize), [bool; 2]>;

/// Simpler formulas, in the same places, that have a model just if `formulas` do.
pub(super) fn simplified(formulas: &[&Formula]) -> Vec<Formula> {
    let mut formulas: Vec<Formula> = formulas.iter().map(|formula| (*formula).clone()).collect();
    loop {
        let mut signs = Signs::default();
        formulas.iter().for_each(|formula| note(formula, true, &mut signs));
        if signs.values().all(|[denied, affirmed]| denied == affirmed) {
            return formulas;
        }
        formulas = formulas.iter().map(|formula| without_pure(formula, &signs)).collect();
    }
}

fn note(formula: &Formula, sign: bool, signs: &mut Signs) {
    match formula {
        Formula::Atom(atom) if !is_constraint(atom) => {
            signs.entry((atom.predicate.clone(), atom.arguments().len())).or_default()[usize::from(sign)] = true;
        }
        Formula::Not(body) => note(body, !sign, signs),
        Formula::Implies(left, right) => {
            note(left, !sign, signs);
            note(right, sign, signs);
        }
        Formula::Iff(..) => {
            formula.children().for_each(|side| [true, false].into_iter().for_each(|sign| note(side, sign, signs)))
        }
        _ => formula.children().for_each(|child| note(child, sign, signs)),
    }
}

fn truth(formula: &Formula) -> Option<bool> {
    [(Formula::TRUE, true), (Formula::FALSE, false)]
        .into_iter()
        .find(|(known, _)| known == formula)
        .map(|(_, value)| value)
}

fn valued(value: bool) -> Formula {
    if value { Formula::TRUE } else { Formula::FALSE }
}

fn negated(formula: Formula) -> Formula {
    truth(&formula).map_or_else(|| !formula, |value| valued(!value))
}

fn without_pure(formula: &Formula, signs: &Signs) -> Formula {
    let simpler = |child: &Formula| without_pure(child, signs);
    match formula {
        Formula::Atom(atom) => match signs.get(&(atom.predicate.clone(), atom.arguments().len())) {
            Some([denied, affirmed]) if denied != affirmed => valued(*affirmed),
            _ => formula.clone(),
        },
        Formula::Not(body) => negated(simpler(body)),
        Formula::And(parts) | Formula::Or(parts) => {
            let decisive = matches!(formula, Formula::Or(_));
            let open: Vec<Formula> = parts.iter().map(simpler).filter(|part| truth(part) != Some(!decisive)).collect();
            match (open.iter().any(|part| truth(part).is_some()), decisive) {
                (true, _) => valued(decisive),
                (false, true) => Formula::Or(open),
                (false, false) => Formula::all(open),
            }
        }
        Formula::Implies(left, right) => {
            let (left, right) = (simpler(left), simpler(right));
            match (truth(&left), truth(&right)) {
                (Some(false), _) | (_, Some(true)) => Formula::TRUE,
                (Some(true), _) => right,
                (_, Some(false)) => negated(left),
                (None, None) => Formula::Implies(Box::new(left), Box::new(right)),
            }
        }
        Formula::Exists(variable, body) | Formula::Forall(variable, body) => match simpler(body) {
            body if !body.mentions(*variable) => body,
            body if matches!(formula, Formula::Exists(..)) => Formula::Exists(*variable, Box::new(body)),
            body => Formula::Forall(*variable, Box::new(body)),
        },
        // Each predicate of a biconditional has both signs.
        other => other.clone(),
    }
}
