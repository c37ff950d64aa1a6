//! Files whose names do not say what they hold.

use std::io::Cursor;
use std::sync::Arc;

use starling_input::{Kind, Options, documents};
use starling_text::Edition;

use crate::{read, read_with};

const SAID: &str = "Owls hunt .¦Bees hum .";
const SAMPLES: [&str; 13] = [
    "\n{\"text\": \"Owls hunt .\"}\n{\"text\": \"Bees hum .\"}\n",
    "[\n {\"text\": \"Owls hunt .\"},\n {\"text\": \"Bees hum .\"}\n]",
    "{\n \"text\": \"Owls hunt .\"\n}\n{\n \"text\": \"Bees hum .\"\n}\n",
    "[\"Owls hunt .\", \"Bees hum .\"]",
    "1\n00:00:01,000 --> 00:00:02,000\nOwls hunt .\n\n2\n00:00:02,000 --> 00:00:03,000\nBees hum .\n",
    "WEBVTT\n\n00:01.000 --> 00:02.000\nOwls hunt . Bees hum .\n",
    "<!-- saved -->\n<!DOCTYPE html>\n<p>Owls hunt .<p>Bees hum .",
    "<div>Owls hunt .</div><div>Bees hum .</div>",
    "id;Text\n1;Owls hunt .\n2;Bees hum .\n",
    "label\tsentence\na\tOwls hunt .\nb\tBees hum .\n",
    "-DOCSTART- O\n\nOwls O\nhunt O\n. O\n\nBees O\nhum O\n. O\n",
    "# sent_id = 1\n1\tOwls\t_\t_\t_\t_\t_\t_\n2\thunt\n3\t.\n\n1\tBees\n2\thum\n3\t.\n",
    "\x1b[1mOwls\x1b[0m hunt .\n\x1b[32mBees hum .\x1b[m\n",
];

#[test]
fn content_tells_the_kind_with_a_notice_and_the_user_overrules_it() {
    for sample in SAMPLES {
        let utf16: Vec<u8> = format!("\u{feff}{sample}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [sample.into(), sample.replace('\n', "\r\n").into(), utf16] {
            let found = read("a.txt", bytes);
            assert_eq!(found.clean(), SAID, "{sample}");
            assert!(found.log.notes[0].contains("--input"), "{sample}");
        }
        let as_text = read_with("a.txt", sample, |options| options.kind = Some(Kind::Text));
        assert!(as_text.clean() != SAID && as_text.log.notes.is_empty(), "{sample}");
        assert_eq!(
            read_with("a.txt", sample, |options| options.edition = Edition::First).sentences[0].text,
            as_text.sentences[0].text
        );
    }
}

#[test]
fn prose_that_starts_like_something_else_stays_prose() {
    let openings = [
        "[1] A note.",
        "[\"Hush\"] she wrote.",
        "{{cite}} A page.",
        "{\"Go\"} he said.",
        "1\nThe first chapter.",
        "1999",
        "<Ann> Hello there.",
        "# A = B\nThey are equal.",
        "Title, text, and more",
        "PAR1 is a gene.",
        "[",
        "Send a text|mail.",
    ];
    for text in openings {
        let found = read("a.txt", text);
        assert_eq!((found.clean().replace('¦', " "), found.log.notes.len()), (text.replace('\n', " "), 0));
    }
}

#[test]
fn the_words_of_conll_files_are_found_in_their_column() {
    let cases = [
        ("Owls NNS B-NP O\nhunt VBP B-VP O\n\n1 CD B-NP O\n\n# # I-NP O\n3 CD I-NP O\n", "Owls hunt¦1¦# 3"),
        ("#owls\tO\nhunt\tO\n", "#owls hunt"),
        ("1 O\n3 O\n", "1 3"),
        ("# ID=1\n1\tOwls\towl\n2\thunt\thunt\n\n1\tGo\tgo\n", "Owls hunt¦Go"),
        ("#begin document (a); part 0\na 0 0 Owls NNS *\na 0 1 hunt VBP *\n\n#end document\n", "Owls hunt"),
    ];
    for (file, wanted) in cases {
        assert_eq!(read("a.conll", file).clean(), wanted);
    }
    read("a.conll", "This is only prose.\nSo is this.\n").assert_problems(&["line 2: expected a word"]);
}

#[test]
fn a_zstd_file_may_start_with_a_frame_to_skip() {
    let file = [&b"\x5e\x2a\x4d\x18\x02\0\0\0ab"[..], &zstd::encode_all(&b"Owls hunt."[..], 1).unwrap()].concat();
    assert_eq!(read("a", [&file[..], b"\x50\x2a\x4d\x18\0\0\0\0"].concat()).clean(), "Owls hunt.");
}

#[test]
fn any_kind_of_file_gives_documents_to_a_program_that_opens_it() {
    let read = |name: &str, file: &str| {
        let observer = Arc::new(|problem: String| panic!("{problem}"));
        let found = documents(name, Cursor::new(file.to_owned()), Options::default(), observer);
        found.map(|document| format!("{} {}", document.position, document.text)).collect::<Vec<_>>()
    };
    assert_eq!(read("a", "\nOwls\r\nhunt.\r\n \r\n\r\nBees hum."), ["2 Owls\nhunt.\n", "6 Bees hum.\n"]);
    assert_eq!(read("a.tok", "Owls hunt\n\nBees hum\n"), ["1 Owls hunt", "3 Bees hum"]);
    assert_eq!(read("a", SAMPLES[0]), ["2 Owls hunt .", "3 Bees hum ."]);
    assert_eq!(read("a", "WARC/1.0\nWARC-Type: conversion\nContent-Length: 9\n\nHome\nhelp\n"), ["1 Home\u{2029}help"]);
    let long = "The dog barked at\nthe moon.\n".repeat(10_000);
    let parts = read("a", &long);
    assert!(parts.len() == 3 && parts.iter().all(|part| part.ends_with("moon.\n")));
}
