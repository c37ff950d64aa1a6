//! The rows that the C&C scorer drops by the look of their words and category.

use super::Dependency;
use crate::Token;

/// Whether this is the subject row of a word to which CCGbank gives none.
pub(super) fn is_ignored(link: &Dependency, tokens: &[Token]) -> bool {
    let Some((phrase, _, complement)) = link.category.split().filter(|_| link.slot == 1) else { return false };
    if phrase.arity() != 1 {
        return false;
    }
    let is = |index: usize, word: &str| tokens.get(index).is_some_and(|token| token.word.eq_ignore_ascii_case(word));
    let is_be = is(link.head, "be") || is(link.head, "been");
    match (phrase.target().feature(), complement.target().feature()) {
        (Some("to"), Some("b")) => true,
        (_, Some("pss" | "ng" | "adj")) => is_be,
        (Some("b"), Some("pt" | "to")) => is(link.head, "have"),
        (Some("ng"), Some("to")) => is(link.head, "going"),
        _ => is_be && complement.name() == Some("NP") && is(link.argument, "there"),
    }
}
