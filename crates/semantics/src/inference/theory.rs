//! The axioms and defaults that one problem calls for.

use std::collections::BTreeSet;

use super::axioms::Axiom;
use super::case::Case;
use super::dates::Dates;
use super::readings::Reading;
use super::{Assumption, Reasoner, captions, counts, degrees, lexical, measures, names, paraphrase, repair, scene};

/// Gives `case` its axioms, and its numbers their meaning. It tells whether it needed arithmetic, and there is none.
pub(super) fn complete(case: &mut Case, reading: &Reading, reasoner: &Reasoner) -> bool {
    let wordnet = reasoner.wordnet.as_ref();
    let is_scene = reasoner.allows(Assumption::Scene) && captions::is_scene(&reading.parses());
    let known = reasoner.lexicon.axioms().iter().chain(&reasoner.events.axioms);
    let mut axioms: Vec<Axiom> = known.cloned().map(Axiom::from).collect();
    let classes: BTreeSet<_> = case.formulas().flat_map(repair::comparison_classes).collect();
    for (noun, adjective) in &classes {
        case.rewrite_sentences(|formula| repair::with_comparison_class(formula, noun, adjective));
    }
    paraphrase::align_roles(case);
    axioms.extend(paraphrase::kinds(case).chain(paraphrase::participles(reading)));
    axioms.extend(paraphrase::converses(case).into_iter().chain(paraphrase::compounds(case)));
    axioms.extend(names::axioms(case, reading, wordnet));
    if let Some(wordnet) = wordnet {
        axioms.extend(lexical::axioms(wordnet, reading, is_scene));
        axioms.extend(paraphrase::derivations(case, reading, wordnet));
    }
    if is_scene {
        axioms.extend(scene::axioms(case, reading, wordnet));
    }
    case.axioms.extend(axioms);
    let needs_arithmetic = add_numbers(case, reasoner);
    case.axioms.retain(|axiom| is_allowed(axiom, reasoner));
    needs_arithmetic && !reasoner.prover.knows_arithmetic()
}

fn is_allowed(axiom: &Axiom, reasoner: &Reasoner) -> bool {
    axiom.assumption.is_none_or(|assumption| reasoner.allows(assumption))
}

/// Gives counts, measures, dates and degrees their theory, and tells whether that takes arithmetic. Where it does not,
/// or there is none, the formulas stay first-order, for any prover.
fn add_numbers(case: &mut Case, reasoner: &Reasoner) -> bool {
    let has_arithmetic = reasoner.prover.knows_arithmetic();
    let same_measures = measures::identities(case);
    let has_measures = measures::need_arithmetic(case);
    let degrees = degrees::translate(case, has_arithmetic);
    let dates = Dates::of(case);
    let has_dates = dates.need_arithmetic();
    case.axioms.extend(dates.single_events());
    if has_dates && has_arithmetic {
        dates.to_constraints(case);
    } else {
        case.axioms.extend(dates.orderings());
    }
    let sums: Vec<Axiom> = counts::sums(case).into_iter().filter(|axiom| is_allowed(axiom, reasoner)).collect();
    let needs_arithmetic =
        has_measures || has_dates || degrees.have_numbers || !sums.is_empty() || counts::are_rounded(case);
    if has_arithmetic && (needs_arithmetic || degrees.are_compared) {
        case.axioms.extend(sums.into_iter().chain(same_measures));
        counts::to_constraints(case);
        measures::to_constraints(case);
        degrees::to_constraints(case);
    } else {
        case.axioms.extend(counts::numerals(case));
    }
    needs_arithmetic
}
