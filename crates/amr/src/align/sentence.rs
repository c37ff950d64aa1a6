//! A sentence as the aligner sees it: the forms of each word, and how near any two words are.

use std::ops::Range;

use starling_grammar::Token;

use super::Pair;
use super::names::squashed;
use super::stems::{stems, without_negation};
use crate::graph::stem;
use crate::lists::WordLists;

/// Words further apart than this in the dependencies count as unrelated.
const FAR: u8 = 4;

pub(super) struct Word {
    /// In lower case.
    pub text: String,
    pub lemma: String,
    /// See [`squashed`].
    pub letters: String,
    /// What the suffix rules and the word lists derive it from.
    pub stems: Vec<String>,
    /// The same, once a negative affix is taken off.
    pub negated: Vec<String>,
}

impl Word {
    fn new(token: &Token, lists: &WordLists) -> Word {
        let text = token.word.to_lowercase();
        let lemma = if token.lemma.is_empty() { text.clone() } else { token.lemma.to_lowercase() };
        let derive = |forms: &[&str]| {
            let mut found = Vec::new();
            for form in forms {
                found.extend(stems(form));
                found.extend(lists.verbs_of_act(form).iter().chain(lists.verbs_of_actor(form)).cloned());
                for graph in lists.verbalisations(form) {
                    let frame =
                        graph.nodes().map(|node| graph.concept(node)).find(|concept| stem(concept) != &***concept);
                    found.extend(frame.map(|frame| stem(frame).to_owned()));
                }
            }
            found
        };
        let stems = if lemma == text { derive(&[&text]) } else { derive(&[&text, &lemma]) };
        let negated = derive(without_negation(&text).as_slice());
        Word { letters: squashed(&text), text, lemma, stems, negated }
    }
}

pub(super) struct Sentence<'a> {
    pub tokens: &'a [Token],
    pub words: Vec<Word>,
    /// For each two words, the dependencies on the path between them, up to [`FAR`].
    paths: Vec<Vec<u8>>,
}

impl<'a> Sentence<'a> {
    pub fn new(pair: &Pair<'a>, lists: &WordLists) -> Self {
        let length = pair.tokens.len();
        let mut neighbours = vec![Vec::new(); length];
        for &(head, argument) in pair.links.iter().filter(|link| link.0.max(link.1) < length) {
            neighbours[head].push(argument);
            neighbours[argument].push(head);
        }
        let paths = (0..length).map(|start| path_lengths(start, &neighbours)).collect();
        Sentence {
            tokens: pair.tokens,
            words: pair.tokens.iter().map(|token| Word::new(token, lists)).collect(),
            paths,
        }
    }

    pub fn len(&self) -> usize {
        self.words.len()
    }

    pub fn pos(&self, index: usize) -> &str {
        &self.tokens[index].pos
    }

    /// Whether the word is a noun, an adjective, an adverb or a verb that is no auxiliary.
    pub fn is_content(&self, index: usize) -> bool {
        let word = &self.words[index];
        ["NN", "JJ", "RB", "VB"].iter().any(|class| self.pos(index).starts_with(class))
            && word.letters.len() > 2
            && !matches!(word.lemma.as_str(), "be" | "have" | "do" | "not")
    }

    /// Whether the word is an auxiliary, an article or a pronoun, which evoke only what the rules know them to.
    pub fn is_grammar(&self, index: usize) -> bool {
        self.pos(index).starts_with("PRP")
            || matches!(self.words[index].lemma.as_str(), "be" | "have" | "do" | "the" | "would" | "will")
    }

    /// The log-odds that two spans evoke neighbours in the graph, against any two spans.
    pub fn affinity(&self, one: &Range<usize>, other: &Range<usize>) -> f32 {
        let gap = one.start.max(other.start).saturating_sub(one.end.min(other.end));
        let paths = one.clone().flat_map(|from| other.clone().map(move |to| self.paths[from][to]));
        // Words side by side are related whatever the parser says, and punctuation has no dependencies at all.
        let path = usize::from(paths.min().unwrap_or(FAR)).min(2 + gap / 2).max(1);
        2.0 - 0.5 * (1.0 + gap as f32).ln() - 0.5 * path as f32
    }
}

fn path_lengths(start: usize, neighbours: &[Vec<usize>]) -> Vec<u8> {
    let mut lengths = vec![FAR; neighbours.len()];
    lengths[start] = 0;
    let mut frontier = vec![start];
    for length in 1..FAR {
        let reached = frontier.iter().flat_map(|&word| &neighbours[word]).copied();
        frontier = reached.filter(|&word| lengths[word] == FAR).collect();
        frontier.iter().for_each(|&word| lengths[word] = length);
    }
    lengths
}
