//! The typed predicates of a corpus, with the entity pairs that each holds between.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::numbering::Numbering;
use crate::{Corpus, Fact, Model, Predicate, Type, ordered};

/// A typed predicate, with its arguments in their own order or in reverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Node(pub u32);

impl Node {
    pub const FIRST: Node = Node(0);

    pub fn new(place: usize, reversed: bool) -> Self {
        Node(place as u32 * 2 + u32::from(reversed))
    }

    pub fn place(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_reversed(self) -> bool {
        self.0 % 2 == 1
    }

    pub fn mirror(self) -> Self {
        Node(self.0 ^ 1)
    }
}

#[derive(Clone, Debug)]
pub(super) struct TypedPredicate {
    pub predicate: Predicate,
    pub types: [Type; 2],
    /// The expected count of each pair of entities.
    pub pairs: BTreeMap<[u32; 2], f32>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Nodes {
    pub all: Vec<TypedPredicate>,
    /// The places of each predicate's typed forms.
    places: FxHashMap<Predicate, Vec<usize>>,
    labels: BTreeMap<Type, String>,
}

/// Two common nouns, as in "a man has a house", seldom mention the same two things twice.
pub(super) fn is_evidence(fact: &Fact) -> bool {
    fact.arguments.iter().any(|mention| mention.kind.is_rigid()) && fact.arguments[0].key != fact.arguments[1].key
}

impl Nodes {
    pub fn count(model: &Model, corpus: &Corpus) -> Self {
        let (mut nodes, mut entities) = (Nodes::default(), Numbering::default());
        for fact in corpus.passages().iter().flat_map(|passage| &passage.facts).filter(|fact| is_evidence(fact)) {
            let pair = fact.arguments.each_ref().map(|mention| entities.number(&mention.key));
            for (types, probability) in model.signatures(fact) {
                for own in types {
                    nodes.labels.entry(own).or_insert_with(|| model.type_label(own));
                }
                let node = nodes.node(&fact.predicate, types);
                *nodes.all[node.place()].pairs.entry(ordered(pair, node.is_reversed())).or_default() += probability;
            }
        }
        nodes
    }

    /// The nodes of a predicate, whose roles may be in either order.
    pub fn of(&self, predicate: &Predicate) -> Vec<Node> {
        let find = |predicate: &Predicate, reversed| {
            Some(self.places.get(predicate)?.iter().map(|&place| Node::new(place, reversed)).collect())
        };
        find(predicate, false).or_else(|| find(&predicate.reversed(), true)).unwrap_or_default()
    }

    /// The node of a typed predicate, which is added if it is new.
    pub fn node(&mut self, predicate: &Predicate, types: [Type; 2]) -> Node {
        let known = self.of(predicate);
        known.iter().copied().find(|&node| self.types(node) == types).unwrap_or_else(|| {
            let reversed = known.first().is_some_and(|node| node.is_reversed());
            let predicate = if reversed { predicate.reversed() } else { predicate.clone() };
            self.places.entry(predicate.clone()).or_default().push(self.all.len());
            self.all.push(TypedPredicate { predicate, types: ordered(types, reversed), pairs: BTreeMap::new() });
            Node::new(self.all.len() - 1, reversed)
        })
    }

    pub fn predicate(&self, node: Node) -> Predicate {
        let own = &self.all[node.place()].predicate;
        if node.is_reversed() { own.reversed() } else { own.clone() }
    }

    pub fn types(&self, node: Node) -> [Type; 2] {
        ordered(self.all[node.place()].types, node.is_reversed())
    }

    pub fn type_labels(&self, node: Node) -> [&str; 2] {
        self.types(node).map(|own| self.labels[&own].as_str())
    }

    /// How many pairs of entities it is expected to hold between.
    pub fn weight(&self, node: Node) -> f32 {
        self.all[node.place()].pairs.values().map(|count| count.min(1.0)).sum()
    }
}
