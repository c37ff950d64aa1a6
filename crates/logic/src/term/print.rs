//! Writing λ-terms.

use std::fmt;

use rustc_hash::FxHashMap;

use super::{Connective, Hint, Quantifier, Term};
use crate::Notation;

impl Term {
    /// This term in `notation`. A description is shown as the existential that it stands for. TPTP's first-order
    /// form has no λ, so terms are given in NLTK's syntax instead.
    pub fn display(&self, notation: Notation) -> impl fmt::Display + '_ {
        let notation = if notation == Notation::Tptp { Notation::Nltk } else { notation };
        fmt::from_fn(move |formatter| {
            let mut printer = Printer { notation, bound: Vec::new(), counts: FxHashMap::default(), out: String::new() };
            printer.term(self);
            formatter.write_str(&printer.out)
        })
    }
}

impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(Notation::Nltk).fmt(formatter)
    }
}

struct Printer {
    notation: Notation,
    /// The names of the variables in scope, the innermost last.
    bound: Vec<String>,
    counts: FxHashMap<char, u32>,
    out: String,
}

impl Printer {
    fn term(&mut self, term: &Term) {
        match term {
            Term::Variable(index) => match self.bound.iter().rev().nth(*index as usize) {
                Some(name) => self.out.push_str(name),
                None => self.out.push_str(&format!("free{index}")),
            },
            Term::Constant(name) => self.notation.write_symbol(name, &mut self.out),
            Term::Slot(slot) => self.notation.write_symbol(&format!("SLOT{slot}"), &mut self.out),
            Term::True if self.notation != Notation::Nltk => self.out.push_str(self.notation.truth(true)),
            Term::True => self.out.push_str("true"),
            Term::Nobody => self.notation.write_symbol("nobody", &mut self.out),
            Term::Lambda(hint, body) => self.binder(self.notation.lambda(), *hint, |printer| printer.term(body)),
            Term::Apply(..) => {
                self.spine(term);
                self.out.push(')');
            }
            Term::Not(body) => {
                self.out.push_str(self.notation.negation());
                self.operand(body);
            }
            Term::Binary(connective, ..) => self.bracketed(|printer| printer.operands(*connective, term)),
            Term::Equal(left, right) => self.bracketed(|printer| printer.pair(left, " = ", right)),
            Term::Within(world, body) => {
                self.notation.write_symbol("within", &mut self.out);
                self.bracketed(|printer| printer.pair(world, ",", body));
            }
            Term::Quantified(quantifier, hint, body) => {
                self.binder(self.notation.quantifier(*quantifier), *hint, |printer| match **body {
                    Term::Binary(..) | Term::Equal(..) => printer.term(body),
                    _ => printer.bracketed(|printer| printer.term(body)),
                });
            }
            Term::Described(_, hint, ..) => {
                self.binder(self.notation.quantifier(Quantifier::Exists), *hint, |printer| {
                    printer.bracketed(|printer| printer.operands(Connective::And, term));
                });
            }
        }
    }

    fn bracketed(&mut self, inside: impl FnOnce(&mut Self)) {
        self.out.push('(');
        inside(self);
        self.out.push(')');
    }

    fn pair(&mut self, left: &Term, separator: &str, right: &Term) {
        self.operand(left);
        self.out.push_str(separator);
        self.term(right);
    }

    fn operand(&mut self, term: &Term) {
        match term {
            Term::Lambda(..) => self.bracketed(|printer| printer.term(term)),
            _ => self.term(term),
        }
    }

    fn operands(&mut self, connective: Connective, parent: &Term) {
        for (index, part) in parent.children().enumerate() {
            if index > 0 {
                self.out.push_str(self.notation.connective(connective));
            }
            match part {
                Term::Binary(Connective::And, ..) if connective == Connective::And => self.operands(connective, part),
                _ => self.operand(part),
            }
        }
    }

    /// Writes `f(a,b`, leaving the bracket open.
    fn spine(&mut self, term: &Term) {
        let Term::Apply(function, argument) = term else { return self.operand(term) };
        self.spine(function);
        self.out.push(if matches!(**function, Term::Apply(..)) { ',' } else { '(' });
        self.term(argument);
    }

    fn binder(&mut self, (before, after): (&str, &str), Hint(letter): Hint, body: impl FnOnce(&mut Self)) {
        let count = self.counts.entry(letter).or_default();
        *count += 1;
        let mut name = String::from(letter);
        if *count > 1 {
            name.clear();
            self.notation.write_variable(letter, *count, &mut name);
        }
        self.out.extend([before, &name, after]);
        self.bound.push(name);
        body(self);
        self.bound.pop();
    }
}
