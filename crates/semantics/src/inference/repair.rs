//! Faults of logical forms that would make false proofs, or spoil true ones: finding some, and mending others.

use starling_grammar::{Analysis, Parse};
use starling_logic::{Argument, Atom, Description, Formula, Status, Symbol};

use super::axioms::fact;
use super::rewrite::map_children;
use crate::Meaning;
use crate::word::is_title;

/// Where one of these is a predicate, or lies between fragments, the logic of the sentence has been lost.
const LOGICAL_WORDS: [&str; 8] = ["or", "nor", "if", "unless", "either", "neither", "not", "n't"];

/// With one of these, a sentence may mean that nothing else is of some kind.
const EXCLUSIVE_WORDS: [&str; 9] = ["only", "alone", "sole", "just", "but", "except", "whoever", "whatever", "same"];

/// The logical words of a sentence that its meaning does not treat as such.
pub(super) fn misread_words(parse: &Parse, meaning: &Meaning) -> Vec<&'static str> {
    let is_in_pieces = !matches!(parse.analysis, Analysis::Complete(_));
    let is_misread = |word: &&str| {
        meaning.form.atoms().any(|atom| &*atom.predicate == *word)
            || is_in_pieces && parse.tokens.iter().any(|token| token.word.eq_ignore_ascii_case(word))
    };
    let is_exclusive = parse.tokens.iter().any(|token| EXCLUSIVE_WORDS.contains(&&*token.word.to_lowercase()));
    let copula = (!is_exclusive && meaning.form.subformulas().any(equates_all)).then_some("be");
    LOGICAL_WORDS.into_iter().filter(is_misread).chain(copula).collect()
}

/// Whether it says that all things of a kind are one thing, as "people born here are New Yorkers" does if the last
/// words are taken for a name.
fn equates_all(formula: &Formula) -> bool {
    let Formula::Forall(_, body) = formula else { return false };
    let Formula::Implies(_, conclusion) = &**body else { return false };
    match &**conclusion {
        Formula::Described(name) if name.status == Status::Name => matches!(name.scope, Formula::Equal(..)),
        other => matches!(other, Formula::Equal(..)),
    }
}

/// `meaning`, without the presuppositions that a negation should keep inside it.
///
/// To oppose "the sale of sugary drinks", or not to speak "fluent English", is not to do so of one particular thing
/// that "the sale of drinks" or "English" could then refer to.
pub(super) fn with_weak_definites(meaning: Meaning) -> Meaning {
    let form = meaning.bound_form();
    let weakened = weaken(&form, false);
    if weakened == form { meaning } else { Meaning { form: weakened, anaphors: Some(Vec::new()), ..meaning } }
}

fn weaken(formula: &Formula, is_denied: bool) -> Formula {
    let Formula::Described(description) = formula else {
        return map_children(formula, |child| weaken(child, is_denied || matches!(formula, Formula::Not(_))));
    };
    let Description { status, variable, restriction, scope } = &**description;
    let own = Argument::Variable(*variable);
    let is_of_indefinite = |part: &Formula| {
        let Formula::Described(inner) = part else { return false };
        let is_complement = |atom: &Atom| &*atom.predicate == "of" && atom.arguments().first() == Some(&own);
        inner.status == Status::Indefinite && inner.scope.atoms().any(is_complement)
    };
    let is_weak = match status {
        Status::Definite => restriction.conjuncts().iter().any(is_of_indefinite),
        Status::Name => {
            matches!(restriction.conjuncts(), [Formula::Atom(modifier), Formula::Atom(_)] if !is_title(&modifier.predicate))
        }
        _ => false,
    };
    Formula::Described(Box::new(Description {
        status: if is_denied && is_weak { Status::Indefinite } else { *status },
        variable: *variable,
        restriction: weaken(restriction, is_denied),
        scope: weaken(scope, is_denied),
    }))
}

/// The pairs of a noun and an adjective that a formula relates, as "is a slow runner" measures against runners.
pub(super) fn comparison_classes(formula: &Formula) -> impl Iterator<Item = (Symbol, Symbol)> {
    formula.atoms().filter_map(|atom| match (&*atom.predicate, atom.arguments()) {
        ("as", [_, Argument::Constant(noun), Argument::Constant(adjective)]) => Some((noun.clone(), adjective.clone())),
        _ => None,
    })
}

/// `formula`, with `adjective` measured against `noun` wherever the one comes just before the other. The lexicon does
/// so only straight after "is a", and the same words must mean the same elsewhere in a problem.
pub(super) fn with_comparison_class(formula: &Formula, noun: &Symbol, adjective: &Symbol) -> Formula {
    let changed = map_children(formula, |child| with_comparison_class(child, noun, adjective));
    let Formula::And(parts) = &changed else { return changed };
    let class = |pair: &[Formula]| match pair {
        [Formula::Atom(one), Formula::Atom(next)] if one.predicate == *adjective && next.predicate == *noun => {
            let ([bearer], true) = (one.arguments(), one.arguments() == next.arguments()) else { return None };
            Some(fact("as", &[bearer, &Argument::Constant(noun.clone()), &Argument::Constant(adjective.clone())]))
        }
        _ => None,
    };
    let mut extended = Vec::new();
    for (place, part) in parts.iter().enumerate() {
        extended.push(part.clone());
        extended.extend(parts.get(place..place + 2).and_then(class));
    }
    Formula::And(extended)
}
