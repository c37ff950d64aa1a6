//! Problems for theorem provers, in TPTP's first-order form.

use std::fmt;

use super::arities::Arities;
use super::print::Printer;
use super::{Argument, Formula};
use crate::notation::write_tptp_word;
use crate::{Notation, Symbol};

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
