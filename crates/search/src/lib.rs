//! A* search for the best CCG derivations of a supertag lattice, after Lewis and Steedman (2014).
//!
//! ```
//! use starling_grammar::{Grammar, Inventory, Lattice, LogProb, Tag};
//! use starling_search::{Options, Searcher};
//!
//! let mut searcher = Searcher::new(Grammar::english(), Inventory::default(), Options::default());
//! let mut lattice = Lattice::default();
//! for category in ["NP", r"S[dcl]\NP"] {
//!     lattice.push_word([Tag { category: searcher.intern(&category.parse()?), score: LogProb::CERTAIN }]);
//! }
//! let best = &searcher.search(&lattice).readings[0];
//! assert_eq!(best.analysis.derivations()[0].category().as_str(), "S[dcl]");
//! # Ok::<(), starling_grammar::CategoryError>(())
//! ```

mod agenda;
mod astar;
mod chart;
mod cky;
mod effort;
mod fragments;
mod item;
mod outside;
mod searcher;
mod table;

pub use effort::Effort;
pub use item::Choice;
pub use searcher::{MAX_WORDS, Options, Outcome, Reading, Searcher};
