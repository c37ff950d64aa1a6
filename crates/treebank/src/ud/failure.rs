//! Why a tree has no derivation.

use std::fmt;

use starling_grammar::Category;

/// The kind of obstacle that a tree puts in the converter's way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// The heads do not form one tree.
    NotATree,
    /// The sentence has more than [`MAX_WORDS`](super::MAX_WORDS) words.
    TooLong,
    /// A predicate is left out, and what remains does not match the clause before it.
    Ellipsis,
    /// A speaker breaks off a phrase and starts again.
    Disfluency,
    /// A long clause interrupts another, with no word or mark that could link the two.
    Parenthetical,
    /// Dependencies cross, and not through extraction or extraposition.
    Crossing,
    /// An argument stands before its verb, and is neither a wh-phrase nor the object of a main clause.
    Topicalisation,
    /// A gap is out of reach of composition, or missing from a conjunct.
    Extraction,
    /// A word would need a category too complex to learn.
    ComplexCategory,
    /// The grammar does not accept the derivation.
    Ungrammatical,
}

impl fmt::Display for Cause {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Cause::NotATree => "not a tree",
            Cause::TooLong => "too long",
            Cause::Ellipsis => "ellipsis",
            Cause::Disfluency => "disfluency",
            Cause::Parenthetical => "parenthetical clause",
            Cause::Crossing => "crossing dependencies",
            Cause::Topicalisation => "topicalisation",
            Cause::Extraction => "extraction",
            Cause::ComplexCategory => "complex category",
            Cause::Ungrammatical => "outside the grammar",
        })
    }
}

/// A sentence that could not be converted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}: {detail}")]
#[non_exhaustive]
pub struct Failure {
    /// The kind of obstacle.
    pub cause: Cause,
    /// The word or step at fault.
    pub detail: String,
    /// For each word, its category if it lies in a noun phrase or clause that converts on its own.
    pub categories: Vec<Option<Category>>,
}

impl Failure {
    pub(super) fn new(cause: Cause, detail: impl Into<String>) -> Self {
        Failure { cause, detail: detail.into(), categories: Vec::new() }
    }
}
