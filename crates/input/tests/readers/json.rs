//! JSON Lines and JSON arrays.

use starling_text::Edition;

use crate::{keeping, read, read_with};

const FROM_PYTHON: &str = r#"{"id": 340282366920938463463374607431768211455, "text": "Half \ud83d here. Next.", "p": NaN}
{"id": -7, "text": "Whole.", "p": -Infinity, "meta": {"ratio": 0.9234567165374756, "tags": ["a"]}}"#;

#[test]
fn what_python_writes_loses_no_document_and_no_digit() {
    let array = format!("[{}]", FROM_PYTHON.replace('\n', ",\n"));
    for file in [FROM_PYTHON, &array] {
        let found = read_with("a.json", file, keeping("p meta.ratio meta.tags"));
        assert_eq!(found.clean(), "Half � here.¦Next.¦Whole.");
        assert_eq!(found.ids()[1..], ["340282366920938463463374607431768211455", "-7"]);
        assert_eq!(found.sentences[1].provenance.as_ref().unwrap().offset, 13);
        assert_eq!([found.kept(1), found.kept(2)], [["null"; 3], ["null", "0.9234567165374756", "[\"a\"]"]]);
    }
    let strict = read_with("a.json", FROM_PYTHON, |options| options.edition = Edition::First);
    strict.assert_problems(&["line 1: not valid JSON", "line 2: not valid JSON"]);
}

#[test]
fn a_bad_item_of_an_array_costs_no_other() {
    let file = r#"[{"text": "One ] } \" \\"},
        {"text": "no end
        }, 17, {"body": "x"},
        "Five.", {"text": "Six.", "more": [[], {}]}, {"text": "#;
    let found = read("a.json", file);
    assert_eq!((&*found.texts(), found.ids()), ("One ] } \" \\¦Five.¦Six.", ["1", "5", "6"].map(String::from).into()));
    found.assert_problems(&["line 2: in document 2: not valid", "a JSON object", "no field \"text\"", "document 7"]);
    read("a.json", "[{\"text\": \"One.\"},\n").assert_problems(&["ends before its array does"]);
    assert_eq!(read("a.json", "[ ]\n").clean(), "");
}

#[test]
fn an_array_on_one_long_line_keeps_its_spaces() {
    let text = "a b ".repeat(1000) + "c";
    let file = format!("[{}]", vec![format!("{{\"text\":\"{text}\"}}"); 300].join(","));
    assert!(read("a.json", file).clean() == vec![text; 300].join("¦"));
}

#[test]
fn colour_codes_are_left_out_of_a_document() {
    let found = read("a.jsonl", r#"{"text": "\u001b[32mOwls\u001b[0m hunt."}"#);
    assert!(found.clean() == "Owls hunt." && found.log.notes[0].contains("terminal codes"));
}

#[test]
fn nesting_has_a_limit_only_where_it_is_read() {
    let deep = "[".repeat(50_000) + &"]".repeat(50_000);
    let file = format!("{{\"text\": \"One.\", \"other\": {deep}}}\n{{\"text\": \"Two.\", \"id\": {deep}}}");
    let found = read("a.jsonl", file);
    assert_eq!(found.texts(), "One.");
    found.assert_problems(&["line 2: the JSON is nested too deeply"]);
}
