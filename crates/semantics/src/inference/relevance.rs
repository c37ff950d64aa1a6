//! Choosing the axioms that can matter to a question.

use rustc_hash::FxHashSet;
use starling_logic::{Formula, Symbol};

use super::arithmetic::is_constraint;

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
            Formula::Atom(atom) if is_constraint(atom) => {}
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
pub(super) struct Use<'a> {
    axiom: usize,
    conditions: Predicates<'a>,
    conclusion: Polarities<'a>,
    /// Whether it concludes something of identities or numbers, which can bear on any predicate.
    is_general: bool,
}

/// The ways of using the axiom that has the place `axiom`.
pub(super) fn uses(axiom: usize, formula: &Formula) -> Vec<Use<'_>> {
    let mut body = formula;
    while let Formula::Forall(_, inner) = body {
        body = inner;
    }
    let directions = match body {
        Formula::Implies(left, right) => vec![(Some(&**left), &**right)],
        Formula::Iff(left, right) => vec![(Some(&**left), &**right), (Some(&**right), &**left)],
        fact => vec![(None, fact)],
    };
    let is_general = |part: &Formula| match part {
        Formula::Atom(atom) => is_constraint(atom),
        other => matches!(other, Formula::Equal(..)),
    };
    let directions = directions.into_iter().map(|(conditions, conclusion)| Use {
        axiom,
        conditions: conditions.map(|conditions| Polarities::of(conditions).positive).unwrap_or_default(),
        conclusion: Polarities::of(conclusion),
        is_general: conclusion.subformulas().any(is_general),
    });
    directions.collect()
}

/// The places of the axioms that could help to refute `formulas`: their conditions can be met, and their conclusions
/// are wanted.
pub(super) fn relevant<'a>(mut waiting: Vec<&Use<'a>>, formulas: &[&'a Formula]) -> Vec<usize> {
    let mut problem = Polarities::default();
    formulas.iter().for_each(|formula| problem.add(formula, true));
    let Polarities { positive: mut supplied, negative: mut wanted } = problem;

    let mut usable: Vec<&Use> = Vec::new();
    loop {
        let met: Vec<&Use> = waiting.extract_if(.., |waiting| waiting.conditions.is_subset(&supplied)).collect();
        if met.is_empty() {
            break;
        }
        supplied.extend(met.iter().flat_map(|met| &met.conclusion.positive));
        usable.extend(met);
    }
    let mut chosen = Vec::new();
    loop {
        let helps = |usable: &mut &Use| {
            let Polarities { positive, negative } = &usable.conclusion;
            usable.is_general || !positive.is_disjoint(&wanted) || !negative.is_disjoint(&supplied)
        };
        let helpful: Vec<&Use> = usable.extract_if(.., helps).collect();
        if helpful.is_empty() {
            break;
        }
        wanted.extend(helpful.iter().flat_map(|helpful| helpful.conditions.iter().chain(&helpful.conclusion.negative)));
        chosen.extend(helpful.iter().map(|helpful| helpful.axiom));
    }
    chosen.sort_unstable();
    chosen.dedup();
    chosen
}
