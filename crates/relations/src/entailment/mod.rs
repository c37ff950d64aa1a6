//! Entailment graphs (Lewis and Steedman 2014, after Berant et al. 2011).
//!
//! A [`Graph`] has typed predicates as its nodes. An `entails` edge comes from the entity pairs that two predicates
//! share. The other labels come from [`Cues`]: tense, aspect and connectives that order two events with the same
//! participants. The graph is transitive, so the edges from a predicate are its lexical entry.

mod classes;
mod cues;
mod edges;
mod nodes;
mod scores;
mod settings;
mod temporal;
mod tense;
mod transitive;
mod write;

use serde::Serialize;

use crate::{Class, Corpus, Error, Model, Predicate};
pub use cues::Cues;
use edges::Edges;
pub use edges::{Evidence, Label};
pub(crate) use nodes::is_vague;
use nodes::{Node, Nodes};
pub use settings::Settings;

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
