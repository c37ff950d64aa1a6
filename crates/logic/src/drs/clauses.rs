//! A DRS as flat clauses, laid out as in the Parallel Meaning Bank.

use super::{Condition, Drs, Operand};
use crate::{Argument, Notation};

impl Drs {
    /// One clause a line, each starting with the label of its box: `b1 REF x1`, `b1 dog x1`, `b1 NOT b2`.
    ///
    /// The operators are `REF`, `EQU`, `NOT`, `IMP`, `IFF`, `DIS`, `PRP`, `POS` and `NEC`, with `DRS` for a segment
    /// of a discourse. A presupposed box is no operator's argument. Constants are in double quotes.
    pub fn clauses(&self) -> String {
        let mut out = String::new();
        self.write_clauses(1, &mut 1, &mut out);
        out
    }

    fn write_clauses(&self, label: usize, labels: &mut usize, out: &mut String) {
        out.extend(self.referents.iter().map(|referent| format!("b{label} REF {referent}\n")));
        for condition in &self.conditions {
            let (clause, inner): (String, Vec<&Drs>) = match condition {
                Condition::Atom(atom) => {
                    let mut predicate = String::new();
                    Notation::Nltk.write_symbol(&atom.predicate, &mut predicate);
                    (atom.arguments().iter().fold(predicate, |clause, next| clause + &field(next)), Vec::new())
                }
                Condition::Equal(left, right) => (format!("EQU{}{}", field(left), field(right)), Vec::new()),
                Condition::Not(inner) => ("NOT".into(), vec![inner]),
                Condition::Implies(left, right) => ("IMP".into(), vec![left, right]),
                Condition::Iff(left, right) => ("IFF".into(), vec![left, right]),
                Condition::Or(options) => ("DIS".into(), options.iter().collect()),
                Condition::Within(world, inner) => (format!("PRP {world}"), vec![inner]),
                Condition::Possibly(inner) => ("POS".into(), vec![inner]),
                Condition::Necessarily(inner) => ("NEC".into(), vec![inner]),
                Condition::Presupposed(inner) => (String::new(), vec![inner]),
                Condition::Segments(segments, _) => (String::new(), segments.iter().collect()),
                Condition::Operator(name, operands) => {
                    let clause = operands.iter().fold(name.to_string(), |clause, operand| match operand {
                        Operand::Argument(argument) => clause + &field(argument),
                        Operand::Box(_) => clause,
                    });
                    (clause, operands.iter().filter_map(Operand::drs).collect())
                }
            };
            let inner_labels = *labels + 1..*labels + 1 + inner.len();
            *labels += inner.len();
            match condition {
                Condition::Presupposed(_) => {}
                Condition::Segments(_, relations) => {
                    out.extend(inner_labels.clone().map(|segment| format!("b{label} DRS b{segment}\n")));
                    for relation in relations {
                        let [first, second] = relation.segments.map(|place| inner_labels.start + place);
                        out.push_str(&format!("b{label} {} b{first} b{second}\n", relation.name));
                    }
                }
                _ => {
                    let names: String = inner_labels.clone().map(|label| format!(" b{label}")).collect();
                    out.push_str(&format!("b{label} {clause}{names}\n"));
                }
            }
            inner.into_iter().zip(inner_labels).for_each(|(inner, label)| inner.write_clauses(label, labels, out));
        }
    }
}

fn field(argument: &Argument) -> String {
    match argument {
        Argument::Variable(_) => format!(" {argument}"),
        Argument::Constant(_) => format!(" \"{argument}\""),
    }
}
