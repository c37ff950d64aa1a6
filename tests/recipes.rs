//! The training recipes, with `echo` in place of the trainer.
#![cfg(unix)]

use std::path::Path;
use std::process::{Command, Output};

fn run(data: &Path, variables: &[(&str, &str)]) -> (Output, String, String) {
    let recipe = Path::new(env!("CARGO_MANIFEST_DIR")).join("training/recipes/fast.sh");
    let mut command = Command::new("sh");
    command.arg(recipe).args(["--seed", "2", "--data"]).arg(data).env_remove("UNCHECKED").env_remove("CASES");
    let output = command.env("STARLING", "echo").envs(variables.iter().copied()).output().unwrap();
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    (output, stdout, stderr)
}

#[test]
fn a_recipe_stops_at_corpora_that_are_not_its_own() {
    let data = tempfile::tempdir().unwrap();
    std::fs::create_dir(data.path().join("ud")).unwrap();
    std::fs::write(data.path().join("ud/en_ewt-train.conllu"), "another version").unwrap();
    let (output, stdout, stderr) = run(data.path(), &[]);
    assert!(!output.status.success() && stdout.is_empty(), "{stdout}");
    assert!(stderr.contains("en_ewt-train.conllu: its checksum is not"), "{stderr}");
    assert!(stderr.contains("en_gum-train.conllu: the corpus is missing"), "{stderr}");
    assert_eq!(run(&data.path().join("absent"), &[]).0.status.code(), Some(2));
}

#[test]
fn a_recipe_names_its_evaluation_sets() {
    let data = tempfile::Builder::new().prefix("my data").tempdir().unwrap();
    let (output, stdout, stderr) = run(data.path(), &[("UNCHECKED", "1"), ("CASES", "elsewhere")]);
    assert!(output.status.success() && stdout.starts_with("train ") && stdout.contains("--seed 2"), "{stderr}");
    for set in ["ud/en_partut-dev.conllu", "ud/en_lines-dev.conllu", "facts/carb-dev.tsv", "inference/folio.jsonl"] {
        assert!(stdout.contains(&format!("--held-out={}/{set}", data.path().display())), "{stdout}");
    }
    assert!(stdout.contains("--held-out=elsewhere/meanings.jsonl"), "{stdout}");
}
