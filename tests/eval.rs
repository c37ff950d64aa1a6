//! `starling eval`, end to end.

use std::fs;

use assert_cmd::Command;
use serde_json::{Value, json};
use tempfile::TempDir;

/// "Owls hunt mice ." and "Bats sleep ."
const GOLD: &str = r"ID=1
(<T S[dcl] 0 2> (<T S[dcl] 1 2> (<T NP 0 1> (<L N NNS NNS Owls N>) ) (<T S[dcl]\NP 0 2> (<L (S[dcl]\NP)/NP VBP VBP hunt (S[dcl]\NP)/NP>) (<T NP 0 1> (<L N NNS NNS mice N>) ) ) ) (<L . . . . .>) )
ID=2
(<T S[dcl] 0 2> (<T S[dcl] 1 2> (<T NP 0 1> (<L N NNS NNS Bats N>) ) (<L S[dcl]\NP VBP VBP sleep S[dcl]\NP>) ) (<L . . . . .>) )
";
const ROWS: &str = r"hunt_2 (S[dcl]\NP)/NP 1 Owls_1
hunt_2 (S[dcl]\NP)/NP 2 mice_3

sleep_2 S[dcl]\NP 1 Bats_1

";
const PARG: &str = r#"<s id="a.1"> 3
0 1 (S[dcl]\NP)/NP 1 Owls hunt
2 1 (S[dcl]\NP)/NP 2 mice hunt
<\s>
<s id="a.2"> 2
0 1 S[dcl]\NP 1 Bats sleep
<\s>
"#;
const STAGGED: &str = r"Owls|NNS|N hunt|VBP|(S[dcl]\NP)/NP mice|NNS|N .|.|.
Bats|NNS|N sleep|VBP|S[dcl]\NP .|.|.
";

/// Runs `starling eval` in a folder that holds the gold in every form, and `other` as `other.txt`.
fn eval(args: &str, other: &str) -> (Option<i32>, String, String) {
    let folder = TempDir::new().unwrap();
    let files = [("g.auto", GOLD), ("g.rows", ROWS), ("g.parg", PARG), ("g.stagged", STAGGED), ("other.txt", other)];
    for (name, content) in files {
        fs::write(folder.path().join(name), content).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_starling"));
    let output = command.current_dir(&folder).arg("eval").args(args.split(' ')).write_stdin(other).output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

fn scores(args: &str, other: &str) -> Value {
    let (status, stdout, stderr) = eval(&format!("{args} --format json"), other);
    assert_eq!(status, Some(0), "{stderr}");
    serde_json::from_str(&stdout).unwrap()
}

#[test]
fn derivations_match_their_dependencies_in_every_form() {
    for gold in ["g.auto", "g.rows", "g.parg", "g.stagged g.parg"] {
        for parsed in ["g.auto", "g.rows"] {
            let report = scores(&format!("{gold} --parsed {parsed}"), "");
            assert_eq!((&report["labelled"]["f1"], &report["labelled"]["gold"]), (&json!(100.0), &json!(3)), "{gold}");
        }
    }
}

#[test]
fn a_wrong_category_costs_its_labelled_rows_and_is_listed() {
    let parsed = GOLD.replace(r"S[dcl]\NP VBP VBP sleep S[dcl]\NP", r"S[b]\NP VB VB sleep S[b]\NP");
    let report = scores("g.auto --parsed other.txt", &parsed);
    assert_eq!((&report["categories"]["right"], &report["pos"]["right"]), (&json!(6), &json!(6)));
    assert_eq!((&report["labelled"]["matched"], &report["unlabelled"]["matched"]), (&json!(2), &json!(3)));
    let confusion = json!([{"gold": r"S[dcl]\NP", "predicted": r"S[b]\NP", "count": 1, "word": "sleep"}]);
    assert_eq!(report["confusions"], confusion);

    let (_, table, _) = eval("g.auto --parsed other.txt", &parsed);
    let words = table.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.contains("categories 85.71 6 of 7") && words.contains("labelled dependencies 66.67 66.67 66.67 3"));
    assert!(words.ends_with(r"1 S[dcl]\NP S[b]\NP sleep"), "{table}");
}

#[test]
fn a_failed_sentence_lowers_coverage_and_recall() {
    let report = scores("g.parg --parsed other.txt", &ROWS.replace("sleep_2 S[dcl]\\NP 1 Bats_1\n", ""));
    assert_eq!(report["coverage"]["percent"], 50.0);
    assert_eq!((&report["labelled"]["gold"], &report["labelled_covered"]["gold"]), (&json!(3), &json!(2)));
}

#[test]
fn blank_lines_at_the_end_of_rows_are_not_sentences() {
    for args in ["g.auto --parsed other.txt", "other.txt --parsed g.auto", "g.stagged other.txt --parsed g.auto"] {
        assert_eq!(scores(args, &format!("{ROWS}\n \n"))["coverage"]["total"], 2, "{args}");
    }
}

#[test]
fn the_model_is_scored_on_gold_from_a_file_or_standard_input() {
    let report = scores("g.auto", "");
    assert_eq!((&report["coverage"]["right"], &report["categories"]["total"]), (&json!(2), &json!(7)));
    assert!(report["labelled"]["matched"].as_u64().unwrap() >= 2, "{report}");
    assert_eq!(scores("-", STAGGED)["categories"], report["categories"]);
}

#[test]
fn bad_input_gets_one_line() {
    let cases = [
        ("missing.auto", "", "cannot read missing.auto"),
        ("g.parg", "", "give their AUTO or .stagged file too"),
        ("other.txt", "", "other.txt: the file holds no sentence"),
        ("other.txt", "a|DT|N\nb|DT|N/\n", "other.txt:2: "),
        ("g.auto other.txt", "a_1 N/N 1 b_2\na_1 N/N x b_2\n", "other.txt:2: "),
        ("g.auto other.txt", "a_1 N/N 1 b_2\n", "the gold has 2 sentences, but dependencies for 1"),
        ("g.auto --parsed other.txt", "a|DT|N\n", "other.txt does not match the gold: it has 1 sentences, not 2"),
        ("g.auto --parsed other.txt", "a|DT|N\nb|DT|N\n", "its sentence 1 has 1 tokens, not 4"),
        ("g.auto --parsed g.rows --output g.rows", "", "g.rows is also an input"),
    ];
    for (args, other, message) in cases {
        let (status, stdout, stderr) = eval(args, other);
        assert_eq!((status, stdout.as_str(), stderr.lines().count()), (Some(1), "", 1), "{args}: {stderr}");
        assert!(stderr.contains(message), "{args}: {stderr}");
    }
}

#[test]
fn any_tree_format_can_be_gold_or_be_scored() {
    for format in ["conll", "ptb", "jigg", "prolog", "depccg-json"] {
        let mut convert = Command::new(env!("CARGO_BIN_EXE_starling"));
        let trees = convert.args(["convert", "--format", format]).write_stdin(GOLD).output().unwrap().stdout;
        for args in ["g.rows --parsed other.txt", "other.txt --parsed g.auto"] {
            let report = scores(args, &String::from_utf8_lossy(&trees));
            assert_eq!(
                (&report["labelled"]["f1"], &report["labelled"]["gold"]),
                (&json!(100.0), &json!(3)),
                "{format}"
            );
        }
    }
}
