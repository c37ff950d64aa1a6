//! Aligns the words of a sentence to the concepts of its graph, and recognises names, numbers and dates.
//!
//! AMR corpora do not say which word evokes which concept, and the seed lexicon needs to know. The aligner works in
//! four steps:
//!
//! 1. The graph is cut into *parts* that stand or fall together: a concept, a constant, a named entity, a date.
//! 2. Rules on spelling, lemmas, numbers and function words offer each part some spans. A local search picks among
//!    them, so that neighbours in the graph are near each other in the sentence and in its dependencies.
//! 3. Expectation maximisation over the whole corpus learns which of the words left over evoke the parts left over.
//! 4. Parts with no word of their own join a neighbour's, as `person` joins `teach-01` on "teacher".
//!
//! ```
//! use starling_amr::align::{Pair, align};
//!
//! let tokens = starling_grammar::Token::from_words(["Teachers", "never", "sleep"]);
//! let graph = "(s / sleep-01 :polarity - :ARG0 (p / person :ARG0-of (t / teach-01)))".parse()?;
//! let alignment = &align(&[Pair { tokens: &tokens, graph: &graph, links: &[] }], &Default::default())[0];
//! let teachers = alignment.pieces[0].fragment(&graph).unwrap();
//! assert_eq!(format!("{teachers:#}"), "(p / person :ARG0-of (t / teach-01))");
//! # Ok::<(), starling_amr::penman::PenmanError>(())
//! ```

mod cues;
mod dates;
mod entities;
mod grouping;
mod leftovers;
mod names;
mod numbers;
mod parts;
mod piece;
mod placement;
mod rules;
mod sentence;
mod stems;
mod tokens;

pub use cues::unit;
pub use dates::date;
pub use entities::{name_class, notation};
pub use names::name_parts;
pub use numbers::{number, ordinal};
pub use piece::{Alignment, Kind, Pair, Piece};
use placement::Placement;
use rayon::prelude::*;
pub use stems::{stems, without_negation};
pub use tokens::tokenize;

use crate::lists::WordLists;

/// The alignment of each pair. It learns from the pairs, so give it the whole corpus at once.
pub fn align(corpus: &[Pair], lists: &WordLists) -> Vec<Alignment> {
    let mut placements: Vec<_> = corpus.par_iter().map(|pair| Placement::by_rules(pair, lists)).collect();
    placements.iter_mut().for_each(grouping::join_certain);
    placements.iter_mut().for_each(grouping::place_asides);
    leftovers::place(&mut placements);
    placements.iter_mut().for_each(grouping::join_likely);
    placements.iter().map(Placement::alignment).collect()
}
