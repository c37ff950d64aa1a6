//! Textual entailment by theorem proving.
//!
//! A [`Question`] is given a reading; the reading becomes closed formulas, with the axioms and defaults that its words
//! call for; and a prover is asked whether they refute the hypothesis or its negation.

mod alike;
mod arithmetic;
mod axioms;
mod captions;
mod case;
mod counts;
mod dates;
mod decide;
mod degrees;
mod ellipsis;
mod error;
mod explanation;
mod fragments;
mod knowledge;
mod lexical;
mod measures;
mod mentions;
mod model;
mod names;
mod paraphrase;
mod prover;
mod purity;
mod question;
mod readings;
mod reasoner;
mod relevance;
mod repair;
mod rewrite;
mod scales;
mod scene;
mod theory;
mod trial;
mod verdict;
mod wordnet;
mod words;

pub use ellipsis::fill_ellipsis;
pub use error::InferenceError;
pub use fragments::fill_plural_pronoun;
pub use knowledge::EventKnowledge;
pub use prover::{Prover, end_provers_on_signal};
pub use question::{OtherMeanings, Question, Statement};
pub use reasoner::Reasoner;
pub use verdict::{Answer, Assumption, Reason, Verdict};
pub(crate) use wordnet::Class;
pub use wordnet::WordNet;
