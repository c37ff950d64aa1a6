//! Confidence, and what is built on it: `--min-confidence`, `balanced` and `calibrate`.

mod common;

use common::{Folder, failure, parse, run, stderr, stdout};
use serde_json::Value;
use starling_ccg::grammar::dependencies::Dependency;
use starling_ccg::treebank::ud;
use starling_ccg::{Calibration, ModelSource, Options, Pipeline};

const EASY: &str = "She opened the door.";
const HARD: &str = "Buffalo buffalo saw men with telescopes on hills of time flies like in fruit by that had had.";

fn confidence(record: &Value) -> f64 {
    record["confidence"].as_f64().unwrap()
}

/// A copy of `fast` without its calibration, and with `language` if one is given.
fn own_model(folder: &Folder, language: Option<&str>) -> String {
    let shipped = common::model_folder("fast");
    for name in ["weights.safetensors", "tokenizer.json"] {
        folder.write(&format!("model/{name}"), std::fs::read(shipped.join(name)).unwrap());
    }
    let config = std::fs::read_to_string(shipped.join("config.json")).unwrap();
    let start = language.map_or("{".to_owned(), |code| format!("{{\"language\": \"{code}\","));
    folder.write("model/config.json", config.replacen('{', &start, 1));
    folder.path("model")
}

/// Trees of "They saw N NOUNs in the garden". With `is_odd`, a tree has the subject and the object the wrong way round.
fn trees(count: usize, is_odd: impl Fn(usize) -> bool) -> String {
    let tree = |number: usize| {
        let [first, second] = if is_odd(number) { ["obl", "obj"] } else { ["nsubj", "dep"] };
        let noun = ["dogs", "lamps", "boats"][number % 3];
        let words = [
            ("They", "PRON", 2, first),
            ("saw", "VERB", 0, "root"),
            (&*(number + 2).to_string(), "NUM", 2, second),
            (noun, "NOUN", 2, "obj"),
        ]
        .map(|(form, upos, head, relation)| format!("{form}\t_\t{upos}\t_\t_\t{head}\t{relation}\t_\t_\n"));
        words.iter().zip(1..).map(|(word, id)| format!("{id}\t{word}")).collect::<String>() + "\n"
    };
    (0..count).map(tree).collect()
}

#[test]
fn the_shipped_calibrations_were_fitted_for_the_shipped_weights() {
    for model in [ModelSource::Accurate, ModelSource::Fast] {
        let calibration = Calibration::open(common::model_folder(&model.to_string()).join(Calibration::FILE)).unwrap();
        assert_eq!(calibration.model(), &model.fingerprint().unwrap(), "run training/recipes/confidence.sh");
    }
}

#[test]
fn a_hard_sentence_has_less_confidence_than_an_easy_one() {
    for flags in [&["--model", "accurate"][..], &["--model", "fast"], &["--model", "fast", "--no-attachments"]] {
        let records = parse(&[flags, &["--input", "lines"]].concat(), format!("{EASY}\n{HARD}\n"));
        assert!(confidence(&records[0]) > 0.9 && confidence(&records[1]) < 0.6, "{flags:?}: {records:?}");
    }
}

#[test]
fn a_narrow_beam_does_not_hide_doubt() {
    let flags = ["--model", "fast", "--text", "The old man the boats near ships in port."];
    let (wide, narrow) = (parse(&flags, ""), parse(&[&flags[..], &["--tags-per-word", "2"]].concat(), ""));
    assert!(confidence(&narrow[0]) < confidence(&wide[0]) + 0.1);
}

#[test]
fn fragments_have_no_confidence_to_speak_of() {
    let records = parse(&["--model", "fast", "--max-length", "2", "--text", EASY], "");
    assert_eq!((&records[0]["status"], confidence(&records[0])), (&"fragments".into(), 0.0));
}

#[test]
fn confidence_survives_conversion() {
    let written = stdout(&["parse", "--model", "fast", "--format", "json", "--text", HARD], "");
    let converted = stdout(&["convert", "--format", "json"], written.clone());
    assert_eq!(confidence(&common::json_lines(converted)[0]), confidence(&common::json_lines(written)[0]));
}

#[test]
fn readings_differ_in_their_dependencies_and_come_best_first() {
    let text = "I saw a man with a telescope in the park, and he waved.";
    let readings = parse(&["--model", "fast", "--nbest", "5", "--text", text], "");
    assert_eq!(readings.len(), 5);
    assert_eq!(readings[0]["tree"], parse(&["--model", "fast", "--text", text], "")[0]["tree"]);
    let links = |record: &Value| -> Vec<_> {
        let link = |link: &Value| (link["head"].as_u64(), link["argument"].as_u64());
        record["dependencies"].as_array().unwrap().iter().map(link).collect()
    };
    for (index, later) in readings.iter().enumerate() {
        for earlier in &readings[..index] {
            assert_ne!(links(earlier), links(later));
            assert!(earlier["score"].as_f64() >= later["score"].as_f64() && confidence(earlier) >= confidence(later));
        }
    }
}

#[test]
fn sentences_below_the_least_confidence_are_left_out_and_counted() {
    let text = format!("{HARD}\n{EASY}\n{HARD}\n");
    let flags = ["parse", "--model", "fast", "--input", "lines", "--min-confidence", "0.8"];
    let output = run(&[&flags[..], &["--format", "json"]].concat(), text.clone());
    let records = common::json_lines(&output.stdout);
    assert_eq!((records.len(), &records[0]["id"]), (1, &2.into()));
    assert!(stderr(&output).contains("2 left out for low confidence"), "{}", stderr(&output));
    let boxes = stdout(&[&flags[..], &["--format", "drs"]].concat(), text.clone());
    assert!(boxes.contains("door") && !boxes.contains("telescope"), "{boxes}");

    let alone = run(&["parse", "--model", "fast", "--min-confidence", "0.8", "--text", HARD], "");
    assert!(alone.stdout.is_empty() && stderr(&alone).contains("1 left out"), "{}", stderr(&alone));
    assert_eq!(run(&["parse", "--min-confidence", "80"], "").status.code(), Some(2));

    let mut options = Options::default();
    (options.model, options.min_confidence) = (ModelSource::Fast, 0.8);
    let records = Pipeline::with_options(options).unwrap().parse(&text.replace('\n', " ")).unwrap();
    assert_eq!(records.iter().map(|record| &record.text).collect::<Vec<_>>(), [EASY]);
}

#[test]
fn balanced_sends_only_the_doubted_sentences_to_accurate() {
    let text = format!("{EASY}\n{HARD}\n\n{}", common::corpus(30));
    let records = |model, more: &[&str]| parse(&[&["--model", model, "--input", "lines"], more].concat(), text.clone());
    let (fast, accurate, balanced) = (records("fast", &[]), records("accurate", &[]), records("balanced", &[]));
    assert_eq!((&balanced[0], &balanced[1]), (&fast[0], &accurate[1]));
    assert!(fast[0] != accurate[0] && fast[1] != accurate[1]);
    assert!(balanced.iter().enumerate().all(|(at, record)| [&fast[at], &accurate[at]].contains(&record)));
    assert_eq!(balanced, records("balanced", &["--threads", "3", "--batch-tokens", "7"]));

    let tags = |model| stdout(&["tag", "--model", model, "--input", "lines", "--format", "supertags"], text.clone());
    let line = |model, number| tags(model).lines().nth(number).unwrap().to_owned();
    assert_eq!([line("balanced", 0), line("balanced", 1)], [line("fast", 0), line("accurate", 1)]);
}

#[test]
fn a_model_in_a_folder_named_balanced_comes_first() {
    let folder = Folder::new();
    folder.write("balanced/config.json", "{}");
    let mut command = assert_cmd::Command::new(common::BINARY);
    let output = command.current_dir(folder.path("")).args(["parse", "-m", "balanced", "--text", EASY]).output();
    assert!(stderr(&output.unwrap()).contains("config.json"));
}

#[test]
fn a_tree_agrees_with_links_to_its_arguments_and_prepositions() {
    let rows = "Ann PROPN 3 nsubj|Lee PROPN 1 flat|slept VERB 0 root|in ADP 5 case|bed NOUN 3 obl";
    let row = |(row, id): (&str, usize)| {
        let [form, upos, head, relation] = row.split(' ').collect::<Vec<_>>()[..] else { panic!("{row}") };
        format!("{id}\t{form}\t_\t{upos}\t_\t_\t{head}\t{relation}\t_\t_\n")
    };
    let agrees = |rows: &str, links: &[(usize, usize)]| {
        let conllu: String = rows.split('|').zip(1..).map(row).collect();
        let link = |&(head, argument): &(usize, usize)| Dependency::new(head, "N".parse().unwrap(), 1, argument);
        let tree = ud::Reader::new(conllu.as_bytes(), "").next().unwrap().unwrap();
        tree.agrees_with(&links.iter().map(link).collect::<Vec<_>>())
    };
    assert_eq!(agrees(rows, &[(2, 1), (3, 2)]), Some(true));
    assert_eq!(agrees(rows, &[(2, 0), (2, 3)]), Some(true));
    assert_eq!(agrees(rows, &[(2, 1), (3, 1)]), Some(false));
    assert_eq!(agrees(rows, &[(1, 2), (3, 2)]), Some(false));
    assert_eq!(agrees("Hello INTJ 0 root", &[]), None);
}

#[test]
fn an_own_model_borrows_a_calibration_until_it_is_given_one() {
    let folder = Folder::new();
    let model = own_model(&folder, None);
    let flags =
        ["parse", "--model", &model, "--format", "json", "--min-confidence", "0.1", "--text", "They saw 9 boats"];
    let borrowed = run(&flags, "");
    assert!(confidence(&common::json_lines(&borrowed.stdout)[0]) > 0.85 && stderr(&borrowed).contains("borrows"));

    // By these trees, the model is right half of the time.
    let fitted = folder.write("fitted.conllu", trees(120, |number| number % 2 == 0));
    let report = stdout(&["calibrate", &fitted, "--model", &model, "--test", &fitted], "");
    assert!(report.contains("120 sentences, 50.0% right"), "{report}");
    let own = run(&flags, "");
    assert!((confidence(&common::json_lines(&own.stdout)[0]) - 0.5).abs() < 0.15 && own.stderr.is_empty());

    own_model(&folder, Some("en-GB"));
    assert!(stderr(&run(&flags, "")).contains("has changed since its confidence.json was fitted"));
    folder.write("model/confidence.json", r#"{"format": 2}"#);
    assert!(failure(&flags, "").contains("confidence.json: it has format 2"));
}

#[test]
fn calibration_needs_right_and_wrong_parses_and_a_place_to_go() {
    let folder = Folder::new();
    let (trees, output) = (folder.write("trees.conllu", trees(30, |_| false)), folder.path("out.json"));
    let message = failure(&["calibrate", &trees, "--model", "fast", "--output", &output], "");
    assert!(message.contains("30 right parses and 0 wrong"), "{message}");
    assert!(failure(&["calibrate", &trees, "--model", "fast"], "").contains("--output"));
    assert!(failure(&["calibrate", &trees, "--model", "balanced", "--output", &output], "").contains("two models"));
    failure(&["calibrate", &trees, "--model", "fast", "--output", &trees], "");
    assert!(!std::path::Path::new(&output).exists());
}

#[test]
fn a_model_of_another_language_gets_nothing_english_in_silence() {
    let folder = Folder::new();
    let model = own_model(&folder, Some("de"));
    let output = run(&["parse", "--model", &model, "--format", "json", "--text", "Jompuses bark."], "");
    let record = &common::json_lines(&output.stdout)[0];
    assert!(record.get("fol").is_none() && record.get("confidence").is_none(), "{record}");
    assert_ne!(common::column(record, "lemma")[0].to_lowercase(), "jompus");
    assert!(stderr(&output).contains("there is no logic") && stderr(&output).contains("rules for English"));

    let tokens = ["parse", "--model", &model, "--input", "tokens", "--text", "Dogs bark", "--format", "fol"];
    let output = run(&tokens, "");
    assert!(!output.status.success() && stderr(&output).contains("needs an English model"), "{}", stderr(&output));
    let output = run(&[&tokens[..], &["--lexicon", "plain"]].concat(), "");
    assert!(output.stderr.is_empty() && String::from_utf8_lossy(&output.stdout).contains("bark"));
    let output = run(&["parse", "--model", &model, "--min-confidence", "0.5", "--text", EASY], "");
    assert!(!output.status.success() && stderr(&output).contains("gives no confidence"));

    let mut options = Options::default();
    options.model = ModelSource::Folder(model.clone().into());
    let refusal = starling_ccg::relations::Reader::new(options).err().unwrap().to_string();
    assert!(refusal.contains("needs an English model") && refusal.ends_with("is de"), "{refusal}");

    own_model(&folder, Some("German"));
    assert!(failure(&["parse", "--model", &model, "--text", EASY], "").contains("not a language's code"));
}
