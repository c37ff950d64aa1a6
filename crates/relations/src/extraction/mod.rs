//! Section 4: binary predicates from the logical form of a sentence.
//!
//! The logical form is composed with each symbol anchored to its word. It is read as a [`graph`], whose referents are
//! matched with the [`phrases`] of the sentence; each relating word gets a frame of roles, and each frame is split into
//! [`pairs`].

mod context;
mod frames;
mod graph;
mod pairs;
mod phrases;
mod query;
mod referents;
mod rewrite;
mod words;

use starling_grammar::{Analysis, Parse, Token};
use starling_logic::{Sort, Symbol};
use starling_semantics::{Lexicon, Meaning, Options};

use crate::{Fact, Modality};
pub use context::Context;
use context::Salience;
use graph::{Edge, Graph};
use pairs::Pair;
pub use query::Query;
use referents::Sentence;
pub use rewrite::{Packed, PackedFact};
use words::PERCEPTIONS;

/// A connective between two events, each named by the token of its verb.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// The event that is modified.
    pub event: usize,
    /// A word such as `after`; `goal` for a purpose or an attempt; or `theme` for another complement.
    pub connective: Symbol,
    /// The event that the connective introduces.
    pub other: usize,
    /// Whether that one is said to happen.
    pub modality: Modality,
}

/// What a sentence says.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Extraction {
    /// Its facts, in the order of their words, whatever their modality.
    pub facts: Vec<Fact>,
    /// The connectives between its events.
    pub links: Vec<Link>,
    salience: Salience,
}

impl Extraction {
    /// Reads the parse of `text`. Pronouns are left to a [`Context`].
    pub fn of(text: &str, parse: &Parse) -> Extraction {
        if matches!(parse.analysis, Analysis::Skipped(_)) {
            return Extraction::default();
        }
        let meaning = factual(parse);
        let sentence = analyse(text, parse, &meaning);
        let frames = sentence.frames();
        let mut facts = informative(sentence.pairs(&frames));
        if sentence.graph.is_question {
            facts.iter_mut().for_each(|fact| fact.modality = Modality::Hypothetical);
        }
        Extraction { facts, links: links(&sentence), salience: Salience::of(&sentence) }
    }
}

impl Context {
    /// Puts names for the anaphors in the facts of the next sentence, where there is a likely one.
    pub fn resolve(&mut self, extraction: &mut Extraction) {
        self.resolve_facts(std::mem::take(&mut extraction.salience), &mut extraction.facts);
    }
}

/// The meaning to draw facts from. "Noodles are an ingredient" is a fact about noodles, and not a rule.
fn factual(parse: &Parse) -> Meaning {
    anchored(&Lexicon::builtin(), parse, Options::default().with_particular(true))
}

fn anchored(lexicon: &Lexicon, parse: &Parse, options: Options) -> Meaning {
    lexicon.interpret(parse, options.with_anchored(true))
}

fn analyse<'a>(text: &'a str, parse: &'a Parse, meaning: &Meaning) -> Sentence<'a> {
    let tokens = &parse.tokens;
    Sentence::new(text, tokens, Graph::new(meaning.form(), tokens.len(), &|at| is_factual(tokens, at)))
}

/// Whether the verb at `at` is in one of the idioms that look modal and report a fact.
fn is_factual(tokens: &[Token], at: usize) -> bool {
    let word = |at: usize| tokens.get(at).map_or("", |token| &token.word);
    let is_able = || tokens[..at].iter().rev().take(4).any(|token| token.word == "can");
    match &*tokens[at].lemma {
        "use" => word(at) == "used" && word(at + 1) == "to" && tokens[at].pos == "VBD",
        "go" => word(at + 1) == "on" && word(at + 2) == "to",
        lemma => PERCEPTIONS.has(lemma) && tokens[at].pos == "VBN" && is_able(),
    }
}

/// The facts that are worth reporting, each once, with the strongest modality that it has.
fn informative(pairs: Vec<Pair>) -> Vec<Fact> {
    let mut facts: Vec<Fact> = Vec::new();
    for Pair { fact, .. } in pairs.into_iter().filter(|pair| pair.is_informative) {
        let mut same_word = facts.iter_mut().rev().take_while(|known| known.head == fact.head);
        match same_word.find(|known| known.predicate == fact.predicate && known.arguments == fact.arguments) {
            Some(known) => known.modality = known.modality.min(fact.modality),
            None => facts.push(fact),
        }
    }
    facts
}

fn links(sentence: &Sentence) -> Vec<Link> {
    let graph = &sentence.graph;
    let link = |edge: &Edge| {
        let content = || graph.contents.iter().find(|(_, world)| *world == edge.to).map(|(event, _)| *event);
        let other = if graph.sort(edge.to) == Sort::Event { edge.to } else { content()? };
        let ((event, _), (other, word)) = (sentence.verb(edge.from)?, sentence.verb(other)?);
        Some(Link { event, connective: edge.word.symbol.clone(), other, modality: word.modality })
    };
    let mut links: Vec<Link> =
        graph.edges.iter().filter(|edge| graph.sort(edge.from) == Sort::Event).filter_map(link).collect();
    links.dedup();
    links
}

/// Whether what a noun with this modifier is true of, the noun alone is true of too.
pub(crate) fn is_subsective(modifier: &str) -> bool {
    !words::NON_SUBSECTIVE.has(modifier)
}

/// Whether a question that asks which of these it was asks for a date.
pub(crate) fn is_time(noun: &str) -> bool {
    words::TIMES.has(noun)
}
