//! `starling learn ubl`, and `interpret` and `eval` with its models.

mod common;

use std::sync::LazyLock;

use common::{Folder, failure, fixture, json_lines, run, stderr, stdout};

fn library(name: &str) -> String {
    format!("{}/examples/library/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// The files of a model of the example domain.
static LIBRARY: LazyLock<Vec<(&str, String)>> = LazyLock::new(|| files(&learn(&library("train.txt"), &[])));

fn learn(train: &str, flags: &[&str]) -> Folder {
    let folder = Folder::new();
    stdout(&[&["learn", "ubl", train, "--output", &folder.path("")], flags].concat(), "");
    folder
}

fn files(model: &Folder) -> Vec<(&'static str, String)> {
    let read = |name| (name, std::fs::read_to_string(model.path(name)).unwrap());
    ["lexicon.txt", "model.json", "weights.txt", "words.txt"].map(read).into()
}

fn library_model() -> Folder {
    let folder = Folder::new();
    LIBRARY.iter().for_each(|(name, text)| _ = folder.write(name, text));
    folder
}

fn interpret(model: &Folder, flags: &[&str], input: &str) -> String {
    stdout(&[&["interpret", "--model", &model.path("")], flags].concat(), input)
}

fn f1(gold: &str, flags: &[&str]) -> f64 {
    json_lines(stdout(&[&["eval", gold, "--format", "json"], flags].concat(), ""))[0]["exact_match"]["f1"]
        .as_f64()
        .unwrap()
}

const FRANKENSTEIN: &str = "(lambda $0 e (wrote:t $0 frankenstein:b))\n\n";

#[test]
fn new_questions_get_their_meanings() {
    assert!(f1(&library("test.txt"), &["--model", &library_model().path("")]) > 90.0);
}

#[test]
fn the_papers_own_settings_learn_too() {
    let model = learn(&library("train.txt"), &["--lexicon", "whole", "--epochs", "8"]);
    assert_eq!(interpret(&model, &[], "who wrote frankenstein"), FRANKENSTEIN);
    assert!(f1(&library("train.txt"), &["--model", &model.path("")]) > 90.0);
}

#[test]
fn the_model_does_not_depend_on_the_number_of_threads() {
    for threads in ["1", "3"] {
        assert!(files(&learn(&library("train.txt"), &["--threads", threads])) == *LIBRARY);
    }
}

#[test]
fn every_line_gets_a_meaning_or_empty_brackets() {
    let input = format!("Who wrote “Frankenstein”?\n\nzzz qqq\n{}\n(\"$0\n", "list the novels ".repeat(200));
    assert_eq!(interpret(&library_model(), &[], &input), FRANKENSTEIN.to_owned() + &"()\n\n".repeat(4));
}

#[test]
fn the_second_pass_skips_unknown_words() {
    let (model, text) = (library_model(), "who actually wrote frankenstein");
    assert_eq!(interpret(&model, &["--no-skipping"], text), "()\n\n");
    let reading = &json_lines(interpret(&model, &["--format", "json"], text))[0]["readings"][0];
    assert_eq!(reading["meaning"], FRANKENSTEIN.trim());
    assert_eq!(reading["skipped"][0], "actually");
}

#[test]
fn readings_are_ranked_and_show_their_derivations() {
    let (model, text) = (library_model(), "list the novels by stoker");
    let record = &json_lines(interpret(&model, &["--format", "json", "--nbest", "3", "--derivation"], text))[0];
    let readings = record["readings"].as_array().unwrap();
    let probabilities: Vec<_> = readings.iter().map(|reading| reading["probability"].as_f64().unwrap()).collect();
    assert!(
        probabilities.len() > 1
            && probabilities.is_sorted_by(|a, b| a >= b)
            && probabilities.iter().sum::<f64>() < 1.001
    );
    assert!(readings[0]["derivation"].as_str().unwrap().contains("stoker :- NP : stoker:a"));
    assert_eq!(interpret(&model, &["--min-probability", "1"], "list novels stoker"), "()\n\n");
}

#[test]
fn new_numbers_are_spelled_like_the_known_ones() {
    let meaning = "(lambda $0 e (and (novel:t $0) (> (year:i $0) 1777:i)))\n\n";
    assert_eq!(interpret(&library_model(), &[], "list the novels after 1777"), meaning);
}

#[test]
fn without_side_files_new_names_are_spelled_like_the_known_ones() {
    let model = learn(&library("train.txt"), &["--no-side-files"]);
    assert_eq!(interpret(&model, &[], "when was ulysses published"), "(year:i ulysses:b)\n\n");
}

#[test]
fn an_edited_lexicon_takes_effect_and_its_faults_have_lines() {
    let (model, lexicon) = (library_model(), &LIBRARY[0].1);
    model.write("lexicon.txt", format!("{lexicon}lexeme\t3\te\tThe Modern Prometheus\tfrankenstein:b\n"));
    assert_eq!(interpret(&model, &[], "who wrote the modern prometheus"), FRANKENSTEIN);
    for (line, cause) in
        [("lexeme\tmuch\te\tx\tx:b", "not a weight"), ("lexeme\t1\tf\tx\tx:b", "no template"), ("x", "five fields")]
    {
        model.write("lexicon.txt", format!("{lexicon}{line}\n"));
        let message = failure(&["interpret", "--model", &model.path("")], "");
        let place = format!("lexicon.txt: line {}: ", lexicon.lines().count() + 1);
        assert!(message.contains(&place) && message.contains(cause), "{message}");
    }
}

/// Variable-free queries in a language that puts its heads last, with its words parted by `space`.
fn japanese(space: &str) -> String {
    let mut text = String::new();
    for (word, name) in [("太郎", "taro"), ("花子", "hanako"), ("次郎", "jiro"), ("恵", "megumi")] {
        let person = format!("(personid {name}:e)");
        for (noun, function) in [("母", "mother"), ("父", "father"), ("先生", "teacher")] {
            text += &format!("{word} の {noun} は 誰\n").replace(' ', space);
            text += &format!("(answer ({function} {person}))\n\n");
        }
        text += &format!("{word} の 母 の 父 は 誰\n").replace(' ', space);
        text += &format!("(answer (father (mother {person})))\n\n");
    }
    text
}

#[test]
fn funql_is_learned_in_another_word_order_with_or_without_spaces() {
    for space in [" ", ""] {
        let folder = Folder::new();
        let model = learn(&folder.write("train", japanese(space)), &[]);
        assert_eq!(
            interpret(&model, &[], "花子の先生の母は誰？"),
            "(answer (mother (teacher (personid hanako:e))))\n\n"
        );
    }
}

#[test]
fn an_accent_is_the_same_in_one_character_or_two() {
    let examples = "qui a écrit emma\n(wrote:a emma:b)\n\nqui a édité emma\n(edited:a emma:b)\n\n\
        qui a écrit ulysse\n(wrote:a ulysse:b)\n\nqui a édité ulysse\n(edited:a ulysse:b)\n";
    let decomposed = |text: &str| text.replace('é', "e\u{301}");
    let folder = Folder::new();
    let [model, other] = [examples.into(), decomposed(examples)].map(|text| learn(&folder.write("train", text), &[]));
    assert!(files(&model) == files(&other));
    let (question, answer) = (decomposed("Qui a édité Emma ?"), "(edited:a emma:b)\n\n");
    assert_eq!(interpret(&model, &["--no-skipping"], &question), answer);

    // As 0.1.0 stored what it learned from such text.
    let mut manifest: serde_json::Value = serde_json::from_str(&files(&model)[1].1).unwrap();
    manifest.as_object_mut().unwrap().remove("checksums");
    files(&model).iter().for_each(|(name, text)| _ = other.write(name, decomposed(text)));
    other.write("model.json", manifest.to_string());
    assert_eq!(interpret(&other, &["--min-probability", "0", "--no-skipping"], &question), answer);
}

#[test]
fn cornell_spf_terms_are_learned_and_written_back() {
    let mut text = String::new();
    for (noun, kind) in [("trams", "tram"), ("buses", "bus")] {
        for place in ["zoo", "park", "pier"] {
            let (noun_term, stop) = (format!("({kind}:<v,t> $0)"), format!("(stop:<v,<p,t>> $0 {place}:p)"));
            let set = format!("(lambda $0:e (and:<t*,t> {noun_term} {stop}))");
            text += &format!(
                "which {noun} serve {place}\n{set}\n\nhow many {noun} serve {place}\n(count:<<e,t>,i> {set})\n\n"
            );
            text += &format!(
                "which {noun} never serve {place}\n(lambda $0:e (and:<t*,t> {noun_term} (not:<t,t> {stop})))\n\n"
            );
            text += &format!("do any {noun} serve {place}\n(exists:<<e,t>,t> {set})\n\n");
        }
    }
    let folder = Folder::new();
    let (train, names) = (folder.write("train.ccg", text), folder.write("np.lex", "dock :- NP : dock:p"));
    let model = learn(&train, &["--names", &names]);
    let meaning = interpret(&model, &[], "do any trams serve dock");
    let expected = "(exists:<<e,t>,t> (lambda $0:e (and:<t*,t> (tram:<v,t> $0) (stop:<v,<p,t>> $0 dock:p))))\n\n";
    assert_eq!(meaning, expected);
    let report = &json_lines(stdout(&["eval", &train, "--model", &model.path(""), "--format", "json"], ""))[0];
    assert_eq!(report["correct"], 24);
}

#[test]
fn a_lexicon_that_is_cut_short_is_refused() {
    let model = library_model();
    let lexicon = std::fs::read_to_string(model.path("lexicon.txt")).unwrap();
    model.write("lexicon.txt", &lexicon[..lexicon.rfind("\nlexeme").unwrap() + 1]);
    assert!(failure(&["interpret", "--model", &model.path("")], "who").contains("lexicon.txt: this file has been cut"));
}

#[test]
fn a_faulty_example_is_reported_with_its_line() {
    let good = "// a comment\nlist the novels\n(lambda $0 e (novel:t $0))\n\n";
    for (bad, line, cause) in [
        ("a b\n(lambda $0 e (novel:t $0)\n", 6, "unbalanced"),
        ("a b\n(year:i emma:b))\n", 6, "unbalanced"),
        ("a b\n(novel:t $1)\n", 6, "$1 is not bound"),
        ("a b\n(lambda $0 e (and (novel:t $0) emma:b))\n", 6, "ill-typed"),
        ("a b\n(year:i (novel:t emma:b))\n", 6, "ill-typed"),
        ("a b\n(lambda $0 e (novel:t $0 $0))\n", 6, "takes 1 argument"),
        ("a b\n\n", 5, "no meaning"),
        (&format!("a b\n{}\n", "(f ".repeat(100_000)), 6, "too deep"),
    ] {
        let folder = Folder::new();
        let train = folder.write("train", format!("{good}{bad}"));
        let message =
            failure(&["learn", "ubl", &train, "--lang", &library("library.lang"), "-o", &folder.path("model")], "");
        assert!(message.contains(&format!("train: line {line}: ")) && message.contains(cause), "{message}");
        assert!(!std::path::Path::new(&folder.path("model")).exists());
    }
    let folder = Folder::new();
    assert!(
        failure(&["learn", "ubl", &folder.write("train", ""), "-o", &folder.path("model")], "").contains("no example")
    );
}

#[test]
fn side_files_are_found_above_a_fold_and_their_types_are_checked() {
    let folder = Folder::new();
    let train = folder.write(
        "en/fold-0/train",
        "who wrote emma\n(lambda $0 e (wrote:t $0 emma:b))\nwho wrote austen\n(lambda $0 e (wrote:t $0 austen:a))\n",
    );
    folder.write("my.lang", "(\n(wrote:t a b t)\n)");
    folder.write("en-np-fixedlex.geo", "emma :- NP : emma:b");
    folder.write("es-np-fixedlex.geo", "not a list of names");
    let output = run(&["learn", "ubl", &train, "-o", &folder.path("model")], "");
    let log = stderr(&output);
    assert!(output.status.success() && log.contains("2 examples and 1 names"), "{log}");
    assert!(log.contains("train: line 4: ill-typed") && !log.contains("line 2"), "{log}");
}

#[test]
fn exact_match_ignores_variable_names_and_the_order_of_conjuncts() {
    let folder = Folder::new();
    let gold = folder.write(
        "gold",
        "a\n(lambda $0 e (and (p:t $0) (q:t $0)))\n\nb\n(f:i a:e b:e)\n\nc\n(f:i a:e a:e)\n\nd\n(g:i a:e)\n",
    );
    let parsed = folder.write("parsed", "(lambda $7 e (and (q:t $7) (p:t $7)))\n\n(f:i b:e a:e)\n\n()\n\n()\n\n");
    let report = &json_lines(stdout(&["eval", &gold, "--parsed", &parsed, "--format", "json"], ""))[0]["exact_match"];
    assert_eq!((report["precision"].as_f64(), report["recall"].as_f64()), (Some(50.0), Some(25.0)));
}

#[test]
fn a_model_of_the_first_format_still_works() {
    let meaning = stdout(&["interpret", "--model", &fixture("ubl-1")], "who wrote the oldest play");
    assert_eq!(meaning, "(lambda $0 e (wrote:t $0 (argmin $1 (play:t $1) (year:i $1))))\n\n");
}
