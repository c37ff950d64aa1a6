//! Files as people have them.

mod common;

use std::io::Write;

use common::{Folder, column, failure, json_lines, parse, run, stderr};
use rand::prelude::*;
use serde_json::{Value, json};

const TEXT: &str = "A Short Title\n\nThe café’s owner sold a boat. She didn’t\nsay why it was sold to her neighbour.\n";

fn fast(args: &[&str], input: impl Into<Vec<u8>>) -> Vec<Value> {
    parse(&[&["--model", "fast"], args].concat(), input)
}

fn field<'a>(records: &'a [Value], name: &str) -> Vec<&'a Value> {
    records.iter().map(|record| &record[name]).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn the_same_text_gives_the_same_records_however_it_was_saved() {
    let expected = fast(&[], TEXT);
    assert_eq!(expected.len(), 3);
    let (first, second) = TEXT.as_bytes().split_at(30);
    let variants = [
        format!("\u{feff}{TEXT}").into_bytes(),
        TEXT.replace('\n', "\r\n").into_bytes(),
        TEXT.replace('\n', "\r").into_bytes(),
        TEXT.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        TEXT.chars().map(|c| if c == '’' { 0x92 } else { c as u8 }).collect(),
        [gzip(first), gzip(second)].concat(),
        zstd::encode_all(TEXT.as_bytes(), 1).unwrap(),
        liblzma::encode_all(TEXT.as_bytes(), 1).unwrap(),
    ];
    for (index, bytes) in variants.into_iter().enumerate() {
        assert_eq!(fast(&[], bytes), expected, "variant {index}");
    }
    assert_eq!(fast(&["--encoding", "macintosh"], b"caf\x8e".to_vec())[0]["text"], "café");
}

#[test]
fn invisible_differences_leave_the_parse_alone() {
    let expected = fast(&[], TEXT);
    let changes = [
        (" ", "  "),
        (" ", "\t"),
        (" ", "\u{a0}"),
        ("é", "e\u{301}"),
        ("owner", "ow\u{ad}ner"),
        ("boat", "bo\u{200b}at"),
        ("Short", "Sh\u{ad}ort"),
    ];
    for (from, to) in changes {
        let records = fast(&[], TEXT.replace(from, to));
        for name in ["tree", "dependencies", "fol"] {
            assert_eq!(field(&records, name), field(&expected, name), "{to:?}");
        }
    }
}

#[test]
fn a_negation_reaches_the_formula_however_it_was_typed() {
    let marks = ["'", "´", "`", "‘", "ʼ", " ' ", " ", " '", "â€™", "&#39;"];
    for (before, after) in [("Ann didn", "t sleep."), ("Ann can", "t swim."), ("The dog isn", "t hungry.")] {
        let records = fast(&["--input", "lines"], marks.map(|mark| [before, mark, after].concat()).join("\n"));
        assert!(records[0]["fol"].as_str().unwrap().contains('-'));
        assert_eq!(field(&records, "fol"), vec![&records[0]["fol"]; marks.len()]);
    }
}

#[test]
fn a_word_broken_across_lines_is_parsed_whole_and_kept_as_written() {
    let [broken, whole] =
        ["The com-\nmittee re-\r\njected it.", "The committee rejected it."].map(|text| fast(&[], text).remove(0));
    assert_eq!((&broken["fol"], &broken["tree"]), (&whole["fol"], &whole["tree"]));
    let token = &broken["tokens"][1];
    assert_eq!(
        json!([token["word"], token["start"], token["end"], token["lemma"]]),
        json!(["com- mittee", 4, 15, "committee"])
    );
}

#[test]
fn a_crawl_gives_the_fields_that_are_asked_for_in_english_alone() {
    let input = "url,text\na,Owls hunt.\nb,Not mine.\nc,Wir haben den letzten Zug leider nicht mehr erreicht.\n";
    let flags =
        "parse --model fast --format json --shard 0/2 --keep-field url --fields id,text,fol --skip-other-languages";
    let flags: Vec<_> = flags.split(' ').collect();
    let output = run(&flags, input);
    let formula = &fast(&[], "Owls hunt.")[0]["fol"];
    assert_eq!(
        json_lines(&output.stdout),
        [json!({"id": 1, "source": {"url": "a"}, "text": "Owls hunt.", "fol": formula})]
    );
    assert!(stderr(&output).contains("1 document in other languages left out"));
    assert!(stderr(&run(&flags[..5], input)).contains("--skip-other-languages"));
    assert_eq!(
        json_lines(run(&["tag", "--model", "fast", "--keep-field", "url"], input).stdout)[1]["source"]["url"],
        "b"
    );
    for wrong in [["--fields", "id,words"], ["--fields", "id"], ["--keep-field", "url"], ["--shard", "2/2"]] {
        assert_eq!(run(&[&["parse"], &wrong[..]].concat(), "").status.code(), Some(2));
    }
}

#[test]
fn json_lines_records_carry_their_document_and_offset() {
    let input = "{\"id\": \"a\", \"text\": \"Né here. We left.\"}\n\n{\"text\": \"\\nHello.\"}\n";
    let records = fast(&["--input", "jsonl"], input);
    let places: Value =
        records.iter().map(|record| json!([record["id"], record["document"], record["offset"]])).collect();
    assert_eq!(places, json!([[1, "a", 0], [2, "a", 9], [3, 3, 1]]));
    let flags = ["--input", "jsonl", "--text-field", "page.body", "--id-field", "url"];
    assert_eq!(fast(&flags, r#"{"url": 7, "page": {"body": "Hi."}}"#)[0]["document"], 7);
}

#[test]
fn a_bad_record_is_reported_and_the_run_goes_on() {
    let folder = Folder::new();
    folder.write("in/a.jsonl.gz", gzip(b"{\"text\": \"One.\"}\n{\"text\": \n{\"body\": 1}\n{\"text\": \"Two.\"}\n"));
    folder.write("in/b.pdf", "%PDF-1.7\n");
    folder.write("in/deeper/c.txt", "Three.");
    folder.write("in/.hidden", "Never.");
    let output = run(&["parse", "--model", "fast", "--format", "json", &folder.path("in")], "");
    assert_eq!(field(&json_lines(&output.stdout), "text"), ["One.", "Two.", "Three."]);
    let messages = stderr(&output);
    for part in [
        "a.jsonl.gz: line 2: not valid JSON",
        "line 3: no field \"text\"",
        "b.pdf: line 1: this is a PDF",
        "3 bad records",
    ] {
        assert!(messages.contains(part), "{messages}");
    }
    assert_eq!(output.status.code(), Some(1));
    assert!(failure(&["parse"], &gzip(TEXT.as_bytes())[..20]).contains("standard input"));
}

#[test]
fn wet_pages_are_documents() {
    let record = |kind, body: &str| {
        let length = body.len();
        format!(
            "WARC/1.0\r\nWARC-Type: {kind}\r\nWARC-Target-URI: urn:page\r\nContent-Length: {length}\r\n\r\n{body}\r\n\r\n"
        )
    };
    let file =
        record("warcinfo", "software: none") + &record("conversion", "Café menu\nWARC/1.0 is a format. It works.");
    let records = fast(&[], file);
    assert_eq!(field(&records, "text"), ["Café menu", "WARC/1.0 is a format.", "It works."]);
    assert_eq!((&records[2]["document"], &records[2]["offset"]), (&json!("urn:page"), &json!(32)));
}

#[test]
fn conllu_gives_its_words_and_text() {
    let records =
        fast(&["--input", "conllu"], "# text = I can't.\n1\tI\n2-3\tcan't\n2\tca\n3\tn't\n4\t.\n\n1\tNew York\t_\n");
    assert_eq!(field(&records, "text"), ["I can't.", "New York"]);
    assert_eq!(
        (column(&records[0], "word"), &records[0]["tokens"][2]["start"]),
        (vec!["I", "ca", "n't", "."], &json!(4))
    );
}

#[test]
fn a_run_on_is_parsed_in_pieces_and_huge_input_is_skipped() {
    let run_on = "the dog barked, and then the cat ran; ".repeat(60);
    let input = [&run_on, &"x".repeat(5000), &"a ".repeat(30_000), &"word ".repeat(300_000), "Fine."].join("\n");
    let records = fast(&["--input", "lines", "--max-length", "40"], input);
    assert_eq!(field(&records, "status"), ["fragments", "skipped", "skipped", "skipped", "complete"]);
    assert_eq!(field(&records, "id"), [1, 2, 3, 4, 5]);
    assert_eq!(leaves(&records[0]["tree"]), (0..600).collect::<Vec<_>>());
    assert!(records[1..4].iter().all(|record| record["reason"].as_str().unwrap().contains("over the limit")));
}

fn leaves(node: &Value) -> Vec<u64> {
    match node["children"].as_array() {
        Some(children) => children.iter().flat_map(leaves).collect(),
        None => vec![node["token"].as_u64().unwrap()],
    }
}

#[test]
fn arbitrary_unicode_keeps_every_character_at_its_offset() {
    let mut rng = StdRng::seed_from_u64(7);
    let common: Vec<_> =
        "the|dog|and|not|who|is|'s|,|.|?|\"|(|)|\\|_|-| | | | |\t|\u{301}|\u{200b}|\u{0}|👍|中|\u{2028}"
            .split('|')
            .collect();
    let mut piece = || {
        if rng.random_ratio(1, 5) {
            rng.random::<char>().to_string()
        } else {
            common.choose(&mut rng).unwrap().to_string()
        }
    };
    let lines: Vec<String> = (0..300)
        .map(|n| format!("w{}", (0..n % 60).map(|_| piece()).collect::<String>().replace(['\n', '\r'], "")))
        .collect();
    let records = fast(&["--input", "lines", "--encoding", "utf-8"], lines.join("\n"));
    assert_eq!(field(&records, "text"), lines.iter().map(String::as_str).collect::<Vec<_>>());
    for (record, line) in records.iter().zip(&lines) {
        let characters: Vec<char> = line.chars().collect();
        let tokens = record["tokens"].as_array().unwrap();
        for token in tokens {
            let [start, end] = ["start", "end"].map(|edge| token[edge].as_u64().unwrap() as usize);
            assert_eq!(token["word"], String::from_iter(&characters[start..end]));
        }
        assert_eq!(column(record, "word").concat(), line.replace(starling_ccg::text::is_space, ""));
        assert_eq!(leaves(&record["tree"]), (0..tokens.len() as u64).collect::<Vec<_>>());
        assert!(record["fol"].is_string(), "{record}");
    }
}
