//! Logical forms from CCG derivations, after Bos et al. (2004), and inference with them.
//!
//! A [`Lexicon`] gives each word a λ-term and composes them along a derivation into a [`Meaning`]. A [`Discourse`]
//! turns the meanings of a document's sentences into DRSs, and a [`Reasoner`](inference::Reasoner) asks a theorem
//! prover what follows from them.
//!
//! ```
//! use starling_grammar::{Analysis, Derivation, Parse, Rule, Token};
//! use starling_semantics::{Lexicon, Options};
//!
//! let subject = Derivation::leaf("NP".parse()?, 0);
//! let verb = Derivation::leaf(r"S[dcl]\NP".parse()?, 1);
//! let tree = Derivation::binary("S[dcl]".parse()?, Rule::BackwardApplication, subject, verb);
//! let parse = Parse::new(Token::from_words(["Nobody", "left"]), Analysis::Complete(tree), 0.0);
//!
//! let formula = Lexicon::builtin().formula(&parse, Options::default());
//! assert_eq!(formula.to_string(), "-exists x1.(person(x1) & exists e1.(left(e1) & agent(e1,x1)))");
//! # Ok::<(), starling_grammar::CategoryError>(())
//! ```

pub mod inference;

mod binding;
mod comparison;
mod compose;
mod discourse;
mod expression;
mod lexicon;
mod meaning;
mod options;
mod pmb;
mod polarity;
mod rebanked;
mod sentence;
mod syntax;
mod units;
mod word;

use starling_logic::number;

pub use discourse::Discourse;
pub use lexicon::{Lexicon, LexiconError};
pub use meaning::Meaning;
pub use options::Options;
pub use units::Unit;

/// A file that people edit, in whatever encoding their editor saved it.
fn read_text(path: &std::path::Path) -> std::io::Result<String> {
    starling_text::Lines::new(std::fs::File::open(path)?).into_text().map_err(std::io::Error::other)
}
