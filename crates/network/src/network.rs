//! The supertagger's forward pass, as [`starling_tagger::layout`] defines it.

use std::collections::BTreeMap;
use std::sync::Arc;

use burn::tensor::{Device, FloatDType, Int, Tensor, TensorData};
use starling_tagger::{Architecture, Encoder, Error, Model, Window, layout};

use crate::ops::{self, MASKED};
use crate::{Batch, Dropout};

/// The name of an encoder's subword embedding.
pub const SUBWORD_EMBEDDING: &str = "embeddings.word_embeddings.weight";

/// A network's weights under their names in the model file. A vector is a matrix of one row.
pub type Parameters = BTreeMap<String, Tensor<2>>;

/// A supertagger on some device.
#[derive(Clone, Debug)]
pub struct Network {
    architecture: Arc<Architecture>,
    parameters: Parameters,
    precision: FloatDType,
}

/// Unnormalised scores, with a row for each word of a batch. A head that the model lacks has none.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scores {
    /// A column for each category.
    pub category: Tensor<2>,
    /// A column for each part of speech.
    pub pos: Option<Tensor<2>>,
    /// A column for each lemma rule.
    pub lemma: Option<Tensor<2>>,
    /// A column for each entity tag.
    pub entity: Option<Tensor<2>>,
    /// A column for each place in the longest sentence; those from the word's own place on are masked.
    pub attachment: Option<Tensor<2>>,
    /// The word vectors that the heads read.
    pub states: Tensor<2>,
}

/// `values` of the given shape on `device`, as [`Parameters`] holds them.
pub fn parameter(values: Vec<f32>, shape: &[usize], device: &Device) -> Tensor<2> {
    let columns = shape.last().copied().unwrap_or(1);
    let rows = values.len() / columns;
    Tensor::from_data(TensorData::new(values, [rows, columns]), device)
}

impl Network {
    /// Copies a model's weights to `device`.
    pub fn load(model: &Model, device: &Device) -> Result<Self, Error> {
        let mut parameters = Parameters::new();
        for spec in layout::tensors(model.config()) {
            let values = model.tensor(&spec.name).ok_or_else(|| Error::Backend(format!("no tensor {}", spec.name)))?;
            parameters.insert(spec.name, parameter(values, &spec.shape, device));
        }
        Ok(Self::new(Arc::new(model.config().architecture.clone()), parameters))
    }

    /// A network over `parameters`, which must follow the layout of `architecture`.
    pub fn new(architecture: Arc<Architecture>, parameters: Parameters) -> Self {
        Self { architecture, parameters, precision: FloatDType::F32 }
    }

    /// Takes the products of the linear layers in `precision`. All else stays in `f32`.
    #[must_use]
    pub fn with_precision(self, precision: FloatDType) -> Self {
        Self { precision, ..self }
    }

    /// The weights.
    pub fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    /// Scores a batch. Nothing crosses between host and device.
    pub fn forward(&self, batch: &Batch) -> Scores {
        self.forward_training(batch, None, Dropout::default())
    }

    /// Scores a batch with dropout. `embedded`, if given, holds each subword's row of [`SUBWORD_EMBEDDING`]: a
    /// trainer that looks them up itself is spared the gradient of the whole table.
    pub fn forward_training(&self, batch: &Batch, embedded: Option<Tensor<2>>, mut dropout: Dropout) -> Scores {
        let states = match &*self.architecture {
            Architecture::Encoder(encoder) => {
                let embedded = embedded.unwrap_or_else(|| self.look_up(SUBWORD_EMBEDDING, &batch.subwords));
                self.encode(encoder, batch, embedded, &mut dropout)
            }
            Architecture::Window(window) => self.window(window, batch),
            other => unreachable!("{other:?} has no forward pass"),
        };
        let states = dropout.apply(states);
        let head = |name| self.parameters.contains_key(&format!("{name}.weight")).then(|| self.linear(name, &states));
        Scores {
            category: self.linear("heads.category", &states),
            pos: head("heads.pos"),
            lemma: head("heads.lemma"),
            entity: head("heads.entity"),
            attachment: (self.architecture.attachment() > 0).then(|| self.attach(batch, &states)),
            states,
        }
    }

    fn encode(&self, encoder: &Encoder, batch: &Batch, embedded: Tensor<2>, dropout: &mut Dropout) -> Tensor<2> {
        let norm = |name: &str, input| {
            let [gain, bias] = self.weight_and_bias(name);
            ops::layer_norm(input, gain, bias, encoder.layer_norm_epsilon)
        };
        let embedded = embedded
            + self.look_up("embeddings.position_embeddings.weight", &batch.positions)
            + self.look_up("embeddings.shape_embeddings.weight", &batch.shapes);
        let mut x = dropout.apply(norm("embeddings.LayerNorm", embedded));
        for layer in 0..encoder.layers {
            let name = |part: &str| format!("encoder.layer.{layer}.{part}");
            if encoder.convolution > 0 {
                x = ops::convolution(x.clone(), self.get(&name("convolution.weight")), batch) + x;
            }
            let inputs =
                ["query", "key", "value"].map(|part| self.linear(&name(&format!("attention.self.{part}")), &x));
            let attended = self.linear(&name("attention.output.dense"), &ops::attention(inputs, encoder.heads, batch));
            x = norm(&name("attention.output.LayerNorm"), dropout.apply(attended) + x);
            let inner = ops::gelu(self.linear(&name("intermediate.dense"), &x));
            x = norm(&name("output.LayerNorm"), dropout.apply(self.linear(&name("output.dense"), &inner)) + x);
        }
        (x.clone().select(0, batch.firsts.clone()) + x.select(0, batch.lasts.clone())).mul_scalar(0.5)
    }

    fn window(&self, window: &Window, batch: &Batch) -> Tensor<2> {
        let (radius, words) = (window.radius as i32, batch.extent().words);
        // Each word takes two places: its own row, then its suffix's.
        let neighbours: Vec<_> = (-radius..=radius).map(|offset| batch.neighbours(2 * offset)).collect();
        let feature = |table: &str, ids: &Tensor<1, Int>, places: &Tensor<1, Int>| {
            let columns = neighbours.iter().map(|(rows, outside)| {
                let shifted = ids.clone().select(0, rows.clone()).mask_fill(outside.clone(), Window::PADDING);
                shifted.select(0, places.clone()).unsqueeze_dim::<2>(1)
            });
            self.look_up(table, &Tensor::cat(columns.collect(), 1).reshape([words * neighbours.len()]))
        };
        let features = vec![
            feature("window.words.weight", &batch.subwords, &batch.firsts),
            feature("window.suffixes.weight", &batch.subwords, &batch.lasts),
            feature("window.shapes.weight", &batch.shapes, &batch.firsts),
        ];
        Tensor::cat(features, 1).reshape([words, self.architecture.width()])
    }

    fn attach(&self, batch: &Batch, states: &Tensor<2>) -> Tensor<2> {
        let grid = &batch.word_grid;
        let scale = (self.architecture.attachment() as f32).sqrt();
        let queries = grid.spread(self.linear("heads.attachment.query", states).div_scalar(scale));
        let keys = grid.spread(self.linear("heads.attachment.key", states));
        let distance = self.get("heads.attachment.distance").reshape([layout::DISTANCE_BUCKETS, 1]);
        let masked = Tensor::full([1, 1], MASKED, &states.device());
        let bias = Tensor::cat(vec![distance, masked], 0).select(0, batch.distances.clone());
        grid.pack(queries.matmul(keys.transpose()) + bias.reshape([1, grid.longest, grid.longest]))
    }

    fn get(&self, name: &str) -> Tensor<2> {
        self.parameters.get(name).unwrap_or_else(|| panic!("{name} is not among the parameters")).clone()
    }

    fn weight_and_bias(&self, layer: &str) -> [Tensor<2>; 2] {
        ["weight", "bias"].map(|part| self.get(&format!("{layer}.{part}")))
    }

    fn look_up(&self, table: &str, rows: &Tensor<1, Int>) -> Tensor<2> {
        self.get(table).select(0, rows.clone())
    }

    fn linear(&self, layer: &str, input: &Tensor<2>) -> Tensor<2> {
        let [weight, bias] = self.weight_and_bias(layer);
        ops::linear(input.clone(), weight, bias, self.precision)
    }
}
