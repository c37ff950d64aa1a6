//! Small random models.

use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::json;
use starling_grammar::Grammar;
use starling_tagger::{Architecture, Config, Encoder, LemmaRule, Model, Precision, Window, layout};

pub const VOCABULARY: [&str; 20] = [
    "[PAD]", "[UNK]", "[CLS]", "[SEP]", "the", "dog", "cat", "walk", "##s", "##ed", "a", "##a", "-", ".", "\"", "(",
    "'", "[", "]", "sep",
];

pub fn tokenizer() -> Vec<u8> {
    let vocabulary: BTreeMap<&str, usize> = VOCABULARY.into_iter().zip(0..).collect();
    let special = |id: usize| {
        json!({"id": id, "content": VOCABULARY[id], "special": true,
               "single_word": false, "lstrip": false, "rstrip": false, "normalized": false})
    };
    let tokenizer = json!({
        "version": "1.0",
        "added_tokens": [special(0), special(1), special(2), special(3)],
        "normalizer": {"type": "BertNormalizer", "clean_text": true, "handle_chinese_chars": true, "lowercase": true},
        "pre_tokenizer": {"type": "BertPreTokenizer"},
        "model": {"type": "WordPiece", "unk_token": "[UNK]", "continuing_subword_prefix": "##",
                  "max_input_chars_per_word": 100, "vocab": vocabulary},
    });
    tokenizer.to_string().into_bytes()
}

pub fn encoder(hidden: usize, heads: usize, convolution: usize, attachment: usize) -> Architecture {
    let mut encoder = Encoder::default();
    (encoder.vocabulary, encoder.positions, encoder.layers) = (VOCABULARY.len(), 100, 2);
    (encoder.hidden, encoder.heads, encoder.intermediate) = (hidden, heads, 2 * hidden + heads);
    (encoder.convolution, encoder.attachment) = (convolution, attachment);
    Architecture::Encoder(encoder)
}

pub fn window() -> Architecture {
    let mut window = Window::default();
    window.words = ["the", "dog", "walked"].map(String::from).into();
    window.suffixes = ["ed", "gs"].map(String::from).into();
    Architecture::Window(window)
}

pub fn config(architecture: Architecture) -> Config {
    let atoms = ["N", "NP", "PP", "S", "S[dcl]", "S[b]"];
    let categories = atoms.iter().flat_map(|a| atoms.map(|b| format!("{a}/{b}").parse().unwrap())).collect();
    let mut config = Config::new("random", architecture, categories, Grammar::english());
    config.pos = ["DT", "NN", "VBD"].map(String::from).into();
    config.entities = ["O", "I-PER"].map(String::from).into();
    config.lemma_rules =
        [("dogs", "dog"), ("walked", "walk"), ("The", "the")].map(|(w, l)| LemmaRule::derive(w, l)).into();
    config
}

pub fn tensors(config: &Config) -> BTreeMap<String, Vec<f32>> {
    let mut runner = TestRunner::deterministic();
    let mut tensors = BTreeMap::new();
    for spec in layout::tensors(config) {
        let centre = f32::from(spec.name.ends_with("LayerNorm.weight"));
        let linear = spec.quantised && !spec.name.starts_with("window");
        let spread = if linear { 2.0 / (spec.shape[1] as f32).sqrt() } else { 0.4 };
        let values = vec(centre - spread..centre + spread, spec.shape.iter().product::<usize>());
        tensors.insert(spec.name, values.new_tree(&mut runner).unwrap().current());
    }
    tensors
}

pub fn model(architecture: Architecture, precision: Precision) -> Model {
    let config = config(architecture);
    Model::from_tensors(config.clone(), &tensors(&config), &tokenizer(), precision).unwrap()
}

pub fn sentences(lengths: &[usize]) -> Vec<Vec<&'static str>> {
    let words = ["The", "the", "dog", "dogs", "CATS", "walked", "cat-walk", "zebra", ".", "“"];
    let mut runner = TestRunner::deterministic();
    lengths.iter().map(|&length| vec(select(words.to_vec()), length).new_tree(&mut runner).unwrap().current()).collect()
}
