//! One batch's round trip: an upload, the network, the kernels, and one read-back that is turned into lattices.

use std::pin::Pin;

use burn::tensor::{DType, Int, Tensor};
use burn_cubecl::{Cube, CubeBackend};
use cubecl::bytes::Bytes;
use cubecl::server::{Handle, ServerError};
use starling_grammar::{Beam, CategoryId, Lattice, LogProb, Tag};
use starling_kernels::gpu::{MAX_COST, Pruning, SCALE, WordRecord};
use starling_tagger::{Choices, Encoded, LEMMA_CHOICES, Request, Scores};

use super::adapter::Gpu;
use super::{Fault, extension};
use crate::{Batch, Extent, Network};

const _: () = assert!(SCALE == LogProb::SCALE && MAX_COST as f32 == -LogProb::FLOOR * SCALE);

/// The parts of a read-back. All but the first may be absent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Part {
    Records,
    Pos,
    LemmaRules,
    Entities,
    Attachments,
    Embeddings,
}

/// A batch on the device. The copy of its results to the host is already queued behind its kernels.
pub(super) struct Flight<'a> {
    pub(super) extent: Extent,
    pub(super) bytes_uploaded: usize,
    /// Each part, with its numbers for each word.
    parts: Vec<(Part, usize)>,
    read: Pin<Box<dyn Future<Output = Result<Vec<Bytes>, ServerError>> + 'a>>,
}

pub(super) fn pruning(beam: Beam, categories: usize) -> Pruning {
    Pruning {
        top_k: beam.top_k.clamp(1, categories),
        margin: LogProb::from_probability(beam.beta).units().unsigned_abs(),
    }
}

impl<'a> Flight<'a> {
    pub(super) fn start(
        gpu: &'a Gpu,
        network: &Network,
        sentences: &[&Encoded],
        extent: Extent,
        request: &Request,
    ) -> Result<Self, Fault> {
        let batch = Batch::padded(sentences, extent, &gpu.device);
        let scores = network.forward(&batch);

        let pruning = pruning(request.beam, scores.category.dims()[1]);
        let records = extension::prune(scores.category, batch.word_starts.clone(), extent.longest_words, pruning);
        let mut results = vec![(Part::Records, records)];
        let heads = [
            (Part::Pos, scores.pos, 1),
            (Part::LemmaRules, scores.lemma, LEMMA_CHOICES),
            (Part::Entities, scores.entity, 1),
        ];
        for (part, logits, count) in heads {
            if let Some(logits) = logits {
                let count = count.min(logits.dims()[1]);
                results.push((part, extension::best_labels(logits, count)));
            }
        }
        if let Some(logits) = scores.attachment.filter(|_| request.attachments) {
            results.push((Part::Attachments, extension::costs(logits)));
        }

        let (mut parts, mut handles) = (Vec::new(), Vec::new());
        for (part, tensor) in results {
            parts.push((part, tensor.dims()[0] / extent.words));
            handles.push(integer_buffer(tensor)?);
        }
        if request.embeddings {
            parts.push((Part::Embeddings, scores.states.dims()[1]));
            handles.push(float_buffer(scores.states)?);
        }
        // Burn's own reads copy nothing until the data is touched, which would put the copy behind the next batch.
        let read = Box::pin(gpu.client.read_async(handles));
        Ok(Self { extent, bytes_uploaded: batch.uploaded_bytes(), parts, read })
    }

    /// Waits for the device.
    pub(super) fn land(self) -> Result<Landed, Fault> {
        let bytes = cubecl::future::block_on(self.read).map_err(Fault::new)?;
        Ok(Landed {
            parts: self.parts.into_iter().zip(bytes).map(|((part, width), bytes)| (part, width, bytes)).collect(),
        })
    }
}

/// Has Burn launch the work that it has been holding back to fuse, and returns where the result will be.
fn integer_buffer(tensor: Tensor<1, Int>) -> Result<Handle, Fault> {
    let lazy = tensor.try_into_primitive::<Cube>().map_err(|error| Fault::new(format!("{error:?}")))?;
    Ok(lazy.client.clone().resolve_tensor_int::<CubeBackend>(lazy).handle)
}

fn float_buffer(tensor: Tensor<2>) -> Result<Handle, Fault> {
    let flat: Tensor<1> = tensor.cast(DType::F32).flatten(0, 1);
    let lazy = flat.try_into_primitive::<Cube>().map_err(|error| Fault::new(format!("{error:?}")))?;
    Ok(burn_cubecl::kernel::into_contiguous(lazy.client.clone().resolve_tensor_float::<CubeBackend>(lazy)).handle)
}

/// A batch's results on the host.
pub(super) struct Landed {
    parts: Vec<(Part, usize, Bytes)>,
}

impl Landed {
    pub(super) fn bytes(&self) -> usize {
        self.parts.iter().map(|(_, _, bytes)| bytes.len()).sum()
    }

    /// The scores of the batch's sentences.
    pub(super) fn scores(&self, sentences: &[&Encoded]) -> Result<Vec<Scores>, Fault> {
        let parts = [Part::Records, Part::Pos, Part::LemmaRules, Part::Entities, Part::Attachments, Part::Embeddings];
        let [records, pos, lemma_rules, entities, attachments, embeddings] = parts.map(|part| self.rows(part));
        let mut end = 0;
        let mut scores = Vec::with_capacity(sentences.len());
        for sentence in sentences {
            let words = end..end + sentence.words.len();
            end = words.end;
            let mut lattice = lattice(words.clone().map(|word| WordRecord(records.get(word))))?;
            if attachments.width > 0 {
                let triangle = words.clone().enumerate().flat_map(|(earlier, word)| &attachments.get(word)[..earlier]);
                lattice.set_attachments(triangle.map(|&cost| score(cost)).collect());
            }
            let choices = words.clone().map(|word| Choices {
                pos: pos.label(word, 0),
                lemma_rules: std::array::from_fn(|rank| lemma_rules.label(word, rank)),
                entity: entities.label(word, 0),
            });
            let vectors = words.clone().flat_map(|word| embeddings.get(word)).map(|&bits| f32::from_bits(bits));
            scores.push(Scores::new(lattice, choices.collect(), vectors.collect()));
        }
        Ok(scores)
    }

    fn rows(&self, wanted: Part) -> Rows<'_> {
        match self.parts.iter().find(|(part, ..)| *part == wanted) {
            Some((_, width, bytes)) => Rows { values: <u32 as cubecl::CubeElement>::from_bytes(bytes), width: *width },
            None => Rows { values: &[], width: 0 },
        }
    }
}

/// A row of numbers for each word. Those of an absent part are empty.
struct Rows<'a> {
    values: &'a [u32],
    width: usize,
}

impl Rows<'_> {
    fn get(&self, word: usize) -> &[u32] {
        &self.values[word * self.width..][..self.width]
    }

    fn label(&self, word: usize, rank: usize) -> u16 {
        self.get(word).get(rank).map_or(u16::MAX, |&label| label as u16)
    }
}

fn score(cost: u32) -> LogProb {
    LogProb::from_units(0_i32.saturating_sub_unsigned(cost))
}

pub(super) fn lattice<'a>(records: impl Iterator<Item = WordRecord<'a>>) -> Result<Lattice, Fault> {
    let (mut tags, mut offsets, mut best_before) = (Vec::new(), vec![0], vec![LogProb::CERTAIN]);
    for record in records {
        tags.extend(
            record.tags().map(|(category, cost)| Tag { category: CategoryId::new(category), score: score(cost) }),
        );
        if offsets.last() == Some(&(tags.len() as u32)) {
            return Err(Fault::new("a word came back without a category"));
        }
        offsets.push(tags.len() as u32);
        best_before.push(score(record.best_so_far()));
    }
    Ok(Lattice::from_parts(tags, offsets, best_before))
}
