//! Lexicon generation, on sentences without derivations: the words' distances then stand in for Starling's tree.

use starling_grammar::{Parse, Token};

use super::*;
use crate::align::Alignment;
use crate::lexicon::{Entry, Relation};

fn analysed(text: &str) -> Analysed {
    let tokens = Token::from_words(text.split(' '));
    Analysed::new(text.into(), Parse::new(tokens, starling_grammar::Analysis::Skipped(String::new()), 0.0))
}

/// A sample whose concepts, in the order of writing, are aligned to these words.
fn sample<'a>(analysed: &'a Analysed, graph: &str, words: &[Option<usize>]) -> Sample<'a> {
    let mut meaning = Meaning::new(&graph.parse().unwrap(), &Alignment::default());
    meaning.aligned.iter_mut().zip(words).for_each(|(anchor, word)| *anchor = word.map(|word| word..word + 1));
    Sample { sentence: Sentence::new(analysed), meaning }
}

fn generate(sample: Sample, templates: &[Template]) -> (Analysis, bool) {
    let samples = [sample];
    let (_, analysis, is_derived) =
        Associations::new(&samples).entries(&samples[0], templates, &samples[0].meaning.aligned);
    (analysis, is_derived)
}

fn category(entry: &Entry) -> String {
    entry.template.category(&entry.fragment).to_string()
}

#[test]
fn genlex_finds_a_word_for_a_constant_that_the_aligner_missed() {
    let text = analysed("birds can sing");
    let sample = sample(&text, "(p / possible-01 :ARG1 (s / sing-01 :ARG0 (b / bird)))", &[None, Some(2), Some(0)]);
    let (analysis, is_derived) = generate(sample, &Template::seed());
    assert!(is_derived);
    assert_eq!(analysis.entries[1].fragment, Fragment::concept("possible-01"));
    assert_eq!(analysis.entries.iter().map(category).collect::<Vec<_>>(), ["N", "S/NP", r"S\NP"]);
}

#[test]
fn splitting_makes_the_template_that_genlex_lacks() {
    let text = analysed("cats dogs chase");
    let sample = || sample(&text, "(h / chase-01 :ARG0 (d / dog) :ARG1 (c / cat))", &[Some(2), Some(1), Some(0)]);
    let (analysis, is_derived) = generate(sample(), &Template::seed());
    assert!(!is_derived);
    let made = analysis.entries[2].template.clone();
    assert_eq!(made.left.iter().map(|slot| slot.relation).collect::<Vec<_>>(), [Relation::Arg0, Relation::Arg1]);
    assert!(generate(sample(), &[Template::default(), made]).1, "the next round can use it");
}

#[test]
fn the_farther_edge_into_a_reentrant_node_becomes_a_reference() {
    let text = analysed("boys want to go");
    let graph = "(w / want-01 :ARG1 (g / go-02 :ARG0 (b / boy)) :ARG0 b)";
    let (analysis, _) = generate(sample(&text, graph, &[Some(1), Some(3), Some(0)]), &Template::seed());
    assert_eq!(analysis.entries.iter().map(category).collect::<Vec<_>>(), ["N", r"(S\NP)/NP", "S"]);
    assert_eq!(analysis.references.iter().map(|link| (link.head, link.dependent)).collect::<Vec<_>>(), [(2, 0)]);
}

#[test]
fn a_pronoun_becomes_a_second_mention() {
    let text = analysed("boys wash their dogs");
    let graph = "(w / wash-01 :ARG0 (b / boy) :ARG1 (d / dog :poss b))";
    let (analysis, _) = generate(sample(&text, graph, &[Some(1), Some(0), Some(3)]), &Template::seed());
    assert_eq!(analysis.entries[2].fragment, Fragment::concept("they"));
    assert_eq!(analysis.entries[2].entity, analysis.entries[0].entity);
    assert!(analysis.references.is_empty());
}
