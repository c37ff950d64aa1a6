//! What the aligner takes and gives.

use std::ops::Range;

use starling_grammar::Token;

use crate::graph::{Graph, NodeId, Target};

/// A sentence and its graph.
#[derive(Clone, Copy, Debug)]
pub struct Pair<'a> {
    /// The words, as [`tokenize`](super::tokenize) cuts them. Lemmas and parts of speech help, but may be empty.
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
