//! Problems in SMT-LIB 2, and answers with an unsatisfiable core.
//!
//! There is one sort of individuals, and numbers are the values of functions on it. No quantifier ranges over numbers,
//! which leaves the solver able to find models as well as proofs.

use rustc_hash::FxHashMap;
use starling_logic::{Argument, Atom, Formula, Symbol, Variable};

use super::outcome::{Outcome, abridged, label, named};
use crate::inference::arithmetic::{DECLARATIONS, constraint_text};

pub(super) fn write(formulas: &[&Formula]) -> String {
    let mut writer = Writer::default();
    let mut assertions = String::new();
    for (place, formula) in formulas.iter().enumerate() {
        assertions += &format!("(assert (! {} :named {}))\n", writer.formula(formula), label(place));
    }
    let declarations = writer.declarations;
    format!(
        "(set-option :produce-unsat-cores true)\n(declare-sort U 0)\n{DECLARATIONS}{declarations}{assertions}\
         (check-sat)\n(get-unsat-core)\n"
    )
}

pub(super) fn read(output: &str, count: usize) -> Result<Outcome, String> {
    let first = output.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with("WARNING"));
    match first {
        Some("unsat") => Ok(Outcome::Refuted(named(output, count))),
        Some("sat") => Ok(Outcome::Satisfiable),
        Some("unknown") => Ok(Outcome::GaveUp),
        Some("timeout") => Ok(Outcome::TimedOut),
        Some(line) if ["resource limit", "out of memory", "canceled"].iter().any(|limit| line.contains(limit)) => {
            Ok(Outcome::GaveUp)
        }
        other => Err(format!("it printed neither `sat` nor `unsat`, but: {}", abridged(other))),
    }
}

/// Symbols are numbered, so no word can be taken for syntax.
#[derive(Default)]
struct Writer<'a> {
    /// By symbol and arity; a constant has none.
    names: FxHashMap<(&'a Symbol, Option<usize>), String>,
    declarations: String,
}

impl<'a> Writer<'a> {
    fn name(&mut self, symbol: &'a Symbol, arity: Option<usize>) -> String {
        let number = self.names.len();
        let declare = || {
            let result = if arity.is_some() { "Bool" } else { "U" };
            let parameters = vec!["U"; arity.unwrap_or(0)].join(" ");
            self.declarations += &format!("(declare-fun s{number} ({parameters}) {result})\n");
            format!("s{number}")
        };
        self.names.entry((symbol, arity)).or_insert_with(declare).clone()
    }

    fn argument(&mut self, argument: &'a Argument) -> String {
        match argument {
            Argument::Variable(bound) => variable(*bound),
            Argument::Constant(constant) => self.name(constant, None),
        }
    }

    fn atom(&mut self, atom: &'a Atom) -> String {
        let arguments: Vec<String> = atom.arguments().iter().map(|argument| self.argument(argument)).collect();
        if let Some(text) = constraint_text(atom, &arguments) {
            return text;
        }
        let predicate = self.name(&atom.predicate, Some(arguments.len()));
        if arguments.is_empty() { predicate } else { format!("({predicate} {})", arguments.join(" ")) }
    }

    fn formula(&mut self, formula: &'a Formula) -> String {
        let operator = match formula {
            Formula::Atom(atom) => return self.atom(atom),
            Formula::Equal(left, right) => return format!("(= {} {})", self.argument(left), self.argument(right)),
            Formula::Exists(bound, _) => format!("exists (({} U))", variable(*bound)),
            Formula::Forall(bound, _) => format!("forall (({} U))", variable(*bound)),
            Formula::Not(_) => "not".to_owned(),
            Formula::Implies(..) => "=>".to_owned(),
            Formula::Iff(..) => "=".to_owned(),
            Formula::Or(options) if options.is_empty() => return "false".to_owned(),
            Formula::Or(_) => "or".to_owned(),
            Formula::And(parts) if parts.is_empty() => return "true".to_owned(),
            Formula::And(_) => "and".to_owned(),
            _ => unreachable!("descriptions and worlds are translated before a prover is called"),
        };
        let operands: Vec<String> = formula.children().map(|child| self.formula(child)).collect();
        format!("({operator} {})", operands.join(" "))
    }
}

fn variable(variable: Variable) -> String {
    format!("{:?}{}", variable.sort, variable.index)
}
