//! Partial graphs: the meanings of words, and the two operators that combine them.

mod composition;
mod numbers;
mod spelling;
mod template;

use serde::{Deserialize, Serialize};

use crate::graph::{Link, Node, WrapperId};
pub(crate) use composition::{Composition, NodeAt, ReferentAt, WrapperAt};
pub(crate) use spelling::{Spelling, Style};
pub(crate) use template::{Blank, Field, Template, TemplateId};

/// The name of the node that says a referent is the constant "speaker" or "hearer". It gives *I* and *you* something
/// for other words to bind. No notation has a name with a space in it.
pub(crate) const DEIXIS: &str = "stands for";

/// The meaning of one word.
///
/// Its referents are numbered from 0, and its wrappers from 1. A node whose wrapper is `GLOBAL` is still to be wrapped.
/// A wrapper that no node takes as an argument is a presupposition box.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct PartialGraph {
    pub nodes: Vec<Node>,
    /// For each referent, whether the word expects another word to introduce it.
    pub open: Vec<bool>,
    pub wrappers: usize,
}

impl PartialGraph {
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// The referents that are open, or those that are not.
    pub fn referents(&self, open: bool) -> impl Iterator<Item = usize> {
        (0..self.open.len()).filter(move |&referent| self.open[referent] == open)
    }

    /// The nodes that take a referent, with its place among their arguments.
    pub fn uses(&self, referent: usize) -> impl Iterator<Item = (usize, usize)> {
        let is_it = move |link: &Link| matches!(link, Link::Referent(id) if id.0 as usize == referent);
        self.nodes
            .iter()
            .enumerate()
            .filter_map(move |(index, node)| Some((index, node.arguments.iter().position(is_it)?)))
    }

    /// The operator that takes a wrapper, with its place among that operator's wrappers.
    pub fn holder(&self, wrapper: usize) -> Option<(usize, usize)> {
        let place = |node: &Node| node.wrappers().position(|id| id.0 as usize == wrapper);
        self.nodes.iter().enumerate().find_map(|(index, node)| Some((index, place(node)?)))
    }

    /// Whether every referent and wrapper that a node names is one of this graph's, as a stored one need not be.
    pub fn is_sound(&self) -> bool {
        let has = |wrapper: WrapperId| wrapper.0 as usize <= self.wrappers;
        let is_sound = |node: &Node| {
            has(node.wrapper)
                && node.wrappers().all(|wrapper| has(wrapper) && wrapper != WrapperId::GLOBAL)
                && node.referents().all(|referent| (referent.0 as usize) < self.open.len())
        };
        let links: usize = self.nodes.iter().map(|node| node.arguments.len() + 1).sum();
        self.wrappers <= links
            && self.nodes.iter().all(is_sound)
            && (0..self.open.len()).all(|referent| self.uses(referent).next().is_some())
    }
}

/// Whether a node says something of one referent, as a concept or a name does.
pub(crate) fn is_unary(node: &Node) -> bool {
    !node.is_operator() && node.referents().count() == 1
}

/// The part of speech in a sense such as `v.01`, or else the whole sense.
pub(crate) fn sense_class(node: &Node) -> &str {
    node.sense.as_deref().map_or("", |sense| sense.split('.').next().unwrap_or(sense))
}
