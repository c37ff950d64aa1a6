//! `starling bench`. The tests check what it reports on, never how fast that was.

mod common;

use common::{Folder, failure, json_lines, run, stdout};

const QUICKLY: [&str; 7] = ["bench", "--model", "fast", "--device", "cpu", "--seconds", "0"];

#[test]
fn it_times_the_chosen_stages_on_every_sentence_within_the_limits() {
    let file = Folder::new();
    let file = file.write("input.txt", format!("Dogs bark.\n{}\nCats chase mice.\n", "word ".repeat(300)));
    let stages = ["tokens", "tagger", "search", "meaning", "json", "whole"];
    let mut args = [&QUICKLY[..], &[&file, "--input", "lines", "--all", "--format", "json"]].concat();
    args.extend(stages.iter().flat_map(|stage| ["--stage", stage]));
    let run = json_lines(stdout(&args, "")).remove(0)["runs"][0].take();
    assert_eq!((&run["model"], &run["sentences"], &run["words"]), (&"fast".into(), &2.into(), &7.into()));
    let rates = run["stages"].as_array().unwrap();
    assert_eq!(rates.iter().map(|rate| rate["stage"].as_str().unwrap()).collect::<Vec<_>>(), stages);
    for rate in rates {
        let [words, sentences] = ["words_per_second", "sentences_per_second"].map(|unit| rate[unit].as_f64().unwrap());
        assert!((words / sentences - 3.5).abs() < 1e-9);
    }
}

#[test]
fn without_input_it_prints_a_table_for_its_own_sample() {
    let table = stdout(&[&QUICKLY[..], &["--stage", "search"]].concat(), "");
    assert!(table.starts_with("fast on cpu ("), "{table}");
    assert!(table.lines().last().unwrap().trim_start().starts_with("search"), "{table}");
}

#[test]
fn training_is_timed_where_it_is_built_in() {
    let args = [&QUICKLY[..], &["--stage", "training"]].concat();
    if cfg!(feature = "train") {
        assert!(stdout(&args, "").lines().last().unwrap().trim_start().starts_with("training"));
    } else {
        assert!(failure(&args, "").contains("--features train"));
    }
}

#[test]
fn bad_input_is_explained() {
    let folder = Folder::new();
    assert!(failure(&["bench", &folder.write("empty.txt", "\n")], "").contains("no sentence"));
    assert!(failure(&["bench", "--model", &folder.path("absent")], "").contains("absent"));
    assert_eq!(run(&["bench", "--seconds", "NaN"], "").status.code(), Some(2));
}
