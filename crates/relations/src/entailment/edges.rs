//! Labelled edges between nodes.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::nodes::Node;

/// What a source event tells of a target event with the same participants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Label {
    /// The target holds too.
    Entails,
    /// The target comes before it: the paper's "initiated by".
    Before,
    /// The target comes after it: the paper's "terminated by".
    After,
    /// The target goes on at the same time.
    During,
    /// The target is what it is for, and need not happen.
    Goal,
}

impl Label {
    /// What follows from an edge with this label and one with the `next`, if anything does.
    pub(super) fn then(self, next: Label) -> Option<Label> {
        use Label::{After, Before, During, Entails};
        match (self, next) {
            (Entails, label) | (label, Entails) => Some(label),
            (During, label @ (Before | After)) | (label @ (Before | After), During) => Some(label),
            (Before, Before) | (After, After) | (During, During) => Some(self),
            _ => None,
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&format!("{self:?}").to_lowercase())
    }
}

/// Why the graph has an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Evidence {
    /// The target holds of the source's entity pairs.
    Arguments,
    /// Texts order the two, by connectives, tense or aspect.
    Cues,
    /// The source entails the target, and holds now, while the target is nearly always in the past.
    Tense,
    /// It follows from other edges.
    Transitivity,
}

/// Edges by source, label and target. Each is there twice, once with both of its nodes reversed.
pub(super) type Edges = BTreeMap<(Node, Label, Node), (f32, Evidence)>;

/// The edges from one node.
pub(super) fn from(edges: &Edges, source: Node) -> impl Iterator<Item = (Label, Node, f32, Evidence)> {
    let own = edges.range((source, Label::Entails, Node::FIRST)..).take_while(move |((node, ..), _)| *node == source);
    own.map(|(&(_, label, target), &(score, evidence))| (label, target, score, evidence))
}
