//! A CKY chart with a beam, over any kind of meaning.
//!
//! A [`Grammar`] says what the words mean and how neighbours combine. [`Chart::parse`] packs equal items, and keeps
//! the best of each span. It tries pairs best first (cube pruning, Chiang 2007), so that the work for a span depends
//! on the beam and not on the product of its children's sizes.

mod build;
mod inference;
mod nbest;

use std::hash::Hash;

pub use inference::{Event, Marginal, Marginal as Reading, Tree};
use starling_grammar::Span;

/// What a [`Grammar`] makes in one step.
#[derive(Clone, Debug)]
pub struct Proposal<I, S> {
    /// The result.
    pub item: I,
    /// How it was made.
    pub step: S,
    /// The weight of this step's own features.
    pub score: f32,
}

/// Where a [`Grammar`] puts its results.
pub type Proposals<G> = Vec<Proposal<<G as Grammar>::Item, <G as Grammar>::Step>>;

/// The lexicon, rules and weights for one sentence.
pub trait Grammar {
    /// A category and a meaning. Equal items over one span are packed into one node.
    type Item: Clone + Eq + Hash;
    /// A lexical entry or a rule: whatever is needed to find a step's features again.
    type Step: Clone;

    /// The lexical entries for exactly the words of `span`.
    fn lexical(&mut self, span: Span, out: &mut Proposals<Self>);

    /// A number for the item's syntactic category. Its value plays no part in the order of results.
    fn class(&mut self, item: &Self::Item) -> u32;

    /// Whether items of these two classes may combine. It is asked often, so look it up in a table.
    fn combines(&mut self, left: u32, right: u32) -> bool;

    /// What two neighbours make. Words between their spans are skipped.
    fn binary(&mut self, left: &Self::Item, right: &Self::Item, spans: [Span; 2], out: &mut Proposals<Self>);

    /// What a unary rule makes of an item. Its results do not go through unary rules again.
    fn unary(&mut self, _item: &Self::Item, _span: Span, _out: &mut Proposals<Self>) {}

    /// `None` prunes the item. A number is added to its score for ranking in the beam only: a guess at what
    /// [`root`](Self::root) will give for its meaning, or at the words outside.
    fn estimate(&mut self, _item: &Self::Item, _span: Span) -> Option<f32> {
        Some(0.0)
    }

    /// The score for leaving a word out, if it may be left out.
    fn skip(&mut self, _word: usize) -> Option<f32> {
        None
    }

    /// The score for ending with this item, if a parse may. Features of the whole meaning belong here.
    fn root(&mut self, item: &Self::Item, span: Span) -> Option<f32>;
}

/// The limits on the search in each span.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Beam {
    /// The most items kept, before unary rules; they may add as many again.
    pub width: usize,
    /// The most pairs of items tried.
    pub tries: usize,
    /// How far an item may score below the best.
    pub margin: f32,
    /// The most words skipped in a row between two constituents.
    pub gap: usize,
}

impl Beam {
    /// A beam of `width` items, with four tries for each and no margin.
    pub fn new(width: usize) -> Self {
        Self { width, tries: width.saturating_mul(4), margin: f32::INFINITY, gap: 6 }
    }
}

/// A node of the [`Chart`] that gave it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(u32);

/// An item over a span, with all the ways of making it.
#[derive(Clone, Debug)]
pub struct Node<I> {
    /// The category and meaning.
    pub item: I,
    /// From its first word that is not skipped to its last.
    pub span: Span,
    /// The score of its best derivation.
    pub best: f32,
    /// The logarithm of the sum over its derivations.
    pub inside: f32,
    /// What [`Grammar::estimate`] gave.
    pub estimate: f32,
    best_edge: u32,
}

#[derive(Clone, Debug)]
struct Edge<S> {
    parent: NodeId,
    step: S,
    children: [Option<NodeId>; 2],
    /// Of the step and of the words that it skips.
    score: f32,
    inside: f32,
}

/// A way for a parse to end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Root {
    /// The top node.
    pub node: NodeId,
    /// What is added to the node's own score. The words outside it count as skipped.
    pub score: f32,
}

/// The packed parses of one sentence.
#[derive(Clone, Debug)]
pub struct Chart<I, S> {
    words: usize,
    nodes: Vec<Node<I>>,
    /// Every edge into a node comes before any edge out of it.
    edges: Vec<Edge<S>>,
    /// The nodes of each span, grouped by class and best first within a class.
    cells: Vec<Vec<NodeId>>,
    roots: Vec<Root>,
}

impl<I, S> Chart<I, S> {
    /// The node that `id` names.
    pub fn node(&self, id: NodeId) -> &Node<I> {
        &self.nodes[id.0 as usize]
    }

    /// The nodes kept for `span`, from which fragments or an early update can be made.
    pub fn cell(&self, span: Span) -> &[NodeId] {
        if span.start < span.end && span.end <= self.words { &self.cells[self.place(span)] } else { &[] }
    }

    /// Every complete parse.
    pub fn roots(&self) -> &[Root] {
        &self.roots
    }

    fn place(&self, span: Span) -> usize {
        span.end * (span.end - 1) / 2 + span.start
    }
}

/// `ln(eᵃ + eᵇ)`
pub fn log_add(a: f32, b: f32) -> f32 {
    let (high, low) = if a > b { (a, b) } else { (b, a) };
    if low - high > -16.0 { high + (low - high).exp().ln_1p() } else { high }
}
