//! No input makes a reader panic or hang, and what is written properly is read back.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use starling_input::{Kind, Language, Source};

use crate::{keeping, read_sources, read_with};

const KINDS: &str = "text lines tokens tagged supertags jsonl json conllu conll wet csv tsv html subtitles";
const OPENINGS: [&[u8]; 10] =
    [b"", b"", b"", b"", b"id,text\n", b"\x1f\x8b\x08", b"\x28\xb5\x2f\xfd", b"\xfd7zXZ\0", b"\xff\xfe", b"PAR1\x15"];
const PIECES: &str = "WARC/1.0\n~Content-Length: 9\n~WARC-Type: conversion\n~{\"text\":~\"Hi\"~\"~\"~}~{~[~]~\\~\\ud83d~NaN~\n~\n~\r~\
                      \t~,~;~sep=~text~1~1-2~ ~|~N~(~0.5~# text = ~# ~-DOCSTART-~a~é~<~>~<p>~</p>~<nav>~<!--~&~&#x~{\\~\
                      WEBVTT\n~\n0:01 --> 0:02\n~-~\x1b[";

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

fn file() -> impl Strategy<Value = Vec<u8>> {
    let pieces: Vec<Vec<u8>> = PIECES.split('~').map(Into::into).collect();
    let piece = prop_oneof![20 => select(pieces), 1 => vec(any::<u8>(), 1)];
    (select(&OPENINGS[..]), vec(piece, 0..30)).prop_map(|(opening, pieces)| [opening, &pieces.concat()].concat())
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_bytes_give_sentences_in_order_or_problems_that_name_the_file(file in file()) {
        for kind in KINDS.split(' ').map(|name| Some(name.parse().unwrap())).chain([None]) {
            let mut found = read_with("fuzzed", &file, |options| {
                (options.kind, options.language) = (kind, kind.is_none().then_some(Language::ENGLISH));
            });
            prop_assert!(found.sentences.is_sorted_by(|before, after| before.id < after.id));
            prop_assert!(found.log.problems.iter().all(|problem| problem.contains("fuzzed: ") && !problem.contains('\n')));
            for sentence in &mut found.sentences {
                let length = sentence.text.chars().count();
                prop_assert!(sentence.take_words().0.iter().all(|token| token.start < token.end && token.end <= length));
            }
        }
    }

    #[test]
    fn any_cell_comes_back_from_csv_and_from_json(cells in vec("[a\"\\\\,;\t\n \\]}é]{0,8}", 1..5)) {
        let rows: String = cells.iter().map(|cell| format!("\"{}\",Go.\n", cell.replace('"', "\"\""))).collect();
        let array: serde_json::Value = cells.iter().map(|cell| serde_json::json!({"cell": cell, "text": "Go."})).collect();
        for (kind, file) in [(Kind::Csv, format!("cell,text\n{rows}")), (Kind::Json, format!("{array:#}"))] {
            let found = read_sources(vec![Source::Argument(file)], |options| {
                options.kind = Some(kind);
                keeping("cell")(options);
            });
            let kept = found.sentences.iter().map(|sentence| sentence.source.as_ref().unwrap()[0].1.as_str().unwrap());
            prop_assert_eq!(&kept.collect::<Vec<_>>(), &cells);
        }
    }
}
