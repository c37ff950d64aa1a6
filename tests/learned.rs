//! Learning and scoring from files through the library, and what keeps a model's folder and its inputs safe.

mod common;

use std::collections::BTreeMap;
use std::fs;

use common::{Folder, failure, fixture, stdout};
use starling_ccg::input::Source;
use starling_ccg::learned::learn::Job;
use starling_ccg::learned::score::{Kind, System, Task};
use starling_ccg::relations::{AnswerOptions, Answerer, CorpusFiles};

const TERMS: &str = "who wrote emma\n(lambda $0 e (wrote:t $0 emma:b))\n\n\
    who wrote dracula\n(lambda $0 e (wrote:t $0 dracula:b))\n";
const PENMAN: &str = "# ::snt Owls sleep.\n(s / sleep-01 :ARG0 (o / owl))\n\n\
    # ::snt Cats sleep.\n(s / sleep-01 :ARG0 (c / cat))\n";
const QUERIES: &str = "name the rivers\tanswer(A,river(A))\nname the lakes\tanswer(A,lake(A))\n";
const ENGLISH: &str = "Hugo wrote Ruth.\nCamus wrote Caligula.\n";
const FRENCH: &str = "Hugo a écrit Ruth.\nCamus a écrit Caligula.\n";
const NAMES: &str = "Hugo\tHugo\tperson\nCamus\tCamus\tperson\nRuth\tRuth\tbook\nCaligula\tCaligula\tbook\n";

/// Each learner's command without its training file, that file's text, and a command that reads the whole model.
fn learners(folder: &Folder) -> Vec<(Vec<String>, &'static str, &'static [&'static str])> {
    let (french, names) = (folder.write("french.txt", FRENCH), folder.write("table.tsv", NAMES));
    let words = |command: &[&str]| command.iter().map(ToString::to_string).collect();
    let interpret = &["interpret", "--text", "owls"];
    vec![
        (words(&["learn", "ubl"]), TERMS, interpret),
        (words(&["learn", "amr", "--networks", "2", "--network-epochs", "1", "--width", "4"]), PENMAN, interpret),
        (words(&["learn", "graphs", "--epochs", "1"]), QUERIES, interpret),
        (words(&["relations", "learn"]), ENGLISH, &["relations", "graph"]),
        (words(&["relations", "align", "--foreign", &french, "--names", &names]), ENGLISH, &["relations", "list"]),
    ]
}

fn arguments<'a>(command: &'a [String], train: &'a str, model: &'a str) -> Vec<&'a str> {
    command.iter().map(String::as_str).chain(["--quiet", train, "--output", model]).collect()
}

fn contents(folder: &str) -> BTreeMap<String, Vec<u8>> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    entries.map(|entry| (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap())).collect()
}

#[test]
fn each_learner_spares_its_input_and_notices_any_file_that_is_cut() {
    let folder = Folder::new();
    for (number, (command, text, reader)) in learners(&folder).into_iter().enumerate() {
        let (model, train) = (folder.path(&format!("model{number}")), folder.write("train.txt", text));
        stdout(&arguments(&command, &train, &model), "");
        let (saved, read) = (contents(&model), [reader, &["--model", &model]].concat());
        stdout(&read, "");
        for (name, bytes) in saved.iter().filter(|(name, bytes)| *name != "model.json" && !bytes.is_empty()) {
            // The input is where the model's file is: once in the model, and once in a folder that has no model yet.
            let fresh = format!("fresh{number}-{name}");
            for output in [format!("model{number}"), fresh] {
                let (input, output) = (folder.write(&format!("{output}/{name}"), text), folder.path(&output));
                let before = contents(&output);
                let message = failure(&arguments(&command, &input, &output), "");
                assert!(message.contains(name) && message.contains("this input is also"), "{message}");
                assert_eq!(contents(&output), before);
            }
            let path = folder.write(&format!("model{number}/{name}"), &bytes[..bytes.len() / 2]);
            assert!(failure(&read, "").contains(name), "{path}");
            fs::write(path, bytes).unwrap();
        }
    }
}

#[test]
fn a_file_that_a_flag_names_is_spared_too() {
    let folder = Folder::new();
    let (train, model) = (folder.write("train.txt", TERMS), folder.path("model"));
    stdout(&["learn", "ubl", &train, "--output", &model], "");
    let names = folder.write("model/words.txt", "ulysses :- NP : ulysses:b\n");
    let message = failure(&["learn", "ubl", &train, "--names", &names, "--quiet", "--output", &model], "");
    assert!(message.contains("words.txt: this input is also"), "{message}");
}

#[test]
fn lists_of_names_read_the_same_from_a_spreadsheet_or_a_padded_export() {
    let folder = Folder::new();
    let lists = [
        ["ulysses :- NP : ulysses:b\n", "ulysses :- NP : ulysses:b\0\0\r\n"],
        ["New York\tcity\n", "\"New York\"\t\t\"city\"\r\n"],
    ];
    for (number, ((command, text, _), lists)) in learners(&folder).into_iter().zip(lists).enumerate() {
        let (train, model) = (folder.write("train.txt", text), folder.path(&format!("model{number}")));
        let [clean, saved] = lists.map(|list| {
            let names = folder.write("list", list);
            stdout(&[&arguments(&command, &train, &model)[..], &["--names", &names]].concat(), "");
            contents(&model)
        });
        assert!(clean == saved, "{command:?}");
    }
}

#[test]
fn a_parser_is_learned_and_scored() {
    let folder = Folder::new();
    let (train, model) = (folder.write("train.txt", TERMS), folder.path("model"));
    Job::new([&train], &model).learn_ubl(&Default::default(), &()).unwrap();
    assert_eq!(Kind::of_model(model.as_ref()).unwrap(), Kind::Ubl);

    let wrong = folder.write("parsed.txt", "(lambda $0 e (wrote:t $0 emma:b))\n\n()\n");
    for (system, recall) in [(System::Model(model.into()), 100.0), (System::Parsed(Source::File(wrong.into())), 50.0)] {
        let (name, exact) = Task::new([&train], system).unwrap().score(Kind::Ubl).unwrap().measures[0];
        assert_eq!((name, exact.precision, exact.recall), ("exact_match", 100.0, recall));
    }
}

#[test]
fn relations_are_learned_and_asked() {
    let (folder, corpus) = (Folder::new(), Source::File(fixture("relations-1/corpus.txt").into()));
    CorpusFiles::new(vec![corpus]).learn(&Default::default(), folder.path("model"), &()).unwrap();
    let answerer = Answerer::open(folder.path("model"), AnswerOptions::default()).unwrap();
    assert_eq!(answerer.answers("Who wrote Redwater?").unwrap().unwrap()[0].answer, "David Rowe");
    assert_eq!(answerer.answers("Why?").unwrap(), None);
}

#[test]
fn an_answer_has_the_id_of_its_document_however_large() {
    let (folder, id) = (Folder::new(), "123456789012345678901234567890");
    let corpus = folder.write("corpus.jsonl", format!(r#"{{"id": {id}, "text": "Hugo wrote Ruth."}}"#));
    stdout(&["relations", "learn", &corpus, "--output", &folder.path("model")], "");
    let reply = stdout(&["relations", "ask", "--model", &folder.path("model"), "-f", "json", "Who wrote Ruth?"], "");
    assert!(reply.contains(&format!(r#""document":{id}}}"#)), "{reply}");
}

#[test]
fn amr_is_known_however_it_is_spaced_and_derivations_are_not_taken_for_it() {
    let folder = Folder::new();
    let kind = |text: &str| Kind::of_gold(&Source::File(folder.write("gold", text).into())).unwrap();
    for graph in ["(o/owl)", "(o /owl)", "(o/ owl)", "( o1 / owl )", "(o\n\t/ owl)", "(X / owl)"] {
        assert_eq!(kind(&format!("# ::snt Owls.\n{graph}\n")), Some(Kind::Amr), "{graph}");
        let gold = folder.path("gold");
        let table = stdout(&["eval", &gold, "--parsed", &folder.write("parsed", "(x / owl)")], "");
        assert!(table.lines().any(|line| line.starts_with("smatch") && line.ends_with("100.00")), "{table}");
    }
    for other in ["(<L N/N JJ JJ red N/N>)", "(NP/N the)", "(ROOT (N/N red))", "(|LRB|LRB a|DT|NP/N"] {
        assert_eq!(kind(other), None, "{other}");
    }
}
