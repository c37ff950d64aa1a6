//! Semantic parsers learned from sentence-meaning pairs.

mod analysed;
pub mod chart;
mod combinators;
mod error;
mod expr;
mod lexicon;
mod model1;
mod optimiser;
mod weights;

pub use analysed::Analysed;
pub use combinators::Combinators;
pub use error::LineError;
pub use expr::{Expr, ExprError, Form, Parts, Plain, Style};
pub use lexicon::{Lexeme, LexemeId, Lexicon, Template, TemplateId};
pub use model1::Model1;
pub use optimiser::{Optimiser, Schedule};
pub use weights::{Feature, Weights};
