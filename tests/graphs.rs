//! `starling learn graphs`, and `starling interpret` with what it writes.

mod common;

use std::fs;

use common::{Folder, failure, fixture, json_lines, stdout};

const SENTENCES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/graphs/sentences.clf");
const UNSEEN: &str = "The plumber did not repair a tap.";

fn learn(folder: &Folder, name: &str, arguments: &[&str]) -> String {
    let model = folder.path(name);
    stdout(&[&["learn", "graphs", "--output", &model], arguments].concat(), "");
    model
}

fn interpret(model: &str, arguments: &[&str], text: &str) -> String {
    stdout(&[&["interpret", "--model", model], arguments].concat(), text)
}

fn assert_understands_the_unseen_sentence(model: &str) {
    let formula = interpret(model, &["--format", "fol"], UNSEEN);
    let (outside, negated) = formula.split_once("-exists").unwrap_or_else(|| panic!("{formula}"));
    assert!(outside.contains("plumber") && negated.contains("repair") && formula.contains("tap"), "{formula}");
    assert!(negated.contains("Agent(e1,x1)") && negated.contains("Theme(e1,x2)"), "{formula}");
}

#[test]
fn both_models_give_a_drs_to_words_never_seen() {
    let folder = Folder::new();
    for scoring in ["log-linear", "paper"] {
        let model = learn(&folder, scoring, &[SENTENCES, "--scoring", scoring]);
        assert_understands_the_unseen_sentence(&model);
        assert!(interpret(&model, &[], UNSEEN).contains(r#" repair "v.01" e1"#));
        assert!(interpret(&model, &["--format", "drs"], UNSEEN).contains('¬'));
        assert!(interpret(&model, &["--derivation"], UNSEEN).contains("# 4 not :- NOT(w4)"));
    }
}

#[test]
fn stored_models_of_format_1_are_used() {
    for scoring in ["log-linear", "paper"] {
        assert_understands_the_unseen_sentence(&fixture(&format!("graphs-1/{scoring}")));
    }
}

#[test]
fn the_model_does_not_depend_on_the_threads() {
    let folder = Folder::new();
    let [one, three] = ["1", "3"].map(|threads| learn(&folder, threads, &[SENTENCES, "--threads", threads]));
    for file in ["lexicon.json", "parameters.bin"] {
        assert!(fs::read(format!("{one}/{file}")).unwrap() == fs::read(format!("{three}/{file}")).unwrap(), "{file}");
    }
}

#[test]
fn every_line_gets_a_record_however_odd() {
    let (long, too_long) = ("Anna did not call the dog and ".repeat(40), "dog ".repeat(1001));
    let text = format!("\n?!\n\"Zoë\" % sang (\\).\n{long}\n{too_long}\n");
    for scoring in ["log-linear", "paper"] {
        let records = json_lines(interpret(&fixture(&format!("graphs-1/{scoring}")), &["--format", "json"], &text));
        let readings: Vec<_> = records.iter().map(|record| record["readings"].as_array().unwrap().len()).collect();
        assert!(matches!(readings[..], [0, _, 1, 1, 0]), "{readings:?}");
    }
}

#[test]
fn queries_use_the_names_of_a_database_beside_them() {
    let folder = Folder::new();
    let states = [
        "ohio",
        "utah",
        "iowa",
        "maine",
        "idaho",
        "nevada",
        "oregon",
        "kansas",
        "new mexico",
        "new york",
        "north dakota",
    ];
    let fact = |state: &&str| format!("state('{state}','xx','town',1,1,1,'a','b','c','d').\n");
    folder.write("geobase.pl", states.iter().map(fact).collect::<String>());
    let questions = |state: &&str| {
        let constant = format!("const(B,stateid('{state}'))");
        format!(
            "Which rivers are in {state} ?\tanswer(A,(river(A),loc(A,B),{constant}))\n\
             Name the largest city in {state} .\tanswer(A,largest(A,(city(A),loc(A,B),{constant})))\n\
             Which states border {state} ?\tanswer(A,(state(A),next_to(A,B),{constant}))\n"
        )
    };
    let train = folder.write("train.tsv", states[..10].iter().map(questions).collect::<String>());
    let model = learn(&folder, "model", &[&train]);
    let query = interpret(&model, &[], "Name the largest city in north dakota .");
    assert!(query.starts_with("answer(A,largest(A,(") && query.contains("const(B,stateid('north dakota'))"), "{query}");
    assert!(query.contains("city(A)") && query.contains("loc(A,B)"), "{query}");
    assert!(failure(&["interpret", "--model", &model, "--format", "drs"], "").contains("no format `drs`"));
}

/// A flat tree, with the second word as its root.
fn conllu(sentence: &str) -> String {
    let spaced = sentence.replace('.', " .");
    let row =
        |(word, id): (&str, usize)| format!("{id}\t{word}\t_\t_\t_\t_\t{}\tdep\t_\t_\n", if id == 2 { 0 } else { 2 });
    spaced.split(' ').zip(1..).map(row).collect::<String>() + "\n"
}

#[test]
fn trees_may_come_from_conllu() {
    let (folder, examples) = (Folder::new(), fs::read_to_string(SENTENCES).unwrap());
    let sentences = examples.lines().filter_map(|line| line.strip_prefix("%%% "));
    let trees = folder.write("trees.conllu", sentences.chain(["Olga waved."]).map(conllu).collect::<String>());
    let model = learn(&folder, "model", &[SENTENCES, "--trees", &trees]);
    let clauses = interpret(&model, &["--trees", &trees], "Olga waved.");
    assert!(clauses.contains(r#"Name x1 "olga""#) && clauses.contains("Agent e1 x1"), "{clauses}");

    assert!(failure(&["interpret", "--model", &model], "Olga waved.").contains("learned with --trees"));
    let message = failure(&["interpret", "--model", &model, "--trees", &trees], "Olga left.");
    assert!(message.contains("trees.conllu: there is no tree for \"Olga left.\""), "{message}");
    let cycle = folder.write("cycle.conllu", "1\ta\t_\t_\t_\t_\t2\tdep\t_\t_\n2\tb\t_\t_\t_\t_\t1\tdep\t_\t_\n");
    assert!(failure(&["interpret", "--model", &model, "--trees", &cycle], "a b").contains("cycle.conllu: line "));
}

#[test]
fn bad_input_is_named_and_leaves_no_model() {
    let folder = Folder::new();
    let model = folder.path("model");
    let fails = |arguments: &[&str]| failure(&[&["learn", "graphs", "--output", &model], arguments].concat(), "");
    let broken = folder.write("broken.clf", "%%% A dog barked.\nb1 REF x1\nb1\n");
    assert!(fails(&[&broken]).contains("broken.clf: line 3"));
    assert!(fails(&[&folder.write("empty.clf", "")]).contains("empty.clf"));
    let queries = folder.write("queries.tsv", "Name the rivers .\tanswer(A,river(A))\n");
    assert!(fails(&[SENTENCES, &queries]).contains("both clauses and queries"));
    assert!(fails(&[&queries, "--names", &broken]).contains("there is no name in here"));
    assert!(fails(&[SENTENCES, "--parts", "0-79"]).contains("--parts is for"));
    assert!(!fs::exists(&model).unwrap());
}

#[test]
fn a_damaged_model_is_refused() {
    let folder = Folder::new();
    for file in ["model.json", "lexicon.json", "parameters.bin"] {
        let bytes = fs::read(fixture(&format!("graphs-1/log-linear/{file}"))).unwrap();
        folder.write(&format!("model/{file}"), if file.ends_with("bin") { &bytes[..bytes.len() / 2] } else { &bytes });
    }
    let message = failure(&["interpret", "--model", &folder.path("model")], UNSEEN);
    assert!(message.contains("parameters.bin: this file is damaged"), "{message}");
}
