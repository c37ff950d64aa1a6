//! `starling relations learn`, `list`, `extract` and `ask`, and clusters in `parse` and `entail`.

mod common;

use common::{Folder, failure, fixture, json_lines, parse, run, stderr, stdout};
use serde_json::Value;
use starling_ccg::semantics::inference::Prover;

fn corpus() -> String {
    fixture("relations-1/corpus.txt")
}

/// The model that version 1 of the format stored for the corpus.
fn stored() -> String {
    fixture("relations-1/model")
}

fn learn(folder: &Folder, name: &str, args: &[&str]) -> String {
    let model = folder.path(name);
    stdout(&[&["relations", "learn", "--output", &model], args].concat(), "");
    model
}

fn answers(model: &str, question: &str, flags: &[&str]) -> Vec<String> {
    let args = [&["relations", "ask", "--model", model, "--format", "json", question], flags].concat();
    let reply = json_lines(stdout(&args, "")).remove(0);
    reply["answers"].as_array().unwrap().iter().map(|answer| answer["answer"].as_str().unwrap().to_owned()).collect()
}

fn extract(model: &str, texts: &str) -> Vec<Value> {
    json_lines(stdout(&["relations", "extract", "--model", model], texts))
}

#[test]
fn clusters_answer_what_bare_predicates_cannot() {
    let folder = Folder::new();
    for model in [learn(&folder, "model", &[&corpus()]), stored()] {
        for (question, answer) in [
            ("Who wrote Redwater?", "David Rowe"),
            ("Who is the author of Winterland?", "Anna Marlow"),
            ("What did Zentrix buy?", "Infocore"),
            ("Where was Laura Finch born?", "Glasgow"),
            ("When was Laura Finch born?", "1967"),
            ("Did Zentrix buy Infocore?", "yes"),
        ] {
            assert_eq!(answers(&model, question, &[]), [answer], "{question}");
            assert!(answers(&model, question, &["--no-clusters"]).is_empty(), "{question}");
        }
    }
}

#[test]
fn an_answer_comes_with_its_sentence() {
    let output = stdout(&["relations", "ask", "--model", &stored(), "Who wrote Moonfall?"], "");
    assert_eq!(output, "1.00\tPeter Dunn\tPeter Dunn wrote Moonfall.\n");
    assert_eq!(answers(&stored(), "Who wrote Greyharbour?", &[]), ["Helen Ward"]);
    assert_eq!(answers(&stored(), "What did Dunn write?", &[]), ["Moonfall"]);
    let output = stdout(&["relations", "ask", "--model", &stored(), "Who\x1b[2J wrote it?", "Why\u{9b}?"], "");
    assert_eq!(output, "Who␛[2J wrote it?\n\nWhy\u{fffd}?\n\n");
    let output = run(&["relations", "ask", "--model", &stored(), "Why?"], "");
    assert!(output.stdout.is_empty() && stderr(&output).contains("no relation found"), "{}", stderr(&output));
}

#[test]
fn what_is_denied_attempted_or_possible_is_no_answer() {
    let folder = Folder::new();
    let model = learn(&folder, "model", &[&corpus()]);
    assert_eq!(answers(&model, "What did Nortec buy?", &[]), ["Brightware"]);
    for question in ["Did Nortec buy Datacorp?", "Did Nortec buy Plexacom?", "Who did not buy Brightware?"] {
        assert!(answers(&model, question, &[]).is_empty(), "{question}");
    }
}

#[test]
fn paraphrases_are_extracted_with_one_cluster_and_one_order() {
    let replies = extract(&stored(), "Acme bought Zeta.\n\nZeta was sold to Acme.\r\nAcme did not buy Zeta.");
    assert_eq!(replies.iter().map(|reply| reply["id"].as_u64().unwrap()).collect::<Vec<_>>(), [1, 2, 3, 4]);
    let [bought, sold] = [0, 2].map(|line| &replies[line]["relations"][0]);
    assert_ne!(bought["predicate"], sold["predicate"]);
    for field in ["subject", "cluster", "object"] {
        assert!(bought[field].is_string() && bought[field] == sold[field], "{bought} {sold}");
    }
    assert!([1, 3].iter().all(|line| replies[*line]["relations"] == Value::Array(Vec::new())));
}

#[test]
fn types_tell_a_birthplace_from_a_birth_date() {
    let record = parse(&["--relations", &stored(), "--text", "Obama was born in Hawaii in 1961."], "").remove(0);
    let relations = record["relations"].as_array().unwrap();
    let best = |object: &str| {
        let relation = relations.iter().find(|relation| relation["object"] == object).unwrap();
        relation["clusters"][0]["cluster"].as_str().unwrap()
    };
    let formula = record["fol"].as_str().unwrap();
    assert_ne!(best("Hawaii"), best("1961"));
    assert!(
        formula.contains(best("Hawaii")) && formula.contains(best("1961")) && !formula.contains("bear"),
        "{formula}"
    );
    assert_eq!(extract(&stored(), "Hawaii is the birthplace of Obama.")[0]["relations"][0]["cluster"], best("Hawaii"));
}

#[test]
fn a_sentence_without_clustered_predicates_keeps_its_formula() {
    let text = "Every dog that Ann saw chased at least three cats. She did not try to leave.";
    let formulas = |flags: &[&str]| stdout(&[&["parse", "--format", "fol"], flags].concat(), text);
    assert_eq!(formulas(&["--relations", &stored()]), formulas(&[]));
}

#[test]
fn entailment_goes_through_clusters_and_respects_logic() {
    if Prover::e().is_err() {
        assert!(std::env::var_os("CI").is_none(), "eprover is missing");
        return eprintln!("skipped: eprover is missing");
    }
    let model = stored();
    for (premise, hypothesis, expected) in [
        ("Shakespeare wrote Macbeth.", "Shakespeare is the author of Macbeth.", "yes"),
        ("Google bought YouTube.", "YouTube was sold to Google.", "yes"),
        ("Google did not buy YouTube.", "YouTube was sold to Google.", "no"),
        ("Google bought YouTube.", "Google was sold to YouTube.", "unknown"),
        ("Google tried to buy YouTube.", "YouTube was sold to Google.", "unknown"),
        ("Obama was born in Hawaii in 1961.", "Hawaii is the birthplace of Obama.", "yes"),
        ("Obama was born in Hawaii in 1961.", "1961 is the birthplace of Obama.", "unknown"),
    ] {
        let args = ["entail", "--no-wordnet", "--premise", premise, "--hypothesis", hypothesis];
        assert_eq!(stdout(&[&args[..], &["--relations", &model]].concat(), "").trim(), expected, "{hypothesis}");
        assert!(expected != "yes" || stdout(&args, "") == "unknown\n", "{hypothesis}");
    }
}

#[test]
fn the_clusters_are_the_same_from_any_input_on_any_threads() {
    let folder = Folder::new();
    let text = std::fs::read_to_string(corpus()).unwrap();
    let records: String = text.lines().map(|line| format!("{}\n", serde_json::json!({"text": line}))).collect();
    let records = folder.write("corpus.jsonl", records);
    let parsed = folder.write("parsed.jsonl", stdout(&["parse", "--format", "json", &records], ""));
    let clusters =
        |name, args: &[&str]| std::fs::read_to_string(learn(&folder, name, args) + "/clusters.jsonl").unwrap();
    let expected = clusters("text", &[&corpus(), "--threads", "1"]);
    assert_eq!(clusters("records", &[&records, "--threads", "3"]), expected);
    assert_eq!(clusters("parsed", &[&parsed]), expected);
}

#[test]
fn the_list_shows_types_and_clusters() {
    let all = stdout(&["relations", "list", "--model", &stored()], "");
    assert!(all.contains("fills: ") && all.contains("buy("), "{all}");
    let some = stdout(&["relations", "list", "--model", &stored(), "write"], "");
    assert!(some.contains("author.n(") && !some.contains("buy("), "{some}");
}

#[test]
fn a_corpus_that_is_empty_or_too_small_is_called_so() {
    let folder = Folder::new();
    let model = folder.path("model");
    let args = ["relations", "learn", "--output", &model];
    assert!(failure(&args, "").contains("the corpus is empty"));
    assert!(failure(&args, "It rained.").contains("too small to cluster"));
    assert!(failure(&[&args[..], &[&folder.write("bad.jsonl", "{\"text\": 1}")]].concat(), "").contains("line 1"));
    assert!(!std::path::Path::new(&model).exists());

    let output = run(&args, "Shakespeare wrote Macbeth.");
    assert!(output.status.success() && stderr(&output).contains("too small to cluster"), "{}", stderr(&output));
    assert_eq!(answers(&model, "Who wrote Macbeth?", &[]), ["Shakespeare"]);
}

#[test]
fn a_damaged_or_newer_model_is_refused() {
    let folder = Folder::new();
    let model = learn(&folder, "model", &[&corpus()]);
    let args = ["relations", "extract", "--model", &model];
    folder.write("model/clusters.jsonl", "{\"members\": [], \"examples\": []}\n{");
    assert!(failure(&args, "").contains("clusters.jsonl: this file is damaged"));
    folder.write("model/model.json", r#"{"kind": "relations", "format_version": 2}"#);
    assert!(failure(&args, "").contains("upgrade"));
}
