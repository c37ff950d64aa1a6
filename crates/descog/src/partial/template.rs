//! Partial graphs with their word-specific labels left blank, so that many words can share one.

use serde::{Deserialize, Serialize};
use starling_logic::Symbol;

use super::{PartialGraph, sense_class};
use crate::graph::{Link, Node};

/// A template's place in the lexicon.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct TemplateId(pub u32);

impl TemplateId {
    /// The template of a word that adds nothing to the graph.
    pub const EMPTY: TemplateId = TemplateId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One of the labels of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Field {
    /// The name of a predicate that has a sense.
    Concept,
    Sense,
    /// The constant at this place among the arguments.
    Constant(usize),
    /// The name of a relation.
    Role,
}

impl Field {
    pub fn of(self, node: &Node) -> Option<&Symbol> {
        match self {
            Field::Concept | Field::Role => Some(&node.name),
            Field::Sense => node.sense.as_ref(),
            Field::Constant(place) => match node.arguments.get(place)? {
                Link::Constant(constant) => Some(constant),
                _ => None,
            },
        }
    }

    pub fn set(self, node: &mut Node, label: Symbol) {
        match self {
            Field::Concept | Field::Role => node.name = label,
            Field::Sense => node.sense = Some(label),
            Field::Constant(place) => node.arguments[place] = Link::Constant(label),
        }
    }

    /// Removes the label. A sense keeps its part of speech, which tells an event from a thing.
    pub fn clear(self, node: &mut Node) {
        self.set(node, Symbol::new(if self == Field::Sense { sense_class(node) } else { "" }));
    }
}

/// A label that a template leaves to the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Blank {
    pub node: usize,
    pub field: Field,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Template {
    pub graph: PartialGraph,
    pub blanks: Vec<Blank>,
}

impl Template {
    /// The partial graph with a label in each blank.
    pub fn fill(&self, labels: impl IntoIterator<Item = Symbol>) -> PartialGraph {
        let mut graph = self.graph.clone();
        for (blank, label) in self.blanks.iter().zip(labels) {
            blank.field.set(&mut graph.nodes[blank.node], label);
        }
        graph
    }

    pub fn is_sound(&self) -> bool {
        let exists = |blank: &Blank| self.graph.nodes.get(blank.node).and_then(|node| blank.field.of(node)).is_some();
        self.graph.is_sound() && self.blanks.iter().all(exists)
    }
}
