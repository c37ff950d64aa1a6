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
mod placement;
mod rules;
mod sentence;
mod stems;
mod tokens;

use std::ops::Range;

pub use cues::unit;
pub use dates::date;
pub use entities::{name_class, notation};
pub use names::name_parts;
pub use numbers::{number, ordinal};
use placement::Placement;
use rayon::prelude::*;
use starling_grammar::Token;
pub use stems::{stems, without_negation};
pub use tokens::tokenize;

use crate::graph::{Graph, NodeId, Target};
use crate::lists::WordLists;

/// A sentence and its graph.
#[derive(Clone, Copy, Debug)]
pub struct Pair<'a> {
    /// The words, as [`tokenize`] cuts them. Lemmas and parts of speech help, but may be empty.
    pub tokens: &'a [Token],
    /// Their meaning.
    pub graph: &'a Graph,
    /// The pairs of tokens that a syntactic dependency joins; may be empty.
    pub links: &'a [(usize, usize)],
}

/// What a piece is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// The meaning of ordinary words.
    Word,
    /// A number, alone or under a concept such as `ordinal-entity`.
    Number,
    /// A `date-entity` with its fields.
    Date,
    /// An entity with its `name` and `:wiki`.
    Name,
}

/// Some words, and the connected part of the graph that they evoke.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    /// The tokens.
    pub span: Range<usize>,
    /// The nodes, the top one first. There are none if the words evoke a constant alone, as "not" does.
    pub nodes: Vec<NodeId>,
    /// The constants, each as a node and the index of its edge. The node is one of `nodes`, if there are any.
    pub attributes: Vec<(NodeId, usize)>,
    /// What it is.
    pub kind: Kind,
}

impl Piece {
    /// The piece as a graph of its own, if it has a node.
    pub fn fragment(&self, graph: &Graph) -> Option<Graph> {
        let top = *self.nodes.first()?;
        let mut fragment = Graph::new(graph.concept(top));
        let mut pending = vec![(top, Graph::ROOT)];
        while let Some((node, copy)) = pending.pop() {
            for (index, edge) in graph.edges(node).iter().enumerate() {
                match &edge.target {
                    Target::Child(child) if self.nodes.contains(child) => {
                        pending.push((*child, fragment.add_child(copy, &edge.role, graph.concept(*child))));
                    }
                    Target::Value(value) if self.attributes.contains(&(node, index)) => {
                        fragment.add_attribute(copy, &edge.role, value.clone());
                    }
                    _ => {}
                }
            }
        }
        Some(fragment)
    }
}

/// Which words evoke which parts of one graph. What is in doubt is left out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alignment {
    /// The pieces, from left to right. Their spans do not overlap.
    pub pieces: Vec<Piece>,
    /// The pronouns that stand for re-entrancies: a node, the index of its edge, and a token outside every piece.
    pub references: Vec<(NodeId, usize, usize)>,
}

/// The alignment of each pair. It learns from the pairs, so give it the whole corpus at once.
pub fn align(corpus: &[Pair], lists: &WordLists) -> Vec<Alignment> {
    let mut placements: Vec<_> = corpus.par_iter().map(|pair| Placement::by_rules(pair, lists)).collect();
    placements.iter_mut().for_each(grouping::join_certain);
    placements.iter_mut().for_each(grouping::place_asides);
    leftovers::place(&mut placements);
    placements.iter_mut().for_each(grouping::join_likely);
    placements.iter().map(Placement::alignment).collect()
}
