//! Semantic parsers learned from sentence-meaning pairs: the parts that Starling's learners share, and [`ubl`].
//!
//! | Part | Job |
//! |---|---|
//! | [`Expr`] | λ-terms in normal form, cheap to compare, and their s-expressions |
//! | [`Lexicon`] | Lexemes and templates, and their readable file |
//! | [`chart`] | CKY with a beam over any kind of meaning, n-best parses and expectations |
//! | [`Feature`], [`Weights`], [`Optimiser`] | Sparse log-linear models and their training |
//! | [`Model1`] | Which words translate which symbols |
//! | [`Analysed`] | A sentence with what Starling's own parser says of it |

mod analysed;
pub mod chart;
mod combinators;
mod error;
mod expr;
mod lexicon;
mod model1;
mod optimiser;
pub mod ubl;
mod weights;

pub use analysed::Analysed;
pub use combinators::Combinators;
pub use error::LineError;
pub use expr::{Expr, ExprError, Form, Parts, Plain, Style};
pub use lexicon::{Lexeme, LexemeId, Lexicon, Template, TemplateId};
pub use model1::Model1;
pub use optimiser::{AdaGrad, Optimiser, Schedule};
pub use weights::{Feature, Weights};
