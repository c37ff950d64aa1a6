//! Word-to-graph alignment, and the split of a graph into the partial graphs of its words (section 4.1).
//!
//! IBM Model 1 gives the first Pr(node | word). Each later round takes it, and the number of nodes that a word gets,
//! from the alignments of the round before.

mod evidence;
mod roles;
mod search;
mod split;
mod structure;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use starling_induction::{Feature, Model1};

use crate::corpus::Example;
use crate::notation::Notation;
use crate::sentence::{Sentence, Word};
use evidence::Evidence;
use search::{Costs, MAX_FERTILITY};
pub(crate) use split::{Split, split_all};

const MODEL_1_ROUNDS: usize = 8;
pub(crate) const ROUNDS: usize = 4;
/// How many alignments of each size A* may extend.
const WIDTH: usize = 12;
/// How many observations a word's prior is worth.
const PRIOR: f32 = 3.0;
/// The probability of a node given a word that spells it.
const SPELLED: f32 = 0.8;
/// No node is impossible for a word.
const FLOOR: f32 = 1e-5;

/// The word of each node of each graph. `advance` is called after each round.
pub(crate) fn align(pairs: &[(Sentence, &Example)], use_anchors: bool, advance: impl Fn()) -> Vec<Vec<usize>> {
    let evidence: Vec<_> =
        pairs.par_iter().map(|(sentence, example)| Evidence::new(sentence, example, use_anchors)).collect();
    let bags = bags(pairs);
    let model1 = Model1::train(&bags, MODEL_1_ROUNDS);
    // A word that is mostly one thing, as *lowest* is, would otherwise lose its rarer nodes to the words around it.
    let classes = |(sentence, example): &(Sentence, &Example)| {
        (sentence.words.iter().map(word_class).collect(), example.graph.nodes.iter().map(evidence::class).collect())
    };
    let classes: Vec<(Vec<_>, Vec<_>)> = pairs.iter().map(classes).collect();
    let by_class = Model1::train(&classes, MODEL_1_ROUNDS);

    let (mut counts, mut alignments) = (Counts::default(), Vec::new());
    for _ in 0..ROUNDS {
        let align = |index: usize| {
            let (words, (keys, nodes)) = (&pairs[index].0.words, &bags[index]);
            let (tags, kinds) = &classes[index];
            let lexical = |((node, kind), candidates): ((&Feature, &Feature), &Vec<evidence::Candidate>)| {
                let cost = |candidate: &evidence::Candidate| {
                    let key = keys[candidate.word];
                    let general = by_class.probability(Some(&tags[candidate.word]), kind);
                    let learned = counts.node(key, *node, (model1.probability(Some(&key), node) + general) / 2.0);
                    let probability = if candidate.spells { SPELLED } else { learned.max(FLOOR) };
                    (candidate.word, candidate.penalty - probability.ln())
                };
                candidates.iter().map(cost).collect()
            };
            let costs = Costs {
                lexical: nodes.iter().zip(kinds).zip(&evidence[index].candidates).map(lexical).collect(),
                fertility: words.iter().zip(keys).map(|(word, &key)| counts.fertility(word, key)).collect(),
            };
            let mut alignment = search::best(&evidence[index].structure, &costs, WIDTH);
            let (sentence, example) = &pairs[index];
            if sentence.notation == Notation::Sbn {
                roles::attach(sentence, &example.graph, &mut alignment);
            }
            alignment
        };
        alignments = (0..pairs.len()).into_par_iter().map(align).collect();
        counts = Counts::default();
        for (((sentence, _), (keys, nodes)), alignment) in pairs.iter().zip(&bags).zip(&alignments) {
            counts.add(&sentence.words, keys, nodes, alignment);
        }
        advance();
    }
    alignments
}

/// The words and the nodes of each example as symbols. Rare ones count as their class, since Model 1 would give a
/// rare word whatever is near it.
fn bags(pairs: &[(Sentence, &Example)]) -> Vec<(Vec<Feature>, Vec<Feature>)> {
    let lemma = |word: &Word| {
        Feature::named(&word.lemma).with_number((word.pos.ends_with('S') && word.form.ends_with("st")).into())
    };
    let mut frequency: FxHashMap<Feature, usize> = FxHashMap::default();
    for (sentence, example) in pairs {
        let symbols = sentence.words.iter().map(lemma).chain(example.graph.nodes.iter().map(evidence::symbol));
        symbols.for_each(|symbol| *frequency.entry(symbol).or_default() += 1);
    }
    let enough = (pairs.len() / 500).max(2);
    let or_class = |symbol: Feature, class: Feature| if frequency[&symbol] >= enough { symbol } else { class };
    let bags = |(sentence, example): &(Sentence, &Example)| {
        let words = sentence.words.iter().map(|word| or_class(lemma(word), word_class(word)));
        let nodes = example.graph.nodes.iter().map(|node| or_class(evidence::symbol(node), evidence::class(node)));
        (words.collect(), nodes.collect())
    };
    pairs.iter().map(bags).collect()
}

fn word_class(word: &Word) -> Feature {
    Feature::named("class").with_text(&word.pos)
}

#[derive(Default)]
struct Counts {
    pairs: FxHashMap<(Feature, Feature), f32>,
    nodes: FxHashMap<Feature, f32>,
    fertility: FxHashMap<Feature, [f32; MAX_FERTILITY + 1]>,
}

impl Counts {
    fn add(&mut self, words: &[Word], keys: &[Feature], nodes: &[Feature], alignment: &[usize]) {
        let mut fertility = vec![0; words.len()];
        for (&node, &word) in nodes.iter().zip(alignment) {
            *self.pairs.entry((keys[word], node)).or_default() += 1.0;
            *self.nodes.entry(keys[word]).or_default() += 1.0;
            fertility[word] += 1;
        }
        for ((word, &key), nodes) in words.iter().zip(keys).zip(fertility) {
            for key in [key, Feature::named(&word.pos)] {
                self.fertility.entry(key).or_default()[MAX_FERTILITY.min(nodes)] += 1.0;
            }
        }
    }

    /// Pr_f(f | s)
    fn node(&self, word: Feature, node: Feature, prior: f32) -> f32 {
        let (count, total) = (self.pairs.get(&(word, node)).unwrap_or(&0.0), self.nodes.get(&word).unwrap_or(&0.0));
        (count + PRIOR * prior) / (total + PRIOR)
    }

    /// The costs of Pr_n(n | s). Before any counting, articles and punctuation are taken to mean little.
    fn fertility(&self, word: &Word, key: Feature) -> [f32; MAX_FERTILITY + 1] {
        let is_slight = matches!(&*word.lemma, "the" | "a" | "an" | "be") || !word.form.contains(char::is_alphanumeric);
        let decay: f32 = if is_slight { 0.05 } else { 0.6 };
        let mut probabilities = std::array::from_fn(|nodes| (1.0 - decay) * decay.powi(nodes as i32));
        for counts in [Feature::named(&word.pos), key].iter().filter_map(|key| self.fertility.get(key)) {
            let total: f32 = counts.iter().sum();
            probabilities =
                std::array::from_fn(|nodes| (counts[nodes] + PRIOR * probabilities[nodes]) / (total + PRIOR));
        }
        probabilities.map(|probability: f32| -probability.max(FLOOR).ln())
    }
}
