//! A BERT-shaped encoder in Hugging Face's folder format: BERT, DistilBERT, ELECTRA, RoBERTa and their relatives.

use std::collections::HashMap;
use std::path::Path;

use safetensors::tensor::TensorView;
use safetensors::{Dtype, SafeTensors};
use serde::Deserialize;
use serde_json::{Value, json};
use starling_grammar::Grammar;
use starling_models::hub::files::{self, CONFIG, TOKENIZER, TOKENIZER_CONFIG, VOCABULARY};
use starling_tagger::{Architecture, Config, Encoder, SHAPES, layout};

use super::{Body, Tensors};
use crate::Error;

const SHAPE_EMBEDDING: &str = "embeddings.shape_embeddings.weight";
const POSITION_EMBEDDING: &str = "embeddings.position_embeddings.weight";
const TYPE_EMBEDDING: &str = "embeddings.token_type_embeddings.weight";
const BERT_FAMILY: [&str; 3] = ["bert", "distilbert", "electra"];
/// These count positions from one past the padding token's id.
const ROBERTA_FAMILY: [&str; 3] = ["roberta", "xlm-roberta", "camembert"];

/// Other spellings of parts of tensors' names, and BERT's.
const SPELLINGS: [(&str, &str); 11] = [
    ("LayerNorm.gamma", "LayerNorm.weight"),
    ("LayerNorm.beta", "LayerNorm.bias"),
    ("transformer.layer", "encoder.layer"),
    ("q_lin", "self.query"),
    ("k_lin", "self.key"),
    ("v_lin", "self.value"),
    ("out_lin", "output.dense"),
    ("sa_layer_norm", "attention.output.LayerNorm"),
    ("ffn.lin1", "intermediate.dense"),
    ("ffn.lin2", "output.dense"),
    ("output_layer_norm", "output.LayerNorm"),
];

/// The parts of `config.json` that matter. The aliases are DistilBERT's.
#[derive(Deserialize)]
struct Settings {
    vocab_size: usize,
    max_position_embeddings: usize,
    #[serde(alias = "dim")]
    hidden_size: usize,
    #[serde(alias = "n_layers")]
    num_hidden_layers: usize,
    #[serde(alias = "n_heads")]
    num_attention_heads: usize,
    #[serde(alias = "hidden_dim")]
    intermediate_size: usize,
    #[serde(alias = "activation")]
    hidden_act: Option<String>,
    layer_norm_eps: Option<f32>,
    position_embedding_type: Option<String>,
    pad_token_id: Option<usize>,
}

pub fn read(folder: &Path) -> Result<Body, Error> {
    let path = folder.join(CONFIG);
    let (encoder, skipped_positions) = shape(read_json(&path)?).map_err(Error::file(&path))?;
    let architecture = Architecture::Encoder(encoder);
    let tensors = read_weights(folder, &architecture, skipped_positions)?;
    let has_only_vocabulary = !folder.join(TOKENIZER).exists() && folder.join(VOCABULARY).exists();
    let mut tokenizer = if has_only_vocabulary { word_piece(folder)? } else { read_json(&folder.join(TOKENIZER))? };
    // Words are looked up one at a time, and a byte-level vocabulary spells the space before each.
    if tokenizer.pointer("/pre_tokenizer/type").is_some_and(|kind| kind == "ByteLevel") {
        tokenizer["pre_tokenizer"]["add_prefix_space"] = true.into();
    }
    Ok(Body { architecture, tensors, tokenizer: tokenizer.to_string().into_bytes() })
}

fn read_json(path: &Path) -> Result<Value, Error> {
    serde_json::from_slice(&std::fs::read(path).map_err(Error::file(path))?).map_err(Error::file(path))
}

/// The encoder's shape, and how many rows of its position embedding come before the first position.
fn shape(config: Value) -> Result<(Encoder, usize), String> {
    if config.get("categories").is_some() {
        return Err("this is a Starling model; fine-tune it with --model".into());
    }
    let family = config.get("model_type").and_then(Value::as_str).unwrap_or("bert").to_owned();
    let is_roberta = ROBERTA_FAMILY.contains(&family.as_str());
    if !is_roberta && !BERT_FAMILY.contains(&family.as_str()) {
        return Err(format!(
            "a {family} model is not BERT-shaped; these are: {}",
            [BERT_FAMILY, ROBERTA_FAMILY].concat().join(", ")
        ));
    }
    let settings: Settings = serde_json::from_value(config).map_err(|error| error.to_string())?;
    if let Some(activation) = settings.hidden_act.filter(|name| !name.starts_with("gelu")) {
        return Err(format!("the activation is {activation}, and only GELU is supported"));
    }
    if let Some(kind) = settings.position_embedding_type.filter(|kind| kind != "absolute") {
        return Err(format!("the positions are {kind}, and only absolute ones are supported"));
    }
    let (hidden, heads) = (settings.hidden_size, settings.num_attention_heads);
    let sizes = [settings.vocab_size, settings.max_position_embeddings, hidden, heads, settings.intermediate_size];
    if sizes.iter().any(|size| !(1..1 << 24).contains(size))
        || settings.num_hidden_layers > 256
        || !hidden.is_multiple_of(heads)
    {
        return Err("the encoder's sizes are impossible".into());
    }
    let skipped = if is_roberta { settings.pad_token_id.unwrap_or(1).saturating_add(1) } else { 0 };
    let mut encoder = Encoder::default();
    (encoder.vocabulary, encoder.positions) =
        (settings.vocab_size, settings.max_position_embeddings.saturating_sub(skipped));
    (encoder.hidden, encoder.heads) = (hidden, heads);
    (encoder.layers, encoder.intermediate) = (settings.num_hidden_layers, settings.intermediate_size);
    encoder.layer_norm_epsilon = settings.layer_norm_eps.unwrap_or(encoder.layer_norm_epsilon);
    Ok((encoder, skipped))
}

/// The tensors of one file, or of all the shards.
fn read_weights(folder: &Path, architecture: &Architecture, skipped_positions: usize) -> Result<Tensors, Error> {
    let mut shards = Vec::new();
    for name in files::weights(folder)? {
        let path = folder.join(name);
        let bytes = std::fs::read(&path).map_err(Error::file(&path))?;
        shards.push((path, bytes));
    }
    let mut views = HashMap::new();
    for (path, bytes) in &shards {
        let file = SafeTensors::deserialize(bytes).map_err(|error| format!("not a whole safetensors file ({error})"));
        for (name, view) in file.map_err(Error::file(path))?.tensors() {
            views.insert(bert_name(&name), view);
        }
    }
    let source = folder.join(if shards.len() == 1 { files::WEIGHTS } else { files::WEIGHTS_INDEX });
    weights(&views, architecture, skipped_positions).map_err(Error::file(&source))
}

fn weights(
    views: &HashMap<String, TensorView>,
    architecture: &Architecture,
    skipped_positions: usize,
) -> Result<Tensors, String> {
    let width = architecture.width();
    let mut tensors = Tensors::new();
    for mut spec in layout::tensors(&Config::new("", architecture.clone(), Vec::new(), Grammar::default())) {
        if spec.name == SHAPE_EMBEDDING {
            // Every subword used to get the first token type's row, so every shape starts as that.
            let mut row = views.get(TYPE_EMBEDDING).map(floats).transpose()?.unwrap_or_default();
            row.resize(width, 0.0);
            tensors.insert(spec.name, row.repeat(SHAPES));
            continue;
        }
        let skipped = if spec.name == POSITION_EMBEDDING { skipped_positions } else { 0 };
        spec.shape[0] += skipped;
        let view = views.get(&spec.name).ok_or_else(|| format!("the tensor {} is missing", spec.name))?;
        if view.shape() != spec.shape {
            return Err(format!(
                "the tensor {} has shape {:?}, but the config needs {:?}",
                spec.name,
                view.shape(),
                spec.shape
            ));
        }
        tensors.insert(spec.name, floats(view)?.split_off(skipped * width));
    }
    Ok(tensors)
}

/// A tensor's name as `BertModel` has it, without the prefix that a task's wrapper adds.
fn bert_name(name: &str) -> String {
    let wrapped =
        name.split_once('.').filter(|(prefix, _)| BERT_FAMILY.contains(prefix) || ROBERTA_FAMILY.contains(prefix));
    let name = wrapped.map_or(name, |(_, inner)| inner);
    SPELLINGS.iter().fold(name.to_owned(), |name, (other, bert)| name.replace(other, bert))
}

fn floats(view: &TensorView) -> Result<Vec<f32>, String> {
    let halves = view.data().as_chunks().0.iter().copied();
    match view.dtype() {
        Dtype::F32 => Ok(view.data().as_chunks().0.iter().copied().map(f32::from_le_bytes).collect()),
        Dtype::F16 => Ok(halves.map(|bytes| half::f16::from_le_bytes(bytes).to_f32()).collect()),
        Dtype::BF16 => Ok(halves.map(|bytes| half::bf16::from_le_bytes(bytes).to_f32()).collect()),
        other => Err(format!("weights of type {other} are not supported")),
    }
}

/// BERT's tokenizer, from a bare list of subwords.
fn word_piece(folder: &Path) -> Result<Value, Error> {
    let (path, settings) = (folder.join(VOCABULARY), folder.join(TOKENIZER_CONFIG));
    let list = std::fs::read_to_string(&path).map_err(Error::file(&path))?;
    let vocabulary: serde_json::Map<_, _> =
        list.lines().zip(0..).map(|(subword, id)| (subword.into(), json!(id))).collect();
    let settings = if settings.exists() { read_json(&settings)? } else { Value::Null };
    let lowercase = settings.get("do_lower_case").and_then(Value::as_bool).unwrap_or(true);
    Ok(json!({
        "version": "1.0",
        "normalizer": {
            "type": "BertNormalizer",
            "clean_text": true,
            "handle_chinese_chars": true,
            "lowercase": lowercase,
        },
        "pre_tokenizer": {"type": "BertPreTokenizer"},
        "model": {
            "type": "WordPiece",
            "unk_token": "[UNK]",
            "continuing_subword_prefix": "##",
            "max_input_chars_per_word": 100,
            "vocab": vocabulary,
        },
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn relatives_of_bert_get_its_names() {
        for (name, expected) in [
            ("bert.embeddings.LayerNorm.gamma", "embeddings.LayerNorm.weight"),
            ("roberta.encoder.layer.3.output.dense.bias", "encoder.layer.3.output.dense.bias"),
            ("distilbert.transformer.layer.0.attention.q_lin.weight", "encoder.layer.0.attention.self.query.weight"),
            ("transformer.layer.1.output_layer_norm.bias", "encoder.layer.1.output.LayerNorm.bias"),
        ] {
            assert_eq!(bert_name(name), expected);
        }
    }

    #[test]
    fn other_architectures_are_refused_by_name() {
        let refusal = shape(json!({"model_type": "gpt2"})).unwrap_err();
        assert!(refusal.starts_with("a gpt2 model is not BERT-shaped"), "{refusal}");
    }
}
