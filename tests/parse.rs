//! `starling parse` and `starling tag`, as a user runs them.

mod common;

use common::{Folder, column, corpus, failure, json_lines, parse, run, stderr, stdout};
use serde_json::{Value, json};

/// "a house in Paris in France", whose last phrase can attach in two places.
const HOUSE: &str =
    r"a DT 1 NP/N 1|house NN 1 N 1|in IN 1 (NP\NP)/NP 1|Paris NNP 1 NP 1|in IN 1 (NP\NP)/NP 1|France NNP 1 NP 1";

fn has_link(record: &Value, head: usize, argument: usize) -> bool {
    record["dependencies"].as_array().unwrap().iter().any(|link| link["head"] == head && link["argument"] == argument)
}

#[test]
fn the_readme_command_draws_a_derivation_and_its_formula() {
    let drawing = stdout(&["parse", "--text", "A spokesman lied."], "");
    for part in ["spokesman", "NP[nb]/N", r"S[dcl]\NP", "spokesman(x1)", "lie(e1)", "agent(e1,x1)"] {
        assert!(drawing.contains(part), "{drawing}");
    }
}

#[test]
fn the_json_record_keeps_its_contract() {
    let mut record = parse(&["--text", "Dogs bark."], "").remove(0);
    assert!(record["score"].take().as_f64().unwrap() <= 0.0);
    assert!((0.0..=1.0).contains(&record["confidence"].take().as_f64().unwrap()));
    let token = |word, start, end, lemma, pos, category| json!({"word": word, "start": start, "end": end, "lemma": lemma, "pos": pos, "entity": "O", "category": category});
    let subject = json!({"category": "NP", "rule": "lex", "children": [{"category": "N", "token": 0}]});
    let clause =
        json!({"category": "S[dcl]", "rule": "ba", "children": [subject, {"category": r"S[dcl]\NP", "token": 1}]});
    let expected = json!({
        "id": 1, "text": "Dogs bark.", "status": "complete", "score": null, "confidence": null,
        "tokens": [token("Dogs", 0, 4, "dog", "NNS", "N"), token("bark", 5, 9, "bark", "VBP", r"S[dcl]\NP"), token(".", 9, 10, ".", ".", ".")],
        "tree": {"category": "S[dcl]", "rule": "rp", "children": [clause, {"category": ".", "token": 2}]},
        "dependencies": [{"head": 1, "category": r"S[dcl]\NP", "slot": 1, "argument": 0}],
        "fol": "all x1.(dog(x1) -> exists e1.(bark(e1) & agent(e1,x1)))",
        "caveats": [{"kind": "generic-reading", "tokens": [0]}],
    });
    assert_eq!(record, expected);
}

#[test]
fn ids_are_line_numbers_or_else_count_sentences() {
    let ids = |kind| {
        parse(&["--input", kind], "It rained. We left.\n\n  \nShe stayed.\n")
            .iter()
            .map(|r| r["id"].clone())
            .collect::<Value>()
    };
    assert_eq!([ids("text"), ids("lines"), ids("tokens")], [json!([1, 2, 3]), json!([1, 4]), json!([1, 4])]);
}

#[test]
fn tokens_and_labels_are_kept_as_given() {
    assert_eq!(column(&parse(&["--input", "tokens"], "#1  can't  \"go\".\n")[0], "word"), ["#1", "can't", "\"go\"."]);
    assert_eq!(column(&parse(&["--input", "tagged"], "Dogs|ABC bark|XYZ\n")[0], "pos"), ["ABC", "XYZ"]);
}

#[test]
fn output_is_the_same_for_any_threads_and_batches() {
    let output = |flags: &[&str]| stdout(&[&["parse", "--format", "json"], flags].concat(), corpus(120));
    let expected = output(&["--threads", "1"]);
    assert_eq!(expected.lines().count(), 120);
    assert!(expected == output(&["--threads", "5", "--batch-tokens", "30"]));
}

#[test]
fn readings_are_ranked_and_differ() {
    let readings = parse(&["--input", "supertags", "--nbest", "5"], HOUSE);
    assert_eq!(
        readings.iter().map(|record| (&record["id"], &record["rank"])).collect::<Vec<_>>(),
        [(&json!(1), &json!(1)), (&json!(1), &json!(2))]
    );
    assert!(has_link(&readings[0], 4, 1) && has_link(&readings[1], 4, 3));
}

#[test]
fn constraints_steer_the_parse() {
    for constituent in ["Paris in France", "@3..6"] {
        assert!(has_link(&parse(&["--input", "supertags", "--constituent", constituent], HOUSE)[0], 4, 3));
    }
    for category in [r"duck=S[b]\NP", r"@3=S[b]\NP"] {
        assert_eq!(
            column(&parse(&["--text", "I cooked the duck", "--category", category], "")[0], "category")[3],
            r"S[b]\NP"
        );
    }
    assert_eq!(parse(&["--input", "supertags", "--root", "PP"], HOUSE)[0]["status"], "fragments");
    let skipped = &parse(&["--text", "Hello", "--category", "@3=N"], "")[0];
    assert!(skipped["status"] == "skipped" && skipped["reason"].as_str().unwrap().contains("token 3"));
}

#[test]
fn supertags_carry_a_parse_from_tag_to_parse() {
    let supertags = stdout(&["tag", "--format", "supertags"], corpus(12));
    let direct = parse(&["--no-attachments"], corpus(12));
    let indirect = parse(&["--input", "supertags"], supertags);
    assert_eq!(indirect.len(), 12);
    for (direct, indirect) in direct.iter().zip(&indirect) {
        assert_eq!(column(direct, "category"), column(indirect, "category"));
    }
}

#[test]
fn tag_writes_tokens_and_embeddings() {
    assert_eq!(stdout(&["tag", "--format", "stagged"], "She slept."), "She|PRP|NP slept|VBD|S[dcl]\\NP .|.|.\n");
    let folder = Folder::new();
    let path = folder.path("vectors.safetensors");
    let records =
        json_lines(stdout(&["tag", "--input", "lines", "--embeddings", &path], "She slept.\n\nHello\nShe slept.\n"));
    assert_eq!(records[0].as_object().unwrap().keys().collect::<Vec<_>>(), ["id", "text", "tokens"]);

    let bytes = std::fs::read(path).unwrap();
    let file = safetensors::SafeTensors::deserialize(&bytes).unwrap();
    let numbers = |name| {
        file.tensor(name)
            .unwrap()
            .data()
            .as_chunks()
            .0
            .iter()
            .map(|bytes| i64::from_le_bytes(*bytes))
            .collect::<Vec<_>>()
    };
    assert_eq!((numbers("ids"), numbers("offsets")), (vec![1, 3, 4], vec![0, 3, 4, 7]));
    let vectors = file.tensor("embeddings").unwrap();
    let rows: Vec<_> = vectors.data().chunks(384 * 4).collect();
    assert!(vectors.shape() == [7, 384] && rows[..3] == rows[4..] && rows[0] != rows[1]);
}

#[test]
fn a_model_folder_gives_what_the_built_in_model_does() {
    let folder = common::model_folder("fast");
    assert_eq!(parse(&["--model", folder.to_str().unwrap()], corpus(5)), parse(&["--model", "fast"], corpus(5)));
}

#[test]
fn failures_are_one_clear_line() {
    let folder = Folder::new();
    assert!(failure(&["parse", &folder.path("absent.txt")], "").contains("absent.txt"));
    assert!(failure(&["parse", "--model", &folder.path("absent")], "Hi").contains("absent"));
    folder.write("broken/config.json", "{\"format\": 1,");
    assert!(failure(&["parse", "--model", &folder.path("broken")], "Hi").contains("broken"));
    let message = failure(&["parse", "--input", "supertags"], "\nDogs NNS 1 (N/ 1.0\n");
    assert!(message.contains("standard input: line 2") && message.contains("(N/"), "{message}");
    assert!(failure(&["parse", "--device", "gpu:99"], "Hi").contains("GPU"));
}

#[test]
fn wrong_usage_exits_with_2() {
    for flags in [&["--format", "pdf"][..], &["--threads", "0"], &["--root", "(S"], &["--beam", "7"], &["--resume"]] {
        let output = run(&[&["parse"], flags].concat(), "");
        assert_eq!(output.status.code(), Some(2), "{flags:?}: {}", stderr(&output));
    }
    assert!(stdout(&["parse", "--help"], "").contains("Examples:"));
}
