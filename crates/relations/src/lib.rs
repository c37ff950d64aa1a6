//! Typed relation clusters, entailment graphs and cross-lingual alignment, learned from text.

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
pub use extraction::{Context, Link, Packed, PackedFact, Query, Reading};
pub use fact::{Fact, Kind, Mention, Modality, Passage};
pub use learner::Learner;
pub use model::{Cluster, ClusterId, Member, Model, Sense, TypeSummary};
pub use predicate::{Class, Predicate, PredicateError};
pub use settings::Settings;
pub use types::Type;

/// A pair, in the other order if `reversed`.
fn ordered<T>([first, second]: [T; 2], reversed: bool) -> [T; 2] {
    if reversed { [second, first] } else { [first, second] }
}
