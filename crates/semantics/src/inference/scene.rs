//! What may be assumed when the sentences are all captions of one scene.

use starling_grammar::Parse;
use starling_logic::Formula;

use super::axioms::{EVENT, X, Y, atom, rule};
use super::knob;

/// Prepositions that say where something is.
const PLACES: [&str; 13] =
    ["in", "on", "at", "near", "beside", "behind", "under", "inside", "outside", "by", "above", "below", "between"];

/// Whether there is one premise, and both sentences say what "is" so, of particular things.
///
/// "A dog is barking" and "a dog is not barking" are then at odds, though "some dogs bark" and "some do not" are not.
pub(super) fn is_scene(parses: &[&Parse]) -> bool {
    let is_caption = |parse: &&Parse| {
        let has = |words: &[&str]| parse.tokens.iter().any(|token| words.contains(&&*token.word.to_lowercase()));
        let progressive = parse.tokens.iter().any(|token| token.pos == "VBG") || knob("PROG", 0) == 0;
        let partitive = ["some", "several", "many", "few", "most", "least", "than"];
        let first = parse.tokens.iter().take(2).any(|token| partitive.contains(&&*token.word.to_lowercase()));
        has(&["is", "are"]) && progressive && !first
    };
    parses.len() == 2 && parses.iter().all(is_caption)
}

/// An event takes place where its participants are, so it does not matter which of them a place is said of.
pub(super) fn axioms() -> Vec<Formula> {
    let mut axioms = Vec::new();
    for place in PLACES.into_iter().chain((knob("WITH", 0) == 1).then_some("with")) {
        for (role, bit) in [("agent", 0), ("patient", 2)] {
            if knob("PLACE", 15) >> bit & 1 == 1 {
                axioms.push(rule([atom(place, &[EVENT, Y]), atom(role, &[EVENT, X])], atom(place, &[X, Y])));
            }
            if knob("PLACE", 15) >> bit & 2 == 2 {
                axioms.push(rule([atom(place, &[X, Y]), atom(role, &[EVENT, X])], atom(place, &[EVENT, Y])));
            }
        }
    }
    axioms
}
