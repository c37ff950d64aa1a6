//! The parser's stored formats: each fixture must open in every later version, and a newer format must be refused.

mod common;

use std::fs;

use common::{Folder, failure, fixture, json_lines, stdout};

#[test]
fn supertaggers_of_format_1_still_parse() {
    for model in ["encoder-1", "window-1"] {
        let flags = ["--input", "tokens", "--model", &fixture(model)];
        let record = common::parse(&flags, "fish bears owls\n").remove(0);
        assert_eq!(common::column(&record, "category"), ["N", r"(S[dcl]\NP)/NP", "N"], "{model}");
        assert_eq!(common::column(&record, "pos"), ["NNS", "VBP", "NNS"], "{model}");
        assert_eq!(record["status"], "complete", "{model}");
    }
}

#[test]
fn a_supertagger_of_a_newer_format_is_refused() {
    let folder = Folder::new();
    folder.write("model/config.json", r#"{"format": 99, "architecture": {"type": "not yet invented"}}"#);
    let message = failure(&["parse", "--model", &folder.path("model")], "Dogs bark.");
    assert!(message.contains("config.json: the model has format 99") && message.contains("upgrade"), "{message}");
}

#[test]
fn a_learned_model_of_a_newer_format_is_refused() {
    let folder = Folder::new();
    for (kind, command) in [
        ("ubl", &["interpret"][..]),
        ("amr", &["interpret"]),
        ("graphs", &["interpret"]),
        ("relations", &["relations", "extract"]),
    ] {
        folder.write("model/model.json", format!(r#"{{"kind": "{kind}", "format_version": 99}}"#));
        let message = failure(&[command, &["--model", &folder.path("model")]].concat(), "Dogs bark.");
        assert!(message.contains("model.json: format version 99 is newer"), "{message}");
    }
}

#[test]
fn stored_records_are_read_whole() {
    let path = fixture("records-1/records.jsonl");
    let (stored, read) =
        (json_lines(fs::read(&path).unwrap()), json_lines(stdout(&["convert", &path, "-f", "json"], "")));
    assert_eq!(stored.len(), read.len());
    for (stored, read) in stored.iter().zip(&read) {
        // The formula is built again, by a lexicon that may have been corrected.
        for (field, value) in stored.as_object().unwrap().iter().filter(|(field, _)| *field != "fol") {
            assert_eq!(&read[field], value, "{field}");
        }
    }
}

#[test]
fn a_lexicon_of_version_1_still_gives_its_meanings() {
    let lexicon = fixture("lexicon-1/words.lexicon");
    let formula = stdout(&["parse", "--format", "fol", "--lexicon", &lexicon], "Not even one bachelor really sang.");
    assert_eq!(formula, "-exists x1.(person(x1) & -married(x1) & exists e1.(sing(e1) & agent(e1,x1)))\n");
}

#[test]
fn a_stopped_run_of_format_1_is_resumed() {
    let folder = Folder::new();
    let stored = |name| fs::read_to_string(fixture(name)).unwrap();
    // The mark shows that the sentence was kept, and not parsed again.
    let output = folder.write("out", stored("resume-1/output.jsonl").replacen("Dogs", "Kept", 1));
    folder.write(".out.resume", stored("resume-1/checkpoint.json"));
    let command = ["parse", "--format", "json", "--model", "fast", "--input", "lines", "--output", &output, "--resume"];
    stdout(&command, "Dogs bark.\nCats sleep.\nOwls hunt.\n");
    let texts: Vec<_> = json_lines(fs::read(output).unwrap()).iter().map(|record| record["text"].clone()).collect();
    assert_eq!(texts, ["Kept bark.", "Cats sleep.", "Owls hunt."]);
}

#[test]
fn a_run_of_format_1_goes_on_uncompressed_and_under_its_own_rules() {
    let folder = Folder::new();
    let stored = |name| fs::read(fixture(&format!("resume-1-text/{name}"))).unwrap();
    let output = folder.write("out.jsonl.gz", stored("output.jsonl"));
    folder.write(".out.jsonl.gz.resume", stored("checkpoint.json"));
    let command = ["parse", "--format", "json", "--model", "fast", "--output", &output, "--resume"];
    for _ in 0..2 {
        stdout(&command, [&stored("input.txt")[..], b"Ask the Geol. Soc. now.\n"].concat());
        let written = fs::read(&output).unwrap();
        let added = json_lines(written.strip_prefix(&*stored("output.jsonl")).unwrap());
        assert_eq!(added.iter().map(|record| &record["text"]).collect::<Vec<_>>(), ["Ask the Geol.", "Soc.", "now."]);
    }
}

#[test]
fn a_compressed_run_of_format_2_is_resumed() {
    let folder = Folder::new();
    let stored = |name| fs::read(fixture(&format!("resume-2/{name}"))).unwrap();
    let output = folder.write("out.zst", stored("output.zst"));
    folder.write(".out.zst.resume", stored("checkpoint.json"));
    let command = ["parse", "--format", "json", "--model", "fast", "--output", &output, "--resume"];
    stdout(&command, "Ask the Geol. Soc. now.\nOwls hunt.\n");
    let written = fs::read(&output).unwrap();
    let records = json_lines(zstd::decode_all(&*written).unwrap());
    assert!(written.starts_with(&stored("output.zst")) && records.len() == 2 && records[1]["text"] == "Owls hunt.");
}

#[cfg(feature = "train")]
#[test]
fn a_training_checkpoint_of_format_1_is_resumed() {
    let folder = Folder::new();
    folder.write("model/checkpoint.safetensors", fs::read(fixture("checkpoint-1/checkpoint.safetensors")).unwrap());
    let (trees, start, model) = (fixture("checkpoint-1/trees.auto"), fixture("window-1"), folder.path("model"));
    let flags = "--device cpu --batch-tokens 64 --epochs 200 --evaluations 50 --patience 0 --resume --quiet";
    let command = ["train", &trees, "--model", &start, "--output", &model].into_iter().chain(flags.split(' '));
    let report = stdout(&command.collect::<Vec<_>>(), "");
    assert!(report.contains("category 100.00"), "{report}");
}
