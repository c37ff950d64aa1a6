//! What is known of a sentence and its graph before any counting: spellings, anchors and the paper's heuristics.

use starling_induction::Feature;
use starling_logic::Symbol;

use super::structure::{Structure, is_tense, labels};
use crate::corpus::Example;
use crate::graph::{Node, is_sense};
use crate::partial::{Spelling, is_unary};
use crate::sentence::{Kind, Sentence, Word};

/// The cost of going against one of the heuristics.
const AGAINST: f32 = 5.0;

/// A word that a node may go to.
pub(super) struct Candidate {
    pub word: usize,
    /// Whether the word spells one of the node's labels.
    pub spells: bool,
    pub penalty: f32,
}

pub(super) struct Evidence {
    /// For each node.
    pub candidates: Vec<Vec<Candidate>>,
    pub structure: Structure,
}

impl Evidence {
    pub fn new(sentence: &Sentence, example: &Example, use_anchors: bool) -> Self {
        let (graph, words) = (&example.graph, &sentence.words);
        let spelled: Vec<_> = (0..words.len()).map(|word| spelled_labels(sentence, word)).collect();
        // The words that spell a concept of each referent.
        let mut bearers = vec![Vec::new(); graph.referent_count()];
        for node in graph.nodes.iter().filter(|node| node.sense.as_deref().is_some_and(is_sense)) {
            let spelling = (0..words.len()).filter(|&word| spelled[word].contains(&node.name));
            node.referents().take(1).for_each(|id| bearers[id.index()].extend(spelling.clone()));
        }

        let query = words.iter().position(|word| word.kind == Kind::Query);
        let candidates = |(index, node): (usize, &Node)| {
            let is_tense = is_tense(node, graph, sentence.notation);
            let anchors = example.anchors.get(index).filter(|_| use_anchors).into_iter().flatten();
            let anchored = anchors.filter_map(|range| {
                let overlaps = |&token: &usize| {
                    words[token].characters.start < range.end && range.start < words[token].characters.end
                };
                let head = sentence.head_among((0..sentence.tokens().len()).filter(overlaps))?;
                Some(sentence.tense_of(head).filter(|_| is_tense).unwrap_or(head))
            });
            let mut allowed: Vec<usize> =
                query.filter(|_| &*node.name == "answer").into_iter().chain(anchored).collect();
            if allowed.is_empty() {
                let takes =
                    |&word: &usize| words[word].kind == Kind::Token || is_tense && words[word].kind == Kind::Tense;
                allowed = (0..words.len()).filter(takes).collect();
            }
            let operator = node.is_operator().then(|| Symbol::lowercase(&node.name));
            let spells =
                |word: usize| !is_tense && labels(node).chain(&operator).any(|label| spelled[word].contains(label));
            let any_spells = allowed.iter().any(|&word| spells(word));
            // A role that no word spells belongs to the word that it is a role of, or to a preposition.
            let is_role = !is_tense && !any_spells && !node.is_operator() && node.arguments.len() == 2;
            let bearers = node.referents().next().filter(|_| is_role).map_or(&[][..], |id| &bearers[id.index()]);
            let has_own_word = &*node.name == "NEGATION" && allowed.iter().any(|&word| may_negate(&words[word]));
            let candidate = |&word: &usize| {
                let faults = [
                    any_spells && !spells(word),
                    !bearers.is_empty() && !bearers.contains(&word) && !may_be_role(&words[word], node),
                    is_tense && words[word].kind != Kind::Tense,
                    is_tense && is_unary(node) && matches!(&*words[word].pos, "-VB" | "-VBG" | "-VBN"),
                    node.is_operator() && is_nominal(&words[word].pos),
                    has_own_word && !may_negate(&words[word]),
                ];
                let penalty = AGAINST * faults.into_iter().filter(|&fault| fault).count() as f32;
                Candidate { word, spells: spells(word), penalty }
            };
            allowed.iter().map(candidate).collect::<Vec<_>>()
        };
        let candidates: Vec<_> = graph.nodes.iter().enumerate().map(candidates).collect();
        let is_settled = |all: &Vec<Candidate>| all.len() == 1 || all.iter().filter(|one| one.spells).count() == 1;
        let structure = Structure::new(sentence, graph, &candidates.iter().map(is_settled).collect::<Vec<_>>());
        Evidence { candidates, structure }
    }
}

/// What a word spells. A phrase is spelled by its head alone.
fn spelled_labels(sentence: &Sentence, word: usize) -> Vec<Symbol> {
    let heads = |(spelling, _): &(Spelling, Symbol)| {
        let (before, after) = spelling.reach();
        sentence.head_among(word - before..=word + after) == Some(word)
    };
    Spelling::all(sentence, word).filter(heads).map(|(_, label)| label).collect()
}

/// A node's labels as one symbol, without its sense number.
pub(super) fn symbol(node: &Node) -> Feature {
    labels(node).fold(class(node), |symbol, label| symbol.with_text(label))
}

/// What a node with rare labels counts as.
pub(super) fn class(node: &Node) -> Feature {
    let is_concept = node.sense.as_deref().is_some_and(crate::graph::is_sense);
    let name = Feature::named(if is_concept { "" } else { &node.name });
    name.with_text(crate::partial::sense_class(node)).with_number(node.arguments.len() as u64)
}

/// Prepositions and possessives stand for roles; numbers, names and pronouns for those whose end is a constant.
fn may_be_role(word: &Word, node: &Node) -> bool {
    let takes_noun_phrase = word.category.is_empty() || word.category.ends_with("/NP");
    node.referents().count() == 1
        || matches!(&*word.pos, "POS" | "PRP$")
        || matches!(&*word.pos, "IN" | "TO") && takes_noun_phrase
}

/// SBN writes *all* as two negations. If another word took one of them, *all* could be learned as *no*.
fn may_negate(word: &Word) -> bool {
    const WORDS: [&str; 13] =
        ["not", "n't", "n’t", "no", "never", "none", "nobody", "nothing", "neither", "all", "each", "both", "always"];
    WORDS.contains(&&*word.form) || word.form.starts_with("every")
}

/// Operators belong with function words and verbs.
fn is_nominal(pos: &str) -> bool {
    matches!(pos, "NNP" | "NNPS" | "NNS" | "CD")
}
