//! The tensors of `weights.safetensors`, and the computation that they define.
//!
//! A linear layer `L` has `L.weight` of shape `[outputs, inputs]` and `L.bias`; a layer normalisation `N` has
//! `N.weight` and `N.bias`. Any tensor may be stored as `F32`, `F16` or `BF16`. A matrix may also be `I8`, with an
//! `F32` tensor `<name>.scale` that holds one factor for each row. In the files that Starling writes, a row's
//! values `2i` and `2i + 1` sum to at most 128 in magnitude, which AVX2's fastest product needs; the CPU back end
//! rounds any other matrix again as it loads.
//!
//! # The encoder
//!
//! The names are those of Hugging Face's `BertModel`. Over the subwords of an [`Encoded`](crate::Encoded) sentence,
//! `[CLS]` and `[SEP]` included, with `i` counting from 0:
//!
//! ```text
//! x[i] = embeddings.LayerNorm(  embeddings.word_embeddings.weight[subwords[i]]
//!                             + embeddings.position_embeddings.weight[i]
//!                             + embeddings.shape_embeddings.weight[shapes[i]])
//! ```
//!
//! There is no token-type embedding: a checkpoint's first row of it is the starting value of every shape's row.
//! Then for each `encoder.layer.{n}`:
//!
//! ```text
//! x[i] = x[i] + Σ_t convolution.weight[t] * x[i + t - width / 2]     if configured; x is 0 beyond [CLS] and [SEP]
//! q, k, v = attention.self.query(x), attention.self.key(x), attention.self.value(x)
//! a = softmax(q kᵀ / √(hidden / heads)) v                            for each head
//! x = attention.output.LayerNorm(x + attention.output.dense(a))
//! x = output.LayerNorm(x + output.dense(gelu(intermediate.dense(x))))          gelu(z) = z Φ(z)
//! ```
//!
//! A word's vector `w` is `(x[first] + x[last]) / 2`.
//!
//! # The window tagger
//!
//! A word's features are its rows of `window.words.weight`, `window.suffixes.weight` and `window.shapes.weight`,
//! side by side; they are `subwords[first]`, `subwords[last]` and `shapes[first]` of the encoded sentence, and row 0
//! of each table beyond its ends. `w` is the features of the words from `-radius` to `+radius`, side by side.
//!
//! # The heads
//!
//! `heads.category`, `heads.pos`, `heads.lemma` and `heads.entity` are linear in `w`, each followed by a
//! log-softmax. With an attachment head of width `d`, word `i > 0` attaches to word `j < i` with the log-softmax
//! over `j` of
//!
//! ```text
//! heads.attachment.query(w[i]) · heads.attachment.key(w[j]) / √d + heads.attachment.distance[distance_bucket(i - j)]
//! ```

use crate::{Architecture, Config, Encoder, SHAPES, Window};

/// The number of values that [`distance_bucket`] takes.
pub const DISTANCE_BUCKETS: usize = 14;

/// The bucket of a distance of at least one word: exact up to 8, then ever coarser.
pub fn distance_bucket(distance: usize) -> usize {
    match distance {
        0..=8 => distance.saturating_sub(1),
        9..=12 => 8,
        13..=16 => 9,
        17..=24 => 10,
        25..=32 => 11,
        33..=64 => 12,
        _ => 13,
    }
}

/// A tensor that a model must have.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TensorSpec {
    /// Its name in the file.
    pub name: String,
    /// Its dimensions; values are in row-major order.
    pub shape: Vec<usize>,
    /// Whether it is one of the large matrices that [`Precision::Int8`](crate::Precision::Int8) quantises.
    pub quantised: bool,
}

/// Every tensor of a model with this configuration.
pub fn tensors(config: &Config) -> Vec<TensorSpec> {
    let mut specs = Specs(Vec::new());
    match &config.architecture {
        Architecture::Encoder(encoder) => specs.encoder(encoder),
        Architecture::Window(window) => specs.window(window),
    }
    for (name, outputs) in heads(config) {
        specs.linear(name, outputs, config.architecture.width());
    }
    if config.architecture.attachment() > 0 {
        specs.add("heads.attachment.distance", &[DISTANCE_BUCKETS], false);
    }
    specs.0
}

/// The linear heads in order, with their numbers of outputs: 0 for one that the model lacks.
pub(crate) fn heads(config: &Config) -> [(&'static str, usize); 6] {
    [
        ("heads.category", config.categories.len()),
        ("heads.pos", config.pos.len()),
        ("heads.lemma", config.lemma_rules.len()),
        ("heads.entity", config.entities.len()),
        ("heads.attachment.query", config.architecture.attachment()),
        ("heads.attachment.key", config.architecture.attachment()),
    ]
}

struct Specs(Vec<TensorSpec>);

impl Specs {
    fn add(&mut self, name: &str, shape: &[usize], quantised: bool) {
        self.0.push(TensorSpec { name: name.to_owned(), shape: shape.to_vec(), quantised });
    }

    fn linear(&mut self, name: &str, outputs: usize, inputs: usize) {
        if outputs > 0 {
            self.add(&format!("{name}.weight"), &[outputs, inputs], true);
            self.add(&format!("{name}.bias"), &[outputs], false);
        }
    }

    fn norm(&mut self, name: &str, width: usize) {
        self.add(&format!("{name}.weight"), &[width], false);
        self.add(&format!("{name}.bias"), &[width], false);
    }

    fn encoder(&mut self, encoder: &Encoder) {
        let Encoder { hidden, intermediate, .. } = *encoder;
        self.add("embeddings.word_embeddings.weight", &[encoder.vocabulary, hidden], true);
        self.add("embeddings.position_embeddings.weight", &[encoder.positions, hidden], false);
        self.add("embeddings.shape_embeddings.weight", &[SHAPES, hidden], false);
        self.norm("embeddings.LayerNorm", hidden);
        for layer in 0..encoder.layers {
            let name = |part: &str| format!("encoder.layer.{layer}.{part}");
            if encoder.convolution > 0 {
                self.add(&name("convolution.weight"), &[encoder.convolution, hidden], false);
            }
            for part in ["self.query", "self.key", "self.value", "output.dense"] {
                self.linear(&name(&format!("attention.{part}")), hidden, hidden);
            }
            self.norm(&name("attention.output.LayerNorm"), hidden);
            self.linear(&name("intermediate.dense"), intermediate, hidden);
            self.linear(&name("output.dense"), hidden, intermediate);
            self.norm(&name("output.LayerNorm"), hidden);
        }
    }

    fn window(&mut self, window: &Window) {
        self.add("window.words.weight", &[window.words.len() + Window::RESERVED_ROWS, window.word_width], true);
        self.add(
            "window.suffixes.weight",
            &[window.suffixes.len() + Window::RESERVED_ROWS, window.suffix_width],
            false,
        );
        self.add("window.shapes.weight", &[SHAPES, window.shape_width], false);
    }
}
