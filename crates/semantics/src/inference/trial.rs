//! The questions that are put to the prover about one reading.

use std::cell::Cell;
use std::time::{Duration, Instant};

use starling_logic::{Formula, Problem, Sort};

use super::axioms::{relevant, variable};
use super::case::Case;
use super::countermodel::has_trivial_model;
use super::{Answer, InferenceError, Prover, Verdict};

pub(super) struct Trial<'a> {
    pub prover: &'a Prover,
    pub axioms: &'a [Formula],
    /// The share of the time that one question may take.
    pub effort: Duration,
    pub deadline: Instant,
    /// Whether the time has run out on any question.
    pub cut_short: Cell<bool>,
}

/// The axioms that a proof used, if one was found.
type Proof = Option<Vec<Formula>>;

impl Trial<'_> {
    pub fn judge(&self, case: &Case, verdict: &mut Verdict) -> Result<(), InferenceError> {
        let premises: Vec<&Formula> = case.premises.iter().collect();
        let granted: Vec<&Formula> = case.premises.iter().chain(&case.granted).collect();
        let refutation = self.prove(&premises, Some(&!case.claim.clone()))?;
        let (answer, proof) = if refutation.is_none() {
            (Answer::Yes, self.prove(&granted, Some(&case.goal))?)
        } else if let Some(contradiction) = self.prove(&premises, None)? {
            (verdict.contradictory, verdict.axioms) = (true, contradiction);
            return Ok(());
        } else {
            // Taking two descriptions for one thing can clash with a hypothesis that is plainly stated.
            match self.prove(&premises, Some(&case.goal))? {
                Some(proof) => (Answer::Yes, Some(proof)),
                None => (Answer::No, refutation),
            }
        };
        // Without the time to look for a contradiction among the premises, a refutation may be one.
        if let Some(axioms) = proof.filter(|_| answer == Answer::Yes || !self.cut_short.get()) {
            (verdict.answer, verdict.axioms) = (answer, axioms);
        } else {
            verdict.timed_out = self.cut_short.get();
        }
        Ok(())
    }

    /// Tries to prove `goal` from `assumed`, or with no goal, that they are inconsistent.
    fn prove(&self, assumed: &[&Formula], goal: Option<&Formula>) -> Result<Proof, InferenceError> {
        let denial = goal.map(|goal| !goal.clone());
        let formulas: Vec<&Formula> = assumed.iter().copied().chain(&denial).collect();
        let axioms = relevant(self.axioms, &formulas);
        if self.is_past(self.deadline) || has_trivial_model(&[&formulas[..], &axioms].concat()) {
            return Ok(None);
        }
        let mut problem = Problem::default();
        let parts = formulas.iter().chain(&axioms).flat_map(|formula| formula.subformulas());
        let is_modal = { parts }.any(|part| matches!(part, Formula::Within(..)));
        if is_modal {
            problem.set_actual_world("now".into());
        }
        for (number, premise) in assumed.iter().enumerate() {
            problem.assume(format!("premise_{}", number + 1), (*premise).clone());
        }
        // What words mean is the same in every world.
        let world = variable(Sort::World, 0);
        let everywhere = |axiom: Formula| Formula::Forall(world, Box::new(Formula::Within(world, Box::new(axiom))));
        for (number, &axiom) in axioms.iter().enumerate() {
            problem.assume(label(number), if is_modal { everywhere(axiom.clone()) } else { axiom.clone() });
        }
        // With a conjecture, every prover knows what is asked of it.
        problem.conjecture(goal.cloned().unwrap_or(Formula::FALSE));
        let deadline = self.deadline.min(Instant::now() + self.effort.min(Duration::from_secs(1 << 24)));
        let Some(output) = self.prover.prove(&problem, self.effort, deadline)? else {
            self.is_past(deadline);
            return Ok(None);
        };
        let shows_names = output.contains("premise_") || output.contains("_axiom");
        let used = axioms.iter().enumerate().filter(|(number, _)| !shows_names || output.contains(&label(*number)));
        Ok(Some(used.map(|(_, axiom)| (*axiom).clone()).collect()))
    }

    /// Whether `deadline` has passed, which is remembered.
    fn is_past(&self, deadline: Instant) -> bool {
        let is_past = Instant::now() >= deadline;
        self.cut_short.set(self.cut_short.get() || is_past);
        is_past
    }
}

/// No label is a part of another, so each can be searched for in a proof.
fn label(number: usize) -> String {
    format!("lexical_{}_axiom", number + 1)
}
