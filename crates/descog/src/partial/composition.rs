//! Binding and wrapping: a graph as the paper's triple (G_c, B, W).

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::{DEIXIS, PartialGraph};
use crate::graph::{Graph, Link, Node, ReferentId, WrapperId};
use crate::sentence::Sentence;

/// A referent of one word's partial graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ReferentAt {
    pub word: usize,
    pub referent: usize,
}

/// A predicate or operator of one word's partial graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NodeAt {
    pub word: usize,
    pub node: usize,
}

/// A wrapper of one word's partial graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct WrapperAt {
    pub word: usize,
    pub wrapper: usize,
}

/// A partial graph for each word, and the operations on them. A node that is never wrapped lies in `GLOBAL`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Composition {
    pub graphs: Vec<PartialGraph>,
    /// Each bound referent with one that it is the same as. Following these ends at an unbound referent.
    bindings: FxHashMap<ReferentAt, ReferentAt>,
    wrappings: FxHashMap<NodeAt, WrapperAt>,
}

impl Composition {
    pub fn new(graphs: Vec<PartialGraph>) -> Self {
        Composition { graphs, ..Composition::default() }
    }

    /// The binding operator, u ⋈ v: the two referents become one.
    pub fn bind(&mut self, u: ReferentAt, v: ReferentAt) {
        let (u, v) = (self.resolve(u), self.resolve(v));
        // An open referent gives way, so that `resolve` finds the word that introduces the referent.
        let (from, to) = if self.graphs[u.word].open[u.referent] { (u, v) } else { (v, u) };
        if from != to {
            self.bindings.insert(from, to);
        }
    }

    /// The wrapping operator, f ⊙ w: the node goes into the wrapper.
    pub fn wrap(&mut self, node: NodeAt, wrapper: WrapperAt) {
        self.wrappings.insert(node, wrapper);
    }

    /// The referent that stands for all those bound with this one.
    pub fn resolve(&self, mut referent: ReferentAt) -> ReferentAt {
        while let Some(&next) = self.bindings.get(&referent) {
            referent = next;
        }
        referent
    }

    pub fn node(&self, at: NodeAt) -> &Node {
        &self.graphs[at.word].nodes[at.node]
    }

    pub fn nodes(&self) -> impl Iterator<Item = NodeAt> {
        let of_word =
            |(word, graph): (usize, &PartialGraph)| (0..graph.nodes.len()).map(move |node| NodeAt { word, node });
        self.graphs.iter().enumerate().flat_map(of_word)
    }

    /// A node's referents, resolved.
    pub fn arguments(&self, at: NodeAt) -> impl Iterator<Item = ReferentAt> {
        self.node(at).referents().map(move |id| self.resolve(ReferentAt { word: at.word, referent: id.0 as usize }))
    }

    /// The first node that takes a referent in its own word's graph.
    pub fn introducer(&self, ReferentAt { word, referent }: ReferentAt) -> NodeAt {
        NodeAt { word, node: self.graphs[word].uses(referent).next().map_or(0, |(node, _)| node) }
    }

    /// The wrapper that a node lies in; `None` for `GLOBAL`.
    pub fn wrapper_of(&self, at: NodeAt) -> Option<WrapperAt> {
        match self.node(at).wrapper {
            WrapperId::GLOBAL => self.wrappings.get(&at).copied(),
            WrapperId(wrapper) => Some(WrapperAt { word: at.word, wrapper: wrapper as usize }),
        }
    }

    /// The semantic graph that the operations yield.
    pub fn graph(&self) -> Graph {
        let (deictic, nodes): (Vec<_>, Vec<_>) = self.nodes().partition(|&at| &*self.node(at).name == DEIXIS);
        let constant = |at| Some((self.arguments(at).next()?, self.node(at).arguments.get(1)?.clone()));
        let mut referents: FxHashMap<ReferentAt, Link> = deictic.into_iter().filter_map(constant).collect();
        let (constants, mut wrappers) = (referents.len(), FxHashMap::default());
        let mut wrapper_id = |wrapper: WrapperAt| {
            let next = WrapperId(wrappers.len() as u32 + 1);
            *wrappers.entry(wrapper).or_insert(next)
        };
        let mut graph = Graph::default();
        for at in nodes {
            let mut node = self.node(at).clone();
            node.wrapper = self.wrapper_of(at).map_or(WrapperId::GLOBAL, &mut wrapper_id);
            for link in &mut node.arguments {
                match link {
                    Link::Referent(id) => {
                        let referent = self.resolve(ReferentAt { word: at.word, referent: id.0 as usize });
                        let next = Link::Referent(ReferentId((referents.len() - constants) as u32));
                        *link = referents.entry(referent).or_insert(next).clone();
                    }
                    Link::Wrapper(id) => *id = wrapper_id(WrapperAt { word: at.word, wrapper: id.0 as usize }),
                    Link::Constant(_) => {}
                }
            }
            if !graph.nodes.contains(&node) {
                graph.nodes.push(node);
            }
        }
        graph
    }

    /// A line for each word that has a meaning. A referent or wrapper is named after the word that introduces it.
    pub fn describe(&self, sentence: &Sentence) -> String {
        let name = |letter: char, word: usize, index: usize| format!("{letter}{}{}", word + 1, "'".repeat(index));
        let wrapper = |at: WrapperAt| name('w', at.word, at.wrapper - 1);
        let node = |at: NodeAt| {
            let link = |link: &Link| match link {
                Link::Referent(id) => {
                    let ReferentAt { word, referent } =
                        self.resolve(ReferentAt { word: at.word, referent: id.0 as usize });
                    name('x', word, referent)
                }
                Link::Wrapper(id) => wrapper(WrapperAt { word: at.word, wrapper: id.0 as usize }),
                Link::Constant(constant) => format!("{constant:?}"),
            };
            let Node { name, sense, arguments, .. } = self.node(at);
            let sense = sense.as_ref().map(|sense| format!(".{sense}")).unwrap_or_default();
            let place = self.wrapper_of(at).map(|at| format!(" in {}", wrapper(at))).unwrap_or_default();
            format!("{name}{sense}({}){place}", arguments.iter().map(link).collect::<Vec<_>>().join(","))
        };
        let mut words: Vec<usize> = (0..self.graphs.len()).filter(|&word| !self.graphs[word].is_empty()).collect();
        words.sort_by_key(|&word| sentence.words[word].token);
        let mut text = String::new();
        for word in words {
            let nodes: Vec<_> =
                (0..self.graphs[word].nodes.len()).map(|index| node(NodeAt { word, node: index })).collect();
            let _ = writeln!(text, "{} {} :- {}", word + 1, sentence.words[word].form, nodes.join(", "));
        }
        text
    }
}
