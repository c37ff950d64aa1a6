//! A log-linear model over the options of a choice.
//!
//! An option's score has three parts: the context's features paired with the option's classes, the word vectors
//! paired with those classes, and the option's own features. A template is one of hundreds, so the weights of a
//! context feature lie in one row: scoring all classes then costs one look-up for each feature.

use rand::rngs::StdRng;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use starling_induction::{AdaGrad, Feature};
use starling_kernels::training::{add_outer_product, inner_product};

/// A class whose gradient is smaller than this is not updated.
const NEGLIGIBLE: f32 = 2e-3;
/// A feature and a class get a weight once their gradient is this large.
const NOTABLE: f32 = 0.05;
/// Smaller weights are not stored.
const SMALLEST_WEIGHT: f32 = 0.01;
/// Keeps a first, tiny gradient from making a full step.
const DAMPING: f32 = 0.1;

#[derive(Clone, Default)]
pub(super) struct Context<'a> {
    pub features: Vec<Feature>,
    pub vectors: [&'a [f32]; 2],
}

#[derive(Clone, Default)]
pub(super) struct Candidate {
    pub classes: Vec<Feature>,
    pub features: Vec<Feature>,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Classifier {
    classes: FxHashMap<Feature, u32>,
    rows: FxHashMap<Feature, Vec<(u32, f32)>>,
    /// For each class, the weights of each of the two vectors.
    dense: Vec<[Vec<f32>; 2]>,
    own: FxHashMap<Feature, f32>,
}

impl Classifier {
    /// The score of each option's classes in a context.
    pub fn class_scores<'a>(&self, context: &Context, options: impl Iterator<Item = &'a [Feature]>) -> Vec<f32> {
        let mut sparse = vec![0.0; self.dense.len()];
        for &(class, weight) in context.features.iter().filter_map(|feature| self.rows.get(feature)).flatten() {
            sparse[class as usize] += weight;
        }
        let (mut known, scales) = (vec![None; sparse.len()], context.vectors.map(scale));
        let mut score = |&class: &u32| {
            let class = class as usize;
            *known[class].get_or_insert_with(|| sparse[class] + product(&self.dense[class], context.vectors, scales))
        };
        options
            .map(|classes| classes.iter().filter_map(|class| self.classes.get(class)).map(&mut score).sum())
            .collect()
    }

    pub fn own_score(&self, features: &[Feature]) -> f32 {
        features.iter().filter_map(|feature| self.own.get(feature)).sum()
    }

    pub fn log_probabilities(&self, context: &Context, options: &[Candidate]) -> Vec<f32> {
        let mut scores = self.class_scores(context, options.iter().map(|option| &option.classes[..]));
        scores.iter_mut().zip(options).for_each(|(score, option)| *score += self.own_score(&option.features));
        normalise(&mut scores);
        scores
    }

    /// Whether every class has its weights and every weight is a modest number, as a stored one need not.
    pub fn is_sound(&self) -> bool {
        let mut classes = self.classes.values().chain(self.rows.values().flatten().map(|(class, _)| class));
        let sparse = self.rows.values().flatten().map(|(_, weight)| weight);
        let mut weights = sparse.chain(self.own.values()).chain(self.dense.iter().flatten().flatten());
        classes.all(|&class| (class as usize) < self.dense.len()) && weights.all(|weight| weight.abs() < 1e6)
    }
}

/// Turns scores into log-probabilities.
pub(crate) fn normalise(scores: &mut [f32]) {
    let best = scores.iter().copied().fold(f32::MIN, f32::max);
    let total = best + scores.iter().map(|score| (score - best).exp()).sum::<f32>().ln();
    scores.iter_mut().for_each(|score| *score -= total);
}

/// What brings a vector to unit length.
fn scale(vector: &[f32]) -> f32 {
    dot(vector, vector).max(f32::MIN_POSITIVE).sqrt().recip()
}

fn product(weights: &[Vec<f32>; 2], vectors: [&[f32]; 2], scales: [f32; 2]) -> f32 {
    scales[0] * dot(&weights[0], vectors[0]) + scales[1] * dot(&weights[1], vectors[1])
}

/// A word may have no vector, and a class no weights yet.
fn dot(a: &[f32], b: &[f32]) -> f32 {
    let length = a.len().min(b.len());
    inner_product(&a[..length], &b[..length])
}

/// How one classifier is trained.
#[derive(Clone, Copy)]
pub(super) struct Hyperparameters {
    pub rate: f32,
    pub vector_rate: f32,
    /// The share of features that each step hides, so that the general ones learn to do without the specific ones.
    pub dropout: f32,
}

/// A choice with its features numbered.
struct Instance<'a> {
    context: Vec<u32>,
    vectors: [&'a [f32]; 2],
    /// The classes and then the own features of each option, one option after another.
    numbers: Vec<u32>,
    /// Where each option's classes and features end.
    ends: Vec<(u32, u32)>,
    right: usize,
}

impl Instance<'_> {
    /// The classes and the own features of each option.
    fn options(&self) -> impl Iterator<Item = (&[u32], &[u32])> {
        let starts = std::iter::once(0).chain(self.ends.iter().map(|&(_, end)| end));
        let part = |start: u32, end: u32| &self.numbers[start as usize..end as usize];
        starts.zip(&self.ends).map(move |(start, &(middle, end))| (part(start, middle), part(middle, end)))
    }
}

/// A weight in training.
#[derive(Clone, Copy, Default)]
struct Weight {
    value: f32,
    adagrad: AdaGrad,
}

impl Weight {
    fn step(&mut self, gradient: f32, rate: f32) {
        self.value += self.adagrad.step(gradient, rate, DAMPING);
    }
}

/// Collects choices whose right options are known, and fits a classifier to them.
#[derive(Default)]
pub(super) struct Trainer<'a> {
    instances: Vec<Instance<'a>>,
    context_numbers: FxHashMap<Feature, u32>,
    class_numbers: FxHashMap<Feature, u32>,
    own_numbers: FxHashMap<Feature, u32>,
}

impl<'a> Trainer<'a> {
    pub fn add(&mut self, context: &Context<'a>, options: &[Candidate], right: usize) {
        fn number(numbers: &mut FxHashMap<Feature, u32>, feature: Feature) -> u32 {
            let next = numbers.len() as u32;
            *numbers.entry(feature).or_insert(next)
        }
        if options.len() < 2 {
            return;
        }
        let (mut numbers, mut ends) = (Vec::new(), Vec::with_capacity(options.len()));
        for option in options {
            numbers.extend(option.classes.iter().map(|&class| number(&mut self.class_numbers, class)));
            let classes_end = numbers.len() as u32;
            numbers.extend(option.features.iter().map(|&feature| number(&mut self.own_numbers, feature)));
            ends.push((classes_end, numbers.len() as u32));
        }
        numbers.shrink_to_fit();
        let features = context.features.iter().map(|&feature| number(&mut self.context_numbers, feature)).collect();
        self.instances.push(Instance { context: features, vectors: context.vectors, numbers, ends, right });
    }

    /// Stochastic gradient ascent on the log-likelihood. `advance` is called after each epoch.
    pub fn train(
        mut self,
        hyperparameters: Hyperparameters,
        epochs: usize,
        seed: u64,
        advance: &(dyn Fn() + Sync),
    ) -> Classifier {
        let classes = self.class_numbers.len();
        let mut state = State {
            hyperparameters,
            rows: vec![Vec::new(); self.context_numbers.len()],
            dense: vec![Default::default(); classes],
            dense_adagrad: vec![AdaGrad::default(); classes],
            own: vec![Weight::default(); self.own_numbers.len()],
        };
        let mut random = StdRng::seed_from_u64(seed);
        for epoch in 0..epochs {
            // The steps shrink towards the end, which does the work of averaging.
            let decay = (2.0 * (epochs - epoch) as f32 / (epochs + 1) as f32).min(1.0);
            self.instances.shuffle(&mut random);
            self.instances.iter().for_each(|instance| state.step(instance, decay, random.random()));
            advance();
        }
        let kept = |weight: &Weight| {
            Some(weight.value * (1.0 - hyperparameters.dropout)).filter(|value| value.abs() >= SMALLEST_WEIGHT)
        };
        let row = |(feature, number): (Feature, u32)| {
            let row = state.rows[number as usize].iter().filter_map(|(class, weight)| Some((*class, kept(weight)?)));
            Some((feature, row.collect::<Vec<_>>())).filter(|(_, row)| !row.is_empty())
        };
        let own = |(feature, number): (Feature, u32)| Some((feature, kept(&state.own[number as usize])?));
        Classifier {
            rows: self.context_numbers.into_iter().filter_map(row).collect(),
            own: self.own_numbers.into_iter().filter_map(own).collect(),
            classes: self.class_numbers,
            dense: state.dense,
        }
    }
}

struct State {
    hyperparameters: Hyperparameters,
    rows: Vec<Vec<(u32, Weight)>>,
    dense: Vec<[Vec<f32>; 2]>,
    dense_adagrad: Vec<AdaGrad>,
    own: Vec<Weight>,
}

impl State {
    fn step(&mut self, instance: &Instance, decay: f32, salt: u32) {
        let Hyperparameters { rate, vector_rate, dropout } = self.hyperparameters;
        let threshold = (dropout * u32::MAX as f32) as u32;
        // Going by a hash, a feature is hidden from all the options or from none.
        let shown = |number: &&u32| {
            (**number ^ salt).wrapping_mul(0x9e37_79b1).rotate_left(15).wrapping_mul(0x85eb_ca6b) >= threshold
        };
        let mut by_class = vec![0.0; self.dense.len()];
        for (class, weight) in instance.context.iter().filter(shown).flat_map(|&feature| &self.rows[feature as usize]) {
            by_class[*class as usize] += weight.value;
        }
        let (mut active, mut is_active, scales) =
            (Vec::new(), vec![false; by_class.len()], instance.vectors.map(scale));
        for class in instance.options().flat_map(|(classes, _)| classes).map(|&class| class as usize) {
            if !std::mem::replace(&mut is_active[class], true) {
                by_class[class] += product(&self.dense[class], instance.vectors, scales);
                active.push(class);
            }
        }
        let score = |(classes, features): (&[u32], &[u32])| {
            let own: f32 = features.iter().filter(shown).map(|&feature| self.own[feature as usize].value).sum();
            own + classes.iter().map(|&class| by_class[class as usize]).sum::<f32>()
        };
        let mut scores: Vec<f32> = instance.options().map(score).collect();
        normalise(&mut scores);

        let mut gradients = by_class;
        gradients.fill(0.0);
        let mut own_gradients: FxHashMap<u32, f32> = FxHashMap::default();
        for (index, (classes, features)) in instance.options().enumerate() {
            let gradient = f32::from(index == instance.right) - scores[index].exp();
            classes.iter().for_each(|&class| gradients[class as usize] += gradient);
            if gradient.abs() >= NEGLIGIBLE {
                features
                    .iter()
                    .filter(shown)
                    .for_each(|&feature| *own_gradients.entry(feature).or_default() += gradient);
            }
        }
        own_gradients
            .into_iter()
            .for_each(|(feature, gradient)| self.own[feature as usize].step(gradient, rate * decay));
        for class in active.into_iter().filter(|&class| gradients[class].abs() >= NEGLIGIBLE) {
            let gradient = gradients[class];
            for &feature in instance.context.iter().filter(shown) {
                let row = &mut self.rows[feature as usize];
                let place = match row.binary_search_by_key(&(class as u32), |&(class, _)| class) {
                    Ok(place) => place,
                    Err(_) if gradient.abs() < NOTABLE => continue,
                    Err(place) => {
                        row.insert(place, (class as u32, Weight::default()));
                        place
                    }
                };
                row[place].1.step(gradient, rate * decay);
            }
            let step = self.dense_adagrad[class].step(gradient, vector_rate * decay, 1.0);
            for ((weights, vector), scale) in self.dense[class].iter_mut().zip(instance.vectors).zip(scales) {
                if !vector.is_empty() {
                    weights.resize(weights.len().max(vector.len()), 0.0);
                    add_outer_product(weights, &[step * scale], vector);
                }
            }
        }
    }
}
