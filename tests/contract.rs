//! Snapshots of what scripts are written against. A change here may add a flag or a field, but not take one away.

mod common;

use common::stdout;

/// The help of a command, and then that of each command below it.
fn help(command: &[&str]) -> Vec<(String, String)> {
    let mut run = assert_cmd::Command::new(common::BINARY);
    let output = run.args(command).arg("--help").env("COLUMNS", "100").output().unwrap();
    assert!(output.status.success(), "{command:?}");
    let text = String::from_utf8(output.stdout).unwrap();
    let listed = text.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = listed.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next());
    let below = names.filter(|name| *name != "help").flat_map(|name| help(&[command, &[name]].concat()));
    [([&["starling"], command].concat().join("-"), text.clone())].into_iter().chain(below).collect()
}

#[test]
fn help_of_every_command() {
    // The flags of `train` are in the crate that only its feature builds.
    let is_built = |name: &str| name != "starling-train" || cfg!(feature = "train");
    for (name, text) in help(&[]).into_iter().filter(|(name, _)| is_built(name)) {
        insta::assert_snapshot!(name, text, "--help");
    }
}

/// Hides the values of `confidence`, which change whenever it is fitted.
fn without_confidences(records: &str) -> String {
    let parts =
        records.split(r#""confidence":"#).map(|part| part.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.'));
    parts.collect::<Vec<_>>().join(r#""confidence":P"#)
}

/// The categories are given, so the records depend on no model.
#[test]
fn json_records() {
    let input = std::fs::read(common::fixture("supertags-1/sentences.supertags")).unwrap();
    let records = stdout(&["parse", "--input", "supertags", "--format", "json"], input.clone());
    insta::assert_snapshot!("records", without_confidences(&records));
    let flags = ["parse", "--input", "supertags", "--format", "json", "--nbest", "2", "--scopes"];
    let records = stdout(&flags, input);
    insta::assert_snapshot!("ranked-records", without_confidences(&records));
}

#[test]
fn json_records_of_documents_and_of_tag() {
    let document = r#"{"id": "a1", "text": "Dogs bark."}"#;
    let records = stdout(&["tag", "--input", "jsonl", "--device", "cpu"], document);
    insta::assert_snapshot!("tagged-records", records);
}
