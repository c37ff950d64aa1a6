//! Unification-based learning (Kwiatkowski et al. 2010, with the factored lexicon of Kwiatkowski et al. 2011):
//! a probabilistic CCG from sentences in any language and their meanings.
//!
//! ```
//! use starling_induction::ubl::{Data, Example, Name, Ontology, Options, Request, learn};
//!
//! let examples = Example::read_all(
//!     "who wrote emma
//!      (lambda $0 e (wrote:t $0 emma:b))
//!      who wrote hamlet
//!      (lambda $0 e (wrote:t $0 hamlet:b))",
//! )?;
//! let names = Name::read_all("emma :- NP : emma:b\nhamlet :- NP : hamlet:b\ndracula :- NP : dracula:b")?;
//! let model = learn(&Data::new(&[examples], names, Ontology::default())?, &Options::default(), |_| {});
//! let readings = model.interpret("Who wrote Dracula?", Request::default());
//! assert_eq!(readings[0].meaning, "(lambda $0 e (wrote:t $0 dracula:b))");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Modules | Job |
//! |---|---|
//! | `corpus`, `words`, `ontology`, `notation`, `typing`, `data` | Read and check the input |
//! | `splitting`, `entry`, `new_lex`, `induce`, `expansion` | Propose lexical entries |
//! | `alignment`, `prior`, `weighting` | Give them their initial weights |
//! | `features`, `semantics`, `meaning`, `grammar` | Score and build parses |
//! | `learn`, `learner`, `gradient` | Train |
//! | `model`, `interpret`, `spelling` | Store and use the result |

mod alignment;
mod corpus;
mod data;
mod entry;
mod expansion;
mod features;
mod gradient;
mod grammar;
mod induce;
mod interpret;
mod learn;
mod learner;
mod meaning;
mod model;
mod new_lex;
mod notation;
mod ontology;
mod options;
mod prior;
mod semantics;
mod spelling;
mod splitting;
mod typing;
mod weighting;
mod words;

pub use corpus::{Example, Name};
pub use data::{Data, Fault};
pub use interpret::{Request, ScoredTerm, ScoredTerm as Reading};
pub use learn::learn;
pub use model::{FORMAT, Model};
pub use ontology::Ontology;
pub use options::{LexiconKind, Options, Report, Stage};
