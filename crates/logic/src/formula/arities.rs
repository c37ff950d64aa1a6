//! The arities with which a TPTP problem uses its symbols.

use rustc_hash::FxHashMap;

use super::{Argument, Formula};
use crate::Symbol;

/// The least arity of each symbol. Provers refuse a symbol with two, so any other use is spelled `'name/arity'`.
pub(super) struct Arities(FxHashMap<Symbol, usize>);

impl Arities {
    pub(super) fn of<'a>(formulas: impl IntoIterator<Item = &'a Formula>, world: Option<&Argument>) -> Self {
        let mut arities = Self(FxHashMap::default());
        arities.note_constants(world);
        formulas.into_iter().for_each(|formula| arities.visit(formula, world.is_some()));
        arities
    }

    fn visit(&mut self, formula: &Formula, in_world: bool) {
        match formula {
            Formula::Atom(atom) => {
                self.note(&atom.predicate, atom.arguments.len() + usize::from(in_world));
                self.note_constants(atom.arguments());
            }
            Formula::Equal(left, right) => self.note_constants([left, right]),
            Formula::Within(_, body) => self.visit(body, true),
            _ => formula.children().for_each(|child| self.visit(child, in_world)),
        }
    }

    fn note_constants<'a>(&mut self, arguments: impl IntoIterator<Item = &'a Argument>) {
        for argument in arguments {
            if let Argument::Constant(name) = argument {
                self.note(name, 0);
            }
        }
    }

    fn note(&mut self, name: &Symbol, arity: usize) {
        self.0.entry(name.clone()).and_modify(|least| *least = arity.min(*least)).or_insert(arity);
    }

    pub(super) fn suffix(&self, name: &Symbol, arity: usize) -> Option<usize> {
        (self.0.get(name) != Some(&arity)).then_some(arity)
    }
}
