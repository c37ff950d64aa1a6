//! What a filled chart can tell: the best parses, and expectations by the inside-outside algorithm.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use starling_grammar::Span;

use super::{Chart, Node, NodeId, Root, log_add};

/// Events less likely than this are left out of expectations.
const NEGLIGIBLE: f32 = 1e-5;

/// One derivation. The words that no leaf covers were skipped.
#[derive(Clone, Debug)]
pub struct Tree<I, S> {
    /// The category and meaning.
    pub item: I,
    /// The entry or rule that made it.
    pub step: S,
    /// Its words.
    pub span: Span,
    /// None for a lexical entry, else one or two.
    pub children: Vec<Tree<I, S>>,
}

impl<I, S> Tree<I, S> {
    /// Every node, in pre-order.
    pub fn nodes(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|tree| pending.extend(tree.children.iter().rev())))
    }

    /// The lexical entries, left to right.
    pub fn leaves(&self) -> impl Iterator<Item = &Self> {
        self.nodes().filter(|tree| tree.children.is_empty())
    }
}

/// One meaning of the sentence.
#[derive(Clone, Debug)]
pub struct Marginal<K> {
    /// What its parses have in common.
    pub key: K,
    /// The sum over its parses, as a share of all that the chart holds.
    pub probability: f32,
    /// The end of its best parse.
    pub root: Root,
}

/// A part of a parse that has features.
#[derive(Debug)]
pub enum Event<'c, I, S> {
    /// A lexical entry or a rule is used.
    Step {
        /// The entry or rule.
        step: &'c S,
        /// What it makes.
        parent: &'c Node<I>,
        /// What it takes.
        children: [Option<&'c Node<I>>; 2],
    },
    /// This word is skipped.
    Skip(usize),
    /// The parse ends in this node.
    Root(&'c Node<I>),
}

impl<I: Clone, S: Clone> Chart<I, S> {
    /// The best derivation of a node.
    pub fn tree(&self, id: NodeId) -> Tree<I, S> {
        let node = self.node(id);
        let edge = &self.edges[node.best_edge as usize];
        let children = edge.children.into_iter().flatten().map(|child| self.tree(child)).collect();
        Tree { item: node.item.clone(), step: edge.step.clone(), span: node.span, children }
    }

    /// The score of the best parse that ends in `root`.
    pub fn score(&self, root: Root) -> f32 {
        self.node(root.node).best + root.score
    }

    /// The one of `roots` with the best parse (Viterbi).
    pub fn best(&self, roots: &[Root]) -> Option<Root> {
        roots.iter().copied().reduce(|best, root| if self.score(root) > self.score(best) { root } else { best })
    }

    /// The logarithm of the sum over the parses that end in `roots`.
    pub fn log_sum(&self, roots: &[Root]) -> f32 {
        roots.iter().map(|root| self.node(root.node).inside + root.score).fold(f32::NEG_INFINITY, log_add)
    }

    /// The complete parses, gathered by `key` and with the likeliest first.
    pub fn readings<K: Clone + Eq + Hash>(&self, key: impl Fn(&I) -> K) -> Vec<Marginal<K>> {
        let total = self.log_sum(&self.roots);
        let (mut places, mut readings) = (FxHashMap::default(), Vec::new());
        for &root in &self.roots {
            let place = *places.entry(key(&self.node(root.node).item)).or_insert_with_key(|key| {
                readings.push(Marginal { key: key.clone(), probability: 0.0, root });
                readings.len() - 1
            });
            let reading = &mut readings[place];
            reading.probability = (reading.probability + (self.log_sum(&[root]) - total).exp()).min(1.0);
            reading.root = self.best(&[reading.root, root]).unwrap_or(root);
        }
        readings.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        readings
    }

    /// Gives each event with its probability among the parses that end in `roots`. An event may come several times.
    pub fn expectations<'c>(&'c self, roots: &[Root], mut visit: impl FnMut(Event<'c, I, S>, f32)) {
        let total = self.log_sum(roots);
        let (mut nodes, mut skips) = (vec![0.0; self.nodes.len()], vec![0.0; self.words]);
        for &root in roots {
            let (node, probability) = (self.node(root.node), (self.log_sum(&[root]) - total).exp());
            if probability > NEGLIGIBLE {
                nodes[root.node.0 as usize] += probability;
                (0..node.span.start).chain(node.span.end..self.words).for_each(|word| skips[word] += probability);
                visit(Event::Root(node), probability);
            }
        }
        for edge in self.edges.iter().rev() {
            let above: f32 = nodes[edge.parent.0 as usize];
            if above <= NEGLIGIBLE {
                continue;
            }
            let parent = self.node(edge.parent);
            let probability = above * (edge.inside - parent.inside).exp();
            if probability > NEGLIGIBLE {
                edge.children.into_iter().flatten().for_each(|child| nodes[child.0 as usize] += probability);
                let children = edge.children.map(|child| child.map(|child| self.node(child)));
                if let [Some(left), Some(right)] = children {
                    skips[left.span.end..right.span.start].iter_mut().for_each(|skip| *skip += probability);
                }
                visit(Event::Step { step: &edge.step, parent, children }, probability);
            }
        }
        let skipped = skips.into_iter().enumerate().filter(|(_, probability)| *probability > 0.0);
        skipped.for_each(|(word, probability)| visit(Event::Skip(word), probability));
    }
}
