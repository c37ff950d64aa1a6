//! Entailment graphs (Lewis and Steedman 2014, after Berant et al. 2011).
//!
//! A [`Graph`] has typed predicates as its nodes. An `entails` edge comes from the entity pairs that two predicates
//! share. The other labels come from [`Cues`]: tense, aspect and connectives that order two events with the same
//! participants. The graph is transitive, so the edges from a predicate are its lexical entry.

mod classes;
mod cues;
mod nodes;
mod scores;
mod temporal;
mod tense;
mod transitive;
mod write;

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use crate::{Class, Corpus, Error, Model, Predicate};
pub use cues::Cues;
pub(crate) use nodes::is_vague;
use nodes::{Node, Nodes};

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
    fn then(self, next: Label) -> Option<Label> {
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

/// An edge between two predicates with the same types.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Edge<'g> {
    /// The predicate that is known to hold.
    pub source: Predicate,
    /// What that tells of the target.
    pub label: Label,
    /// The other predicate, with its roles in the order that pairs them with the source's.
    pub target: Predicate,
    /// The types of the two arguments.
    pub types: [&'g str; 2],
    /// From 0 to 1: the balanced inclusion of the two, or for cues the share of the source's pairs that have the target.
    pub score: f32,
    /// Where it comes from.
    pub evidence: Evidence,
}

/// How a [`Graph`] is learned. Start from the default and set fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// Berant et al.'s λ: what each `entails` edge costs, against the score that it gains.
    pub threshold: f32,
    /// The fewest separate entity pairs that two predicates must share to be scored, or that cues must order them for.
    pub min_pairs: usize,
    /// The share of a source's entity pairs that must have the target, for an edge that cues suggest.
    pub min_coverage: f32,
    /// Whether to make the graph transitive. If not, it has just the edges that score above the threshold.
    pub transitive: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Settings { threshold: 0.15, min_pairs: 2, min_coverage: 0.5, transitive: true }
    }
}

/// Edges by source, label and target. Each is there twice, once with both of its nodes reversed.
type Edges = BTreeMap<(Node, Label, Node), (f32, Evidence)>;

/// Labelled edges between the typed predicates of a corpus.
#[derive(Clone, Debug)]
pub struct Graph {
    nodes: Nodes,
    edges: Edges,
}

impl Graph {
    /// Learns the graph of a corpus, with the types of its model.
    pub fn learn(model: &Model, corpus: &Corpus, cues: &Cues, settings: &Settings) -> Result<Self, Error> {
        if ![settings.threshold, settings.min_coverage].iter().all(|share| (0.0..=1.0).contains(share)) {
            return Err(Error::Setting("the threshold and the coverage must be from 0 to 1".to_owned()));
        }
        let mut nodes = Nodes::count(model, corpus);
        let mut scores = scores::balanced_inclusion(&nodes, settings.min_pairs);
        let timeline = temporal::Timeline::new(cues, corpus, settings);
        let mut edges = timeline.edges(&mut nodes);

        // Causes and effects share their arguments just as paraphrases do. Only the cues tell them apart.
        let is_barred = |source, target| timeline.separates(&nodes.predicate(source), &nodes.predicate(target));
        scores.retain(|&(source, target), _| !is_barred(source, target));
        let is_local = |score: f32| score > settings.threshold;
        let entailments = match settings.transitive {
            true => transitive::high_to_low(&scores, settings.threshold, is_barred),
            false => scores.iter().filter(|(_, score)| is_local(**score)).map(|(ends, _)| *ends).collect(),
        };
        for (source, target) in entailments {
            let score = scores.get(&(source, target)).copied().unwrap_or(0.0);
            let evidence = if is_local(score) { Evidence::Arguments } else { Evidence::Transitivity };
            edges.insert((source, Label::Entails, target), (score, evidence));
        }
        if settings.transitive {
            transitive::close(&mut edges, |target| nodes.predicate(target).class == Class::Verb);
        }
        // These place the target before now, and not before an event, so no path goes through them.
        let is_result = |(source, label, target): &(Node, Label, Node)| {
            *label == Label::Entails && cues.is_result_of(&nodes.predicate(*source), &nodes.predicate(*target))
        };
        let results: Vec<_> =
            edges.iter().filter(|(edge, _)| is_result(edge)).map(|(edge, (score, _))| (*edge, *score)).collect();
        for ((source, _, target), score) in results {
            edges.entry((source, Label::Before, target)).or_insert((score, Evidence::Tense));
        }
        Ok(Graph { nodes, edges })
    }

    /// The edges, grouped by their sources.
    pub fn edges(&self) -> impl Iterator<Item = Edge<'_>> {
        let upright = self.edges.iter().filter(|((source, ..), _)| !source.is_reversed());
        upright.map(|(&(source, label, target), &(score, evidence))| Edge {
            source: self.nodes.predicate(source),
            label,
            target: self.nodes.predicate(target),
            types: self.nodes.type_labels(source),
            score,
            evidence,
        })
    }

    /// Keeps just the parts of the graph that are connected to a predicate of one of these words, such as `set+out`.
    pub fn keep_around(&mut self, words: &[impl AsRef<str>]) {
        let is_wanted = |node: &Node| words.iter().any(|word| *word.as_ref() == *self.nodes.predicate(*node).words);
        let wanted = classes::components(&self.edges).into_iter().filter(|nodes| nodes.iter().any(is_wanted));
        let kept: rustc_hash::FxHashSet<Node> = wanted.flatten().collect();
        self.edges.retain(|(source, ..), _| kept.contains(source));
    }
}

/// The edges from one node.
fn from(edges: &Edges, source: Node) -> impl Iterator<Item = (Label, Node, f32, Evidence)> {
    let own = edges.range((source, Label::Entails, Node::FIRST)..).take_while(move |((node, ..), _)| *node == source);
    own.map(|(&(_, label, target), &(score, evidence))| (label, target, score, evidence))
}
