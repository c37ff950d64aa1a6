//! DRSs and queries on the command line: scoring them, saving GMB's, answering questions, and entailment.

mod common;

use common::{Folder, failure, json_lines, run, stderr, stdout};
use serde_json::{Value, json};

const ATLAS: &str = "state('north','no','frost',500,100,1,'a','b','c','d').
state('south','so','ford',300,200,2,'a','b','c','d').
river('long',900,['north','south']).
river('short',30,['north']).
";

/// "Ada sang." or "Ada did not sing.", with its sentence in a comment.
fn example(name: &str, (verb, past): (&str, &str), is_denied: bool) -> String {
    let (words, negation, inner) =
        if is_denied { (format!("did not {verb}"), "b1 NOT b3\n", "b3") } else { (past.to_owned(), "", "b1") };
    format!(
        "%%% {name} {words} .\nb2 REF x1\nb2 Name x1 \"{}\"\nb2 female \"n.02\" x1\n{negation}\
         {inner} REF e1\n{inner} {verb} \"v.01\" e1\n{inner} Agent e1 x1\n\n",
        name.to_lowercase()
    )
}

fn report(args: &[&str]) -> Value {
    json_lines(stdout(&[&["eval", "--format", "json"], args].concat(), "")).remove(0)
}

fn is_installed(program: &str) -> bool {
    let found = std::process::Command::new(program).arg("--version").output().is_ok();
    if !found {
        assert!(std::env::var_os("CI").is_none(), "{program} is missing");
        eprintln!("skipped: {program} is missing");
    }
    found
}

#[test]
fn a_malformed_drs_is_named_and_earns_nothing() {
    let (folder, sang) = (Folder::new(), example("Ada", ("sing", "sang"), false));
    let gold = folder.write("gold.clf", sang.repeat(3));
    let parsed = folder.write("parsed.clf", sang.replace("v.01", "v.02") + &sang.replace("b1 REF e1\n", "") + "()\n");
    let scores = report(&[&gold, "--parsed", &parsed]);
    assert_eq!([&scores["parsed"], &scores["malformed"]], [1, 1]);
    assert_eq!([&scores["clauses"]["precision"], &scores["clauses"]["recall"]], [75.0, 25.0]);
    assert!(stderr(&run(&["eval", &gold, "--parsed", &parsed], "")).contains("parsed.clf: line 13: the referent e1"));
    assert!(failure(&["eval", &parsed, "--parsed", &gold], "").contains("parsed.clf: line 13: "));
    assert!(failure(&["eval", &gold, "--parsed", &folder.write("one.clf", sang)], "").contains("has 1 meanings"));
}

#[test]
fn parts_of_gmb_are_saved_as_clauses() {
    let folder = Folder::new();
    for (part, noun) in [("03", "owl"), ("85", "vole")] {
        let drs = format!(r#"<drs><con><pred arg="x1" symbol="{noun}" type="n" sense="0"/></con></drs>"#);
        let derivation = format!(r#"<der id="1"><lex id="1"><token>{noun}s</token><sem>{drs}</sem></lex></der>"#);
        folder.write(&format!("gmb/p{part}/d0001/en.der.xml"), derivation);
    }
    let gmb = folder.path("gmb");
    let saved = stdout(&["convert", &gmb, "--parts", "80-99", "--format", "clauses"], "");
    assert_eq!(saved, "%%% voles\nb1 REF x1\nb1 vole \"n.00\" x1\n\n");
    let saved = folder.write("saved.clf", saved);
    assert_eq!(report(&[&gmb, "--parts", "80-99", "--parsed", &saved])["omega"]["f1"], 100.0);
    assert_eq!(report(&[&gmb, "--parts", "0-79", "--parsed", &saved])["omega"]["f1"], 0.0);
    assert!(failure(&["convert", &gmb, "--parts", "3"], "").contains("--format clauses"));
}

#[test]
fn queries_are_scored_and_answered_by_a_database() {
    let folder = Folder::new();
    let atlas = folder.write("atlas.pl", ATLAS);
    let questions = "Name the rivers .\tanswer(A,river(A))\nName the states .\tanswer(A,state(A))\n";
    let gold = folder.write("gold.tsv", questions);
    let parsed = folder.write("parsed.txt", "answer(B,traverse(B,C))\n\nanswer(A,capital(A))\n");
    let args = [&*gold, "--parsed", &parsed, "--database", &atlas];
    let without = assert_cmd::Command::new(common::BINARY).arg("eval").args(args).env("PATH", "").output().unwrap();
    assert!(stderr(&without).contains("install SWI-Prolog"), "{}", stderr(&without));
    if !is_installed("swipl") {
        return;
    }
    let scores = report(&args);
    assert_eq!([&scores["answers"]["f1"], &scores["exact_match"]["f1"]], [50.0, 0.0]);

    let (train, model) = (folder.write("train.tsv", questions.repeat(5)), folder.path("model"));
    stdout(&["learn", "graphs", &train, "--output", &model], "");
    let ask = ["interpret", "--model", &model, "--database", &atlas];
    assert_eq!(stdout(&ask, "Name the rivers.\n"), "answer(A,river(A))\n# answer: long; short\n\n");
    let record = json_lines(stdout(&[&ask[..], &["--format", "json"]].concat(), "Name the states.\n")).remove(0);
    assert_eq!(record["readings"][0]["answer"], json!(["north", "south"]));
}

#[test]
fn entailment_can_use_a_learned_parser() {
    if !is_installed("eprover") {
        return;
    }
    let mut examples = String::new();
    for name in ["Ada", "Eve", "Mary", "Susan"] {
        for verb in [("sing", "sang"), ("laugh", "laughed"), ("dance", "danced")] {
            examples.extend([false, true].map(|is_denied| example(name, verb, is_denied)));
        }
    }
    let folder = Folder::new();
    let model = folder.path("model");
    stdout(&["learn", "graphs", &folder.write("train.clf", examples), "--output", &model], "");
    let problem = |hypothesis| json!({"premises": ["Mary sang. Eve did not laugh."], "hypothesis": hypothesis});
    let problems = ["Mary sang.", "Eve laughed.", "Mary laughed."].map(|text| format!("{}\n", problem(text)));
    let replies = json_lines(stdout(&["entail", "--graphs", &model], problems.concat()));
    assert_eq!(replies.iter().map(|reply| &reply["answer"]).collect::<Vec<_>>(), ["yes", "no", "unknown"]);
}
