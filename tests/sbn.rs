//! The notations of the Parallel Meaning Bank's later releases on the command line.

mod common;

use std::fs;

use common::{Folder, failure, fixture, json_lines, run, stderr, stdout};
use serde_json::Value;

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/graphs");
const UNSEEN: &str = "The plumber did not repair a tap.";
const ITS_MEANING: &str = "plumber.n.01 NEGATION <1 time.n.08 TPR now repair.v.01 Agent -2 Time -1 Theme +1 tap.n.01";

fn report(args: &[&str]) -> Value {
    json_lines(stdout(&[&["eval", "--format", "json"], args].concat(), "")).remove(0)
}

fn f1(report: &Value, measure: &str) -> f64 {
    (report[measure]["f1"].as_f64().unwrap() * 10.0).round() / 10.0
}

fn learn(folder: &Folder, train: &str) -> String {
    let model = folder.path("model");
    stdout(&["learn", "graphs", train, "--output", &model], "");
    model
}

fn assert_gives_sbn(model: &str) {
    let folder = Folder::new();
    let gold = folder.write("gold.sbn", format!("p00/d0001\n{UNSEEN}\n{ITS_MEANING}\n"));
    let parsed = folder.write("parsed.sbn", stdout(&["interpret", "--model", model], UNSEEN));
    assert_eq!(f1(&report(&[&gold, "--parsed", &parsed]), "exact_match"), 100.0);
    assert_eq!(f1(&report(&[&gold, "--model", model]), "smatch"), 100.0);
}

#[test]
fn a_parser_is_learned_from_sbn_and_writes_every_notation() {
    let folder = Folder::new();
    let (sbn, clauses) = (format!("{EXAMPLES}/sentences.sbn"), format!("{EXAMPLES}/sentences.clf"));
    let model = learn(&folder, &sbn);
    assert_gives_sbn(&model);
    let written = |format| stdout(&["interpret", "--model", &model, "--format", format], UNSEEN);
    assert!(written("clauses").contains("b1 NEGATION b2\n") && written("drs").contains('¬'));
    assert!(written("fol").starts_with("exists x1.(plumber_n_01(x1) & -exists"), "{}", written("fol"));
    let message = failure(&["learn", "graphs", &sbn, &clauses, "--output", &folder.path("both")], "");
    assert!(message.contains("sentences.clf: one parser cannot learn both SBN and clauses"), "{message}");
}

#[test]
fn every_keeps_both_its_negations() {
    let (folder, mut examples) = (Folder::new(), fs::read_to_string(format!("{EXAMPLES}/sentences.sbn")).unwrap());
    let meaning = |noun: &str, verb: &str| {
        format!("NEGATION <1 {noun}.n.01 NEGATION <1 {verb}.v.01 Agent -1 Time +1 time.n.08 TPR now")
    };
    for (noun, verb) in [("dog", "bark"), ("pilot", "laugh"), ("child", "cough"), ("clerk", "wait"), ("nurse", "work")]
    {
        examples += &format!("\nEvery {noun} {verb}ed.\n{}\n", meaning(noun, verb));
    }
    let model = learn(&folder, &folder.write("train.sbn", examples));
    let sbn = stdout(&["interpret", "--model", &model], "Every plumber repaired a tap.");
    assert!(sbn.starts_with("NEGATION <1 plumber.n.01 NEGATION <1 repair.v.01 Agent -1"), "{sbn}");
}

#[test]
fn a_stored_model_of_sbn_is_used() {
    assert_gives_sbn(&fixture("graphs-1/sbn"));
}

#[test]
fn a_released_model_of_clauses_writes_sbn() {
    let sbn = stdout(&["interpret", "--model", &fixture("graphs-1/log-linear"), "--format", "sbn"], UNSEEN);
    let (outside, negated) = sbn.split_once("NEGATION <1").unwrap_or_else(|| panic!("{sbn}"));
    assert!(outside.contains("plumber.n.01") && negated.contains("repair.v.01 Agent -"), "{sbn}");
}

#[test]
fn a_parser_is_learned_from_the_clauses_of_release_3() {
    let (folder, earlier) = (Folder::new(), fs::read_to_string(format!("{EXAMPLES}/sentences.clf")).unwrap());
    let linked = |drs: &str| {
        let is_presupposed =
            |name: &&str| drs.contains(&format!("{name} REF")) && !drs.contains(&format!("NOT {name}"));
        let links =
            ["b2", "b3", "b4"].into_iter().filter(is_presupposed).map(|name| format!("{name} PRESUPPOSITION b1\n"));
        format!("{}\n{}\n", drs.trim_end().replace(" NOT ", " NEGATION "), links.collect::<String>())
    };
    let train = folder.write("train.clf", earlier.split("\n\n").map(linked).collect::<String>());
    assert_eq!(f1(&report(&[&train, "--parsed", &train]), "clauses"), 100.0);
    let model = learn(&folder, &train);
    let clauses = stdout(&["interpret", "--model", &model], UNSEEN);
    assert!(clauses.contains("b1 NEGATION b") && clauses.contains(" PRESUPPOSITION b1\n"), "{clauses}");
    let formula = stdout(&["interpret", "--model", &model, "--format", "fol"], UNSEEN);
    let (outside, negated) = formula.split_once("-exists").unwrap_or_else(|| panic!("{formula}"));
    assert!(outside.contains("plumber") && negated.contains("repair"), "{formula}");
}

#[test]
fn an_ill_formed_result_scores_nothing() {
    let folder = Folder::new();
    let gold = folder.write("gold.sbn", "Ada.\tfemale.n.02 Name \"Ada\"\nOwls hoot.\towl.n.01 hoot.v.01 Agent -1\n");
    let parsed = folder.write("parsed.sbn", "female.n.02 Name \"Eve\"\nowl.n.01 hoot.v.01 Agent -2\n");
    let output = run(&["eval", &gold, "--parsed", &parsed, "--format", "json"], "");
    assert!(stderr(&output).contains("parsed.sbn: line 2: `Agent -2` points at no concept"), "{}", stderr(&output));
    let report = json_lines(&output.stdout).remove(0);
    assert_eq!((&report["parsed"], &report["malformed"]), (&1.into(), &1.into()));
    // Four of the first meaning's five triples are right, or three of four without a node for the name. The second has six.
    let scores = ["smatch", "mean_smatch", "mean_as_attributes"].map(|measure| f1(&report, measure));
    assert_eq!(scores, [50.0, 40.0, 37.5]);
}

#[test]
fn parse_and_convert_write_a_line_for_each_sentence() {
    let text =
        format!("{UNSEEN}\n{}\n\"Zoë\" % sang <1 (\\) NEGATION dog.n.01.\nShe saw -5 of them.\n", "dog ".repeat(2000));
    let sbn = stdout(&["parse", "--input", "lines", "--format", "sbn"], text.as_str());
    let trees = stdout(&["parse", "--input", "lines", "--format", "json"], text.as_str());
    assert_eq!(stdout(&["convert", "--format", "sbn"], trees), sbn);
    assert_eq!(sbn.lines().count(), 4, "{sbn}");

    let folder = Folder::new();
    let gold = folder.write("gold.sbn", format!("{UNSEEN}\t{ITS_MEANING}\n").repeat(4));
    let report = report(&[&gold, "--parsed", &folder.write("parsed.sbn", &sbn)]);
    assert_eq!((&report["sentences"], &report["malformed"]), (&4.into(), &0.into()));
}
