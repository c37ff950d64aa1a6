//! `starling eval` on AMR graphs.

mod common;

use common::{Folder, failure, json_lines, stdout};

const GOLD: &str = "# ::snt The boy wants to go.
(w / want-01
      :ARG0 (b / boy)
      :ARG1 (g / go-02
            :ARG0 b))

# ::snt Rain.
(r / rain-01)
";

#[test]
fn a_file_of_graphs_is_scored_by_smatch() {
    let folder = Folder::new();
    let gold = folder.write("gold.txt", GOLD);
    let parsed = folder.write("parsed.txt", "(x / want-01 :ARG0 (y / boy) :ARG1 (z / go-01))\n\n()\n\n");
    let scores = json_lines(stdout(&["eval", &gold, "--parsed", &parsed, "--format", "json"], "")).remove(0);
    assert_eq!([&scores["sentences"], &scores["parsed"]], [2, 1]);
    let is_near = |value: &serde_json::Value, share: f64| (value.as_f64().unwrap() - 100.0 * share).abs() < 1e-9;
    assert!(is_near(&scores["smatch"]["precision"], 5.0 / 6.0) && is_near(&scores["smatch"]["recall"], 5.0 / 9.0));
    assert!(is_near(&scores["without_senses"]["precision"], 1.0));
    assert!(scores.get("names").is_none());
}

#[test]
fn a_file_saved_on_windows_scores_the_same() {
    let folder = Folder::new();
    let text = format!("\u{feff}{}", GOLD.trim_end().replace('\n', "\r\n"));
    let gold = folder.write("gold.txt", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let table = stdout(&["eval", &gold, "--parsed", &folder.write("parsed.txt", GOLD)], "");
    assert!(table.lines().any(|line| line.starts_with("smatch") && line.ends_with("100.00")), "{table}");
}

#[test]
fn faults_name_the_file_and_the_line() {
    let folder = Folder::new();
    let gold = folder.write("gold.txt", GOLD);
    let broken = folder.write("broken.txt", GOLD.replace(":ARG0 b))", ":ARG0))"));
    let message = failure(&["eval", &gold, "--parsed", &broken], "");
    assert!(message.contains("broken.txt:5: the role `:ARG0` has no value"), "{message}");
    let message = failure(&["eval", &gold, "--parsed", &folder.write("short.txt", "(r / rain-01)")], "");
    assert!(message.contains("graphs is 1 in") && message.contains("short.txt, but 2 in the gold"), "{message}");
}
