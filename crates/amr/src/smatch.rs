//! Smatch (Cai and Knight, 2013): the F1 of two graphs' triples, under the best mapping of their variables.
//!
//! The triples are those of the `smatch` package, version 1.0.4, so that scores can be compared: one for each concept,
//! edge and constant, and one for the top. Case and quotes are ignored, inverse roles are turned round, and `:mod` is
//! the inverse of `:domain`. A constant under a role that is turned round, as in `(chapter :mod 7)`, is not counted.
//!
//! ```
//! use starling_amr::smatch::smatch;
//!
//! let predicted = "(w / want-01 :ARG0 (b / boy) :ARG1 (f / football))".parse()?;
//! let gold = "(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-01 :ARG0 b))".parse()?;
//! let counts = smatch(&predicted, &gold);
//! assert_eq!((counts.matched, counts.predicted, counts.gold), (5, 6, 7));
//! # Ok::<(), starling_amr::penman::PenmanError>(())
//! ```

use starling_logic::Symbol;
pub use starling_matching::{Counts, Effort};
use starling_matching::{Tuples, best_match, classic_match};

use crate::graph::{Graph, NodeId, Target, invert, is_inverse, stem};

/// The hill climbs that the `smatch` package makes by default.
const STARTS: usize = 5;

/// The triples that two graphs share, and those that each has. Sum them over a corpus, then take the F1.
pub fn smatch(predicted: &Graph, gold: &Graph) -> Counts {
    Measure::BestMapping.counts(Some(predicted), Some(gold))
}

/// The counts of [`smatch`], and for each predicted node the gold node that it stands for.
pub fn correspond(predicted: &Graph, gold: &Graph, effort: &Effort) -> (Counts, Vec<Option<NodeId>>) {
    let (predicted, gold) = (Measure::Smatch.tuples(predicted), Measure::Smatch.tuples(gold));
    let found = best_match(&predicted, &gold, effort);
    let counts = Counts { matched: found.matched(), predicted: predicted.len(), gold: gold.len() };
    (counts, found.mapping.into_iter().map(|node| node.map(NodeId)).collect())
}

/// Smatch, or a measure of one side of the task, to show where a parser goes wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// Smatch as it is published: by the five hill climbs of the `smatch` package, which miss some mappings.
    Smatch,
    /// Smatch as it is defined, by a search that seldom misses. On large graphs it is up to a point higher.
    BestMapping,
    /// The same, with frames compared without their sense numbers.
    WithoutSenses,
    /// The bag of concepts.
    Concepts,
    /// The bag of names, each with the type of its entity.
    Names,
    /// The bag of negated concepts.
    Negations,
    /// The bag of edges between nodes, each with the concepts at its ends.
    Relations,
    /// The same, for the edges into nodes that are mentioned more than once.
    Reentrancies,
}

/// What must be equal for two tuples to match, apart from their variables.
#[derive(PartialEq, Eq, Hash)]
enum Label {
    Top,
    Instance(Symbol),
    Attribute(Symbol, Symbol),
    Relation(Symbol),
    Item(String),
}

impl Measure {
    /// The counts for one sentence, to which either side may have given no graph.
    pub fn counts(self, predicted: Option<&Graph>, gold: Option<&Graph>) -> Counts {
        let tuples = |graph: Option<&Graph>| graph.map(|graph| self.tuples(graph)).unwrap_or_default();
        let (predicted, gold) = (tuples(predicted), tuples(gold));
        let found = match self {
            Measure::Smatch => classic_match(&predicted, &gold, STARTS),
            _ => best_match(&predicted, &gold, &Effort::default()),
        };
        Counts { matched: found.matched(), predicted: predicted.len(), gold: gold.len() }
    }

    fn tuples(self, graph: &Graph) -> Tuples<Label> {
        let concept = |node| graph.concept(node).to_string();
        let is_shared = |node| relations(graph).any(|(_, _, target)| *target == Target::Reference(node));
        let relation = |(role, [from, to], _): Relation| format!("{} {role} {}", concept(from), concept(to));
        let items: Vec<String> = match self {
            Measure::Smatch | Measure::BestMapping => return triples(graph, |concept| concept),
            Measure::WithoutSenses => return triples(graph, stem),
            Measure::Concepts => graph.nodes().map(concept).collect(),
            Measure::Names => {
                let name = |(_, [entity, name], _): Relation| {
                    graph.attributes(name).fold(concept(entity), |text, (.., part)| text + " " + part.as_str())
                };
                relations(graph).filter(|(role, ..)| role.as_str() == "name").map(name).collect()
            }
            Measure::Negations => {
                let is_negated =
                    |&node: &NodeId| graph.attributes(node).any(|(_, role, _)| role.as_str() == "polarity");
                graph.nodes().filter(is_negated).map(concept).collect()
            }
            Measure::Relations => relations(graph).map(relation).collect(),
            Measure::Reentrancies => {
                let shared: Vec<_> = graph.nodes().filter(|&node| is_shared(node)).collect();
                let leads_there = |(_, _, target): &Relation| matches!(target, Target::Child(node) | Target::Reference(node) if shared.contains(node));
                relations(graph).filter(leads_there).map(relation).collect()
            }
        };
        let mut bag = Tuples::new();
        items.into_iter().for_each(|item| bag.push(Label::Item(item.to_lowercase()), &[]));
        bag
    }
}

fn triples(graph: &Graph, compared: fn(&str) -> &str) -> Tuples<Label> {
    let mut triples = Tuples::new();
    for node in graph.nodes() {
        let variable = triples.variable(0);
        triples.push(Label::Instance(normal(compared(graph.concept(node)))), &[variable]);
        for (_, role, value) in graph.attributes(node).filter(|(_, role, _)| turned(role).is_none()) {
            triples.push(Label::Attribute(normal(role), normal(value.as_str())), &[variable]);
        }
    }
    triples.push(Label::Top, &[Graph::ROOT.0]);
    relations(graph).for_each(|(role, [from, to], _)| triples.push(Label::Relation(role), &[from.0, to.0]));
    triples
}

/// A role in its active form, its source and its goal, and the target of the edge as it was written.
type Relation<'a> = (Symbol, [NodeId; 2], &'a Target);

fn relations(graph: &Graph) -> impl Iterator<Item = Relation<'_>> {
    let edges = graph.nodes().flat_map(|node| graph.edges(node).iter().map(move |edge| (node, edge)));
    edges.filter_map(|(node, edge)| {
        let (Target::Child(other) | Target::Reference(other)) = edge.target else { return None };
        Some(match turned(&edge.role) {
            Some(active) => (normal(&active), [other, node], &edge.target),
            None => (normal(&edge.role), [node, other], &edge.target),
        })
    })
}

/// The role of which `role` is the inverse, if it is one.
fn turned(role: &str) -> Option<Symbol> {
    if role == "mod" { Some("domain".into()) } else { is_inverse(role).then(|| invert(role)) }
}

fn normal(text: &str) -> Symbol {
    Symbol::lowercase(text.trim_end_matches('_'))
}
