//! Typed relation clusters, entailment graphs and cross-lingual alignment, learned from text.
//!
//! The clusters are those of Lewis and Steedman (2013):
//!
//! 1. An [`Extraction`] splits the logical form of a sentence into binary [`Fact`]s, and a [`Context`] resolves their
//!    pronouns.
//! 2. A [`Learner`] types the arguments of facts, from that extractor or any other, and clusters their predicates.
//! 3. The [`Model`] gives a fact its [`Sense`]s, and a sentence its [`Packed`] logical form.
//! 4. A [`Corpus`] answers the [`Query`] of a question.
//!
//! [`entailment`] orders the predicates, and [`alignment`] links the clusters of two languages.

pub mod alignment;
mod answers;
mod clustering;
mod corpus;
pub mod entailment;
mod error;
mod extraction;
mod fact;
mod key;
mod lda;
mod learner;
mod model;
mod numbering;
pub mod paths;
mod predicate;
mod settings;
mod similarity;
mod types;
mod whispers;

pub use answers::Answer;
pub use corpus::Corpus;
pub use error::Error;
pub use extraction::{Context, Extraction, Extraction as Reading, Link, Packed, PackedFact, Query};
pub use fact::{Fact, Mention, Modality, Passage};
pub use key::Kind;
pub use learner::Learner;
pub use model::{Cluster, ClusterId, Member, Model, Sense, TypeSummary};
pub use predicate::{Class, Predicate, PredicateError};
pub use settings::Settings;
pub use types::Type;

/// A pair, in the other order if `reversed`.
fn ordered<T>([first, second]: [T; 2], reversed: bool) -> [T; 2] {
    if reversed { [second, first] } else { [first, second] }
}
