//! What stored models assume of the English parser. These tests fail if it changes under them.

mod common;

use std::fs;

use common::{Folder, failure, fixture, json_lines, stdout};
use serde_json::Value;
use starling_ccg::{Analyser, Fingerprint, ModelSource, Sentence, folder};

/// The sentence whose vectors Starling 0.1.0 stored in `vectors-1`.
const SENTENCE: &str = "The plumber did not repair a tap in Zürich .";
const MODELS: [&str; 3] = ["amr-1", "graphs-1/log-linear", "graphs-1/paper"];

fn copy(model: &str, folder: &Folder) -> String {
    for file in fs::read_dir(fixture(model)).unwrap().map(Result::unwrap) {
        folder.write(&format!("model/{}", file.file_name().display()), fs::read(file.path()).unwrap());
    }
    folder.path("model")
}

fn manifest(model: &str) -> Value {
    serde_json::from_slice(&fs::read(format!("{model}/model.json")).unwrap()).unwrap()
}

#[test]
fn models_of_the_first_release_get_its_word_vectors() {
    let bytes = fs::read(fixture("vectors-1/accurate.safetensors")).unwrap();
    let tensor = safetensors::SafeTensors::deserialize(&bytes).unwrap().tensor("embeddings").unwrap();
    let stored: Vec<f32> = tensor.data().as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
    for model in MODELS {
        let analyser = Analyser::for_model(&folder::Folder::open(fixture(model)).unwrap(), Some(1)).unwrap();
        let found = analyser.analyse(vec![Sentence::tokenized(1, SENTENCE)]).unwrap().remove(0).embeddings;
        assert_eq!(found.len(), stored.len());
        // Processors round differently, by far less than retraining would move the vectors.
        let error: f32 = found.iter().zip(&stored).map(|(found, stored)| (found - stored).powi(2)).sum();
        let size: f32 = stored.iter().map(|value| value * value).sum();
        assert!((error / size).sqrt() < 0.05, "{model}: the vectors have moved by {}", (error / size).sqrt());
    }
}

#[test]
fn a_new_model_records_its_analyser() {
    let folder = Folder::new();
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");
    let small = ["--networks", "2", "--width", "16", "--network-epochs", "1"];
    for (kind, file, flags) in [("amr", "amr/train.txt", &small[..]), ("graphs", "graphs/sentences.clf", &[])] {
        let (train, model) = (format!("{examples}/{file}"), folder.path(kind));
        stdout(&[&["learn", kind, &train, "--output", &model], flags].concat(), "");
        assert_eq!(manifest(&model)["analyser"], ModelSource::Accurate.fingerprint().unwrap().to_string());
        assert!(!stdout(&["interpret", "--model", &model], "The boy sleeps.").is_empty());
    }
}

#[test]
fn a_model_whose_analyser_is_missing_is_refused() {
    for model in MODELS {
        let folder = Folder::new();
        let model = copy(model, &folder);
        let mut manifest = manifest(&model);
        manifest["analyser"] = "0123456789abcdef".repeat(4).into();
        folder.write("model/model.json", manifest.to_string());
        let message = failure(&["interpret", "--model", &model], "The boy sleeps.");
        assert!(message.contains("supertagger 0123456789ab,") && message.contains("learn it again"), "{message}");
    }
}

#[test]
fn a_resumed_run_says_if_its_weights_have_changed() {
    let folder = Folder::new();
    let output = folder.path("out");
    let command = ["parse", "--format", "json", "--model", "fast", "--input", "lines", "--output", &output, "--resume"];
    let resume = |checkpoint: &Value| {
        folder.write("out", fs::read(fixture("resume-1/output.jsonl")).unwrap());
        folder.write(".out.resume", checkpoint.to_string());
        let run = common::run(&command, "Dogs bark.\nCats sleep.\nOwls hunt.\n");
        assert!(run.status.success() && json_lines(fs::read(&output).unwrap()).len() == 3);
        common::stderr(&run).contains("was begun with the weights")
    };
    let mut checkpoint: Value =
        serde_json::from_slice(&fs::read(fixture("resume-1/checkpoint.json")).unwrap()).unwrap();
    let current = ModelSource::Fast.fingerprint().unwrap();
    assert_eq!(resume(&checkpoint), current != Fingerprint::FIRST_FAST);
    assert!(fs::read_to_string(folder.path(".out.resume")).unwrap().contains(&current.to_string()));
    checkpoint["model"] = "0123456789abcdef".into();
    assert!(resume(&checkpoint));
}

/// A model of relations holds no vectors. It needs only that a parser spell predicates and arguments as it does.
#[test]
fn either_parser_finds_the_predicates_that_a_model_of_relations_stored() {
    let facts = |model: &str| -> Vec<String> {
        let passages = json_lines(fs::read(format!("{model}/corpus.jsonl")).unwrap());
        let facts = passages.iter().flat_map(|passage| passage["facts"].as_array().unwrap());
        facts.map(|fact| format!("{} {} {}", fact[0], fact[1][0][0], fact[1][1][0])).collect()
    };
    let (folder, stored) = (Folder::new(), facts(&fixture("relations-1/model")));
    for parser in ["accurate", "fast"] {
        let (corpus, model) = (fixture("relations-1/corpus.txt"), folder.path(parser));
        stdout(&["relations", "learn", &corpus, "--parser", parser, "--output", &model], "");
        let found = facts(&model);
        let lost: Vec<_> = stored.iter().filter(|fact| !found.contains(fact)).collect();
        assert!(lost.len() * 10 <= stored.len(), "{parser}: {lost:?}");
    }
}
