//! Sentences as the loss sees them, and their order in each epoch.

use rand::SeedableRng;
use rand::rngs::StdRng;
use rand::seq::SliceRandom;
use starling_tagger::{Encoded, Subwords};
use starling_treebank::corpora::Example;

use crate::corpus::words;
use crate::labels::{Outputs, lemma_rule};

/// Entities are thin in a treebank when less than this share of its sentences have them.
const THIN_SHARE: f32 = 0.2;

/// One of the things that the network predicts for a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Category,
    Attachment,
    Pos,
    Lemma,
    Entity,
}

impl Head {
    /// Its share of the loss. Parts of speech are easy and plentiful, so they need least.
    pub fn weight(self) -> f32 {
        match self {
            Self::Category | Self::Entity => 1.0,
            Self::Attachment | Self::Lemma => 0.7,
            Self::Pos => 0.4,
        }
    }
}

/// The probability that one output of one head should have at one word. A word without any for a head is masked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target {
    pub head: Head,
    pub word: u32,
    pub output: u32,
    pub probability: f32,
}

impl Target {
    pub fn new(head: Head, word: usize, output: usize, probability: f32) -> Self {
        Self { head, word: word as u32, output: output as u32, probability }
    }
}

/// A sentence with its targets.
#[derive(Clone, Debug)]
pub struct Sample {
    pub encoded: Encoded,
    pub targets: Vec<Target>,
}

/// The labels of a treebank's sentence that the model has outputs for.
pub fn gold_targets(example: &Example, outputs: &Outputs) -> Vec<Target> {
    let mut targets = Vec::new();
    for (index, word) in example.words.iter().enumerate() {
        let labels = [
            (Head::Category, word.category.as_ref().and_then(|category| outputs.categories.get(category))),
            (Head::Attachment, word.attachment.as_ref()),
            (Head::Pos, word.pos.as_ref().and_then(|pos| outputs.pos.get(pos))),
            (Head::Lemma, lemma_rule(word).and_then(|rule| outputs.lemma_rules.get(&rule))),
            (Head::Entity, word.entity.as_ref().and_then(|entity| outputs.entities.get(entity))),
        ];
        targets.extend(labels.into_iter().filter_map(|(head, output)| Some(Target::new(head, index, *output?, 1.0))));
    }
    targets
}

/// A sentence as samples: one, unless it is too long for the network and is cut. Attachments across a cut are lost.
pub fn encode(words: &[impl AsRef<str>], targets: &[Target], subwords: &Subwords) -> Vec<Sample> {
    let mut start = 0;
    let sample = |encoded: Encoded| {
        let span = start..start + encoded.words.len() as u32;
        start = span.end;
        let rebase = |target: &Target| {
            let word = span.contains(&target.word).then(|| target.word - span.start)?;
            let output = match target.head {
                Head::Attachment => target.output.checked_sub(span.start).filter(|&head| head < word)?,
                _ => target.output,
            };
            Some(Target { word, output, ..*target })
        };
        Sample { targets: targets.iter().filter_map(rebase).collect(), encoded }
    };
    subwords.encode(words).into_iter().map(sample).collect()
}

/// The samples of a treebank. If few sentences have entities, each of those comes a second time with them alone.
pub fn from_treebank(examples: &[Example], outputs: &Outputs, subwords: &Subwords) -> Vec<Sample> {
    let encoded = |example| encode(&words(example), &gold_targets(example, outputs), subwords);
    let mut samples: Vec<Sample> = examples.iter().flat_map(encoded).collect();
    let entities_alone = |sample: &Sample| {
        let targets: Vec<Target> =
            sample.targets.iter().filter(|target| target.head == Head::Entity).copied().collect();
        (!targets.is_empty()).then(|| Sample { encoded: sample.encoded.clone(), targets })
    };
    let repeats: Vec<Sample> = samples.iter().filter_map(entities_alone).collect();
    if (repeats.len() as f32) < THIN_SHARE * samples.len() as f32 {
        samples.extend(repeats);
    }
    samples
}

pub fn subword_count(sample: &Sample) -> usize {
    sample.encoded.subwords.len()
}

/// One epoch's batches: the samples in an order that `seed` decides, about `budget` subwords at a time.
pub fn shuffled_batches(samples: &[Sample], budget: usize, seed: u64) -> Vec<Vec<&Sample>> {
    let mut order: Vec<&Sample> = samples.iter().collect();
    order.shuffle(&mut StdRng::seed_from_u64(seed));
    let mut batches: Vec<Vec<&Sample>> = Vec::new();
    let mut filled = 0;
    for sample in order {
        filled += subword_count(sample);
        match batches.last_mut() {
            Some(batch) if filled <= budget => batch.push(sample),
            _ => {
                batches.push(vec![sample]);
                filled = subword_count(sample);
            }
        }
    }
    batches
}

/// Cuts a batch into at most `parts` of about equal size, each with sentences of similar length.
pub fn share_out<'a>(batch: &[&'a Sample], parts: usize) -> Vec<Vec<&'a Sample>> {
    let mut sorted = batch.to_vec();
    sorted.sort_by_key(|sample| std::cmp::Reverse(subword_count(sample)));
    let total: usize = sorted.iter().copied().map(subword_count).sum();
    let mut shares = vec![(0, Vec::new()); parts];
    for sample in sorted {
        let size = subword_count(sample);
        let emptiest = (0..parts).min_by_key(|&part| shares[part].0).unwrap_or(0);
        let part = shares.iter().position(|(held, _)| held + size <= total / parts).unwrap_or(emptiest);
        shares[part].0 += size;
        shares[part].1.push(sample);
    }
    shares.into_iter().map(|(_, share)| share).filter(|share| !share.is_empty()).collect()
}
