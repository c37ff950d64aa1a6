//! The paper's conditions for a feasible alignment, as costs: a word's nodes are connected, and nodes that touch in the
//! graph go to words that touch in the sentence. Parser errors break them often, so they do not rule an alignment out.

use std::collections::VecDeque;

use starling_logic::Symbol;

use crate::graph::{Graph, Link, Node};
use crate::notation::Notation;
use crate::partial::is_unary;
use crate::sentence::{Sentence, Word};

/// The cost of nodes that touch, by the distance between their words.
const APART: [f32; 6] = [0.0, 0.4, 1.2, 2.2, 3.2, 4.2];
/// The cost of each further piece in a word's nodes.
const DISCONNECTED: f32 = 2.0;
/// The cost of two of SBN's concepts whose words come in the other order. A node pays for at most two such pairs.
const CROSSING: f32 = 2.0;

/// Nodes are named by their steps in the order of search.
pub(super) struct Structure {
    /// The nodes that constrain others come first.
    pub order: Vec<usize>,
    /// For each step and each referent or wrapper of its node, the earlier steps that touch it there.
    contacts: Vec<Vec<Vec<usize>>>,
    /// Whether each step's node is about tense.
    tenses: Vec<bool>,
    distances: Vec<Vec<u8>>,
    /// Whether each step's node is one of those that the notation lists in the order of their words.
    ordered: Vec<bool>,
    /// The token of each word.
    tokens: Vec<usize>,
}

impl Structure {
    /// `settled` marks the nodes whose words are all but known.
    pub fn new(sentence: &Sentence, graph: &Graph, settled: &[bool]) -> Self {
        let nodes = &graph.nodes;
        let (mut order, mut contacts) = (Vec::new(), Vec::new());
        let mut waiting: Vec<usize> = (0..nodes.len()).collect();
        let mut users = vec![Vec::new(); graph.referent_count()];
        let tenses: Vec<bool> = nodes.iter().map(|node| is_tense(node, graph, sentence.notation)).collect();
        while !waiting.is_empty() {
            let urgency = |node: usize| {
                let known = nodes[node].referents().filter(|id| !users[id.index()].is_empty()).count();
                let all_known = known == nodes[node].referents().count();
                (settled[node], !nodes[node].is_operator(), is_unary(&nodes[node]) && !tenses[node], all_known, known)
            };
            let next = (0..waiting.len()).rev().max_by_key(|&place| urgency(waiting[place])).unwrap_or(0);
            let index = waiting.remove(next);
            let node = &nodes[index];
            let mut touching: Vec<Vec<usize>> = node.referents().map(|id| users[id.index()].clone()).collect();
            let holds = |operator: &Node, inner: &Node| operator.wrappers().any(|wrapper| wrapper == inner.wrapper);
            if node.is_operator() {
                touching.push((0..order.len()).filter(|&step| holds(node, &nodes[order[step]])).collect());
            }
            touching.retain(|steps| !steps.is_empty());
            node.referents().for_each(|id| users[id.index()].push(order.len()));
            order.push(index);
            contacts.push(touching);
        }
        Structure {
            tenses: order.iter().map(|&node| tenses[node]).collect(),
            ordered: order
                .iter()
                .map(|&node| sentence.notation == Notation::Sbn && nodes[node].sense.is_some())
                .collect(),
            tokens: sentence.words.iter().map(|word| word.token).collect(),
            order,
            contacts,
            distances: distances(sentence),
        }
    }

    /// The cost of giving the next node to `word`, which may already be `occupied`.
    pub fn cost(&self, words: &[u32], word: usize, occupied: bool) -> f32 {
        let contacts = &self.contacts[words.len()];
        let distance = |step: usize| usize::from(self.distances[word][words[step] as usize]);
        // Nearness to any node on a referent is good, but most of all to the first, which is likely to introduce it.
        let apart = |steps: &Vec<usize>| {
            let nearest = steps.iter().map(|&step| distance(step)).min().unwrap_or(0);
            let splits_tense = self.tenses[words.len()] && self.tenses[steps[0]] && nearest > 0;
            (APART[nearest] + APART[distance(steps[0])]) / 2.0 + if splits_tense { DISCONNECTED } else { 0.0 }
        };
        let touches = contacts.iter().flatten().any(|&step| distance(step) == 0);
        let disconnected = if occupied && !touches { DISCONNECTED / 2.0 } else { 0.0 };
        contacts.iter().map(apart).sum::<f32>() + disconnected + CROSSING * self.crossings(words, word) as f32
    }

    fn crossings(&self, words: &[u32], word: usize) -> usize {
        let next = words.len();
        let crosses = |&step: &usize| {
            let by_token = self.tokens[words[step] as usize].cmp(&self.tokens[word]);
            self.ordered[step] && by_token == self.order[next].cmp(&self.order[step])
        };
        if self.ordered[next] { (0..next).filter(crosses).take(2).count() } else { 0 }
    }

    /// The cost of the words whose nodes are not connected, once all are aligned.
    pub fn disconnection(&self, words: &[u32]) -> f32 {
        let mut pieces: Vec<usize> = (0..words.len()).collect();
        for (step, contacts) in self.contacts.iter().enumerate() {
            for &other in contacts.iter().flatten().filter(|&&other| words[other] == words[step]) {
                let (from, to) = (pieces[step], pieces[other]);
                pieces.iter_mut().filter(|piece| **piece == from).for_each(|piece| *piece = to);
            }
        }
        let mut pairs: Vec<_> = words.iter().zip(pieces).collect();
        pairs.sort_unstable();
        pairs.dedup();
        DISCONNECTED * pairs.windows(2).filter(|pair| pair[0].0 == pair[1].0).count() as f32
    }

    pub fn by_node(&self, words: &[u32]) -> Vec<usize> {
        let mut by_node = vec![0; words.len()];
        self.order.iter().zip(words).for_each(|(&node, &word)| by_node[node] = word as usize);
        by_node
    }
}

/// The steps between words, along the tree, a predicate-argument dependency or the line, as far as `APART` goes.
fn distances(sentence: &Sentence) -> Vec<Vec<u8>> {
    let mut neighbours = vec![Vec::new(); sentence.words.len()];
    let arcs = sentence.words.iter().enumerate().filter_map(|(word, Word { head, .. })| Some((word, (*head)?)));
    let slots = sentence.analysed.dependencies.iter().map(|link| (link.head, link.argument));
    for (a, b) in arcs.chain(slots).chain((1..sentence.tokens().len()).map(|token| (token - 1, token))) {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let far = APART.len() as u8 - 1;
    let from = |start: usize| {
        let (mut distances, mut queue) = (vec![far; neighbours.len()], VecDeque::from([start]));
        distances[start] = 0;
        while let Some(word) = queue.pop_front() {
            for &next in &neighbours[word] {
                if distances[word] + 1 < distances[next] {
                    distances[next] = distances[word] + 1;
                    queue.push_back(next);
                }
            }
        }
        distances
    };
    (0..neighbours.len()).map(from).collect()
}

pub(super) fn labels(node: &Node) -> impl Iterator<Item = &Symbol> {
    let constant =
        node.arguments.iter().find_map(|link| if let Link::Constant(text) = link { Some(text) } else { None });
    std::iter::once(&node.name).chain(constant)
}

/// Whether a node places an event in time, in PMB's terms or GMB's.
pub(crate) fn is_tense(node: &Node, graph: &Graph, notation: Notation) -> bool {
    if notation == Notation::Sbn {
        return is_sbn_tense(node, graph);
    }
    let is_time =
        |node: &Node| matches!((&*node.name, node.sense.as_deref()), ("time", Some("n.08")) | ("now", Some("a.01")));
    let is_a_time = |id| graph.nodes.iter().any(|other| is_time(other) && other.referents().any(|other| other == id));
    match &*node.name {
        "Time" | "TPR" | "TAB" | "TIN" => true,
        "EQU" => node.referents().any(is_a_time) && labels(node).nth(1).is_none_or(|constant| &**constant == "now"),
        name => name.starts_with("temp_") || is_time(node),
    }
}

/// SBN gives a date a time of its own, so a tense is only a time that is compared with `now`.
fn is_sbn_tense(node: &Node, graph: &Graph) -> bool {
    let compares = |node: &Node| {
        let is_now = matches!(node.arguments.last(), Some(Link::Constant(text)) if &**text == "now");
        is_now && matches!(&*node.name, "EQU" | "TPR" | "TSU")
    };
    let is_about_time = matches!((&*node.name, node.sense.as_deref()), ("time", Some("n.08")) | ("Time", None));
    let compares_its_time = |other: &Node| compares(other) && other.arguments.first() == node.arguments.last();
    compares(node) || is_about_time && graph.nodes.iter().any(compares_its_time)
}
