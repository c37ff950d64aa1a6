//! What a sentence says of two things.

use serde::{Deserialize, Serialize};
use starling_logic::Symbol;

use crate::{Kind, Predicate, key};

/// A phrase that fills a role.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Mention {
    /// As it is written.
    pub text: String,
    /// The same for the usual spellings of one thing, such as "the U.S." and "US", or "1 May 1990" and "1990-05-01".
    pub key: Symbol,
    /// What kind of phrase it is.
    pub kind: Kind,
}

impl Mention {
    /// A mention with the key of its text.
    pub fn new(text: impl Into<String>, kind: Kind) -> Self {
        let text = text.into();
        Mention { key: key::of(&text, kind), text, kind }
    }
}

/// Whether a sentence commits itself to a fact. Later variants are weaker.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Modality {
    /// It holds, or has held.
    #[default]
    Actual,
    /// It will hold.
    Future,
    /// It is denied.
    Negated,
    /// It is only possible, wanted, attempted, reported, supposed, or one of some alternatives.
    Hypothetical,
}

/// A binary predicate with its arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Fact {
    /// The predicate.
    pub predicate: Predicate,
    /// What fills each of its roles.
    pub arguments: [Mention; 2],
    /// Whether it is said to hold.
    pub modality: Modality,
    /// The token of the predicate's word. The facts that one event is split into share it.
    pub head: usize,
}

impl Fact {
    /// A fact that is said to hold, with the first token as its head.
    pub fn new(predicate: Predicate, arguments: [Mention; 2]) -> Self {
        Fact { predicate, arguments, modality: Modality::Actual, head: 0 }
    }

    /// The same fact with its roles and arguments in the other order.
    pub fn reversed(&self) -> Self {
        let [first, second] = self.arguments.clone();
        Fact { predicate: self.predicate.reversed(), arguments: [second, first], ..*self }
    }

    /// Whether it is said to hold, now or at another time, of two things that the words identify.
    pub fn is_stated(&self) -> bool {
        let is_known = |mention: &Mention| !matches!(mention.kind, Kind::Pronoun | Kind::Asked);
        self.modality <= Modality::Future && self.arguments.iter().all(is_known)
    }
}

/// A sentence of a corpus, with its facts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Passage {
    /// The sentence.
    pub text: String,
    /// The id of the text that it is part of.
    pub document: serde_json::Value,
    /// What it says.
    pub facts: Vec<Fact>,
}
