//! The questions that are put to the prover about one reading.

use std::time::{Duration, Instant};

use starling_logic::{Atom, Formula};

use super::axioms::{Aim, Axiom};
use super::case::Case;
use super::prover::Outcome;
use super::relevance::{Use, relevant, uses};
use super::rewrite::{in_actual_world, in_every_world, is_modal};
use super::{Answer, Assumption, InferenceError, Prover, Reason, model, purity};

/// How often single defaults are given up for contradicting the premises, before all of their kind are.
const SINGLE_RETRACTIONS: usize = 3;
/// Premises with more atoms than this have no countermodel that anyone would read.
const MAX_MODELLED_ATOMS: usize = 250;

/// Some of the premises and the axioms, by their places.
#[derive(Clone, Debug, Default)]
pub(super) struct Grounds {
    pub premises: Vec<usize>,
    pub axioms: Vec<usize>,
}

pub(super) enum Finding {
    Proved(Answer, Grounds),
    Contradictory(Grounds),
    /// With what is true in a model of the premises where the hypothesis is false.
    Open(Reason, Option<Vec<Atom>>),
}

/// What became of one question.
enum Reply {
    Refuted(Grounds),
    Open(Reason),
}

/// The limits on a prover.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    /// The share of the time that one question may take.
    pub effort: Duration,
    pub deadline: Instant,
}

pub(super) fn judge(prover: &Prover, case: &Case, budget: Budget) -> Result<Finding, InferenceError> {
    let has_worlds = has_worlds(case);
    let actual = |formula: &Formula| if has_worlds { in_actual_world(formula) } else { formula.clone() };
    let general = |axiom: &Axiom| match (has_worlds, axiom.premise, axiom.only_for) {
        (false, ..) if is_modal(&axiom.formula) => Formula::TRUE,
        (true, None, None) => in_every_world(&axiom.formula),
        _ => actual(&axiom.formula),
    };
    let formulas: Vec<Formula> = case.axioms.iter().map(general).collect();
    let trial = Trial {
        prover,
        budget,
        premises: case.premises.iter().map(actual).collect(),
        axioms: &case.axioms,
        uses: formulas.iter().enumerate().map(|(place, formula)| uses(place, formula)).collect(),
        formulas: &formulas,
    };
    trial.judge(&actual(&case.claim), &!actual(&case.goal))
}

struct Trial<'a> {
    prover: &'a Prover,
    budget: Budget,
    premises: Vec<Formula>,
    axioms: &'a [Axiom],
    /// The axioms as the prover gets them.
    formulas: &'a [Formula],
    uses: Vec<Vec<Use<'a>>>,
}

impl Trial<'_> {
    fn judge(&self, claim: &Formula, denial: &Formula) -> Result<Finding, InferenceError> {
        let mut held =
            Grounds { premises: (0..self.premises.len()).collect(), axioms: (0..self.axioms.len()).collect() };
        let mut retractions = 0;
        // The hypothesis is refuted first: if that fails, the premises are consistent, and a proof of it means something.
        let refutation = loop {
            let refutation = match self.ask(&self.suited(&held, Some(Aim::Refute)), Some(claim))? {
                Reply::Refuted(refutation) => refutation,
                Reply::Open(reason) => return self.prove(&self.suited(&held, Some(Aim::Prove)), denial, reason),
            };
            let clash = match self.ask(&self.suited(&held, None), None)? {
                Reply::Refuted(clash) => clash,
                Reply::Open(Reason::TimedOut) => return Ok(Finding::Open(Reason::TimedOut, None)),
                Reply::Open(_) => break refutation,
            };
            let Some(weakest) = self.assumptions(&clash).pop() else {
                return Ok(Finding::Contradictory(self.minimal(clash, &held, None)?));
            };
            retractions += 1;
            let is_blamed = |place: &usize| retractions > SINGLE_RETRACTIONS || clash.axioms.contains(place);
            held.axioms.retain(|place| self.axioms[*place].assumption != Some(weakest) || !is_blamed(place));
        };
        // Taking two descriptions for one thing can clash with a hypothesis that is plainly stated.
        let plain = self.suited(&held, None);
        Ok(match self.ask(&plain, Some(denial))? {
            Reply::Refuted(proof) => Finding::Proved(Answer::Yes, self.minimal(proof, &plain, Some(denial))?),
            Reply::Open(_) => {
                let available = self.suited(&held, Some(Aim::Refute));
                Finding::Proved(Answer::No, self.minimal(refutation, &available, Some(claim))?)
            }
        })
    }

    /// `unrefuted` is why the hypothesis was not refuted.
    fn prove(&self, available: &Grounds, denial: &Formula, unrefuted: Reason) -> Result<Finding, InferenceError> {
        Ok(match self.ask(available, Some(denial))? {
            // Where the search for a refutation failed, the premises may yet be inconsistent.
            Reply::Refuted(proof) if unrefuted != Reason::Independent => match self.ask(&proof, None)? {
                Reply::Refuted(_) => Finding::Open(Reason::NoProof, None),
                Reply::Open(_) => Finding::Proved(Answer::Yes, self.minimal(proof, available, Some(denial))?),
            },
            Reply::Refuted(proof) => Finding::Proved(Answer::Yes, self.minimal(proof, available, Some(denial))?),
            Reply::Open(Reason::Independent) => Finding::Open(unrefuted, self.countermodel(available, denial)),
            Reply::Open(reason) => Finding::Open(reason, None),
        })
    }

    fn suited(&self, grounds: &Grounds, aim: Option<Aim>) -> Grounds {
        self.filtered(grounds, |axiom| axiom.only_for.is_none() || axiom.only_for == aim)
    }

    fn filtered(&self, grounds: &Grounds, keep: impl Fn(&Axiom) -> bool) -> Grounds {
        let axioms = grounds.axioms.iter().copied().filter(|place| keep(&self.axioms[*place])).collect();
        Grounds { premises: grounds.premises.clone(), axioms }
    }

    /// The defaults among `grounds`, the weakest last.
    fn assumptions(&self, grounds: &Grounds) -> Vec<Assumption> {
        let mut assumptions: Vec<_> =
            grounds.axioms.iter().filter_map(|place| self.axioms[*place].assumption).collect();
        assumptions.sort_unstable();
        assumptions.dedup();
        assumptions
    }

    /// A prover uses what comes to hand. This leaves only the defaults and premises that `proof` cannot do without.
    fn minimal(
        &self,
        mut proof: Grounds,
        available: &Grounds,
        target: Option<&Formula>,
    ) -> Result<Grounds, InferenceError> {
        for doubted in self.assumptions(&proof).into_iter().rev() {
            let kept = self.assumptions(&proof);
            let is_kept = |assumption: Assumption| assumption != doubted && kept.contains(&assumption);
            let fewer = self.filtered(available, |axiom| axiom.assumption.is_none_or(is_kept));
            if kept.contains(&doubted)
                && let Reply::Refuted(simpler) = self.ask(&fewer, target)?
            {
                proof = simpler;
            }
        }
        for doubted in proof.premises.clone() {
            let mut fewer = proof.clone();
            fewer.premises.retain(|premise| *premise != doubted);
            if (1..proof.premises.len()).contains(&fewer.premises.len())
                && let Reply::Refuted(simpler) = self.ask(&fewer, target)?
            {
                proof = simpler;
            }
        }
        Ok(proof)
    }

    /// The premises of `given`, those of its axioms that could matter, and `target`; and the places of those axioms.
    fn question<'q>(&'q self, given: &Grounds, target: &'q Formula) -> (Vec<&'q Formula>, Vec<usize>) {
        let mut formulas: Vec<&Formula> = given.premises.iter().map(|place| &self.premises[*place]).collect();
        let uses = given.axioms.iter().flat_map(|place| &self.uses[*place]).collect();
        let axioms = relevant(uses, &[&formulas[..], &[target]].concat());
        formulas.extend(axioms.iter().map(|place| &self.formulas[*place]).chain([target]));
        (formulas, axioms)
    }

    fn countermodel(&self, given: &Grounds, denial: &Formula) -> Option<Vec<Atom>> {
        let is_small = self.premises.iter().flat_map(Formula::atoms).nth(MAX_MODELLED_ATOMS).is_none();
        is_small.then(|| model::find(&self.question(given, denial).0))?
    }

    /// Tries to refute `target` from `given`, or with no target, to show that they are inconsistent.
    fn ask(&self, given: &Grounds, target: Option<&Formula>) -> Result<Reply, InferenceError> {
        if Instant::now() >= self.budget.deadline {
            return Ok(Reply::Open(Reason::TimedOut));
        }
        let nothing = Formula::TRUE;
        let (formulas, axioms) = self.question(given, target.unwrap_or(&nothing));
        let simplified = purity::simplified(&formulas);
        let formulas: Vec<&Formula> = simplified.iter().collect();
        if model::find(&formulas).is_some() {
            return Ok(Reply::Open(Reason::Independent));
        }
        Ok(match self.prover.refute(&formulas, self.budget.effort, self.budget.deadline)? {
            Outcome::Refuted(core) => {
                let count = given.premises.len();
                Reply::Refuted(Grounds {
                    premises: core.iter().filter_map(|place| given.premises.get(*place).copied()).collect(),
                    axioms: core.iter().filter_map(|place| axioms.get(place.checked_sub(count)?).copied()).collect(),
                })
            }
            Outcome::Satisfiable => Reply::Open(Reason::Independent),
            Outcome::GaveUp => Reply::Open(Reason::NoProof),
            Outcome::TimedOut => Reply::Open(Reason::TimedOut),
        })
    }
}

/// Whether the problem needs worlds: it has some, or an axiom that could matter to it does.
fn has_worlds(case: &Case) -> bool {
    let denial = !case.goal.clone();
    let formulas: Vec<&Formula> = case.formulas().chain([&denial]).collect();
    let axioms = case.axioms.iter().map(|axiom| &axiom.formula);
    formulas.iter().copied().any(is_modal) || {
        let uses: Vec<Use> = axioms.enumerate().flat_map(|(place, formula)| uses(place, formula)).collect();
        relevant(uses.iter().collect(), &formulas).into_iter().any(|place| is_modal(&case.axioms[place].formula))
    }
}
