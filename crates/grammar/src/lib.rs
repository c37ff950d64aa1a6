//! Combinatory Categorial Grammar: categories, rules, derivations and dependencies.
//!
//! This crate also holds the [`Lattice`], the one type at which the supertagger and the search meet.
//!
//! ```
//! use starling_grammar::{Category, Rule};
//!
//! let verb: Category = r"(S[dcl]\NP)/NP".parse()?;
//! let phrase = Rule::ForwardApplication.apply(&verb, &"NP".parse()?);
//! assert_eq!(phrase.unwrap().as_str(), r"S[dcl]\NP");
//! # Ok::<(), starling_grammar::CategoryError>(())
//! ```

mod category;
mod check;
pub mod dependencies;
mod derivation;
mod dictionary;
mod grammar;
mod inventory;
mod lattice;
mod log_prob;
mod normal_form;
mod parse;
mod punctuation;
mod rule;

pub use category::{Category, CategoryError, Shape, Slash};
pub use check::Violation;
pub use derivation::{Derivation, Span};
pub use dictionary::TagDictionary;
pub use grammar::{Combination, CommaRule, Grammar, Root, SeenRules, UnaryRule};
pub use inventory::{CategoryId, Inventory};
pub use lattice::{Beam, Lattice, Tag};
pub use log_prob::LogProb;
pub use normal_form::Origin;
pub use parse::{Analysis, Parse, Token};
pub use rule::{Rule, Side};
