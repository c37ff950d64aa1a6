//! Problems in untyped TPTP, and answers as an SZS status.

use starling_logic::{Formula, Problem};

use super::outcome::{Outcome, abridged, label, named};

/// With a conjecture, every prover knows what is asked of it: it is what the last formula denies.
pub(super) fn write(formulas: &[&Formula]) -> String {
    let mut problem = Problem::default();
    let Some((last, others)) = formulas.split_last() else { return String::new() };
    for (place, formula) in others.iter().enumerate() {
        problem.assume(label(place), (*formula).clone());
    }
    problem.conjecture(match last {
        Formula::Not(conjecture) => (**conjecture).clone(),
        other => !(*other).clone(),
    });
    problem.to_string()
}

pub(super) fn read(output: &str, count: usize) -> Result<Outcome, String> {
    match output.split_once("SZS status").and_then(|(_, rest)| rest.split_whitespace().next()) {
        Some("Theorem" | "Unsatisfiable" | "ContradictoryAxioms") => {
            let conjecture = label(count.saturating_sub(1));
            let proof = output.replace("(goal,", &conjecture).replace(",goal)", &conjecture);
            Ok(Outcome::Refuted(named(&proof, count)))
        }
        Some("CounterSatisfiable" | "Satisfiable") => Ok(Outcome::Satisfiable),
        Some(status) if status.ends_with("Error") => Err(format!("it reported {status}")),
        Some(_) => Ok(Outcome::GaveUp),
        None => {
            let last = output.lines().rfind(|line| !line.trim().is_empty());
            Err(format!("it printed no SZS status, but: {}", abridged(last)))
        }
    }
}
