//! What may be assumed when the sentences are captions of one scene.

use starling_grammar::{Parse, Token};
use starling_logic::Formula;

use super::axioms::{EVENT, X, Y, atom, rule};

/// Prepositions that say where something is.
const PLACES: [&str; 14] = [
    "in", "on", "at", "near", "beside", "behind", "under", "inside", "outside", "by", "above", "below", "between",
    "with",
];

/// Words that make a subject speak of only a part of its kind.
const PARTITIVE: [&str; 7] = ["some", "several", "many", "few", "most", "least", "than"];

/// Whether a premise and a hypothesis both say what "is" so of particular things, and something is going on.
///
/// "A dog is barking" and "a dog is not barking" are then at odds, though "some dogs bark" and "some do not" are not.
pub(super) fn is_scene(parses: &[&Parse]) -> bool {
    let has =
        |tokens: &[Token], words: &[&str]| tokens.iter().any(|token| words.contains(&&*token.word.to_lowercase()));
    let is_caption = |parse: &&Parse| {
        has(&parse.tokens, &["is", "are"]) && !has(&parse.tokens[..parse.tokens.len().min(2)], &PARTITIVE)
    };
    let is_progressive = |parse: &&Parse| parse.tokens.iter().any(|token| token.pos == "VBG");
    parses.len() == 2 && parses.iter().all(is_caption) && parses.iter().any(is_progressive)
}

/// An event takes place where its participants are, so it does not matter which of them a place is said of.
pub(super) fn axioms() -> impl Iterator<Item = Formula> {
    let pairs = PLACES.into_iter().flat_map(|place| ["agent", "patient"].map(|role| (place, role)));
    pairs.flat_map(|(place, role)| {
        [(EVENT, X), (X, EVENT)]
            .map(|(from, to)| rule([atom(place, &[from, Y]), atom(role, &[EVENT, X])], atom(place, &[to, Y])))
    })
}
