//! The supertagger: model folders, subwords, batching and the int8 CPU back end.
//!
//! A [`Model`] is data. A [`Backend`] runs its network on [`Encoded`] sentences, and a [`Tagger`] wraps a back end
//! with everything that is the same on every device: subwords, overlong sentences, lemmas and label names.
//! The [`layout`] module defines the tensors and the computation that every back end must follow.

mod backend;
mod batch;
mod config;
mod cpu;
mod english;
mod error;
mod labels;
mod language;
pub mod layout;
mod lemma;
mod model;
mod shape;
mod subwords;
mod tagger;
mod weights;

pub use backend::{Backend, Choices, LEMMA_CHOICES, Request, Scores};
pub use batch::batches;
pub use config::{Architecture, Config, Encoder, FORMAT_VERSION, Window};
pub use cpu::CpuBackend;
pub use error::Error;
pub use labels::Labels;
pub use language::Language;
pub use lemma::LemmaRule;
pub use model::Model;
pub use shape::SHAPES;
pub use subwords::{Encoded, Subwords, WordSpan};
pub use tagger::{Tagged, Tagger};
pub use weights::Precision;
