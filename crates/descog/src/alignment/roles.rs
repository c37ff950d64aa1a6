//! Which word has each role of SBN, once its concepts have theirs.
//!
//! SBN ties nothing to words, and the search would give like roles to unlike words. A rule does as the PMB's own
//! lexicon does: a role belongs to the word that asks for it.

use super::structure::is_tense;
use crate::graph::{Graph, Link};
use crate::sentence::{Kind, Sentence};

/// Moves each role between two concepts to its word. `words` has the word of each node.
pub(super) fn attach(sentence: &Sentence, graph: &Graph, words: &mut [usize]) {
    let mut concept_words = vec![None; graph.referent_count()];
    for (node, &word) in graph.nodes.iter().zip(&*words).filter(|(node, _)| node.sense.is_some()) {
        node.referents().for_each(|referent| concept_words[referent.index()] = Some(word));
    }
    for (node, word) in graph.nodes.iter().zip(words) {
        let Some(holder) = node.referents().next().and_then(|referent| concept_words[referent.index()]) else {
            continue;
        };
        match node.arguments[1..] {
            [Link::Referent(target)] => {
                let Some(target) = concept_words[target.index()] else { continue };
                *word = match is_tense(node, graph, sentence.notation) {
                    true => target,
                    false => owner(sentence, holder, target, &concept_words),
                };
            }
            [Link::Wrapper(_)] => *word = holder,
            _ if is_tense(node, graph, sentence.notation) => *word = holder,
            _ => {}
        }
    }
}

/// A preposition between the two words; or else the second, if it is a modifier; or else the first.
fn owner(sentence: &Sentence, holder: usize, target: usize, concept_words: &[Option<usize>]) -> usize {
    let words = &sentence.words;
    let is_marker = |word: usize| {
        let takes_noun_phrase = words[word].category.is_empty() || words[word].category.ends_with("/NP");
        let is_preposition = matches!(&*words[word].pos, "IN" | "TO") && takes_noun_phrase;
        words[word].kind == Kind::Token && (is_preposition || matches!(&*words[word].pos, "POS" | "PRP$"))
    };
    if holder == target || words[holder].pos.starts_with("PRP") {
        return holder;
    }
    if is_marker(target) {
        return target;
    }
    let (up, _, down) = sentence.path(holder, target);
    let is_free = |word: &usize| is_marker(*word) && !concept_words.contains(&Some(*word));
    let marker = down.iter().copied().nth(1).filter(is_free).or_else(|| up.iter().copied().nth(1).filter(is_free));
    let is_modifier = words[target].relation.get(1..).is_some_and(is_modifier_category);
    marker.unwrap_or(if is_modifier { target } else { holder })
}

/// Whether a category without features has the form `X/X` or `X\X`.
fn is_modifier_category(category: &str) -> bool {
    let middle = category.len() / 2;
    category.len() > 2 && category.get(..middle) == category.get(middle + 1..)
}
