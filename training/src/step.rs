//! The loss of one batch, and its gradient.

use std::sync::Arc;

use burn::tensor::{Device, FloatDType, Tensor};
use rand::rngs::StdRng;
use rand::{Rng, SeedableRng};
use rayon::prelude::*;
use starling_network::{Batch, Dropout, Network, Parameters, cross_entropy, parameter};
use starling_tagger::{Architecture, Encoded};

use crate::Error;
use crate::optimiser::{Gradient, Weights};
use crate::samples::{Head, Sample, share_out, subword_count};

/// A thread gets at least this many subwords of a batch: with fewer, reading the weights costs more than using them.
const SMALLEST_SHARE: usize = 192;

/// What stays the same from one step to the next.
pub struct Stepper {
    pub architecture: Arc<Architecture>,
    /// With autodiff.
    pub device: Device,
    pub precision: FloatDType,
    pub dropout: f32,
    /// How many parts of a batch may run at once.
    pub shares: usize,
}

impl Stepper {
    /// The summed loss of a batch, and the gradient of each share of it times `scale`.
    pub fn run(
        &self,
        weights: &Weights,
        batch: &[&Sample],
        scale: f32,
        seed: u64,
    ) -> Result<(f32, Vec<Gradient>), Error> {
        self.device.seed(seed);
        let subwords: usize = batch.iter().copied().map(subword_count).sum();
        let shares = share_out(batch, (subwords / SMALLEST_SHARE).clamp(1, self.shares));
        let mut rng = StdRng::seed_from_u64(seed);
        let shares: Vec<_> = shares.into_iter().map(|share| (share, StdRng::from_rng(&mut rng))).collect();
        let results: Vec<(f32, Gradient)> = shares
            .into_par_iter()
            .map(|(share, rng)| self.run_share(weights, &share, scale, rng))
            .collect::<Result<_, _>>()?;
        Ok((results.iter().map(|(loss, _)| loss).sum(), results.into_iter().map(|(_, gradient)| gradient).collect()))
    }

    fn run_share(
        &self,
        weights: &Weights,
        samples: &[&Sample],
        scale: f32,
        mut rng: StdRng,
    ) -> Result<(f32, Gradient), Error> {
        // Fresh leaves give each thread a graph of its own, over shared memory.
        let leaves: Parameters =
            weights.dense().map(|(name, weight)| (name.clone(), weight.clone().autodiff().require_grad())).collect();
        let network = Network::new(self.architecture.clone(), leaves).with_precision(self.precision);
        let sentences: Vec<&Encoded> = samples.iter().map(|sample| &sample.encoded).collect();
        let rows = self.visible_subwords(&sentences, &mut rng);
        let embedded = weights.table().map(|table| {
            parameter(table.look_up(&rows), &[table.width()], &self.device).set_require_grad(table.is_trained())
        });
        let batch = Batch::new(&sentences, &self.device);
        let scores = network.forward_training(&batch, embedded.clone(), Dropout::new(self.dropout, rng.random()));
        let loss = [
            (Head::Attachment, scores.attachment),
            (Head::Pos, scores.pos),
            (Head::Lemma, scores.lemma),
            (Head::Entity, scores.entity),
        ]
        .into_iter()
        .filter_map(|(head, scores)| Some(head_loss(head, scores?, samples, scale)))
        .fold(head_loss(Head::Category, scores.category, samples, scale), |sum, loss| sum + loss);

        let mut gradients = loss.backward();
        let dense = network.parameters().values().map(|leaf| {
            leaf.grad_remove(&mut gradients).unwrap_or_else(|| leaf.clone().without_autodiff().zeros_like())
        });
        let dense = dense.collect();
        let of_rows = match embedded.and_then(|embedded| embedded.grad_remove(&mut gradients)) {
            Some(gradient) => gradient.try_into_vec_as().map_err(Error::device)?,
            None => Vec::new(),
        };
        let loss: f32 = loss.try_into_scalar().map_err(Error::device)?;
        Ok((loss / scale, Gradient { dense, rows, of_rows }))
    }

    /// Each subword's id, or `None` if its word is hidden. Hiding teaches the network to tag unknown words by context.
    fn visible_subwords(&self, sentences: &[&Encoded], rng: &mut StdRng) -> Vec<Option<u32>> {
        let mut rows = Vec::new();
        for sentence in sentences {
            let start = rows.len();
            rows.extend(sentence.subwords.iter().copied().map(Some));
            for word in sentence.words.iter().filter(|_| rng.random::<f32>() < self.dropout / 2.0) {
                rows[start + word.first..=start + word.last].fill(None);
            }
        }
        rows
    }
}

fn head_loss(head: Head, scores: Tensor<2>, samples: &[&Sample], scale: f32) -> Tensor<2> {
    let [words, outputs] = scores.dims();
    let mut targets = vec![0.0; words * outputs];
    let mut start = 0;
    for sample in samples {
        for target in sample.targets.iter().filter(|target| target.head == head) {
            let cell = (start + target.word as usize) * outputs + target.output as usize;
            targets[cell] += target.probability * head.weight() * scale;
        }
        start += sample.encoded.words.len();
    }
    cross_entropy(scores, targets)
}
