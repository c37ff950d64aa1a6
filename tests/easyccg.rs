//! `starling easyccg`. Exact trees come from scored supertags, so that no test depends on the model's choices.

mod common;

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use common::{BINARY, Folder, failure, run, stderr, stdout};

const OWLS: &str = "Owls NNS 1 N 1.0|hunt VBP 1 S[dcl]\\NP 1.0\n";
const TREE: &str = r"(<T S[dcl] 1 2> (<T NP 0 1> (<L N NNS NNS Owls N>) ) (<L S[dcl]\NP VBP VBP hunt S[dcl]\NP>) ) ";
const FAILURE: &str = "(<L NP NN NN fail N>)";

fn search(flags: &[&str], input: &str) -> String {
    stdout(&[&["easyccg", "-i", "SuperTagged"], flags].concat(), input)
}

#[test]
fn comments_and_empty_lines_get_no_number_and_quotes_are_dropped() {
    let input = format!("# owls\n{OWLS}\n\" `` 1 LQU 1.0|{OWLS}");
    assert_eq!(search(&[], &input), format!("ID=1\n{TREE}\nID=2\n{TREE}\n"));
}

#[test]
fn the_length_limit_and_the_roots_fail_a_sentence_as_in_easyccg() {
    assert_eq!(search(&["-l", "3"], OWLS), format!("ID=1\n{TREE}\n"));
    assert_eq!(search(&["-l", "2"], OWLS), format!("ID=1\n{FAILURE}\n"));
    assert_eq!(search(&["-r", "S[q]", "S[wq]", "-s"], OWLS), format!("ID=1\n{FAILURE}\n"));
    let output = run(&["easyccg", "--maxLength", "1"], "Owls hunt\n\"\n");
    assert_eq!(output.stdout, format!("ID=1\n{FAILURE}\nID=2\n{FAILURE}\n").into_bytes());
    assert!(stderr(&output).contains("no parse for sentence 1: Owls hunt"));
}

#[test]
fn readings_repeat_the_header_within_the_nbest_beam() {
    let ambiguous = "Owls NNS 2 N 0.9 NP 0.1|hunt VBP 1 S[dcl]\\NP 1.0\n";
    let headers = |flags: &[&str]| search(flags, ambiguous).matches("ID=1\n").count();
    assert_eq!([headers(&[]), headers(&["-n", "5"]), headers(&["--nbest", "5", "--nbestbeam", "0.5"])], [1, 2, 1]);
}

#[test]
fn every_output_format() {
    assert_eq!(search(&["-o", "supertags"], OWLS), "Owls|NNS|N hunt|VBP|S[dcl]\\NP\n");
    assert!(search(&["-o", "extended"], OWLS).starts_with("ID=1\n(<T S[dcl] ba 1 2> (<T NP lex 0 1> (<L N Owls "));
    assert!(search(&["-o", "prolog"], OWLS).starts_with("ccg(1,\n ba('S[dcl]',\n  lex('N','NP',\n   lf(1,1,'N')),"));
    let boxer = search(&["-o", "boxer"], &OWLS.repeat(2));
    assert!(boxer.starts_with(":- op(601, xfx, (/)).\n") && boxer.matches(":- op").count() == 2, "{boxer}");
    assert!(boxer.contains("ccg(2,\n ba(s:dcl,\n  lx(np, n,\n   t(n, 'Owls', [lemma:"), "{boxer}");
    assert_eq!(stdout(&["convert", "--format", "auto"], boxer).matches("hunt").count(), 2);
    assert!(search(&["-o", "deps"], OWLS).starts_with("hunt_2 S[dcl]\\NP 1 Owls_1\n<c> Owls|NNS|N"));
    assert!(search(&["--outputFormat", "HTML"], OWLS).ends_with("</html>\n"));
}

#[test]
fn an_easyccg_model_folder_is_noted_and_given_tags_are_kept() {
    let folder = Folder::new();
    folder.write("model/unaryRules", "N NP\n");
    let (model, file) = (folder.path("model"), folder.write("in.txt", "She|FW|I-ORG won|VBD|O .|.|O\n"));
    let output = run(&["easyccg", "--model", &model, "-f", &file, "-i", "POSandNERtagged", "-o", "extended"], "");
    assert!(output.status.success() && stderr(&output).contains("uses its own model"));
    assert!(String::from_utf8(output.stdout).unwrap().contains(" FW I-ORG O "));
}

#[test]
fn gold_categories_are_scored_and_not_used() {
    let output = run(&["easyccg", "-i", "gold", "-o", "supertags"], "Owls|NNS|NONE hunt|VBP|NONE\n");
    assert!(stderr(&output).contains("Accuracy: 0.00%"));
    assert!(!String::from_utf8(output.stdout).unwrap().contains("NONE"));
}

#[test]
fn a_malformed_line_is_reported_with_its_number() {
    let output = run(&["easyccg", "-i", "POStagged"], "\nOwls hunt\n");
    assert_eq!(output.status.code(), Some(1));
    assert!(stderr(&output).contains("standard input: line 2: expected word|POS"));
    assert!(failure(&["easyccg", "-f", "no-such-file"], "").contains("no-such-file"));
}

#[test]
fn each_line_is_answered_before_the_next_is_sent() {
    let mut command = Command::new(BINARY);
    command.args(["easyccg", "-i", "supertagged"]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    let (mut input, mut answers) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for id in 1..=3 {
        input.write_all(OWLS.as_bytes()).unwrap();
        assert_eq!([answers.next().unwrap().unwrap(), answers.next().unwrap().unwrap()], [&format!("ID={id}"), TREE]);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}
