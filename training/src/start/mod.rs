//! The network before training: its shape, its labels and its first weights.

mod pretrained;
mod reduce;
mod small;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rand::rngs::StdRng;
use rand::{Rng, SeedableRng};
use starling_grammar::Grammar;
use starling_models::hub::Hub;
use starling_network::SUBWORD_EMBEDDING;
use starling_tagger::layout::{self, TensorSpec};
use starling_tagger::{Architecture, Config, Model};

use crate::corpus::Corpus;
use crate::progress::Progress;
use crate::{Error, Job, labels};

/// The width of a new attachment head's queries and keys, unless the encoder is narrower than twice this.
const ATTACHMENT_WIDTH: usize = 128;
/// In a pretrained encoder, each layer learns this much as fast as the one above it.
const LAYER_PACE: f32 = 0.9;
/// How much faster than a pretrained encoder the new parts on it learn.
const NEW_PART_PACE: f32 = 4.0;

/// Values in row-major order, by their names in the model file.
pub type Tensors = BTreeMap<String, Vec<f32>>;

/// A network without labels. A tensor that is missing or short is completed at random.
struct Body {
    architecture: Architecture,
    tensors: Tensors,
    tokenizer: Vec<u8>,
}

/// Where the first weights come from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    /// A pretrained encoder under new heads.
    Encoder,
    /// A trained Starling model.
    Model,
    /// Random weights over borrowed embeddings.
    Scratch,
}

/// A model but for its weights.
pub struct Draft {
    pub config: Config,
    pub tokenizer: Vec<u8>,
    origin: Origin,
    distilled: bool,
}

impl Draft {
    /// The draft that `job` asks for, and its first weights.
    pub fn new(
        job: &Job,
        corpus: &Corpus,
        base: Option<&Model>,
        teacher: Option<&Model>,
        progress: &Progress,
    ) -> Result<(Self, Tensors), Error> {
        let mut rng = StdRng::seed_from_u64(job.schedule.seed);
        let grammar = job.data.grammar.as_deref().map(read_grammar).transpose()?;
        let encoder = || pretrained::read(&locate(&job.start.encoder, progress)?);
        let (origin, Body { mut architecture, mut tensors, tokenizer }) = match (base, teacher) {
            (Some(model), _) => (Origin::Model, Body::of(model)),
            (None, Some(teacher)) => (Origin::Scratch, small::student(Body::of(teacher), &job.start, &mut rng)?),
            (None, None) if job.start.window => {
                (Origin::Scratch, small::window(encoder()?, &corpus.training, &mut rng)?)
            }
            (None, None) => (Origin::Encoder, encoder()?),
        };
        if let Architecture::Encoder(encoder) = &mut architecture {
            let labelled =
                corpus.training.iter().flat_map(|example| &example.words).any(|word| word.attachment.is_some());
            let taught = teacher.is_some_and(|teacher| teacher.config().architecture.attachment() > 0);
            if job.start.no_attachments {
                encoder.attachment = 0;
            } else if encoder.attachment == 0 && (labelled || taught) {
                encoder.attachment = ATTACHMENT_WIDTH.min(encoder.hidden.div_ceil(2));
            }
        }

        let folder = job.output.file_name().map(|name| name.to_string_lossy().into_owned());
        let name = job.name.clone().or(folder).unwrap_or_else(|| "model".into());
        let mut config = match base.or(teacher) {
            Some(model) => model.config().clone(),
            None => Config::new("", architecture.clone(), Vec::new(), Grammar::english()),
        };
        (config.name, config.architecture) = (name, architecture);
        config.language = job.data.language.clone().unwrap_or(config.language);
        config.grammar = grammar.unwrap_or(config.grammar);
        labels::extend_labels(&mut config, &corpus.training, corpus.min_count);
        if config.categories.is_empty() {
            return Err(Error::Setup(format!("no category occurs {} times; lower --min-count", corpus.min_count)));
        }
        labels::learn_filters(&mut config, &corpus.training, base.is_some() && teacher.is_none());
        for spec in layout::tensors(&config) {
            complete(tensors.entry(spec.name.clone()).or_default(), &spec, &mut rng);
        }
        Ok((Self { config, tokenizer, origin, distilled: teacher.is_some() }, tensors))
    }

    pub fn is_distilled(&self) -> bool {
        self.distilled
    }

    /// The peak learning rate that suits the network. Wider encoders need lower ones.
    pub fn learning_rate(&self) -> f32 {
        let pretrained = (3e-4 * (384.0 / self.config.architecture.width() as f32).powi(2)).min(2e-3);
        match (&self.config.architecture, self.origin) {
            (Architecture::Window(_), _) => 5e-3,
            (_, Origin::Scratch) => 3e-3,
            (_, Origin::Encoder) => pretrained,
            (_, Origin::Model) => pretrained / 3.0,
        }
    }

    /// What a tensor's learning rate is multiplied by.
    ///
    /// Pretrained subwords stay frozen: those that the treebank lacks would otherwise be left behind by the rest.
    pub fn pace(&self, name: &str) -> f32 {
        let Architecture::Encoder(encoder) = &self.config.architecture else { return 1.0 };
        if self.origin == Origin::Scratch || (self.origin == Origin::Model && self.distilled) {
            return 1.0;
        }
        if name == SUBWORD_EMBEDDING {
            return 0.0;
        }
        if name.starts_with("heads.") || name.starts_with("embeddings.shape") {
            return NEW_PART_PACE;
        }
        let layer = name.strip_prefix("encoder.layer.").and_then(|rest| rest.split('.').next()?.parse::<usize>().ok());
        LAYER_PACE.powi((encoder.layers - layer.map_or(0, |layer| layer + 1)) as i32)
    }
}

impl Body {
    fn of(model: &Model) -> Self {
        let specs = layout::tensors(model.config()).into_iter();
        Self {
            architecture: model.config().architecture.clone(),
            tensors: specs.filter_map(|spec| Some((spec.name.clone(), model.tensor(&spec.name)?))).collect(),
            tokenizer: model.tokenizer_json().to_vec(),
        }
    }
}

/// The folder of `encoder`: itself if it is one, and otherwise its place in the hub's cache, downloaded if need be.
fn locate(encoder: &str, progress: &Progress) -> Result<PathBuf, Error> {
    if Path::new(encoder).is_dir() {
        return Ok(encoder.into());
    }
    Ok(Hub::from_env()?.encoder(encoder, || progress.note(&format!("downloading {encoder}")))?)
}

fn read_grammar(path: &Path) -> Result<Grammar, Error> {
    serde_json::from_slice(&std::fs::read(path).map_err(Error::file(path))?).map_err(Error::file(path))
}

/// Fills a tensor up to its size. New labels come last, so a trained head keeps its rows.
fn complete(values: &mut Vec<f32>, TensorSpec { name, shape, .. }: &TensorSpec, rng: &mut StdRng) {
    let bound = match shape[..] {
        [_] => 0.0,
        _ if name.ends_with("convolution.weight") => 0.3,
        _ if name.starts_with("embeddings.") || name.starts_with("window.") => 0.1,
        [.., inputs] => (inputs as f32).sqrt().recip(),
        [] => 0.0,
    };
    let value = |index: usize| match name.as_str() {
        // Most words attach close by.
        "heads.attachment.distance" => -0.4 * index as f32,
        _ if name.ends_with("LayerNorm.weight") => 1.0,
        _ => bound * rng.random_range(-1.0..1.0_f32),
    };
    values.extend((values.len()..shape.iter().product()).map(value));
}
