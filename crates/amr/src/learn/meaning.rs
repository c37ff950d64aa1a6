//! A gold graph in which values are nodes like the others, so that a word can stand for one.

use std::ops::Range;

use crate::align::Alignment;
use crate::graph::{Graph, Target, invert};
use crate::lexicon::{Fragment, Label};

/// An edge, in the direction in which it is written.
#[derive(Clone, Debug)]
pub struct Edge {
    pub from: usize,
    pub role: String,
    pub to: usize,
}

/// The words that each node stands on, where they are known.
pub type Anchors = Vec<Option<Range<usize>>>;

/// Node 0 is the top, and a node comes after the one under which it is written.
#[derive(Clone, Debug)]
pub struct Meaning {
    pub labels: Vec<Label>,
    pub edges: Vec<Edge>,
    /// The node under which each is written.
    pub parents: Vec<Option<usize>>,
    /// What the aligner found.
    pub aligned: Anchors,
}

impl Meaning {
    pub fn new(graph: &Graph, alignment: &Alignment) -> Self {
        let mut labels: Vec<_> = graph.nodes().map(|node| Label::Concept(graph.concept(node).to_string())).collect();
        let mut parents: Vec<_> = graph.nodes().map(|node| graph.parent(node).map(|(parent, _)| parent.0)).collect();
        let (mut edges, mut aligned) = (Vec::new(), vec![None; graph.len()]);
        for piece in &alignment.pieces {
            piece.nodes.iter().for_each(|node| aligned[node.0] = Some(piece.span.clone()));
        }
        for node in graph.nodes() {
            for (index, edge) in graph.edges(node).iter().enumerate() {
                let to = match &edge.target {
                    Target::Child(to) | Target::Reference(to) => to.0,
                    Target::Value(value) => {
                        let piece = alignment.pieces.iter().find(|piece| piece.attributes.contains(&(node, index)));
                        aligned.push(piece.map(|piece| piece.span.clone()));
                        parents.push(Some(node.0));
                        labels.push(value.into());
                        labels.len() - 1
                    }
                };
                edges.push(Edge { from: node.0, role: edge.role.to_string(), to });
            }
        }
        Meaning { labels, edges, parents, aligned }.without_copies()
    }

    /// Leaves out the unaligned branches that only repeat an aligned concept, as the second `cell` of "liver and lung
    /// cells" does. No word is left for them, so they would spoil the lexeme of whichever they were given.
    fn without_copies(self) -> Self {
        let mut is_bare: Vec<bool> = self.aligned.iter().map(Option::is_none).collect();
        for node in (0..self.len()).rev() {
            if let Some(parent) = self.parents[node] {
                is_bare[parent] &= is_bare[node];
            }
        }
        let is_copy = |node: usize| {
            let is_original = |other: usize| self.aligned[other].is_some() && self.labels[other] == self.labels[node];
            is_bare[node] && !self.labels[node].is_value() && (0..self.len()).any(is_original)
        };
        let (mut places, mut kept): (Vec<Option<usize>>, _) = (Vec::new(), Vec::new());
        for node in 0..self.len() {
            let is_kept = self.parents[node].is_none_or(|parent| places[parent].is_some() && !is_copy(node));
            places.push(is_kept.then_some(kept.len()));
            kept.extend(is_kept.then_some(node));
        }
        let edge = |edge: &Edge| Some(Edge { from: places[edge.from]?, role: edge.role.clone(), to: places[edge.to]? });
        Meaning {
            labels: kept.iter().map(|&node| self.labels[node].clone()).collect(),
            edges: self.edges.iter().filter_map(edge).collect(),
            parents: kept.iter().map(|&node| self.parents[node].and_then(|parent| places[parent])).collect(),
            aligned: kept.iter().map(|&node| self.aligned[node].clone()).collect(),
        }
    }

    pub fn len(&self) -> usize {
        self.labels.len()
    }

    /// The parent and the children of `node`, as written.
    pub fn neighbours(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        self.parents[node].into_iter().chain((0..self.len()).filter(move |&it| self.parents[it] == Some(node)))
    }

    /// The tree of those `members` that can be reached from `root` through each other.
    pub fn fragment(&self, root: usize, members: &[usize]) -> Fragment {
        self.grow(root, &mut members.iter().copied().filter(|&member| member != root).collect())
    }

    fn grow(&self, node: usize, left: &mut Vec<usize>) -> Fragment {
        let mut below = Vec::new();
        for edge in self.edges.iter().filter(|edge| edge.from == node || edge.to == node) {
            let other = edge.from + edge.to - node;
            if let Some(place) = left.iter().position(|&member| member == other) {
                let role = if edge.from == node { edge.role.clone() } else { invert(&edge.role).to_string() };
                below.push((role, left.swap_remove(place)));
            }
        }
        let children = below.into_iter().map(|(role, child)| (role, self.grow(child, left))).collect();
        Fragment::new(self.labels[node].clone(), children)
    }
}
