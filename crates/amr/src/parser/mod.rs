//! Inference (section 5.4): the best derivations of stage one, each with the best mappings of stage two.

pub mod factor_graph;
pub mod features;
pub mod grammar;
mod semantics;
#[cfg(test)]
mod tests;

use std::ops::Range;

use starling_grammar::Span;
use starling_induction::Weights;
use starling_induction::chart::Root;

use factor_graph::{FactorGraph, Form};
use features::Features;
use grammar::{Chart, Grammar, Item, Tree};
use semantics::Derivation;

use crate::graph::Graph;
use crate::guide::{Guide, softmax};
use crate::syntax::Sentence;

/// The paper's K and L: the items kept for each span, and the configurations of a factor graph.
pub const CHART_BEAM: usize = 50;
pub const FACTOR_GRAPH_BEAM: usize = 100;
/// How many underspecified forms go on to stage two, unless more readings are wanted.
const FORMS: usize = 8;
/// A longer sentence is parsed in pieces.
pub const MOST_WORDS: usize = 120;
const MOST_READINGS: usize = 100;
/// A derivation less probable than this is turned into a graph only if more readings are wanted.
const NEGLIGIBLE: f32 = 0.02;

/// The settings of [`Parser::parse`](crate::Parser::parse). Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ParseOptions {
    /// The most readings to give; no more than 100 are.
    pub nbest: usize,
    /// Whether a sentence with no derivation gets a second pass that may skip words.
    pub skip_words: bool,
    /// Whether each reading comes with its derivation.
    pub derivations: bool,
}

impl Default for ParseOptions {
    fn default() -> Self {
        ParseOptions { nbest: 1, skip_words: true, derivations: false }
    }
}

/// One meaning of a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScoredGraph {
    /// The meaning.
    pub graph: Graph,
    /// Its share of the probability of the derivations that reached the end of the search.
    pub probability: f32,
    /// The derivation and the underspecified form, for a person to read, if they were asked for.
    pub derivation: Option<String>,
    /// The words that the second pass left out.
    pub skipped: Vec<String>,
}

/// A model at work.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub guide: Guide<'a>,
    pub weights: &'a Weights,
    pub has_factor_graph: bool,
}

impl Search<'_> {
    /// The readings of a sentence, best first. There is at least one.
    pub fn parse(&self, sentence: &Sentence, options: &ParseOptions) -> Vec<ScoredGraph> {
        let parse = |piece: Range<usize>| {
            let sentence = &sentence.slice(piece);
            let lattice = &self.guide.lattice(sentence);
            self.readings(Features { sentence, lattice, inventory: self.guide.inventory }, options)
        };
        let mut pieces: Vec<_> = pieces(sentence).map(parse).filter(|readings| !readings.is_empty()).collect();
        match pieces.len() {
            1 => pieces.remove(0),
            _ => vec![joined(pieces.into_iter().map(|mut readings| readings.remove(0)).collect())],
        }
    }

    /// The readings that a lattice holds; none if it has no concept.
    pub fn readings(&self, features: Features, options: &ParseOptions) -> Vec<ScoredGraph> {
        let mut grammar = Grammar::new(features, self.weights, false);
        let mut chart = grammar.parse(CHART_BEAM);
        if chart.roots().is_empty() && options.skip_words {
            grammar = Grammar::new(features, self.weights, true);
            chart = grammar.parse(CHART_BEAM);
        }
        if !chart.roots().is_empty() {
            return self.resolve(features, &grammar, &chart, chart.roots(), options);
        }
        let best = |root| self.resolve(features, &grammar, &chart, &[root], options).into_iter().next();
        let fragments: Vec<_> = fragments(features, &chart, grammar.words.len()).into_iter().filter_map(best).collect();
        Vec::from_iter((!fragments.is_empty()).then(|| ScoredGraph { skipped: Vec::new(), ..joined(fragments) }))
    }

    fn resolve(
        &self,
        features: Features,
        grammar: &Grammar,
        chart: &Chart,
        roots: &[Root],
        options: &ParseOptions,
    ) -> Vec<ScoredGraph> {
        let wanted = options.nbest.clamp(1, MOST_READINGS);
        let trees = chart.derivations(roots, FORMS.max(2 * wanted), |_, _| 0.0);
        let graphs: Vec<_> = trees.iter().map(|(_, tree)| FactorGraph::new(&Form::of(tree), features)).collect();
        let mut found = Vec::new();
        for (index, ((score, _), graph)) in trees.iter().zip(&graphs).enumerate() {
            let is_allowed = |_, choice| self.has_factor_graph || choice == 0;
            let best = graph.search(self.weights, FACTOR_GRAPH_BEAM, is_allowed).into_iter().take(FORMS.max(wanted));
            found.extend(best.map(|(own, configuration)| (score + own, index, configuration)));
        }
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        // A meaning's probability is the sum over its derivations.
        let mut meanings: Vec<(Graph, f32, Derivation, &Tree)> = Vec::new();
        for ((_, index, configuration), probability) in found.iter().zip(softmax(found.iter().map(|it| it.0))) {
            if meanings.len() >= wanted && probability < NEGLIGIBLE {
                break;
            }
            let tree = &trees[*index].1;
            let derivation = Derivation::new(features, tree, graphs[*index].values(configuration));
            let Some(graph) = derivation.graph() else { continue };
            match meanings.iter_mut().find(|known| known.0 == graph) {
                Some(known) => known.1 += probability,
                None => meanings.push((graph, probability, derivation, tree)),
            }
        }
        meanings.sort_by(|a, b| b.1.total_cmp(&a.1));
        let reading = |(graph, probability, derivation, tree): (Graph, f32, Derivation, &Tree)| {
            let skipped = skipped(tree, &grammar.words).filter(|&word| grammar.is_needed(word));
            ScoredGraph {
                graph,
                probability: probability.min(1.0),
                derivation: options.derivations.then(|| derivation.explain(&grammar.words)),
                skipped: skipped.map(|word| features.sentence.tokens[word].word.clone()).collect(),
            }
        };
        meanings.into_iter().take(wanted).map(reading).collect()
    }
}

/// Those of the chart's `words` that are in no entry of `tree`.
pub fn skipped(tree: &Tree, words: &[usize]) -> impl Iterator<Item = usize> {
    let mut is_used = vec![false; words.len()];
    tree.leaves().for_each(|leaf| is_used[leaf.span.start..leaf.span.end].fill(true));
    words.iter().zip(is_used).filter(|(_, is_used)| !is_used).map(|(word, _)| *word)
}

/// The whole sentence, or if it is too long, runs that end at punctuation where they can.
fn pieces(sentence: &Sentence) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let strength =
            |end: &usize| [",", ":", ";", "?", "!", "."].iter().position(|it| *it == sentence.words[end - 1].lower);
        let end = match sentence.len() - start {
            0 => return None,
            1..=MOST_WORDS => sentence.len(),
            _ => (start + MOST_WORDS / 4..=start + MOST_WORDS / 2).max_by_key(strength)?,
        };
        Some(std::mem::replace(&mut start, end)..end)
    })
}

/// The longest complete constituents, from left to right.
fn fragments(features: Features, chart: &Chart, words: usize) -> Vec<Root> {
    let (mut roots, mut start) = (Vec::new(), 0);
    while start < words {
        let best = |end| {
            let is_whole = |node: &&_| match chart.node(**node).item {
                Item::Skolem { candidate, gap: None } => !features.fragment(candidate).is_value(),
                _ => false,
            };
            let whole = chart.cell(Span { start, end }).iter().filter(is_whole).map(|&node| Root { node, score: 0.0 });
            chart.best(&whole.collect::<Vec<_>>())
        };
        let longest = (start + 1..=words).rev().find_map(best);
        start = longest.map_or(start + 1, |root| chart.node(root.node).span.end);
        roots.extend(longest);
    }
    roots
}

/// One connected graph from any number: the operands of `and`, or AMR's concept for no meaning.
fn joined(mut parts: Vec<ScoredGraph>) -> ScoredGraph {
    if parts.len() == 1 {
        return parts.remove(0);
    }
    let graph = Graph::new(if parts.is_empty() { "amr-empty" } else { "and" });
    let mut whole = ScoredGraph { graph, probability: 1.0, derivation: None, skipped: Vec::new() };
    for (number, part) in (1..).zip(parts) {
        whole.graph.graft(Graph::ROOT, &format!("op{number}"), &part.graph);
        whole.probability *= part.probability;
        whole.skipped.extend(part.skipped);
        if let Some(derivation) = part.derivation {
            whole.derivation.get_or_insert_default().push_str(&derivation);
        }
    }
    whole
}
