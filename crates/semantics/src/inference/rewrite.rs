//! Rebuilding formulas atom by atom.

use starling_logic::{Argument, Atom, Formula, Sort, Variable};

use super::arithmetic::is_constraint;
use super::axioms::{constant, variable};

/// `formula` with `change` applied to each of its immediate subformulas.
pub(super) fn map_children(formula: &Formula, mut change: impl FnMut(&Formula) -> Formula) -> Formula {
    let mut boxed = |child: &Formula| Box::new(change(child));
    match formula {
        Formula::Not(body) => Formula::Not(boxed(body)),
        Formula::Implies(left, right) => Formula::Implies(boxed(left), boxed(right)),
        Formula::Iff(left, right) => Formula::Iff(boxed(left), boxed(right)),
        Formula::Exists(bound, body) => Formula::Exists(*bound, boxed(body)),
        Formula::Forall(bound, body) => Formula::Forall(*bound, boxed(body)),
        Formula::Within(world, body) => Formula::Within(*world, boxed(body)),
        Formula::And(parts) => Formula::all(parts.iter().map(change)),
        Formula::Or(options) => Formula::Or(options.iter().map(change).collect()),
        other => other.clone(),
    }
}

/// `formula` with each atom replaced for which `change` gives something. It is told the variables in scope there.
pub(super) fn map_atoms(formula: &Formula, change: &impl Fn(&Atom, &[Variable]) -> Option<Formula>) -> Formula {
    fn visit(
        formula: &Formula,
        scope: &mut Vec<Variable>,
        change: &impl Fn(&Atom, &[Variable]) -> Option<Formula>,
    ) -> Formula {
        match formula {
            Formula::Atom(atom) => change(atom, scope).unwrap_or_else(|| formula.clone()),
            Formula::Exists(bound, _) | Formula::Forall(bound, _) => {
                scope.push(*bound);
                let changed = map_children(formula, |body| visit(body, scope, change));
                scope.pop();
                match changed {
                    Formula::Exists(bound, body) | Formula::Forall(bound, body) if !body.mentions(bound) => *body,
                    changed => changed,
                }
            }
            _ => map_children(formula, |child| visit(child, scope, change)),
        }
    }
    visit(formula, &mut Vec::new(), change)
}

/// The atoms and identities that `formula` asserts outright, under nothing but conjunctions and existentials.
pub(super) fn asserted(formula: &Formula) -> Vec<&Formula> {
    match formula {
        Formula::And(_) | Formula::Exists(..) => formula.children().flat_map(asserted).collect(),
        other => vec![other],
    }
}

pub(super) fn is_modal(formula: &Formula) -> bool {
    formula.subformulas().any(|part| matches!(part, Formula::Within(..)))
}

/// The standard translation of modal logic: each atom takes the world in which it holds as one more argument.
pub(super) fn in_actual_world(formula: &Formula) -> Formula {
    in_world(formula, &constant("now"))
}

/// The same for an axiom: what words mean is the same in every world.
pub(super) fn in_every_world(axiom: &Formula) -> Formula {
    let world = variable(Sort::World, 0);
    let body = in_world(axiom, &Argument::Variable(world));
    if body.mentions(world) { Formula::Forall(world, Box::new(body)) } else { body }
}

fn in_world(formula: &Formula, world: &Argument) -> Formula {
    match formula {
        Formula::Within(inner, body) => in_world(body, &Argument::Variable(*inner)),
        Formula::Atom(atom) => {
            // A constraint has its world already, as its last argument.
            let own = &atom.arguments()[..atom.arguments().len() - usize::from(is_constraint(atom))];
            Formula::Atom(Atom::new(atom.predicate.clone(), own.iter().chain([world]).cloned()))
        }
        _ => map_children(formula, |child| in_world(child, world)),
    }
}
