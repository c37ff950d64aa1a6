//! The rows that the C&C scorer drops by the look of their words and category.

use super::Dependency;

/// Whether this is the subject row of a word to which CCGbank gives none, such as infinitival "to".
/// `head` and `argument` are the two words.
pub fn is_ignored(link: &Dependency, head: &str, argument: &str) -> bool {
    let Some((phrase, _, complement)) = link.category.split().filter(|_| link.slot == 1) else { return false };
    if phrase.arity() != 1 {
        return false;
    }
    let is = str::eq_ignore_ascii_case;
    let is_be = is(head, "be") || is(head, "been");
    match (phrase.target().feature(), complement.target().feature()) {
        (Some("to"), Some("b")) => true,
        (_, Some("pss" | "ng" | "adj")) => is_be,
        (Some("b"), Some("pt" | "to")) => is(head, "have"),
        (Some("ng"), Some("to")) => is(head, "going"),
        _ => is_be && complement.name() == Some("NP") && is(argument, "there"),
    }
}
