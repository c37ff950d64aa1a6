//! Telling the captions of a scene from other sentences.

use starling_grammar::{Parse, Token};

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
