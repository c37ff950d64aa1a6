//! The network in `f32` on Burn's CPU device: what the tuned back ends are tested and timed against.

use std::cmp::Reverse;

use burn::tensor::{Device, Tensor, activation};
use starling_grammar::{CategoryId, Lattice, LogProb, Tag};
use starling_tagger::{Backend, Choices, Encoded, Error, LEMMA_CHOICES, Model, Request, Scores, batches};

use crate::{Batch, Network};

/// Subwords in a batch, counting the padding of attention.
const BATCH_SUBWORDS: usize = 1024;

/// A back end made only of Burn's own CPU operations.
#[derive(Debug)]
pub struct ReferenceBackend {
    network: Network,
    device: Device,
}

/// A matrix on the host; without columns for a head that the model lacks.
#[derive(Default)]
struct Rows {
    values: Vec<f32>,
    width: usize,
}

impl Rows {
    fn read(tensor: Option<Tensor<2>>) -> Result<Self, Error> {
        let Some(tensor) = tensor else { return Ok(Self::default()) };
        let width = tensor.dims()[1];
        Ok(Self { values: tensor.try_into_vec_as().map_err(|error| Error::Backend(error.to_string()))?, width })
    }

    fn row(&self, row: usize) -> &[f32] {
        &self.values[row * self.width..][..self.width]
    }

    /// The columns of a row's `N` highest values, best first.
    fn best<const N: usize>(&self, row: usize) -> [u16; N] {
        let mut best = [(u16::MAX, f32::MIN); N];
        for (column, &value) in (0..).zip(self.row(row)) {
            if let Some(place) = best.iter().position(|&(_, held)| value > held) {
                best[place..].rotate_right(1);
                best[place] = (column, value);
            }
        }
        best.map(|(column, _)| column)
    }
}

impl ReferenceBackend {
    /// A back end for `model`.
    pub fn new(model: &Model) -> Result<Self, Error> {
        let device = Device::flex();
        Ok(Self { network: Network::load(model, &device)?, device })
    }

    fn score_batch(&self, sentences: &[&Encoded], request: &Request) -> Result<Vec<Scores>, Error> {
        let scores = self.network.forward(&Batch::new(sentences, &self.device));
        let normalised =
            |scores: Option<Tensor<2>>| Rows::read(scores.map(|scores| activation::log_softmax(scores, 1)));
        let categories = normalised(Some(scores.category))?;
        let attachments = normalised(scores.attachment.filter(|_| request.attachments))?;
        let (pos, lemma, entity) = (Rows::read(scores.pos)?, Rows::read(scores.lemma)?, Rows::read(scores.entity)?);
        let states = Rows::read(Some(scores.states).filter(|_| request.embeddings))?;

        let mut next = 0;
        let gather = |sentence: &&Encoded| {
            let rows = next..next + sentence.words.len();
            next = rows.end;
            let mut lattice = Lattice::default();
            for row in rows.clone() {
                lattice
                    .push_word(request.beam.prune(&candidates(categories.row(row), request.beam.beta)).iter().copied());
            }
            if attachments.width > 0 {
                let heads = rows.clone().enumerate().flat_map(|(word, row)| &attachments.row(row)[..word]);
                lattice.set_attachments(heads.map(|&score| LogProb::new(score)).collect());
            }
            let choices = rows.clone().map(|row| Choices {
                pos: pos.best::<1>(row)[0],
                lemma_rules: lemma.best::<LEMMA_CHOICES>(row),
                entity: entity.best::<1>(row)[0],
            });
            Scores::new(lattice, choices.collect(), rows.flat_map(|row| states.row(row)).copied().collect())
        };
        Ok(sentences.iter().map(gather).collect())
    }
}

/// The categories that are not clearly outside the beam, best first.
fn candidates(scores: &[f32], beta: f32) -> Vec<Tag> {
    let lowest = scores.iter().copied().fold(f32::MIN, f32::max) + beta.min(1.0).ln() - 0.1;
    let near = scores.iter().enumerate().filter(|&(_, &score)| score >= lowest || score.is_nan());
    let mut tags: Vec<Tag> =
        near.map(|(index, &score)| Tag { category: CategoryId::new(index), score: LogProb::new(score) }).collect();
    tags.sort_by_key(|tag| Reverse(tag.score));
    tags
}

impl Backend for ReferenceBackend {
    fn name(&self) -> String {
        "cpu (burn, f32)".into()
    }

    fn score(&self, sentences: &[Encoded], request: &Request) -> Result<Vec<Scores>, Error> {
        let lengths: Vec<usize> = sentences.iter().map(|sentence| sentence.subwords.len()).collect();
        let mut scored = Vec::with_capacity(sentences.len());
        for indexes in batches(&lengths, BATCH_SUBWORDS) {
            let batch: Vec<&Encoded> = indexes.iter().map(|&index| &sentences[index]).collect();
            scored.extend(indexes.into_iter().zip(self.score_batch(&batch, request)?));
        }
        scored.sort_by_key(|&(index, _)| index);
        Ok(scored.into_iter().map(|(_, scores)| scores).collect())
    }
}
