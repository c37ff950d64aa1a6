//! Shards, and the fields of WET.

use starling_input::{Shard, Source};

use crate::{Outcome, keeping, read_sources, read_with};

fn page(address: &str, header: &str, body: &str) -> String {
    let length = body.len();
    format!(
        "WARC/1.0\nWARC-Type: conversion\nWARC-Target-URI: {address}\n{header}Content-Length: {length}\n\n{body}\n\n"
    )
}

#[test]
fn the_shards_together_hold_each_document_once() {
    let folder = tempfile::tempdir().unwrap();
    let each = |row: fn(usize) -> String| (0..7).map(row).collect::<String>();
    let files = [
        ("a.jsonl", each(|n| format!("{{\"text\": \"Json {n}. Again {n}.\"}}\n"))),
        ("b.csv", "text\n".to_owned() + &each(|n| format!("Row {n}.\n"))),
        ("c.txt", each(|n| format!("Text {n}.\n"))),
        ("d.tok", each(|n| format!("Tokens {n}\n\n"))),
        ("f.wet", each(|n| page(&n.to_string(), "", &format!("Page {n}.")))),
    ];
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let named = files.map(|(name, _)| Source::File(folder.path().join(name))).to_vec();
    for sources in [Source::list(&[folder.path().to_owned()]).unwrap(), named] {
        let part =
            |index, count| read_sources(sources.clone(), |options| options.shard = Shard::new(index, count).unwrap());
        let sorted = |parts: &[Outcome]| {
            let mut texts: Vec<_> =
                parts.iter().flat_map(|part| &part.sentences).map(|sentence| sentence.text.clone()).collect();
            texts.sort();
            texts
        };
        for count in [2, 6, 7, 20] {
            let parts: Vec<_> = (0..count).map(|index| part(index, count)).collect();
            assert_eq!(sorted(&parts), sorted(&[part(0, 1)]));
            assert!(
                parts.iter().all(|part| part.clean().matches("Json").count() == part.clean().matches("Again").count())
            );
            assert!(count > 7 || parts.iter().all(|part| !part.sentences.is_empty()));
        }
    }
}

#[test]
fn a_shard_opens_no_file_of_another() {
    let sources = vec![Source::File("missing".into()), Source::Argument("Mine.".to_owned())];
    assert_eq!(read_sources(sources, |options| options.shard = "1/2".parse().unwrap()).clean(), "Mine.");
    assert!(["2/2", "0/0", "-1/2", "1"].iter().all(|text| text.parse::<Shard>().is_err()));
}

#[test]
fn a_page_s_header_gives_its_fields() {
    let file = page("a", "", "Hello.");
    assert_eq!(read_with("a", &file, keeping("url WARC-Type")).kept(0), ["\"a\"", "\"conversion\""]);
}
