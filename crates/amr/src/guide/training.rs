//! Training the guide's networks on right derivations.

use std::collections::BTreeMap;

use rand::rngs::{SmallRng, StdRng};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use starling_induction::Feature;

use super::features::{self, Site, Sites};
use super::network::{Pass, SiteInput, Vocabulary, WordInput};
use super::segments::marginals;
use super::tables::{Gradient, Tables};
use super::tape::Tape;
use super::{Inventory, segments};
use crate::lexicon::{Analysis, Lexeme, Lexicon, Role, Template};
use crate::lists::WordLists;
use crate::syntax::Sentence;

const MINI_BATCH: usize = 8;
const LEARNING_RATE: f32 = 0.003;
/// How many times more a feature counts toward a place in the vocabulary when its choice is right.
const RIGHT: u32 = 10;

/// A training sentence with its right derivation.
pub struct Example<'a> {
    pub sentence: &'a Sentence<'a>,
    pub analysis: &'a Analysis,
    /// One that has not seen this sentence, so that words are as often unknown as they will be in use.
    pub lexicon: &'a Lexicon,
}

impl Example<'_> {
    fn sites(&self) -> Vec<Site<'_>> {
        let entries = self.analysis.entries.iter();
        entries
            .map(|entry| Site { span: entry.span.clone(), fragment: &entry.fragment, presence: 1.0, is_likely: true })
            .collect()
    }

    fn lexemes(&self, lists: &WordLists) -> Vec<Vec<Lexeme>> {
        (0..self.sentence.len()).map(|word| self.lexicon.lexemes(self.sentence, word, lists)).collect()
    }

    /// Whether each segment that starts at `word` is right. If the lexicon lacks the right lexeme, those are right
    /// that come closest; if it has none for its span, anything within that is.
    fn right_segments(&self, word: usize, lexemes: &[Vec<Lexeme>]) -> Vec<bool> {
        let judge = |empty, lexeme: &dyn Fn(&Lexeme) -> bool| {
            [empty].into_iter().chain(lexemes[word].iter().map(lexeme)).collect()
        };
        let Some(entry) = self.analysis.entries.iter().find(|entry| entry.span.contains(&word)) else {
            return judge(true, &|_| false);
        };
        let (key, size) = (entry.fragment.key(), entry.fragment.triples().len());
        let closeness = |lexeme: &Lexeme| {
            let f1 = || 200 * lexeme.fragment.overlap(&entry.fragment) / (size + lexeme.fragment.triples().len());
            (lexeme.span == entry.span && lexeme.fragment.is_value() == entry.fragment.is_value())
                .then(|| (lexeme.key == key, f1()))
        };
        match lexemes[entry.span.start].iter().filter_map(closeness).max() {
            Some(best) => judge(false, &|lexeme| closeness(lexeme) == Some(best)),
            None => judge(true, &|lexeme| lexeme.span.end <= entry.span.end),
        }
    }

    /// The features with vectors and the wide ones, each with what it counts toward a place in the vocabulary.
    fn features(&self, lists: &WordLists, lexemes: &[Vec<Lexeme>]) -> [Vec<(Feature, u32)>; 2] {
        let mut found = [Vec::new(), Vec::new()];
        let mut note = |table: usize, features: &[Feature], is_right: bool| {
            found[table].extend(features.iter().map(|&feature| (feature, if is_right { RIGHT } else { 1 })));
        };
        for word in 0..lexemes.len() {
            note(0, &features::word(self.sentence, word), true);
            let segments = segments(self.sentence, word, self.lexicon, &lexemes[word]);
            for ((_, [deep, wide]), is_right) in segments.zip(self.right_segments(word, lexemes)) {
                note(0, &deep, is_right);
                note(1, &wide, is_right);
            }
        }
        let sites = self.sites();
        let (described, mut features) = (Sites::new(self.sentence, &sites), Vec::new());
        for head in 0..sites.len() {
            note(0, &described.site(head, lists), true);
            for dependent in (0..sites.len()).filter(|&dependent| dependent != head) {
                features.clear();
                described.pair(head, dependent, &mut features);
                note(0, &features, self.analysis.links().any(|it| (it.head, it.dependent) == (head, dependent)));
            }
        }
        found
    }
}

/// An example as the networks take it.
struct Encoded<'a> {
    analysis: &'a Analysis,
    words: WordInput<'a>,
    sites: SiteInput,
    /// For each segment.
    is_right: Vec<bool>,
}

/// Examples made ready for any number of networks.
pub struct TrainingSet<'a> {
    pub inventory: Inventory,
    encoded: Vec<Encoded<'a>>,
}

/// The values that occur at least twice, after `first`.
fn repeated<'a, T: Ord + Clone + 'a>(first: T, values: impl Iterator<Item = &'a T>) -> Vec<T> {
    let mut counts = BTreeMap::new();
    values.filter(|value| **value != first).for_each(|value| *counts.entry(value).or_insert(0) += 1);
    let kept = counts.into_iter().filter(|(_, count)| *count >= 2).map(|(value, _)| value.clone());
    std::iter::once(first).chain(kept.take(4000)).collect()
}

impl<'a> TrainingSet<'a> {
    pub fn new(examples: &[Example<'a>], lists: &WordLists, width: usize) -> Self {
        let lexemes: Vec<_> = examples.par_iter().map(|example| example.lexemes(lists)).collect();
        let mut counts = [FxHashMap::default(), FxHashMap::default()];
        for (examples, lexemes) in examples.chunks(64).zip(lexemes.chunks(64)) {
            let found: Vec<_> =
                examples.par_iter().zip(lexemes).map(|(it, lexemes)| it.features(lists, lexemes)).collect();
            for (table, features) in found.into_iter().flat_map(|tables| tables.into_iter().enumerate()) {
                features.into_iter().for_each(|(feature, worth)| *counts[table].entry(feature).or_insert(0) += worth);
            }
        }
        let [features, wide_features] = [(0, 3 * RIGHT), (1, RIGHT)].map(|(table, least)| {
            let mut kept: Vec<Feature> = counts[table].iter().filter(|it| *it.1 >= least).map(|it| *it.0).collect();
            kept.sort_unstable();
            Vocabulary::from(kept)
        });
        let analyses = || examples.iter().map(|example| example.analysis);
        let inventory = Inventory {
            width,
            embedding: examples.iter().map(|example| example.sentence.embedding(0).len()).max().unwrap_or(0),
            templates: repeated(Template::default(), analyses().flat_map(|it| &it.entries).map(|it| &it.template)),
            roles: repeated(Role::new("mod", false), analyses().flat_map(Analysis::links).map(|link| &link.role)),
            features,
            wide_features,
        };
        let encode = |(example, lexemes): (&Example<'a>, Vec<Vec<Lexeme>>)| Encoded {
            analysis: example.analysis,
            words: inventory.word_input(example.sentence, example.lexicon, &lexemes),
            sites: inventory.site_input(example.sentence, &example.sites(), lists),
            is_right: (0..lexemes.len()).flat_map(|word| example.right_segments(word, &lexemes)).collect(),
        };
        let encoded = examples.par_iter().zip(lexemes).map(encode).collect();
        TrainingSet { inventory, encoded }
    }

    /// Frees the examples.
    pub fn into_inventory(self) -> Inventory {
        self.inventory
    }

    /// Trains a network on the examples at these places. `advance` is called after each epoch.
    pub fn train(&self, mut places: Vec<usize>, epochs: usize, seed: u64, advance: impl Fn()) -> Tables {
        let (shape, mut rng) = (self.inventory.shape(), StdRng::seed_from_u64(seed));
        let (mut tables, mut gradient) = (Tables::random(shape, &mut rng), Gradient::new(shape));
        // A small corpus has smaller batches, or it would get too few steps.
        let batch = (places.len() / 100).clamp(1, MINI_BATCH);
        let (steps, mut step) = ((epochs * places.len().div_ceil(batch)) as f32, 0.0);
        for _ in 0..epochs {
            places.shuffle(&mut rng);
            for batch in places.chunks(batch) {
                for encoded in batch.iter().map(|&place| &self.encoded[place]) {
                    let tape = Tape::new(&tables, Some(SmallRng::seed_from_u64(rng.random())));
                    let mut pass = Pass::new(tape, shape, &encoded.words);
                    self.add_losses(encoded, &mut pass);
                    pass.tape.backward(&mut gradient);
                }
                step += 1.0;
                let (warm_up, decay) = (20.0 * step / steps, 1.0 - (step - 1.0) / steps);
                gradient.apply(&mut tables, LEARNING_RATE * f32::min(warm_up, decay));
            }
            advance();
        }
        tables.rounded(shape)
    }

    fn add_losses(&self, encoded: &Encoded, pass: &mut Pass) {
        let (words, spans) = (encoded.words.embeddings.len(), &encoded.words.spans);
        let segments = pass.segments(&encoded.words);
        let scores: Vec<_> = segments.iter().map(|&segment| pass.tape.scalar(segment)).collect();
        let if_right = |(&score, &is_right): (&f32, &bool)| if is_right { score } else { f32::NEG_INFINITY };
        let right_scores: Vec<f32> = scores.iter().zip(&encoded.is_right).map(if_right).collect();
        let right = marginals(words, spans, &right_scores);
        for ((segment, expected), right) in segments.into_iter().zip(marginals(words, spans, &scores)).zip(right) {
            pass.tape.add_gradient(segment, expected - right);
        }
        let (analysis, output) = (encoded.analysis, pass.sites(&encoded.sites));
        let entries = &analysis.entries;
        let pair = |head: usize, dependent: usize| {
            output.pairs[head * entries.len() + dependent].filter(|_| !entries[head].fragment.is_value())
        };
        for (site, entry) in entries.iter().enumerate() {
            let templates: Vec<_> = output.templates[site].elements().collect();
            pass.tape.cross_entropy(&templates, |template| self.inventory.templates[template] == entry.template);

            let (heads, pairs): (Vec<_>, Vec<_>) =
                (0..entries.len()).filter_map(|it| Some((it, pair(it, site)?))).unzip();
            let right_head = analysis.attachment(site).map(|link| link.head);
            let scores: Vec<_> = pairs.iter().map(|pair| pair.attachment).chain([output.tops[site]]).collect();
            pass.tape.cross_entropy(&scores, |choice| heads.get(choice).copied() == right_head);

            let links: Vec<_> = analysis.links().filter(|link| link.dependent == site).collect();
            for (head, pair) in heads.iter().zip(&pairs) {
                pass.tape.logistic_loss(pair.edge, links.iter().any(|link| link.head == *head));
                pass.tape.logistic_loss(
                    pair.reference,
                    analysis.references.iter().any(|it| (it.head, it.dependent) == (*head, site)),
                );
            }
            for (link, pair) in links.iter().filter_map(|link| Some((link, pair(link.head, site)?))) {
                let roles: Vec<_> = pass.roles(pair).elements().collect();
                pass.tape.cross_entropy(&roles, |role| self.inventory.roles[role] == link.role);
            }

            let earlier = heads.partition_point(|&head| head < site);
            let is_same = |choice: usize| choice < earlier && entries[heads[choice]].entity == entry.entity;
            let new = pass.tape.constant([0.0]);
            let scores: Vec<_> = pairs[..earlier].iter().map(|pair| pair.identity).chain([new]).collect();
            let is_new = !(0..earlier).any(is_same);
            pass.tape.cross_entropy(&scores, |choice| is_same(choice) || (is_new && choice == earlier));
        }
    }
}
