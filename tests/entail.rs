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
        json!({"id": "a", "answer": "yes", "assumptions": [], "used": [0, 1]}),
        json!({"id": 7, "answer": "no", "assumptions": [], "used": [0]}),
        json!({"id": 5, "answer": "unknown", "assumptions": [], "used": [], "reason": "the premises leave it open"}),
        json!({
            "id": 8, "answer": "unknown", "contradictory": true, "assumptions": [], "used": [0],
            "reason": "the premises contradict each other",
        }),
        json!({"id": 9, "answer": "unknown", "assumptions": [], "used": [], "reason": "the hypothesis is empty"}),
    ];
    assert_eq!(json_lines(stdout(&["entail", "--threads", "3"], input)), expected);
}

#[test]
fn a_bad_line_gets_a_record_and_the_rest_are_answered() {
    if !has_prover() {
        return;
    }
    let lines = [
        r#"{"id": "cut", "premises": ["#,
        r#"{"id": 2, "premises": ["A dog slept."], "hypothesis": 3}"#,
        r#"{"id": 123456789012345678901234567890, "weight": NaN, "note": "\ud83d", "premise": "A dog slept.", "hypothesis": "No dog slept."}"#,
    ];
    let output = run(&["entail"], lines.join("\n"));
    assert!(String::from_utf8_lossy(&output.stdout).contains(r#"{"id":123456789012345678901234567890,"answer":"no""#));
    let records = json_lines(&output.stdout);
    assert_eq!((output.status.code(), records.len(), &records[0]["id"]), (Some(1), 3, &json!(1)));
    assert_eq!(records[1], json!({"id": 2, "error": "standard input:2: `hypothesis` must be a string"}));
}

#[test]
fn eval_scores_a_data_set_or_the_answers_to_it() {
    if !has_prover() {
        return;
    }
    let folder = Folder::new();
    let table = "pair_ID\tsentence_A\tsentence_B\tentailment_judgment\n\
                 1\tA black dog slept\tA dog slept\tENTAILMENT\n\
                 2\tA dog slept\tA dog snored\tENTAILMENT\n\
                 3\tNo dog slept\tA dog slept\tCONTRADICTION\n";
    let gold = folder.write("gold.txt", table);
    let scores = json_lines(stdout(&["eval", &gold, "--format", "json"], "")).remove(0);
    assert_eq!(scores["confusion"]["yes"], json!({"yes": 1, "no": 0, "unknown": 1}));
    assert_eq!((&scores["problems"], &scores["proof_precision"]), (&json!(3), &json!(100.0)));
    let answers = folder.write("answers.jsonl", stdout(&["entail", &gold], ""));
    assert!(stdout(&["eval", &gold, "--parsed", &answers], "").contains("66.67"));
    assert!(failure(&["eval", &gold, "--parsed", &folder.write("none.jsonl", "")], "").contains("too few answers"));
}

#[test]
fn a_bad_folder_for_temporary_files_is_named() {
    if has_prover() {
        let output = assert_cmd::Command::new(common::BINARY).args(ONE).env("TMPDIR", "/no/such").output().unwrap();
        let message = stderr(&output);
        assert!(
            !cfg!(unix) || message.contains("/no/such") && message.contains("TMPDIR") && !message.contains("prover")
        );
    }
}

#[cfg(unix)]
#[test]
fn a_signal_ends_the_prover_and_what_it_started() {
    use std::io::Read;
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    let (folder, temporary) = (Folder::new(), Folder::new());
    let pipe = folder.path("pipe");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let prover = format!("sh {}", folder.write("prover.sh", format!("sleep 600 > '{pipe}'; echo done")));
    let mut command = Command::new(common::BINARY);
    command.args(ONE).args(["--prover", &prover, "--timeout", "9000"]).env("TMPDIR", temporary.path(""));
    let child = command.stdout(Stdio::piped()).spawn().unwrap();
    // The pipe opens when the prover's own child starts, and reaches its end when that is gone.
    let mut held = std::fs::File::open(&pipe).unwrap();
    assert!(Command::new("sh").args(["-c", &format!("kill {}", child.id())]).status().unwrap().success());
    held.read_to_end(&mut Vec::new()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.signal(), output.stdout.len()), (Some(15), 0));
    assert_eq!(std::fs::read_dir(temporary.path("")).unwrap().count(), 0);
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
