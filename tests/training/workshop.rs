//! A scratch folder with a tiny encoder and a toy treebank in it.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use rand::prelude::*;
use safetensors::Dtype;
use safetensors::tensor::TensorView;
use serde_json::{Value, json};
use starling_grammar::Grammar;
use starling_tagger::{Architecture, Config, Encoder, layout};

const NOUNS: [&str; 6] = ["dogs", "cats", "owls", "bees", "fish", "bears"];
/// The last two are nouns too, so only the context can tag them.
const VERBS: [&str; 5] = ["chase", "see", "like", "fish", "bears"];

pub struct Workshop(tempfile::TempDir);

impl Workshop {
    /// Holds `encoder/` and `trees.auto`.
    pub fn new() -> Self {
        let workshop = Self(tempfile::tempdir().unwrap());
        workshop.write("trees.auto", trees().concat());
        workshop.write_encoder();
        workshop
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_slice(&self.read(name)).unwrap()
    }

    /// One figure of each evaluation in a model's log, by its JSON pointer.
    pub fn history(&self, model: &str, pointer: &str) -> Vec<f64> {
        let log = self.json(&format!("{model}/training.json"));
        log["evaluations"].as_array().unwrap().iter().map(|at| at.pointer(pointer).unwrap().as_f64().unwrap()).collect()
    }

    /// `starling` in this folder, with arguments that hold no spaces. It never reaches the real hub.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_starling"));
        command.current_dir(self.0.path()).args(arguments.split(' '));
        command.env("HF_HUB_CACHE", self.path("cache")).env("HF_HUB_OFFLINE", "1");
        command
    }

    /// The standard output of a command that must succeed.
    pub fn succeed(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// The one line that a quiet command must fail with.
    pub fn fail(&self, arguments: &str) -> String {
        let output = self.command(arguments).arg("--quiet").output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!((output.status.code(), message.lines().count()), (Some(1), 1), "{arguments}: {message}");
        message
    }

    fn write_encoder(&self) {
        let vocabulary = [&["[UNK]", "[CLS]", "[SEP]"][..], &NOUNS, &VERBS[..3]].concat();
        self.write("encoder/vocab.txt", vocabulary.join("\n"));
        let mut encoder = Encoder::default();
        (encoder.vocabulary, encoder.positions, encoder.layers) = (vocabulary.len(), 16, 1);
        (encoder.hidden, encoder.heads, encoder.intermediate) = (32, 2, 32);
        let settings = json!({
            "model_type": "bert", "vocab_size": encoder.vocabulary, "max_position_embeddings": encoder.positions,
            "num_hidden_layers": 1, "hidden_size": 32, "num_attention_heads": 2, "intermediate_size": 32,
        });
        self.write("encoder/config.json", settings.to_string());

        let mut rng = StdRng::seed_from_u64(1);
        let specs = layout::tensors(&Config::new("", Architecture::Encoder(encoder), Vec::new(), Grammar::default()));
        let mut tensors = Vec::new();
        for spec in specs {
            let centre: f32 = if spec.name.ends_with("LayerNorm.weight") { 1.0 } else { 0.0 };
            let values = (0..spec.shape.iter().product()).map(|_| centre + rng.random_range(-0.2..0.2));
            let bytes: Vec<u8> = values.flat_map(f32::to_le_bytes).collect();
            tensors.push((format!("bert.{}", spec.name), spec.shape, bytes));
        }
        let views = tensors
            .iter()
            .map(|(name, shape, bytes)| (name, TensorView::new(Dtype::F32, shape.clone(), bytes).unwrap()));
        self.write("encoder/model.safetensors", safetensors::serialize(views, None).unwrap());
    }
}

/// Every sentence of a noun, a verb and a noun, in AUTO.
pub fn trees() -> Vec<String> {
    let noun = |word| format!("(<T NP 0 1> (<L N NNS NNS {word} N>) )");
    let verb = |word| format!(r"(<L (S[dcl]\NP)/NP VBP VBP {word} (S[dcl]\NP)/NP>)");
    let mut trees = Vec::new();
    for subject in NOUNS.map(noun) {
        for verb in VERBS.map(verb) {
            for object in NOUNS.map(noun) {
                let id = trees.len() + 1;
                trees.push(format!("ID={id}\n(<T S[dcl] 1 2> {subject} (<T S[dcl]\\NP 0 2> {verb} {object} ) )\n"));
            }
        }
    }
    trees
}
