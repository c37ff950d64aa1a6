//! Where a formula guesses, or leaves something out.

use crate::Symbol;

/// A place where a formula may not say what its sentence does. A lexicon can name kinds of its own.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Caveat {
    /// The words in question, by their places in the sentence, from 0.
    pub tokens: Vec<usize>,
    /// What was guessed or left out, such as `unresolved-pronoun`.
    pub kind: Symbol,
}

impl Caveat {
    /// A subject with no quantifier was taken to speak of all its kind.
    pub const GENERIC_READING: &str = "generic-reading";
    /// A pronoun has no antecedent in its sentence.
    pub const UNRESOLVED_PRONOUN: &str = "unresolved-pronoun";
    /// A pronoun or an ellipsis took the likeliest antecedent. The tokens are the anaphor and the antecedent.
    pub const GUESSED_ANTECEDENT: &str = "guessed-antecedent";
    /// An auxiliary lacks its verb phrase, and its sentence has none to give it.
    pub const UNRESOLVED_ELLIPSIS: &str = "unresolved-ellipsis";
    /// The sentence does not have the condition that "otherwise" denies.
    pub const UNRESOLVED_CONDITION: &str = "unresolved-condition";
    /// The lexicon has no entry for a word or a rule, so its term was built from its type.
    pub const FALLBACK_TERM: &str = "fallback-term";
    /// The derivation is in pieces, which were conjoined. The tokens are the first of each.
    pub const FRAGMENTS: &str = "fragments";
    /// Coordinations would have made the formula too large, so their conjuncts are the members of groups.
    pub const GROUPED_CONJUNCTS: &str = "grouped-conjuncts";
    /// There is no usable derivation, and every word is said of one referent.
    pub const BAG_OF_WORDS: &str = "bag-of-words";

    /// A caveat of this `kind` about these `tokens`.
    pub fn new(kind: &str, tokens: impl IntoIterator<Item = usize>) -> Self {
        Self { kind: kind.into(), tokens: tokens.into_iter().collect() }
    }
}
