//! Saving and loading model folders, whole and broken.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use starling_tagger::{Model, Precision};

use crate::fixtures::{self, encoder, model, window};

fn saved() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    model(encoder(16, 2, 3, 8), Precision::Int8).save(&folder).unwrap();
    folder
}

#[track_caller]
fn assert_refused(folder: &Path, file: &str, cause: &str) {
    let error = Model::load(folder).unwrap_err().to_string();
    assert!(error.contains(file) && error.contains(cause) && !error.contains('\n'), "{error}");
}

#[test]
fn a_saved_model_loads_with_its_values() {
    for (precision, tolerance) in [(Precision::Float32, 0.0), (Precision::Int8, 1.0 / 254.0)] {
        for architecture in [encoder(16, 2, 3, 8), window()] {
            let folder = tempfile::tempdir().unwrap();
            model(architecture.clone(), precision).save(folder.path().join("new/model")).unwrap();
            let loaded = Model::load(folder.path().join("new/model")).unwrap();
            assert_eq!(loaded.config().architecture, architecture);
            for (name, values) in fixtures::tensors(loaded.config()) {
                let stored = loaded.tensor(&name).unwrap();
                assert!(
                    stored.len() == values.len() && stored.iter().zip(values).all(|(a, b)| (a - b).abs() <= tolerance)
                );
            }
        }
    }
}

#[test]
fn saving_again_leaves_only_the_models_files_and_the_users() {
    let folder = saved();
    fs::write(folder.path().join("README.md"), "card").unwrap();
    model(encoder(32, 2, 0, 0), Precision::Int8).save(&folder).unwrap();
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 4);
    assert_eq!(Model::load(&folder).unwrap().config().architecture.width(), 32);
}

#[test]
fn one_changed_bit_of_the_weights_is_noticed() {
    let folder = saved();
    let path = folder.path().join("weights.safetensors");
    let mut bytes = fs::read(&path).unwrap();
    *bytes.last_mut().unwrap() ^= 1;
    fs::write(&path, bytes).unwrap();
    assert_refused(folder.path(), "weights.safetensors", "damaged or was edited");
}

#[test]
fn a_save_that_is_killed_between_its_files_leaves_the_new_model() {
    let (folder, new) = (saved(), tempfile::tempdir().unwrap());
    model(encoder(32, 2, 0, 0), Precision::Int8).save(&new).unwrap();
    let pending = folder.path().join(".starling-committed");
    fs::rename(new.path().join("config.json"), folder.path().join("config.json")).unwrap();
    fs::rename(new.path(), pending).unwrap();
    assert_eq!(Model::load(&folder).unwrap().config().architecture.width(), 32);
}

#[test]
fn embedded_weights_need_no_alignment() {
    let folder = saved();
    let read = |name| fs::read(folder.path().join(name)).unwrap();
    let weights = &[vec![0], read("weights.safetensors")].concat().leak()[1..];
    let embedded = Model::from_static(&read("config.json"), weights, read("tokenizer.json").leak()).unwrap();
    assert_eq!(embedded.tensor("heads.pos.weight"), Model::load(&folder).unwrap().tensor("heads.pos.weight"));
}

#[test]
fn a_missing_or_truncated_file_is_named() {
    for file in ["config.json", "weights.safetensors", "tokenizer.json"] {
        let folder = saved();
        let path = folder.path().join(file);
        let bytes = fs::read(&path).unwrap();
        for length in [0, 5, bytes.len() / 2, bytes.len() - 2] {
            fs::write(&path, &bytes[..length]).unwrap();
            assert_refused(folder.path(), file, "");
        }
        assert_refused(&path, file, "a model is a folder");
        fs::remove_file(&path).unwrap();
        assert_refused(folder.path(), file, "");
    }
}

#[test]
fn a_config_that_is_wrong_or_disagrees_with_the_other_files_is_explained() {
    let cases = [
        ("/format", json!(2), "config.json", "has format 2"),
        ("/architecture/type", json!("lstm"), "config.json", "lstm"),
        ("/architecture/heads", json!(0), "config.json", "heads is 0"),
        ("/architecture/heads", json!(3), "config.json", "do not divide"),
        ("/architecture/convolution", json!(4), "config.json", "must be odd"),
        ("/architecture/layers", json!(u64::MAX), "config.json", "layers is"),
        ("/architecture/layers", json!(3), "weights.safetensors", "encoder.layer.2.convolution.weight is missing"),
        ("/architecture/hidden", json!(32), "weights.safetensors", "has shape [20, 16]"),
        ("/categories", json!([]), "config.json", "number of categories"),
        ("/categories/0", json!("(S/\nNP"), "config.json", "line"),
        ("/categories/0", json!("N/NP"), "config.json", "N/NP is listed twice"),
        ("/pos/0", json!("D T"), "config.json", "holds a space"),
        ("/pos", json!(["NN"]), "weights.safetensors", "heads.pos.weight"),
    ];
    let folder = saved();
    let path = folder.path().join("config.json");
    let original: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
    for (pointer, value, file, cause) in cases {
        let mut config = original.clone();
        *config.pointer_mut(pointer).unwrap() = value;
        fs::write(&path, config.to_string()).unwrap();
        assert_refused(folder.path(), file, cause);
    }
    fs::write(&path, r#"{"format": 7}"#).unwrap();
    assert_refused(folder.path(), "config.json", "has format 7");
    fs::write(&path, r#"{"model_type": "bert"}"#).unwrap();
    assert_refused(folder.path(), "config.json", "not a Starling model");
}

#[test]
fn a_config_that_was_edited_loads_or_says_what_to_mend() {
    let folder = saved();
    let path = folder.path().join("config.json");
    let original = fs::read_to_string(&path).unwrap();
    fs::write(&path, format!("\u{feff}{}", original.replace('\n', "\r\n"))).unwrap();
    assert_eq!(Model::load(&folder).unwrap().config().name, "random");
    fs::write(&path, b"\xFF\xFE{\0}\0").unwrap();
    assert_refused(folder.path(), "config.json", "UTF-16");
    fs::write(&path, original.replace("\"entities\"", "\"entites\"")).unwrap();
    assert_refused(folder.path(), "config.json", "entites");
}

#[test]
fn a_vocabulary_that_does_not_suit_the_network_is_refused() {
    let folder = saved();
    let original = String::from_utf8(fixtures::tokenizer()).unwrap();
    for (from, to, cause) in [("\"sep\":19", "\"sep\":500", "501 subwords"), ("[CLS]", "[START]", "[CLS]")] {
        fs::write(folder.path().join("tokenizer.json"), original.replace(from, to)).unwrap();
        assert_refused(folder.path(), "tokenizer.json", cause);
    }
}

#[test]
fn a_value_that_is_not_finite_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    model(window(), Precision::Float32).save(&folder).unwrap();
    let path = folder.path().join("weights.safetensors");
    let mut bytes = fs::read(&path).unwrap();
    *bytes.last_chunk_mut().unwrap() = f32::NAN.to_le_bytes();
    fs::write(&path, bytes).unwrap();
    assert_refused(folder.path(), "weights.safetensors", "not finite");
}
