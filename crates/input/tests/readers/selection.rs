//! Shards, and text in other languages.

use starling_input::{Kind, Language, Options, Shard, Source, Unit};

use crate::{Outcome, keeping, read_sources, read_with};

const ENGLISH: &str = "The ferry was late again, and we missed our train.";
const GERMAN: &str = "Die Fähre hatte schon wieder Verspätung, und wir haben den letzten Zug nicht mehr erreicht.";
const SPANISH: &str = "El barco llegó tarde otra vez, y no pudimos tomar el último tren de la noche.";

fn page(address: &str, header: &str, body: &str) -> String {
    let length = body.len();
    format!(
        "WARC/1.0\nWARC-Type: conversion\nWARC-Target-URI: {address}\n{header}Content-Length: {length}\n\n{body}\n\n"
    )
}

fn json_lines(texts: &[&str]) -> String {
    texts.iter().map(|text| format!("{{\"text\": \"{text}\"}}\n")).collect()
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
        ("e.html", each(|n| format!("<p>Block {n}"))),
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

fn skipping(options: &mut Options) {
    (options.language, options.skip_other_languages) = (Some(Language::ENGLISH), true);
}

#[test]
fn other_languages_are_left_out_on_request_and_doubtful_texts_are_kept() {
    let kept = [
        ENGLISH,
        "Dogs bark.",
        "Buenos Aires, Rio de Janeiro, Santiago de Chile",
        "12 345",
        "Café owners left, sadly.",
        "Prices rose sharply.",
    ];
    let file = json_lines(&[&[GERMAN, "犬がほえています。", "Паром снова опоздал.", SPANISH][..], &kept].concat());
    let found = read_with("a.jsonl", file, skipping);
    assert_eq!((found.clean(), found.log.left_out), (kept.join("¦"), vec![Unit::Document; 4]));

    let lines = read_with("a", [ENGLISH, GERMAN, "Go."].join("\n"), |options| {
        skipping(options);
        options.kind = Some(Kind::Lines);
    });
    assert_eq!(lines.sentences.iter().map(|sentence| sentence.id).collect::<Vec<_>>(), [1, 3]);
    let text = read_with("a", [GERMAN, "Ja.", ENGLISH, "Go."].join("\n"), skipping);
    assert_eq!((text.clean(), text.log.left_out), (format!("{ENGLISH}¦Go."), vec![Unit::Sentence; 2]));

    let in_german = read_with("a.jsonl", json_lines(&[SPANISH, GERMAN]), |options| {
        skipping(options);
        options.language = "de".parse().ok();
    });
    assert_eq!(in_german.clean(), GERMAN);
}

#[test]
fn a_page_s_header_gives_its_language_and_its_fields() {
    let declared = |codes| format!("WARC-Identified-Content-Language: {codes}\n");
    let file =
        page("a", &declared("deu,eng"), "Hallo.") + &page("b", &declared("eng,deu"), GERMAN) + &page("c", "", SPANISH);
    assert_eq!(read_with("a", &file, skipping).ids(), ["\"b\""]);
    assert_eq!(read_with("a", &file, keeping("url WARC-Type")).kept(0), ["\"a\"", "\"conversion\""]);
}

#[test]
fn much_text_in_other_languages_gets_one_warning() {
    let notes = |english, german| {
        let file = json_lines(&[vec![ENGLISH; english], vec![GERMAN; german]].concat());
        let found = read_with("a.jsonl", file, |options| options.language = Some(Language::ENGLISH));
        assert_eq!(found.sentences.len(), english + german);
        found.log.notes
    };
    assert!(notes(40, 1).is_empty());
    for (english, german) in [(0, 1), (3, 2), (500, 500)] {
        assert!(matches!(&notes(english, german)[..], [note] if note.contains("German") && note.contains("--skip")));
    }
}
