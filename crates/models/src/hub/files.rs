//! The files of an encoder in Hugging Face's folder format.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::Deserialize;

use super::HubError;

/// The network's shape.
pub const CONFIG: &str = "config.json";
/// The weights, if they are in one file.
pub const WEIGHTS: &str = "model.safetensors";
/// The list of the weights' files, if there are several.
pub const WEIGHTS_INDEX: &str = "model.safetensors.index.json";
/// The subword vocabulary and its settings.
pub const TOKENIZER: &str = "tokenizer.json";
/// What older repositories have instead of [`TOKENIZER`].
pub const VOCABULARY: &str = "vocab.txt";
/// The settings that go with [`VOCABULARY`].
pub const TOKENIZER_CONFIG: &str = "tokenizer_config.json";

#[derive(Deserialize)]
struct Index {
    /// The file of each tensor.
    weight_map: BTreeMap<String, String>,
}

/// The names of the files that hold the weights of the encoder in `folder`.
pub fn weights(folder: &Path) -> Result<BTreeSet<String>, HubError> {
    let path = folder.join(WEIGHTS_INDEX);
    if folder.join(WEIGHTS).exists() || !path.exists() {
        return Ok([WEIGHTS.to_owned()].into());
    }
    let invalid = |cause: String| HubError::File { path: path.clone(), cause };
    let json = std::fs::read(&path).map_err(|error| invalid(error.to_string()))?;
    let index: Index = serde_json::from_slice(&json).map_err(|error| invalid(error.to_string()))?;
    let shards: BTreeSet<String> = index.weight_map.into_values().collect();
    if let Some(shard) = shards.iter().find(|shard| !is_plain_name(shard)) {
        return Err(invalid(format!("{shard:?} is not the name of a file in this folder")));
    }
    if shards.is_empty() {
        return Err(invalid("it lists no weights".into()));
    }
    Ok(shards)
}

/// Whether `folder` holds all that an encoder needs.
pub(super) fn is_complete(folder: &Path) -> bool {
    let holds = |name: &str| folder.join(name).is_file();
    let has_weights = weights(folder).is_ok_and(|shards| shards.iter().all(|shard| holds(shard)));
    holds(CONFIG) && has_weights && (holds(TOKENIZER) || holds(VOCABULARY))
}

/// Whether `name` is one part of a path, and needs no escaping in an address.
pub(super) fn is_plain_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphanumeric())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
}
