//! Writing and then reading gives the same sentences back.

use starling_formats::{Format, Provenance, Record, TreeFormat};
use starling_grammar::{Derivation, Rule};

use crate::generators::{corpus, runner, sentences};
use crate::{read, words, write};

pub const READABLE: [(Format, TreeFormat); 10] = [
    (Format::Auto, TreeFormat::Auto),
    (Format::AutoExtended, TreeFormat::Auto),
    (Format::Xml, TreeFormat::Xml),
    (Format::Jigg, TreeFormat::Jigg),
    (Format::Prolog, TreeFormat::Prolog),
    (Format::EasyCcgProlog, TreeFormat::Prolog),
    (Format::Json, TreeFormat::Json),
    (Format::DepccgJson, TreeFormat::Json),
    (Format::Conll, TreeFormat::Conll),
    (Format::Ptb, TreeFormat::Ptb),
];

#[test]
fn the_corpus_uses_every_rule_that_can_be_inferred() {
    let corpus = corpus(1, 400);
    let nodes = corpus.iter().flat_map(|record| record.parse.analysis.derivations()).flat_map(Derivation::nodes);
    let used: Vec<Rule> = nodes.filter_map(Derivation::rule).collect();
    let unused: Vec<Rule> = Rule::all().filter(|rule| !used.contains(rule)).collect();
    assert!(unused.iter().all(|rule| matches!(rule, Rule::Funny | Rule::Apposition | Rule::Unknown)), "{unused:?}");
}

#[test]
fn every_readable_format_gives_back_what_it_was_given() {
    let check = |corpus: Vec<Record>| {
        assert_round_trips(&corpus);
        Ok(())
    };
    runner(1, 100).run(&sentences(4), check).unwrap();
}

fn assert_round_trips(corpus: &[Record]) {
    for (format, source) in READABLE {
        let back = read(source, &write(format, corpus));
        assert_eq!(back.len(), corpus.len(), "{format}");
        for (back, record) in back.iter().zip(corpus) {
            assert_eq!((back.id, words(back)), (record.id, words(record)), "{format}");
            assert_eq!(back.parse.analysis.status(), record.parse.analysis.status(), "{format}");
            assert_eq!(back.parse.analysis.derivations(), record.parse.analysis.derivations(), "{format}");
            for (back, token) in back.parse.tokens.iter().zip(&record.parse.tokens) {
                assert_eq!((&back.category, back.start), (&token.category, token.start), "{format}");
                assert!(back.pos == token.pos || format == Format::Ptb, "{format}");
                assert!(back.lemma == token.lemma || matches!(format, Format::Auto | Format::Ptb), "{format}");
                let has_entities = !matches!(format, Format::Auto | Format::Ptb | Format::Conll);
                assert!(back.entity == token.entity || !has_entities, "{format}");
            }
            if !matches!(format, Format::AutoExtended | Format::Prolog | Format::EasyCcgProlog) {
                assert_eq!(back.parse.score, record.parse.score, "{format}");
            }
        }
    }
}

#[test]
fn json_keeps_the_whole_record() {
    let mut corpus = corpus(2, 50);
    corpus[0].text = "  spaced\tout\u{2028}\n".into();
    corpus[0].provenance = Some(Provenance { document: u64::MAX.into(), offset: 12 });
    corpus[1].provenance = Some(Provenance { document: "a\"b".into(), offset: 0 });
    let json = write(Format::Json, &corpus);
    let as_array = format!("[\n{}\n]", json.trim_end().replace('\n', ",\n"));
    for text in [json, as_array] {
        for (back, record) in read(TreeFormat::Json, &text).iter().zip(&corpus) {
            assert_eq!((&back.text, back.rank, &back.provenance), (&record.text, record.rank, &record.provenance));
            assert_eq!(back.parse, record.parse);
        }
    }
}

#[test]
fn a_byte_order_mark_and_windows_line_endings_change_nothing() {
    let corpus = corpus(3, 20);
    for (format, source) in READABLE {
        let text = write(format, &corpus);
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let parses = |text: &str| read(source, text).into_iter().map(|record| record.parse).collect::<Vec<_>>();
        assert_eq!(parses(&windows), parses(&text), "{format}");
    }
}

#[test]
fn an_empty_document_has_no_records() {
    for (format, source) in READABLE {
        assert!(read(source, &write(format, &[])).is_empty(), "{format}");
        assert!(read(source, "").is_empty(), "{format}");
    }
}

#[test]
fn a_very_long_failed_sentence_stays_within_the_depth_limit() {
    let long = [crate::skipped(1, &["word"; 3000]), crate::fragments(2, &["word"; 3000])];
    for (format, source) in READABLE {
        assert!(read(source, &write(format, &long)).iter().map(|record| words(record).len()).eq([3000; 2]), "{format}");
    }
}
