//! Semantic graphs (Le and Zuidema 2012, section 2.2).
//!
//! Of the four kinds of node, referents and wrappers (the boxes of a DRS) have no label, so they are only numbers
//! here. Each predicate or operator is a [`Node`] that holds its own links.

mod drs;
mod form;
mod nesting;
mod relations;
mod repair;
mod sbn;

use serde::{Deserialize, Serialize};
use starling_logic::{Sort, Symbol};

pub use form::logical_forms;
pub(crate) use nesting::{MAX_DEPTH, Nesting};
pub(crate) use relations::{PRESUPPOSITION, is_relation_name};

/// A referent node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ReferentId(pub u32);

/// A wrapper node: one box of a DRS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct WrapperId(pub u32);

impl ReferentId {
    /// Its number, for use as a place in a table.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl WrapperId {
    /// The main box.
    pub const GLOBAL: WrapperId = WrapperId(0);

    /// Its number, for use as a place in a table.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An argument of a [`Node`].
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Link {
    /// A referent.
    Referent(ReferentId),
    /// A box, which makes the node an operator.
    Wrapper(WrapperId),
    /// A name, a number or a deictic such as `now`, without quotes.
    Constant(Symbol),
}

/// A predicate node, or an operator node if a wrapper is among its arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Node {
    /// A concept's lemma, a role or an operator: `see`, `Agent`, `NOT`.
    pub name: Symbol,
    /// A concept's sense, such as `v.01`; or the kind of thing that a query's `const` names, such as `stateid`.
    pub sense: Option<Symbol>,
    /// The arguments, in order.
    pub arguments: Vec<Link>,
    /// The box that it is in.
    pub wrapper: WrapperId,
}

impl Node {
    /// A node without a sense.
    pub fn new(name: &str, arguments: impl IntoIterator<Item = Link>, wrapper: WrapperId) -> Node {
        Node { name: name.into(), sense: None, arguments: arguments.into_iter().collect(), wrapper }
    }

    /// Whether it takes a box.
    pub fn is_operator(&self) -> bool {
        self.wrappers().next().is_some()
    }

    /// Whether it relates two segments of a discourse, as `CONTRAST` does. Such relations may share a segment.
    pub fn is_discourse_relation(&self) -> bool {
        matches!(self.arguments[..], [Link::Wrapper(_), Link::Wrapper(_)])
            && !matches!(&*self.name, "IMP" | "DIS" | "DUP" | "IFF")
    }

    /// The referents among its arguments.
    pub fn referents(&self) -> impl Iterator<Item = ReferentId> + '_ {
        self.arguments.iter().filter_map(|link| if let Link::Referent(id) = link { Some(*id) } else { None })
    }

    /// The wrappers among its arguments.
    pub fn wrappers(&self) -> impl Iterator<Item = WrapperId> + '_ {
        self.arguments.iter().filter_map(|link| if let Link::Wrapper(id) = link { Some(*id) } else { None })
    }
}

/// A DRS or a query as a graph. Any value is allowed: [`Graph::repaired`] makes it well formed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Graph {
    /// The predicates and operators.
    pub nodes: Vec<Node>,
    /// Which box introduces which referent. The paper's graphs do not say, and where this does not, it is inferred.
    pub declarations: Vec<(WrapperId, ReferentId)>,
}

impl Graph {
    /// One more than the highest number of a referent.
    pub fn referent_count(&self) -> usize {
        let declared = self.declarations.iter().map(|(_, referent)| *referent);
        self.nodes.iter().flat_map(Node::referents).chain(declared).max().map_or(0, |last| last.index() + 1)
    }

    /// One more than the highest number of a wrapper, so never 0.
    pub fn wrapper_count(&self) -> usize {
        self.wrappers().max().map_or(1, |last| last.index() + 1)
    }

    /// Every mention of a wrapper.
    fn wrappers(&self) -> impl Iterator<Item = WrapperId> + '_ {
        let linked = self.nodes.iter().flat_map(|node| [node.wrapper].into_iter().chain(node.wrappers()));
        linked.chain(self.declarations.iter().map(|(wrapper, _)| *wrapper))
    }

    /// The place in [`nodes`](Self::nodes) of the operator that takes `wrapper`, and which of its boxes it is, from 0.
    pub fn owner(&self, wrapper: WrapperId) -> Option<(usize, usize)> {
        let mut nodes = self.nodes.iter().enumerate();
        nodes.find_map(|(place, node)| Some((place, node.inner_boxes().position(|other| other == wrapper)?)))
    }

    /// The presupposition boxes: those that are neither the main box nor an operator's.
    pub fn presupposed(&self) -> Vec<WrapperId> {
        let mut wrappers: Vec<WrapperId> = self.wrappers().collect();
        wrappers.sort_unstable();
        wrappers.dedup();
        wrappers.retain(|&wrapper| wrapper != WrapperId::GLOBAL && self.owner(wrapper).is_none());
        wrappers
    }

    /// What each referent ranges over, going by the concepts that are predicated of it.
    pub(crate) fn sorts(&self) -> Vec<Sort> {
        let mut sorts = vec![None; self.referent_count()];
        for node in &self.nodes {
            let sort = match (&*node.name, node.sense.as_deref()) {
                ("PRP", None) => Sort::Proposition,
                ("time", Some("n.08")) | ("now", Some(_)) => Sort::Time,
                (_, Some(sense)) if sense.starts_with("v.") => Sort::Event,
                (_, Some(sense)) if sense.starts_with("n.") => Sort::Entity,
                // An adjective without a sense of its own, as in GMB, holds of the entity itself.
                (_, Some("a.00")) | (_, None) => continue,
                (_, Some(sense)) if sense.starts_with("a.") || sense.starts_with("r.") => Sort::State,
                _ => continue,
            };
            node.referents().for_each(|referent| _ = sorts[referent.index()].get_or_insert(sort));
        }
        let times = self.nodes.iter().filter(|node| node.name.starts_with("temp_"));
        for time in times.filter_map(|node| node.referents().nth(1)) {
            sorts[time.index()].get_or_insert(Sort::Time);
        }
        sorts.into_iter().map(|sort| sort.unwrap_or(Sort::Entity)).collect()
    }
}

/// Whether `text` is a sense as WordNet numbers them, such as `n.01`.
pub(crate) fn is_sense(text: &str) -> bool {
    matches!(text.as_bytes(), [b'n' | b'v' | b'a' | b'r', b'.', b'0'..=b'9', b'0'..=b'9'])
}
