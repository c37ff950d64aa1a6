//! Writing formulas in each notation.

use std::fmt;

use super::arities::Arities;
use super::{Argument, Atom, Formula, Variable};
use crate::notation::write_tptp_word;
use crate::{Connective, Notation, Quantifier, Symbol};

impl Formula {
    /// This formula in `notation`.
    pub fn display(&self, notation: Notation) -> impl fmt::Display + '_ {
        fmt::from_fn(move |formatter| {
            let arities = (notation == Notation::Tptp).then(|| Arities::of([self], None));
            let mut printer = Printer::new(notation, arities.as_ref());
            printer.formula(self, None);
            formatter.write_str(&printer.out)
        })
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(Notation::Nltk).fmt(formatter)
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", self.sort.letter(), self.index)
    }
}

impl fmt::Display for Argument {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut printer = Printer::new(Notation::Nltk, None);
        printer.argument(self);
        formatter.write_str(&printer.out)
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut printer = Printer::new(Notation::Nltk, None);
        printer.atom(self, None);
        formatter.write_str(&printer.out)
    }
}

pub(super) struct Printer<'a> {
    notation: Notation,
    /// For TPTP, where a symbol may have only one arity.
    arities: Option<&'a Arities>,
    pub(super) out: String,
}

impl<'a> Printer<'a> {
    pub(super) fn new(notation: Notation, arities: Option<&'a Arities>) -> Self {
        Self { notation, arities, out: String::with_capacity(768) }
    }

    /// Writes `formula` as it holds in `world`. Whatever has an infix operator gets brackets.
    pub(super) fn formula(&mut self, formula: &Formula, world: Option<&Argument>) {
        match formula {
            Formula::Atom(atom) => self.atom(atom, world),
            Formula::Equal(left, right) => {
                self.out.push('(');
                self.argument(left);
                self.out.push_str(" = ");
                self.argument(right);
                self.out.push(')');
            }
            Formula::Not(body) => {
                self.out.push_str(self.notation.negation());
                self.formula(body, world);
            }
            Formula::And(parts) if parts.is_empty() => self.out.push_str(self.notation.truth(true)),
            Formula::Or(parts) if parts.is_empty() => self.out.push_str(self.notation.truth(false)),
            Formula::And(_) => self.infix(Connective::And, formula, world),
            Formula::Or(_) => self.infix(Connective::Or, formula, world),
            Formula::Implies(..) => self.infix(Connective::Implies, formula, world),
            Formula::Iff(..) => self.infix(Connective::Iff, formula, world),
            Formula::Exists(variable, body) => self.quantified(Quantifier::Exists, *variable, body, world),
            Formula::Forall(variable, body) => self.quantified(Quantifier::Forall, *variable, body, world),
            Formula::Within(inner, body) => self.formula(body, Some(&Argument::Variable(*inner))),
            Formula::Described(description) => {
                self.binder(Quantifier::Exists, description.variable);
                self.infix(Connective::And, formula, world);
            }
        }
    }

    fn infix(&mut self, connective: Connective, parent: &Formula, world: Option<&Argument>) {
        self.out.push('(');
        self.operands(connective, parent, world);
        self.out.push(')');
    }

    fn operands(&mut self, connective: Connective, parent: &Formula, world: Option<&Argument>) {
        for (index, part) in parent.children().enumerate() {
            if index > 0 {
                self.out.push_str(self.notation.connective(connective));
            }
            match part {
                // The world leaves no trace of its own, so its conjunction needs no brackets inside another.
                Formula::Within(inner, body) if connective == Connective::And && body.conjuncts().len() > 1 => {
                    self.operands(connective, body, Some(&Argument::Variable(*inner)));
                }
                _ => self.formula(part, world),
            }
        }
    }

    fn quantified(&mut self, quantifier: Quantifier, variable: Variable, body: &Formula, world: Option<&Argument>) {
        self.binder(quantifier, variable);
        if self.notation == Notation::Unicode && matches!(body, Formula::Atom(_)) {
            self.out.push(' ');
        }
        self.formula(body, world);
    }

    fn binder(&mut self, quantifier: Quantifier, variable: Variable) {
        let (before, after) = self.notation.quantifier(quantifier);
        self.out.push_str(before);
        self.notation.write_variable(variable.sort.letter(), variable.index, &mut self.out);
        self.out.push_str(after);
    }

    fn atom(&mut self, atom: &Atom, world: Option<&Argument>) {
        let arity = atom.arguments.len() + usize::from(world.is_some());
        self.symbol(&atom.predicate, arity);
        for (index, argument) in atom.arguments.iter().chain(world).enumerate() {
            self.out.push(if index == 0 { '(' } else { ',' });
            self.argument(argument);
        }
        if arity > 0 {
            self.out.push(')');
        }
    }

    fn argument(&mut self, argument: &Argument) {
        match argument {
            Argument::Constant(name) => self.symbol(name, 0),
            Argument::Variable(variable) => {
                self.notation.write_variable(variable.sort.letter(), variable.index, &mut self.out);
            }
        }
    }

    fn symbol(&mut self, name: &Symbol, arity: usize) {
        match self.arities {
            Some(arities) => write_tptp_word(name, arities.suffix(name, arity), &mut self.out),
            None => self.notation.write_symbol(name, &mut self.out),
        }
    }
}
