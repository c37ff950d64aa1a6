//! Learning (section 6): first the lexicon, then the guide, then the weights of both stages.
//!
//! A model is never asked about a sentence that it has learned from, or the next stage would trust it too much. The
//! corpus is cut into runs of sentences, since neighbours share their words. Each run gets a lexicon made without it,
//! and a network that has not seen it. In use, the networks speak together.

mod genlex;
mod genmax;
pub mod gradient;
mod meaning;
mod sample;
mod split;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

use rand::SeedableRng;
use rand::rngs::StdRng;
use rand::seq::SliceRandom;
use rayon::prelude::*;
use starling_induction::{Analysed, Optimiser, Schedule, Weights};

use genlex::Associations;
use gradient::{Learner, Update};
use meaning::Meaning;
use sample::Sample;

use crate::align::{Pair, align, tokenize};
use crate::graph::Graph;
use crate::guide::{Example, Guide, Inventory, Lattice, Tables, TrainingSet};
use crate::lexicon::{Analysis, Fragment, Label, Lexicon, Template};
use crate::lists::WordLists;
use crate::model::Parser;
use crate::parser::MOST_WORDS;
use crate::parser::features::{Features, favour_recall, initial_weights};
use crate::syntax::Sentence;

/// The rounds of lexicon generation.
const ROUNDS: usize = 3;
/// The runs of sentences that are held out for each network.
const RUNS_PER_NETWORK: usize = 2;
/// The paper's M.
const MINI_BATCH: usize = 40;
/// The paper's μ is 0.1.
const LEARNING_RATE: f32 = 0.07;
/// Weights smaller than this change nothing, and are not kept.
const NEGLIGIBLE: f32 = 0.005;
/// A graph with more edges is not learned from.
const MOST_EDGES: usize = 250;

/// The settings of [`learn()`]. Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LearnOptions {
    /// The passes of the log-linear model over the examples.
    pub epochs: usize,
    /// How many networks guide the parser; at least 2.
    pub networks: usize,
    /// The passes of each network over its examples.
    pub network_epochs: usize,
    /// The length of the networks' vectors.
    pub width: usize,
    /// Whether a sentence with no right derivation is learned from.
    pub early_updates: bool,
    /// Without the factor graph, each relation gets the guide's likeliest role and no reference is resolved.
    pub factor_graph: bool,
    /// The seed of every random choice.
    pub seed: u64,
    /// AMR's word lists, which help with words that the examples lack.
    pub lists: WordLists,
    /// Names that the parser should know, each with its entity type.
    pub names: Vec<(String, String)>,
}

impl Default for LearnOptions {
    fn default() -> Self {
        LearnOptions {
            epochs: 2,
            networks: 5,
            network_epochs: 13,
            width: 128,
            early_updates: true,
            factor_graph: true,
            seed: 1,
            lists: WordLists::default(),
            names: Vec::new(),
        }
    }
}

/// What [`learn()`] tells of its progress, from any thread.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    /// A stage of this many steps begins.
    Stage(&'static str, usize),
    /// One of its steps is done.
    Step,
    /// Something worth a line in a log.
    Note(String),
}

/// No example is fit to learn from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is nothing to learn from: no example has from 1 to {MOST_WORDS} words and at most {MOST_EDGES} edges")]
#[non_exhaustive]
pub struct NoExamples;

type Report<'a> = &'a (dyn Fn(Event) + Sync);

/// Learns a parser from sentences and their graphs. The words of each sentence must be those of [`tokenize`].
///
/// It runs on the current rayon pool, and its result does not depend on the number of threads.
pub fn learn(
    examples: &[(Analysed, Graph)],
    options: &LearnOptions,
    report: impl Fn(Event) + Sync,
) -> Result<Parser, NoExamples> {
    let samples = samples(examples, options, &report)?;
    let analyses = generate_lexicon(&samples, &report);
    let (lists, networks) = (&options.lists, options.networks.clamp(2, 100));
    let runs = networks * RUNS_PER_NETWORK;
    let run = |sample: usize| sample * runs / samples.len();
    let lexicon = |held_out: Option<usize>, names| {
        let kept = (0..samples.len()).filter(|&sample| Some(run(sample)) != held_out);
        let derived: Vec<_> = kept.map(|sample| (&samples[sample].sentence, &analyses[sample])).collect();
        Lexicon::new(&derived, names, lists)
    };
    let lexicons: Vec<_> = (0..runs).into_par_iter().map(|run| lexicon(Some(run), BTreeMap::new())).collect();
    let lexicon = lexicon(None, options.names.iter().map(|(name, kind)| named(name, kind)).collect());

    let example = |index: usize| Example {
        sentence: &samples[index].sentence,
        analysis: &analyses[index],
        lexicon: &lexicons[run(index)],
    };
    let width = options.width.clamp(2, 1024).next_multiple_of(2);
    let training_set = TrainingSet::new(&Vec::from_iter((0..samples.len()).map(example)), lists, width);
    let (lexemes, templates) = (lexicon.len(), training_set.inventory.templates.len());
    report(Event::Note(format!("the lexicon has {lexemes} lexemes and {templates} templates")));
    report(Event::Stage("training the guide", networks * options.network_epochs));
    let network = |index: usize| {
        let seen = (0..samples.len()).filter(|&sample| run(sample) % networks != index).collect();
        let seed = options.seed.wrapping_mul(1000).wrapping_add(index as u64);
        training_set.train(seen, options.network_epochs, seed, || report(Event::Step))
    };
    let trained: Vec<Tables> = (0..networks).into_par_iter().map(network).collect();
    let inventory = training_set.into_inventory();
    let lattice = |index: usize| {
        let (sentence, analysis) = (&samples[index].sentence, &analyses[index]);
        let networks = std::slice::from_ref(&trained[run(index) % networks]);
        let guide = Guide { inventory: &inventory, networks, lexicon: &lexicons[run(index)], lists };
        (sentence, guide.lattice(sentence), analysis)
    };
    let lattices: Vec<_> = (0..samples.len()).into_par_iter().map(lattice).collect();
    let weights = estimate_weights(&lattices, &inventory, options, &report);
    Ok(Parser {
        lexicon,
        lists: lists.clone(),
        inventory,
        networks: trained,
        weights,
        has_factor_graph: options.factor_graph,
        analyser: examples.first().and_then(|(analysed, _)| analysed.analyser.clone()),
    })
}

fn named(name: &str, kind: &str) -> (String, Fragment) {
    let words = tokenize(name);
    let parts = crate::align::name_parts(&starling_grammar::Token::from_words(&words));
    let operands = (1..).zip(parts).map(|(number, part)| (format!("op{number}"), Fragment::leaf(Label::Text(part))));
    let name = Fragment::new(Label::Concept("name".into()), operands.collect());
    (words.join(" ").to_lowercase(), Fragment::new(Label::Concept(kind.into()), vec![("name".into(), name)]))
}

/// The examples that are of a size to learn from, aligned.
fn samples<'a>(
    examples: &'a [(Analysed, Graph)],
    options: &LearnOptions,
    report: Report,
) -> Result<Vec<Sample<'a>>, NoExamples> {
    let size = |graph: &Graph| graph.nodes().map(|node| graph.edges(node).len()).sum::<usize>();
    let is_fit = |(sentence, graph): &&(Analysed, Graph)| {
        (1..=MOST_WORDS).contains(&sentence.parse.tokens.len()) && size(graph) <= MOST_EDGES
    };
    let fit: Vec<_> = examples.iter().filter(is_fit).collect();
    if fit.is_empty() {
        return Err(NoExamples);
    }
    if fit.len() < examples.len() {
        report(Event::Note(format!("left out {} examples that are empty or too long", examples.len() - fit.len())));
    }
    let links: Vec<Vec<_>> =
        fit.iter().map(|(it, _)| it.dependencies.iter().map(|link| (link.head, link.argument)).collect()).collect();
    let pairs = fit.iter().zip(&links).map(|((it, graph), links)| Pair { tokens: &it.parse.tokens, graph, links });
    let alignments = align(&pairs.collect::<Vec<_>>(), &options.lists);
    let sample = |((sentence, graph), alignment): (&'a (Analysed, Graph), _)| Sample {
        sentence: Sentence::new(sentence),
        meaning: Meaning::new(graph, alignment),
    };
    let samples: Vec<_> = fit.iter().copied().zip(&alignments).map(sample).collect();
    let anchors = || samples.iter().flat_map(|sample| &sample.meaning.aligned);
    report(Event::Note(format!("aligned {} of {} constants", anchors().flatten().count(), anchors().count())));
    Ok(samples)
}

/// The right derivation of each sample. Each round keeps only the lexemes and templates that the last one used.
fn generate_lexicon(samples: &[Sample], report: Report) -> Vec<Analysis> {
    let mut associations = Associations::new(samples);
    let mut anchors: Vec<_> = samples.iter().map(|sample| sample.meaning.aligned.clone()).collect();
    let (mut templates, mut analyses) = (Template::seed(), Vec::new());
    report(Event::Stage("generating the lexicon", ROUNDS * samples.len()));
    for round in 1..=ROUNDS {
        let entries = |(sample, before)| {
            report(Event::Step);
            associations.entries(sample, &templates, before)
        };
        let found: Vec<_> = samples.par_iter().zip(&anchors).map(entries).collect();
        let derived = found.iter().filter(|(.., is_derived)| *is_derived).count();
        report(Event::Note(format!(
            "round {round}: GENLEX derived {derived} examples, and {} were split",
            found.len() - derived
        )));
        (anchors, analyses) = found.into_iter().map(|(anchors, analysis, _)| (anchors, analysis)).unzip();
        associations.count(samples, &anchors);
        let used =
            analyses.iter().flat_map(|analysis: &Analysis| &analysis.entries).map(|entry| entry.template.clone());
        templates = used.chain(Template::seed()).collect::<BTreeSet<_>>().into_iter().collect();
    }
    analyses
}

/// AdaGrad on mini-batches, with the weights averaged over the steps.
fn estimate_weights(
    lattices: &[(&Sentence, Lattice, &Analysis)],
    inventory: &Inventory,
    options: &LearnOptions,
    report: Report,
) -> Weights {
    let mut weights = initial_weights();
    let mut optimiser = Optimiser::new(Schedule::AdaGrad { rate: LEARNING_RATE, damping: 1.0 });
    let (mut order, mut rng) = ((0..lattices.len()).collect::<Vec<_>>(), StdRng::seed_from_u64(options.seed));
    for epoch in 1..=options.epochs {
        report(Event::Stage("estimating the weights", lattices.len()));
        order.shuffle(&mut rng);
        let mut updates = Vec::new();
        for batch in order.chunks(MINI_BATCH) {
            let learner =
                Learner { weights: &weights, early_updates: options.early_updates, factor_graph: options.factor_graph };
            let gradient = |&sample: &usize| {
                let (sentence, lattice, analysis) = &lattices[sample];
                report(Event::Step);
                learner.gradient(Features { sentence, lattice, inventory }, analysis)
            };
            let mut sum = Weights::default();
            for (gradient, update) in batch.par_iter().map(gradient).collect::<Vec<_>>() {
                sum.add_scaled(&gradient, 1.0);
                updates.push(update);
            }
            optimiser.step(&mut weights, &sum);
        }
        let [whole, early] =
            [Update::Whole, Update::Early].map(|kind| updates.iter().filter(|it| **it == kind).count());
        report(Event::Note(format!("epoch {epoch}: {whole} right derivations and {early} early updates")));
    }
    let mut weights = optimiser.averaged(&weights);
    weights.retain(|_, weight| weight.abs() >= NEGLIGIBLE);
    favour_recall(&mut weights);
    weights
}
