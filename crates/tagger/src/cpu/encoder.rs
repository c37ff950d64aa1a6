//! The BERT encoder, as [`layout`](crate::layout) defines it.

use std::ops::Range;

use starling_kernels::inference::{AttentionScratch, Finish, Kernels, LayerNorm, Linear, Matrix, Quantised};

use super::packing::{linear, rows};
use crate::{Encoded, Encoder, Model};

pub(super) struct Network {
    /// Holds the subword embedding, which is read where it lies.
    model: Model,
    positions: Matrix,
    shapes: Matrix,
    norm: LayerNorm,
    layers: Vec<Layer>,
    heads: usize,
}

struct Layer {
    convolution: Option<Matrix>,
    projections: [Linear; 3],
    attention_output: Linear,
    attention_norm: LayerNorm,
    expand: Linear,
    contract: Linear,
    output_norm: LayerNorm,
}

#[derive(Default)]
pub(super) struct Scratch {
    sentences: Vec<Range<usize>>,
    /// The residual stream.
    state: Matrix,
    /// The input of the next product.
    bytes: Quantised,
    projections: [Matrix; 3],
    inner: Matrix,
    attention: AttentionScratch,
}

impl Network {
    pub(super) fn new(model: &Model, shape: &Encoder) -> Self {
        let values = |name: &str, part: &str| model.view(&format!("{name}.{part}")).values();
        let table = |name: &str| Matrix::new(&values(name, "weight"), shape.hidden);
        let norm =
            |name: &str| LayerNorm::new(&values(name, "weight"), &values(name, "bias"), shape.layer_norm_epsilon);
        let layer = |layer: usize| {
            let name = |part: &str| format!("encoder.layer.{layer}.{part}");
            let query_factor = ((shape.hidden / shape.heads) as f32).sqrt().recip();
            Layer {
                convolution: (shape.convolution > 0).then(|| table(&name("convolution"))),
                projections: [("query", query_factor), ("key", 1.0), ("value", 1.0)]
                    .map(|(part, factor)| linear(model, &name(&format!("attention.self.{part}")), factor)),
                attention_output: linear(model, &name("attention.output.dense"), 1.0),
                attention_norm: norm(&name("attention.output.LayerNorm")),
                expand: linear(model, &name("intermediate.dense"), 1.0),
                contract: linear(model, &name("output.dense"), 1.0),
                output_norm: norm(&name("output.LayerNorm")),
            }
        };
        Self {
            model: model.clone(),
            positions: table("embeddings.position_embeddings"),
            shapes: table("embeddings.shape_embeddings"),
            norm: norm("embeddings.LayerNorm"),
            layers: (0..shape.layers).map(layer).collect(),
            heads: shape.heads,
        }
    }

    /// Fills `words` with a row for each word of the batch.
    pub(super) fn run(&self, kernels: Kernels, batch: &[Encoded], scratch: &mut Scratch, words: &mut Matrix) {
        scratch.sentences.clear();
        scratch.sentences.extend(rows(batch.iter().map(|sentence| sentence.subwords.len())));
        self.embed(batch, &mut scratch.state);
        let mut norm = &self.norm;
        for layer in &self.layers {
            layer.run(kernels, norm, self.heads, scratch);
            norm = &layer.output_norm;
        }
        let Scratch { state, sentences, .. } = scratch;
        kernels.normalise(norm, state, None);

        words.reshape(batch.iter().map(|sentence| sentence.words.len()).sum(), state.columns());
        let spans = batch.iter().zip(&*sentences).flat_map(|(sentence, rows)| {
            sentence.words.iter().map(|word| (rows.start + word.first, rows.start + word.last))
        });
        for (word, (first, last)) in spans.enumerate() {
            for ((mean, first), last) in words.row_mut(word).iter_mut().zip(state.row(first)).zip(state.row(last)) {
                *mean = 0.5 * (first + last);
            }
        }
    }

    fn embed(&self, batch: &[Encoded], state: &mut Matrix) {
        state.reshape(batch.iter().map(|sentence| sentence.subwords.len()).sum(), self.shapes.columns());
        let table = self.model.view("embeddings.word_embeddings.weight");
        let subwords = batch.iter().flat_map(|sentence| sentence.subwords.iter().zip(&sentence.shapes).enumerate());
        for (row, (position, (&subword, &shape))) in subwords.enumerate() {
            let row = state.row_mut(row);
            table.read_row(subword as usize, row);
            let (position, shape) = (self.positions.row(position), self.shapes.row(shape.into()));
            for ((value, position), shape) in row.iter_mut().zip(position).zip(shape) {
                *value += position + shape;
            }
        }
    }
}

impl Layer {
    /// Starts with the normalisation that ends the layer before, which can then quantise as it goes, and leaves its
    /// own `output_norm` to whatever comes next.
    fn run(&self, kernels: Kernels, input_norm: &LayerNorm, heads: usize, scratch: &mut Scratch) {
        let Scratch { sentences, state, bytes, projections, inner, attention } = scratch;
        if let Some(taps) = &self.convolution {
            kernels.normalise(input_norm, state, None);
            kernels.convolve(taps, state, sentences, &mut projections[0], bytes);
            std::mem::swap(state, &mut projections[0]);
        } else {
            kernels.normalise(input_norm, state, Some(bytes));
        }

        for (layer, output) in self.projections.iter().zip(&mut *projections) {
            kernels.linear(layer, bytes, Finish::Store, output);
        }
        kernels.attend(projections.each_ref(), heads, sentences, attention, inner);
        kernels.quantise(inner, bytes);
        kernels.linear(&self.attention_output, bytes, Finish::Add, state);
        kernels.normalise(&self.attention_norm, state, Some(bytes));

        kernels.linear(&self.expand, bytes, Finish::Gelu, inner);
        kernels.quantise(inner, bytes);
        kernels.linear(&self.contract, bytes, Finish::Add, state);
    }
}
