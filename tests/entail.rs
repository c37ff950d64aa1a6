//! `starling entail`, from raw text.

mod common;

use common::{Folder, failure, json_lines, run, stderr, stdout};
use serde_json::json;
use starling_ccg::semantics::inference::Prover;

const ONE: [&str; 5] = ["entail", "--premise", "A black dog barked.", "--hypothesis", "A dog barked."];

fn has_prover() -> bool {
    let found = Prover::e().is_ok();
    if !found {
        assert!(std::env::var_os("CI").is_none(), "eprover is missing");
        eprintln!("skipped: eprover is missing");
    }
    found
}

#[test]
fn one_problem_gets_one_word() {
    if has_prover() {
        assert_eq!(stdout(&ONE, ""), "yes\n");
        let explained = stdout(&[&ONE[..], &["--explain"]].concat(), "");
        assert!(explained.starts_with("yes\npremise:    exists x1.(black(x1) & dog(x1)"), "{explained}");
    }
}

#[test]
fn lines_are_answered_in_order_with_their_ids() {
    if !has_prover() {
        return;
    }
    let problems = [
        json!({"id": "a", "premises": ["Every dog slept.", "Fido is a dog."], "hypothesis": "Fido slept."}),
        json!({"id": 7, "premises": ["No dog slept."], "hypothesis": "A black dog slept."}),
        json!({"premises": ["A dog slept."], "hypothesis": "A black dog slept."}),
        json!({"id": 8, "premises": ["A dog slept. No dog slept."], "hypothesis": "A cat slept."}),
        json!({"id": 9, "premises": [], "hypothesis": ""}),
    ];
    let input: String = problems.iter().map(|problem| format!("{problem}\n\n")).collect();
    let expected = [
        json!({"id": "a", "answer": "yes"}),
        json!({"id": 7, "answer": "no"}),
        json!({"id": 5, "answer": "unknown"}),
        json!({"id": 8, "answer": "unknown", "contradictory": true}),
        json!({"id": 9, "answer": "unknown"}),
    ];
    assert_eq!(json_lines(stdout(&["entail", "--threads", "3"], input)), expected);
}

#[test]
fn bad_input_gets_one_line() {
    if !has_prover() {
        return;
    }
    let folder = Folder::new();
    assert!(failure(&["entail"], "\n{\"premises\": []}").contains("standard input:2: missing field `hypothesis`"));
    let edges = folder.write("edges.txt", "visit leave");
    let lexicon = folder.write("mine.lexicon", "extends events\nword dog : N = true");
    let cases = [
        ("--events", &*edges, "edges.txt:1: "),
        ("--lexicon", &lexicon, "mine.lexicon:2: expected type <e,t>"),
        ("--wordnet", "no/such/folder", "index.noun"),
    ];
    for (flag, value, part) in cases {
        assert!(failure(&[&ONE[..], &[flag, value]].concat(), "").contains(part), "{flag}");
    }
}

#[test]
fn without_a_prover_one_line_says_how_to_get_one() {
    let output = assert_cmd::Command::new(common::BINARY).args(ONE).env("PATH", "").output().unwrap();
    let message = stderr(&output);
    assert_eq!((output.status.code(), message.lines().count()), (Some(1), 1));
    assert!(message.contains("apt install eprover"), "{message}");
    assert!(failure(&[&ONE[..], &["--prover", "no-such-prover"]].concat(), "").contains("no-such-prover"));
}

#[test]
fn a_premise_needs_a_hypothesis() {
    assert_eq!(run(&ONE[..3], "").status.code(), Some(2));
    assert_eq!(run(&[&ONE[..], &["--timeout", "0"]].concat(), "").status.code(), Some(2));
}

#[cfg(unix)]
#[test]
fn another_prover_is_read_by_its_status_and_stopped_in_time() {
    let folder = Folder::new();
    let with = |script: &str, timeout: &str| {
        let prover = format!("sh {}", folder.write("prover.sh", script));
        run(&[&ONE[..], &["--prover", &prover, "--timeout", timeout]].concat(), "")
    };
    assert_eq!(with("grep -q conjecture \"$1\" && echo '% SZS status Theorem'", "60").stdout, b"yes\n");
    assert_eq!(with("echo '% SZS status GaveUp'", "60").stdout, b"unknown\n");
    let stuck = with("exec sleep 600", "0.2");
    assert!(stuck.stdout == b"unknown\n" && stderr(&stuck).contains("the time ran out"));
    assert!(stderr(&with("echo broken", "60")).contains("printed no SZS status, but: broken"));
}
