//! A model's labels and grammar, gathered from its training data.

use std::cmp::Reverse;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};
use starling_grammar::{Category, TagDictionary};
use starling_tagger::{Config, LemmaRule};
use starling_treebank::corpora::{Example, Word};

/// A word gets an entry in the tag dictionary at this many occurrences. A rarer one has not shown all its categories.
const DICTIONARY_MIN_COUNT: usize = 100;
/// With fewer derivations than this, a seen-rules filter would rule out ordinary sentences.
const SEEN_RULES_MIN_DERIVATIONS: usize = 1000;
/// Lemma rules have a long tail of misspellings, and each costs as much time as a category.
const MAX_LEMMA_RULES: usize = 384;

pub fn lemma_rule(word: &Word) -> Option<LemmaRule> {
    word.lemma.as_ref().map(|lemma| LemmaRule::derive(&word.text, lemma))
}

/// Appends the labels of `examples` that `config` lacks, commonest first. Those it has keep their places.
pub fn extend_labels(config: &mut Config, examples: &[Example], min_count: usize) {
    let words = || examples.iter().flat_map(|example| &example.words);
    let tag = |tag: &Option<String>| tag.clone().filter(|tag| !tag.is_empty() && !tag.contains(char::is_whitespace));
    extend(&mut config.categories, words().filter_map(|word| word.category.clone()), min_count);
    extend(&mut config.pos, words().filter_map(|word| tag(&word.pos)), 1);
    extend(&mut config.entities, words().filter_map(|word| tag(&word.entity)), 1);
    let most_rules = config.lemma_rules.len().max(MAX_LEMMA_RULES);
    extend(&mut config.lemma_rules, words().filter_map(lemma_rule), min_count.min(3));
    config.lemma_rules.truncate(most_rules);
}

/// Appends the values seen at least `min_count` times, commonest first.
pub fn extend<T: Clone + Ord + Hash>(list: &mut Vec<T>, seen: impl Iterator<Item = T>, min_count: usize) {
    let known: FxHashSet<T> = list.iter().cloned().collect();
    let mut counts = FxHashMap::<T, usize>::default();
    for value in seen.filter(|value| !known.contains(value)) {
        *counts.entry(value).or_default() += 1;
    }
    let mut frequent: Vec<_> = counts.into_iter().map(|(value, count)| (Reverse(count), value)).collect();
    frequent.sort();
    list.extend(frequent.into_iter().filter(|(count, _)| count.0 >= min_count).map(|(_, value)| value));
}

/// Adds the treebank's seen rules to the grammar, and makes the tag dictionary.
///
/// A model that is being fine-tuned loses its dictionary, which would rule out what the new data teaches.
pub fn learn_filters(config: &mut Config, examples: &[Example], fine_tuning: bool) {
    let derivations: Vec<_> = examples.iter().filter_map(|example| example.derivation.as_ref()).collect();
    if config.grammar.seen_rules.is_some() || (!fine_tuning && derivations.len() >= SEEN_RULES_MIN_DERIVATIONS) {
        let seen = config.grammar.seen_rules.get_or_insert_default();
        derivations.into_iter().for_each(|derivation| seen.observe(derivation));
    }
    let known: FxHashSet<&Category> = config.categories.iter().collect();
    let words = examples.iter().flat_map(|example| &example.words);
    let tagged =
        words.filter_map(|word| Some((word.text.as_str(), word.category.as_ref().filter(|c| known.contains(c))?)));
    config.tag_dictionary = (!fine_tuning).then(|| TagDictionary::from_corpus(tagged, DICTIONARY_MIN_COUNT));
}

/// The output of each label in its head.
pub struct Outputs {
    pub categories: FxHashMap<Category, usize>,
    pub pos: FxHashMap<String, usize>,
    pub lemma_rules: FxHashMap<LemmaRule, usize>,
    pub entities: FxHashMap<String, usize>,
}

impl Outputs {
    pub fn new(config: &Config) -> Self {
        fn places<T: Clone + Eq + Hash>(labels: &[T]) -> FxHashMap<T, usize> {
            labels.iter().cloned().zip(0..).collect()
        }
        Self {
            categories: places(&config.categories),
            pos: places(&config.pos),
            lemma_rules: places(&config.lemma_rules),
            entities: places(&config.entities),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn new_labels_follow_the_old_by_frequency_and_rare_ones_are_cut() {
        let mut labels = vec!['z'];
        extend(&mut labels, "abbbccddz".chars(), 2);
        assert_eq!(labels, ['z', 'b', 'c', 'd']);
    }
}
