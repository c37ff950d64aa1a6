//! Writing and then reading gives the same sentences back.

use rand::prelude::*;
use starling_formats::{Format, Provenance, Record, TreeFormat};
use starling_grammar::{Analysis, Category, Derivation, Parse, Rule, Token};

use crate::{AWKWARD_WORDS, read, words, write};

pub const READABLE: [(Format, TreeFormat); 8] = [
    (Format::Auto, TreeFormat::Auto),
    (Format::AutoExtended, TreeFormat::Auto),
    (Format::Xml, TreeFormat::Xml),
    (Format::Jigg, TreeFormat::Jigg),
    (Format::Prolog, TreeFormat::Prolog),
    (Format::EasyCcgProlog, TreeFormat::Prolog),
    (Format::Json, TreeFormat::Json),
    (Format::DepccgJson, TreeFormat::Json),
];

fn pick(rng: &mut StdRng, categories: &[&str]) -> Category {
    categories.choose(rng).unwrap().parse().unwrap()
}

/// A tree of `category` over the `length` tokens from `start`, which in time uses every rule.
fn derivation(rng: &mut StdRng, category: Category, start: usize, length: usize) -> Derivation {
    let (forward, backward) = (Category::forward, Category::backward);
    let other = pick(rng, &["NP", "N", "PP", "S[dcl]", "NP[nb]", r"S[ng]\NP", r"S[X]/(S[X]\NP)", "PR"]);
    if other != category && rng.random_bool(0.15) {
        let raised =
            category.split().and_then(|(_, _, argument)| argument.split()).map(|(_, _, raised)| raised.clone());
        let child = derivation(rng, raised.unwrap_or(other), start, length);
        return Derivation::unary(category.clone(), Rule::infer_unary(child.category(), &category), child);
    }
    if length == 1 {
        return Derivation::leaf(category, start);
    }
    let mark = pick(rng, &[",", ".", ":", ";", "LRB", "RRB", "LQU", "RQU"]);
    // A functor from `other` to the result `degree` arguments down, and what it composes with.
    let mut passed = Vec::new();
    let mut result = category.clone();
    while let Some((inner, slash, argument)) = result.split().filter(|_| passed.len() < 2 && rng.random()) {
        passed.push((slash, argument.clone()));
        result = inner.clone();
    }
    let secondary = passed
        .into_iter()
        .rev()
        .fold(other.clone(), |inner, (slash, argument)| Category::functor(inner, slash, argument));
    let (left, right) = match (rng.random_range(0..9), category.split()) {
        (0, _) => (mark, category.clone()),
        (1, _) => (category.clone(), mark),
        (2, _) => {
            if rng.random() {
                (mark, other)
            } else {
                (other, mark)
            }
        }
        (3, Some((_, _, conjunct))) => (pick(rng, &["conj", ","]), conjunct.clone()),
        (3..6, _) => (forward(result, other), secondary),
        _ => (secondary, backward(result, other)),
    };
    let (rule, split) = (Rule::infer(&left, &right, &category), rng.random_range(1..length));
    let left = derivation(rng, left, start, split);
    Derivation::binary(category, rule, left, derivation(rng, right, start + split, length - split))
}

/// Complete parses, n-best lists, fragments and skipped sentences, with gaps in their numbers.
pub fn corpus(seed: u64, sentences: usize) -> Vec<Record> {
    let rng = &mut StdRng::seed_from_u64(seed);
    let (mut records, mut id) = (Vec::new(), 0);
    for _ in 0..sentences {
        id += rng.random_range(1..3);
        let length = rng.random_range(1..12);
        let words: Vec<&str> = (0..length).map(|_| *AWKWARD_WORDS.choose(rng).unwrap()).collect();
        let mut tokens = Token::from_words(words.clone());
        for token in &mut tokens {
            token.lemma = format!("{}'", token.word);
            token.pos = (*["NN", "PRP$", "-LRB-", "''", "``", ","].choose(rng).unwrap()).into();
            token.entity = (*["O", "I-PER"].choose(rng).unwrap()).into();
        }
        let tree = |rng: &mut StdRng, start, length| {
            let root = pick(rng, &["S[dcl]", "NP", r"NP\NP", r"(S[b]\NP)/NP"]);
            derivation(rng, root, start, length)
        };
        let analyses = match rng.random_range(0..8) {
            0 => vec![Analysis::Skipped("too long".into())],
            1 => {
                vec![Analysis::Fragments((0..length).step_by(3).map(|at| tree(rng, at, 3.min(length - at))).collect())]
            }
            2 => (0..3).map(|_| Analysis::Complete(tree(rng, 0, length))).collect(),
            _ => vec![Analysis::Complete(tree(rng, 0, length))],
        };
        let ranked = analyses.len() > 1;
        for (rank, analysis) in (1..).zip(analyses) {
            let mut record = Record::new(id, words.join(" "), Parse::new(tokens.clone(), analysis, -0.5 * rank as f32));
            record.rank = ranked.then_some(rank);
            records.push(record);
        }
    }
    records
}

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
    let corpus = corpus(1, 400);
    for (format, source) in READABLE {
        let back = read(source, &write(format, &corpus));
        assert_eq!(back.len(), corpus.len(), "{format}");
        for (back, record) in back.iter().zip(&corpus) {
            assert_eq!((back.id, words(back)), (record.id, words(record)), "{format}");
            assert_eq!(back.parse.analysis.status(), record.parse.analysis.status(), "{format}");
            assert_eq!(back.parse.analysis.derivations(), record.parse.analysis.derivations(), "{format}");
            for (back, token) in back.parse.tokens.iter().zip(&record.parse.tokens) {
                assert_eq!(
                    (&back.pos, &back.category, back.start),
                    (&token.pos, &token.category, token.start),
                    "{format}"
                );
                if format != Format::Auto {
                    assert_eq!((&back.lemma, &back.entity), (&token.lemma, &token.entity), "{format}");
                }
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
