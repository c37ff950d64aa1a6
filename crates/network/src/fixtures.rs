//! Tiny models and sentences for the tests.

use std::collections::BTreeMap;

use rand::prelude::*;
use starling_grammar::Grammar;
use starling_tagger::{Architecture, Config, Encoded, Encoder, LemmaRule, Model, Precision, SHAPES, WordSpan, layout};

const VOCABULARY: u32 = 20;

/// A tiny encoder with every head.
pub fn config() -> Config {
    let mut encoder = Encoder::default();
    (encoder.vocabulary, encoder.positions, encoder.layers) = (VOCABULARY as usize, 128, 1);
    (encoder.hidden, encoder.heads, encoder.intermediate, encoder.attachment) = (32, 2, 64, 16);
    let categories = ["N", "NP", "PP", "N/N", "NP/N", r"S[dcl]\NP", "conj", "."].map(|text| text.parse().unwrap());
    let mut config = Config::new("tiny", Architecture::Encoder(encoder), categories.to_vec(), Grammar::english());
    config.pos = ["NN", "VB", "DT"].map(String::from).to_vec();
    config.entities = ["O", "I-PER"].map(String::from).to_vec();
    config.lemma_rules = ["dog", "dogs", "dogged"].map(|word| LemmaRule::derive(word, "dog")).to_vec();
    config
}

/// Random sentences of up to `longest` words, a fifth of which have two subwords.
pub fn sentences(count: usize, longest: usize) -> Vec<Encoded> {
    let mut random = StdRng::seed_from_u64(1);
    let sentence = |_| {
        let mut sentence = Encoded::default();
        let mut first = 1;
        for _ in 0..random.random_range(1..=longest) {
            let last = first + usize::from(random.random_bool(0.2));
            sentence.words.push(WordSpan { first, last });
            first = last + 1;
        }
        sentence.subwords = (0..=first).map(|_| random.random_range(0..VOCABULARY)).collect();
        sentence.shapes = (0..=first).map(|_| random.random_range(0..SHAPES as u8)).collect();
        sentence
    };
    (0..count).map(sentence).collect()
}

/// The model of `config`, with random weights.
pub fn random_model(config: Config) -> Model {
    let mut random = StdRng::seed_from_u64(2);
    let mut tensors = BTreeMap::new();
    for tensor in layout::tensors(&config) {
        let centre = if tensor.name.ends_with("LayerNorm.weight") { 1.0 } else { 0.0 };
        let values = (0..tensor.shape.iter().product()).map(|_| centre + random.random_range(-0.3..0.3));
        tensors.insert(tensor.name, values.collect());
    }
    let tokenizer = match config.architecture {
        Architecture::Encoder(_) => {
            r#"{"model": {"type": "WordLevel", "unk_token": "[UNK]", "vocab": {"[UNK]": 0, "[CLS]": 1, "[SEP]": 2}}}"#
        }
        _ => "",
    };
    Model::from_tensors(config, &tensors, tokenizer.as_bytes(), Precision::Int8).unwrap()
}
