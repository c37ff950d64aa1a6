//! Runs the `starling` binary for the end-to-end tests.

// Each test program uses a different part of this.
#![allow(dead_code)]

use std::path::{Path, PathBuf};
use std::process::Output;

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_starling");

/// Runs the command with `input` on standard input.
pub fn run(args: &[&str], input: impl Into<Vec<u8>>) -> Output {
    assert_cmd::Command::new(BINARY).args(args).write_stdin(input).output().unwrap()
}

/// The standard output of a run that must succeed.
pub fn stdout(args: &[&str], input: impl Into<Vec<u8>>) -> String {
    let output = run(args, input);
    assert!(output.status.success(), "{args:?}: {}", stderr(&output));
    String::from_utf8(output.stdout).unwrap()
}

pub fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

pub fn json_lines(text: impl AsRef<[u8]>) -> Vec<Value> {
    serde_json::Deserializer::from_slice(text.as_ref()).into_iter().map(Result::unwrap).collect()
}

/// The JSON records of `starling parse` with these further arguments.
pub fn parse(args: &[&str], input: impl Into<Vec<u8>>) -> Vec<Value> {
    json_lines(stdout(&[&["parse", "--format", "json"], args].concat(), input))
}

/// One string field of each token of a record.
pub fn column<'a>(record: &'a Value, field: &str) -> Vec<&'a str> {
    record["tokens"].as_array().unwrap().iter().map(|token| token[field].as_str().unwrap()).collect()
}

/// The single line of error of a run that must fail with status 1.
pub fn failure(args: &[&str], input: impl Into<Vec<u8>>) -> String {
    let output = run(args, input);
    let message = stderr(&output);
    assert_eq!((output.status.code(), message.lines().count()), (Some(1), 1), "{args:?}: {message}");
    message
}

/// A temporary folder, whose files are named by strings for use as arguments.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).into_os_string().into_string().unwrap()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        let path = self.path(name);
        std::fs::create_dir_all(Path::new(&path).parent().unwrap()).unwrap();
        std::fs::write(&path, contents).unwrap();
        path
    }
}

/// The path of something in `tests/fixtures`.
pub fn fixture(name: &str) -> String {
    format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// The folder of a shipped model.
pub fn model_folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("models").join(name)
}

/// `count` different sentences, one on each line.
pub fn corpus(count: usize) -> String {
    let subjects = ["The farmer", "She", "Every pilot who landed", "A quiet clerk", "They"];
    let verbs = ["counted", "did not sell", "wanted to paint", "found and returned"];
    let endings = [" boxes.", " chairs in the hall.", " maps, and it rained."];
    (0..count).map(|n| format!("{} {} {}{}\n", subjects[n % 5], verbs[n % 4], n + 2, endings[n % 3])).collect()
}
