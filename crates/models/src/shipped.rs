//! The models that are built into the library.

use starling_tagger::{Error, Model};

use crate::Fingerprint;

/// A built-in model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shipped {
    /// The more accurate of the two.
    Accurate,
    /// The smaller one, for large runs on CPUs.
    Fast,
}

/// The contents of a model's folder.
struct Files {
    config: &'static [u8],
    weights: &'static [u8],
    tokenizer: &'static [u8],
}

macro_rules! embed {
    ($model:literal) => {
        Files {
            config: embed!($model, "config.json"),
            weights: embed!($model, "weights.safetensors"),
            tokenizer: embed!($model, "tokenizer.json"),
        }
    };
    ($model:literal, $file:literal) => {
        include_bytes!(concat!("../", env!("STARLING_WEIGHTS"), "/", $model, "/", $file))
    };
}

static ACCURATE: Files = embed!("accurate");
static FAST: Files = embed!("fast");

impl Shipped {
    /// Every built-in model.
    pub const ALL: &[Shipped] = &[Shipped::Accurate, Shipped::Fast];

    /// The name by which `--model` knows it.
    pub fn name(self) -> &'static str {
        match self {
            Shipped::Accurate => "accurate",
            Shipped::Fast => "fast",
        }
    }

    /// Validates the model. The weights are not copied.
    pub fn load(self) -> Result<Model, Error> {
        let files = match self {
            Shipped::Accurate => &ACCURATE,
            Shipped::Fast => &FAST,
        };
        Model::from_static(files.config, files.weights, files.tokenizer)
    }

    /// The text of its `confidence.json`.
    pub fn calibration(self) -> &'static str {
        match self {
            Shipped::Accurate => include_str!(concat!("../", env!("STARLING_WEIGHTS"), "/accurate/confidence.json")),
            Shipped::Fast => include_str!(concat!("../", env!("STARLING_WEIGHTS"), "/fast/confidence.json")),
        }
    }

    /// The model's fingerprint. It is written out, and checked by a test, so that no run pays for hashing.
    pub fn fingerprint(self) -> Fingerprint {
        Fingerprint::known(match self {
            Shipped::Accurate => "7a3095faf3c79e6e447e98a196533c5444f760874fe8a748ec7d270c8aee7c50",
            Shipped::Fast => "e45c55b2f92b82a1bbc6187e308794cca090257ec27c9fc690224f5d80f0a6f4",
        })
    }
}
