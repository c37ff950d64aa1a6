//! Random sentences.

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use starling_formats::Record;
use starling_grammar::{Analysis, Category, Derivation, Parse, Rule, Token};

use crate::AWKWARD_WORDS;

pub fn runner(seed: u64, cases: u32) -> TestRunner {
    TestRunner::new(Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() })
}

fn one_of(categories: &'static [&'static str]) -> impl Strategy<Value = Category> {
    select(categories).prop_map(|text| text.parse().unwrap())
}

fn arguments() -> impl Strategy<Value = Category> {
    one_of(&["NP", "N", "PP", "S[dcl]", "NP[nb]", r"S[ng]\NP", r"S[X]/(S[X]\NP)", "PR"])
}

/// Pairs of categories from which some rule makes `category`.
fn children(category: Category) -> impl Strategy<Value = (Category, Category)> {
    let marks = one_of(&[",", ".", ":", ";", "LRB", "RRB", "LQU", "RQU"]);
    let parts = (0..10, arguments(), marks, one_of(&["conj", ","]), 0..3_usize);
    parts.prop_map(move |(kind, other, mark, conjunction, degree)| {
        let (result, secondary) = composed(&category, other.clone(), degree);
        match (kind, category.split()) {
            (0, _) => (mark, category.clone()),
            (1, _) => (category.clone(), mark),
            (2, _) => (mark, other),
            (3, _) => (other, mark),
            (4, Some((_, _, conjunct))) => (conjunction, conjunct.clone()),
            (4..7, _) => (Category::forward(result, other), secondary),
            _ => (secondary, Category::backward(result, other)),
        }
    })
}

/// The result that lies up to `degree` arguments down in `category`, and the category with `other` in its place.
fn composed(category: &Category, other: Category, degree: usize) -> (Category, Category) {
    let Some((inner, slash, argument)) = category.split().filter(|_| degree > 0) else {
        return (category.clone(), other);
    };
    let (result, secondary) = composed(inner, other, degree - 1);
    (result, Category::functor(secondary, slash, argument.clone()))
}

/// Trees of `category` over the `length` tokens from `start`, which in time use every rule.
fn derivations(category: Category, start: usize, length: usize) -> BoxedStrategy<Derivation> {
    let pairs = children(category.clone());
    let choose = move |(changed, (left, right), split): (Option<Category>, (Category, Category), usize)| {
        let top = category.clone();
        if let Some(other) = changed.filter(|other| *other != top) {
            let raised = top.split().and_then(|(_, _, argument)| argument.split()).map(|(_, _, raised)| raised.clone());
            let unary = move |child: Derivation| {
                Derivation::unary(top.clone(), Rule::infer_unary(child.category(), &top), child)
            };
            return derivations(raised.unwrap_or(other), start, length).prop_map(unary).boxed();
        } else if length == 1 {
            return Just(Derivation::leaf(top, start)).boxed();
        }
        let rule = Rule::infer(&left, &right, &top);
        let pairs = (derivations(left, start, split), derivations(right, start + split, length - split));
        pairs.prop_map(move |(left, right)| Derivation::binary(top.clone(), rule, left, right)).boxed()
    };
    (option::weighted(0.15, arguments()), pairs, 1..length.max(2)).prop_flat_map(choose).boxed()
}

/// A complete parse, an n-best list, fragments or a skipped sentence.
fn readings(length: usize) -> impl Strategy<Value = Vec<Analysis>> {
    let trees = |start, length| {
        let roots = one_of(&["S[dcl]", "NP", r"NP\NP", r"(S[b]\NP)/NP"]);
        roots.prop_flat_map(move |root| derivations(root, start, length))
    };
    let complete = |count: usize| vec(trees(0, length).prop_map(Analysis::Complete), count);
    let pieces: Vec<_> = (0..length).step_by(3).map(|at| trees(at, 3.min(length - at))).collect();
    prop_oneof![
        5 => complete(1),
        1 => complete(3),
        1 => pieces.prop_map(|pieces| vec![Analysis::Fragments(pieces)]),
        1 => Just(vec![Analysis::Skipped("too long".into())]),
    ]
}

/// The records of `count` sentences, with gaps in their numbers.
pub fn sentences(count: usize) -> impl Strategy<Value = Vec<Record>> {
    let labels =
        (select(AWKWARD_WORDS), select(vec!["NN", "PRP$", "-LRB-", "''", "``", ","]), select(vec!["O", "I-PER"]));
    let sentence = vec(labels, 1..12).prop_flat_map(|words| (readings(words.len()), Just(words), 1..3_usize));
    vec(sentence, count).prop_map(|sentences| {
        let (mut records, mut id) = (Vec::new(), 0);
        for (analyses, labels, gap) in sentences {
            id += gap;
            let words: Vec<&str> = labels.iter().map(|(word, ..)| *word).collect();
            let mut tokens = Token::from_words(words.clone());
            for (token, (word, pos, entity)) in tokens.iter_mut().zip(labels) {
                (token.lemma, token.pos, token.entity) = (format!("{word}'"), pos.into(), entity.into());
            }
            let ranked = analyses.len() > 1;
            for (rank, analysis) in (1..).zip(analyses) {
                let parse = Parse::new(tokens.clone(), analysis, -0.5 * rank as f32);
                let mut record = Record::new(id, words.join(" "), parse);
                record.rank = ranked.then_some(rank);
                records.push(record);
            }
        }
        records
    })
}

/// One draw of [`sentences`].
pub fn corpus(seed: u64, count: usize) -> Vec<Record> {
    sentences(count).new_tree(&mut runner(seed, 1)).unwrap().current()
}
