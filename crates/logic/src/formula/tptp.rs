//! Problems for theorem provers, in TPTP's first-order form.

use std::fmt;

use rustc_hash::FxHashMap;

use super::print::Printer;
use super::{Argument, Formula};
use crate::notation::write_tptp_word;
use crate::{Notation, Symbol};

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

impl Formula {
    /// This formula as the TPTP axiom `name`.
    pub fn tptp(&self, name: &str) -> String {
        annotated(name, "axiom", self.display(Notation::Tptp))
    }
}

fn annotated(name: &str, role: &str, formula: impl fmt::Display) -> String {
    let mut label = String::new();
    write_tptp_word(name, None, &mut label);
    format!("fof({label}, {role}, {formula}).")
}

/// Named axioms and a conjecture. Its `Display` is a TPTP file.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    axioms: Vec<(String, Formula)>,
    conjecture: Option<Formula>,
    actual_world: Option<Argument>,
}

impl Problem {
    /// Adds a closed formula as an axiom.
    pub fn assume(&mut self, name: impl Into<String>, axiom: Formula) {
        self.axioms.push((name.into(), axiom));
    }

    /// Sets what is to be proved. Without it, the prover is asked whether the axioms are inconsistent.
    pub fn conjecture(&mut self, conjecture: Formula) {
        self.conjecture = Some(conjecture);
    }

    /// Puts each atom that is outside every [`Formula::Within`] in the world `name`, so that what holds in all
    /// worlds holds of it too.
    pub fn set_actual_world(&mut self, name: Symbol) {
        self.actual_world = Some(Argument::Constant(name));
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let axioms = self.axioms.iter().map(|(name, formula)| (name.as_str(), "axiom", formula));
        let lines = axioms.chain(self.conjecture.iter().map(|formula| ("goal", "conjecture", formula)));
        let arities = Arities::of(lines.clone().map(|(.., formula)| formula), self.actual_world.as_ref());
        for (name, role, formula) in lines {
            let mut printer = Printer::new(Notation::Tptp, Some(&arities));
            printer.formula(formula, self.actual_world.as_ref());
            writeln!(formatter, "{}", annotated(name, role, printer.out))?;
        }
        Ok(())
    }
}
