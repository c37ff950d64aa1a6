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
    pub pairs: BTreeMap<[u32; 2], Seen>,
}

/// Where a typed predicate holds between one pair of entities.
#[derive(Clone, Copy, Debug)]
pub(super) struct Seen {
    /// How often it is expected to.
    pub count: f32,
    /// The first sentence. Copies of a sentence have one number.
    sentence: u32,
    is_repeated: bool,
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

/// Whether nearly any predicate would entail this one, or it relates the members of a list.
pub(crate) fn is_vague(predicate: &Predicate) -> bool {
    predicate.is_simple() && matches!(&*predicate.words, "be" | "have" | "comma")
        || predicate.roles[0] == predicate.roles[1]
}

impl Nodes {
    pub fn count(model: &Model, corpus: &Corpus) -> Self {
        let (mut nodes, mut entities, mut sentences) = (Nodes::default(), Numbering::default(), Numbering::default());
        for passage in corpus.passages() {
            let sentence = sentences.number(&passage.text);
            for fact in passage.facts.iter().filter(|fact| is_evidence(fact) && !is_vague(&fact.predicate)) {
                let pair = fact.arguments.each_ref().map(|mention| entities.number(&mention.key));
                for (types, probability) in model.signatures(fact) {
                    for own in types {
                        nodes.labels.entry(own).or_insert_with(|| model.type_label(own));
                    }
                    let node = nodes.node(&fact.predicate, types);
                    let seen = nodes.all[node.place()].pairs.entry(ordered(pair, node.is_reversed()));
                    let seen = seen.or_insert(Seen { count: 0.0, sentence, is_repeated: false });
                    seen.count += probability;
                    seen.is_repeated |= seen.sentence != sentence;
                }
            }
        }
        nodes
    }

    /// Whether two nodes share `count` pairs that are separate cases: with no entity and no sentence in common.
    ///
    /// A pair that one sentence alone gives to both is no case, since a long sentence relates its names in many ways.
    pub fn share(&self, ends: [Node; 2], count: usize) -> bool {
        let pairs = |node: Node| &self.all[node.place()].pairs;
        let [smaller, larger] = ordered(ends, pairs(ends[0]).len() > pairs(ends[1]).len());
        let mut cases: Vec<([u32; 2], u32)> = Vec::new();
        pairs(smaller).iter().any(|(&pair, own)| {
            let other = pairs(larger).get(&ordered(pair, smaller.is_reversed() != larger.is_reversed()));
            let is_apart =
                other.is_some_and(|other| own.is_repeated || other.is_repeated || own.sentence != other.sentence);
            let is_new = |(known, sentence): &([u32; 2], u32)| {
                *sentence != own.sentence && known.iter().all(|entity| !pair.contains(entity))
            };
            cases.extend((is_apart && cases.iter().all(is_new)).then_some((pair, own.sentence)));
            cases.len() >= count
        })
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
        self.all[node.place()].pairs.values().map(|seen| seen.count.min(1.0)).sum()
    }
}
