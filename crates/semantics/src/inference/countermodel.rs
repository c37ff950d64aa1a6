//! A quick way to see that no proof exists: a model with just one individual.
//!
//! In such a model quantifiers do nothing and a predicate is simply true or false, so finding one is a small
//! propositional problem. Most pairs of sentences have one, and never reach the prover.

use rustc_hash::FxHashMap;
use starling_logic::{Formula, Symbol};

/// How many assignments are tried before the question is left to the prover.
const MAX_TRIES: usize = 500;

/// Whether all of `formulas` were found to be true together in a world with one individual.
pub(super) fn has_trivial_model(formulas: &[&Formula]) -> bool {
    Search { formulas, assignment: FxHashMap::default(), tries: 0 }.satisfy()
}

/// A predicate and its arity.
type Key<'a> = (&'a Symbol, usize);

/// A truth value, or else a predicate on which it depends.
type Value<'a> = Result<bool, Key<'a>>;

struct Search<'a> {
    formulas: &'a [&'a Formula],
    assignment: FxHashMap<Key<'a>, bool>,
    tries: usize,
}

impl<'a> Search<'a> {
    fn satisfy(&mut self) -> bool {
        self.tries += 1;
        let open = match decide(false, self.formulas.iter().map(|formula| self.value(formula))) {
            Ok(value) => return value,
            Err(open) => open,
        };
        let found = [false, true].into_iter().any(|value| {
            self.assignment.insert(open, value);
            self.tries < MAX_TRIES && self.satisfy()
        });
        self.assignment.remove(&open);
        found
    }

    fn value(&self, formula: &'a Formula) -> Value<'a> {
        match formula {
            Formula::Atom(atom) => {
                let key = (&atom.predicate, atom.arguments().len());
                self.assignment.get(&key).copied().ok_or(key)
            }
            Formula::Not(body) => self.value(body).map(|value| !value),
            Formula::Or(options) => decide(true, options.iter().map(|option| self.value(option))),
            Formula::Implies(left, right) => decide(true, [self.value(left).map(|value| !value), self.value(right)]),
            Formula::Iff(left, right) => Ok(self.value(left)? == self.value(right)?),
            // An identity has no children, and so is true.
            _ => decide(false, formula.children().map(|child| self.value(child))),
        }
    }
}

/// A disjunction if one true value is `decisive`, and a conjunction if one false value is.
fn decide<'a>(decisive: bool, values: impl IntoIterator<Item = Value<'a>>) -> Value<'a> {
    let mut open = None;
    for value in values {
        match value {
            Ok(value) if value == decisive => return Ok(decisive),
            Ok(_) => {}
            Err(key) => open = open.or(Some(key)),
        }
    }
    open.map_or(Ok(!decisive), Err)
}
