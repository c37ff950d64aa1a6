//! The graph as the paper draws it: each node is a class of predicates that entail each other.

use std::collections::{BTreeMap, BTreeSet};

use super::edges::{Edges, Label, from};
use super::nodes::Node;

/// The sets of nodes that edges connect, whichever way they point.
pub(super) fn components(edges: &Edges) -> Vec<BTreeSet<Node>> {
    let mut neighbours: BTreeMap<Node, Vec<Node>> = BTreeMap::new();
    for &(source, _, target) in edges.keys() {
        neighbours.entry(source).or_default().push(target);
        neighbours.entry(target).or_default().push(source);
    }
    let mut components = Vec::new();
    while let Some(&start) = neighbours.keys().next() {
        let (mut component, mut pending) = (BTreeSet::new(), vec![start]);
        while let Some(node) = pending.pop() {
            component.insert(node);
            pending.extend(neighbours.remove(&node).unwrap_or_default());
        }
        components.push(component);
    }
    components
}

/// Classes, numbered from 0, and the edges between them.
#[derive(Default)]
pub(super) struct Classes {
    pub members: Vec<Vec<Node>>,
    pub edges: Vec<BTreeSet<(Label, usize)>>,
}

impl Classes {
    /// Of a component and its mirror image, only the one that starts with a predicate in its own order is taken.
    pub fn new(edges: &Edges) -> Self {
        let (mut classes, mut class_of) = (Classes::default(), BTreeMap::new());
        let upright =
            components(edges).into_iter().filter(|nodes| nodes.first().is_some_and(|node| !node.is_reversed()));
        for node in upright.flatten() {
            if class_of.contains_key(&node) {
                continue;
            }
            let is_mutual = |&(label, other): &(Label, Node)| {
                label == Label::Entails && edges.contains_key(&(other, label, node)) && !class_of.contains_key(&other)
            };
            let targets = from(edges, node).map(|(label, target, ..)| (label, target));
            let members: Vec<Node> =
                [node].into_iter().chain(targets.filter(is_mutual).map(|(_, other)| other)).collect();
            class_of.extend(members.iter().map(|&member| (member, classes.members.len())));
            classes.members.push(members);
        }
        for (class, members) in classes.members.iter().enumerate() {
            let targets = members.iter().flat_map(|&member| from(edges, member));
            let targets = targets.map(|(label, target, ..)| (label, class_of[&target]));
            classes.edges.push(targets.filter(|&edge| edge != (Label::Entails, class)).collect());
        }
        classes
    }

    /// The edges of a class that no path through a third class implies.
    pub fn essential(&self, class: usize) -> impl Iterator<Item = (Label, usize)> {
        let is_implied = move |&(label, target): &(Label, usize)| {
            let mut steps = self.edges[class].iter().filter(|(_, middle)| *middle != target && *middle != class);
            steps.any(|&(first, middle)| {
                // Where two classes each lead to the other, neither's edges are put down to the other's.
                self.edges[middle].iter().all(|(_, back)| *back != class)
                    && self.edges[target].iter().all(|(_, back)| *back != middle)
                    && self.edges[middle]
                        .iter()
                        .any(|&(second, end)| end == target && first.then(second) == Some(label))
            })
        };
        self.edges[class].iter().copied().filter(move |edge| !is_implied(edge))
    }
}
