//! From word vectors to lattices and labels.

use std::ops::Range;

use starling_grammar::{CategoryId, Lattice, LogProb, Tag};
use starling_kernels::inference::{AttentionScratch, Candidate, Finish, Kernels, Linear, Matrix, Quantised};

use super::packing::{linear, rows};
use crate::{Choices, Encoded, Model, Request, Scores, layout};

pub(super) struct Heads {
    category: Linear,
    pos: Option<Linear>,
    lemma: Option<Linear>,
    entity: Option<Linear>,
    attachment: Option<Attachment>,
}

struct Attachment {
    query: Linear,
    key: Linear,
    bucket_bias: Vec<f32>,
}

#[derive(Default)]
pub(super) struct Scratch {
    bytes: Quantised,
    scores: Matrix,
    keys: Matrix,
    candidates: Vec<Candidate>,
    /// Word `i` has `candidates[offsets[i]..offsets[i + 1]]`.
    offsets: Vec<usize>,
    choices: Vec<Choices>,
    distance_bias: Vec<f32>,
    attachments: Vec<f32>,
    attention: AttentionScratch,
}

impl Heads {
    pub(super) fn new(model: &Model) -> Self {
        let [category, pos, lemma, entity, query, key] = layout::heads(model.config());
        let optional = |(name, outputs)| (outputs > 0_usize).then(|| linear(model, name, 1.0));
        Self {
            category: linear(model, category.0, 1.0),
            pos: optional(pos),
            lemma: optional(lemma),
            entity: optional(entity),
            attachment: optional(key).map(|key| Attachment {
                query: linear(model, query.0, (query.1 as f32).sqrt().recip()),
                key,
                bucket_bias: model.view("heads.attachment.distance").values(),
            }),
        }
    }

    /// Appends the scores of each sentence of the batch, whose word vectors are the rows of `words`.
    pub(super) fn run(
        &self,
        kernels: Kernels,
        batch: &[Encoded],
        words: &Matrix,
        request: &Request,
        scratch: &mut Scratch,
        output: &mut Vec<Scores>,
    ) {
        kernels.quantise(words, &mut scratch.bytes);
        self.choose(kernels, words.rows(), scratch);

        let Scratch { bytes, scores, keys, candidates, offsets, .. } = scratch;
        kernels.linear(&self.category, bytes, Finish::Store, scores);
        candidates.clear();
        offsets.clear();
        offsets.push(0);
        kernels.prune(scores, request.beam.top_k, -request.beam.beta.ln(), candidates, offsets);

        let attachment = self.attachment.as_ref().filter(|_| request.attachments);
        if let Some(Attachment { query, key, .. }) = attachment {
            kernels.linear(query, bytes, Finish::Store, scores);
            kernels.linear(key, bytes, Finish::Store, keys);
        }
        for sentence in rows(batch.iter().map(|sentence| sentence.words.len())) {
            let mut lattice = lattice(&scratch.candidates, &scratch.offsets[sentence.start..=sentence.end]);
            if let Some(attachment) = attachment {
                lattice.set_attachments(attachment.score(kernels, sentence.clone(), scratch));
            }
            let mut embeddings = Vec::new();
            if request.embeddings {
                sentence.clone().for_each(|word| embeddings.extend_from_slice(words.row(word)));
            }
            output.push(Scores::new(lattice, scratch.choices[sentence].to_vec(), embeddings));
        }
    }

    fn choose(&self, kernels: Kernels, words: usize, Scratch { bytes, scores, choices, .. }: &mut Scratch) {
        choices.clear();
        choices.resize(words, Choices::default());
        if let Some(pos) = &self.pos {
            kernels.linear(pos, bytes, Finish::Store, scores);
            kernels.best(scores, |word, [label]| choices[word].pos = label as u16);
        }
        if let Some(lemma) = &self.lemma {
            kernels.linear(lemma, bytes, Finish::Store, scores);
            kernels.best(scores, |word, labels| choices[word].lemma_rules = labels.map(|label| label as u16));
        }
        if let Some(entity) = &self.entity {
            kernels.linear(entity, bytes, Finish::Store, scores);
            kernels.best(scores, |word, [label]| choices[word].entity = label as u16);
        }
    }
}

impl Attachment {
    /// Needs the batch's queries in `scratch.scores` and its keys in `scratch.keys`.
    fn score(&self, kernels: Kernels, sentence: Range<usize>, scratch: &mut Scratch) -> Vec<LogProb> {
        let Scratch { scores, keys, distance_bias, attachments, attention, .. } = scratch;
        let distances = distance_bias.len() + 1..sentence.len();
        distance_bias.extend(distances.map(|distance| self.bucket_bias[layout::distance_bucket(distance)]));
        attachments.clear();
        kernels.attach([scores, keys], distance_bias, sentence, attention, attachments);
        attachments.iter().map(|&score| LogProb::new(score)).collect()
    }
}

/// The lattice of the words whose candidates lie between consecutive `offsets`.
fn lattice(candidates: &[Candidate], offsets: &[usize]) -> Lattice {
    let (start, end) = (offsets[0], offsets[offsets.len() - 1]);
    let tag = |candidate: &Candidate| Tag {
        category: CategoryId::new(candidate.label as usize),
        score: LogProb::new(candidate.score),
    };
    let tags: Vec<Tag> = candidates[start..end].iter().map(tag).collect();
    let mut sum = LogProb::CERTAIN;
    let best_before = offsets.iter().map(|offset| {
        let best = tags.get(offset - start).map_or(LogProb::CERTAIN, |tag| tag.score);
        let before = sum;
        sum += best;
        before
    });
    let best_before = best_before.collect();
    Lattice::from_parts(tags, offsets.iter().map(|offset| (offset - start) as u32).collect(), best_before)
}
