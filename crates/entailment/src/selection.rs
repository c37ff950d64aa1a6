//! Choosing the sentences of a long document that bear on a hypothesis, by their words, before any is parsed.
//!
//! Relevance spreads from the hypothesis to the sentences that share its words, and on through theirs. A word passes
//! on less the more sentences have it.

use std::collections::BTreeSet;
use std::time::Instant;

use rustc_hash::FxHashMap;
use starling_semantics::inference::WordNet;

/// So many sentences are all read at once.
const SHORT: usize = 48;
/// How many sentences are read in each attempt on a longer document.
const ROUNDS: [usize; 4] = [4, 16, 48, 128];
/// What a sentence passes on of its relevance. A word that only two sentences have then passes on nine tenths.
const SPREAD: f32 = 1.8;
/// How many sentences back a pronoun can reach.
const PRONOUN_REACH: usize = 3;

/// Words that need the sentences before their own.
const ANAPHORS: [&str; 16] = [
    "he", "him", "his", "she", "her", "it", "its", "they", "them", "their", "this", "these", "those", "too", "so",
    "one",
];
const FUNCTION_WORDS: &str = "a an the is are was were be been am has have had do does did not no n t s of in on at to \
                              and or if then that who which every all some each any something someone by for with as";

/// For each attempt, the places of the sentences to be read, in order. There is at least one attempt.
pub(crate) fn rounds(
    texts: &[String],
    hypothesis: &str,
    wordnet: Option<&WordNet>,
    deadline: Instant,
) -> Vec<Vec<usize>> {
    if texts.len() <= SHORT {
        return vec![(0..texts.len()).collect()];
    }
    let sentences: Vec<Vec<String>> = texts.iter().map(String::as_str).chain([hypothesis]).map(words).collect();
    let ranking = ranked(&keys(&sentences, wordnet, deadline), deadline);
    let with_context = |count: usize| {
        let mut chosen = BTreeSet::new();
        for &place in ranking.iter().take(count).chain([&texts.len()]) {
            let is_anaphoric = sentences[place].iter().any(|word| ANAPHORS.contains(&word.as_str()));
            let is_rule = sentences[place].first().is_some_and(|first| first == "if");
            chosen.extend(place.saturating_sub(if is_anaphoric && !is_rule { PRONOUN_REACH } else { 0 })..=place);
        }
        chosen.into_iter().filter(|place| *place < texts.len()).collect()
    };
    let mut rounds: Vec<Vec<usize>> = ROUNDS.map(with_context).into();
    if texts.len() <= ROUNDS[ROUNDS.len() - 1] {
        rounds[ROUNDS.len() - 1] = (0..texts.len()).collect();
    }
    rounds.dedup();
    rounds
}

fn words(text: &str) -> Vec<String> {
    text.split(|character: char| !character.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

/// What the forms of a word have in common, roughly.
fn stem(word: &str) -> &str {
    let cut = |ending: &&str| word.strip_suffix(*ending).filter(|stem| stem.len() > 2);
    let stem = ["ing", "ies", "ied", "ed", "es", "est", "er"].iter().find_map(cut).unwrap_or(word);
    Some(stem.trim_end_matches(['e', 's', 'y'])).filter(|shorter| shorter.len() > 1).unwrap_or(stem)
}

/// For each sentence, numbers for the stems of its words, and of the other words of the problem that they imply.
fn keys(sentences: &[Vec<String>], wordnet: Option<&WordNet>, deadline: Instant) -> Vec<Vec<usize>> {
    let is_content = |word: &&String| FUNCTION_WORDS.split(' ').all(|other| other != *word);
    let vocabulary: BTreeSet<&String> = sentences.iter().flatten().collect();
    let vocabulary: Vec<&String> = vocabulary.into_iter().filter(is_content).collect();
    let numbers: FxHashMap<&str, usize> = vocabulary.iter().map(|word| stem(word)).zip(0..).collect();
    let keys_of = |word: &String| -> Vec<usize> {
        let implied = wordnet.filter(|_| Instant::now() < deadline).map(|wordnet| wordnet.implied_words(word));
        implied.iter().flatten().chain([word]).filter_map(|word| numbers.get(stem(word)).copied()).collect()
    };
    let keys: FxHashMap<&String, Vec<usize>> = vocabulary.iter().map(|word| (*word, keys_of(word))).collect();
    let of_sentence = |words: &Vec<String>| {
        let distinct: BTreeSet<usize> = words.iter().filter_map(|word| keys.get(word)).flatten().copied().collect();
        distinct.into_iter().collect()
    };
    sentences.iter().map(of_sentence).collect()
}

/// The most relevant of the sentences to the last one, which is the hypothesis, best first.
fn ranked(keys: &[Vec<usize>], deadline: Instant) -> Vec<usize> {
    let hypothesis = keys.len() - 1;
    let mut holders: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    for (place, own) in keys.iter().enumerate() {
        own.iter().for_each(|key| holders.entry(*key).or_default().push(place));
    }
    let (mut weights, mut scores) = (FxHashMap::<usize, f32>::default(), vec![0.0_f32; keys.len()]);
    let (mut ranking, mut next) = (Vec::new(), Some((hypothesis, 1.0_f32)));
    while let Some((place, weight)) =
        next.filter(|_| ranking.len() <= ROUNDS[ROUNDS.len() - 1] && Instant::now() < deadline)
    {
        ranking.push(place);
        scores[place] = f32::NEG_INFINITY;
        for key in &keys[place] {
            let known = weights.entry(*key).or_default();
            let gain = (weight - *known).max(0.0);
            *known += gain;
            holders[key].iter().for_each(|holder| scores[*holder] += gain / holders[key].len() as f32);
        }
        let best =
            scores.iter().enumerate().filter(|(_, score)| **score > 0.0).max_by(|one, other| one.1.total_cmp(other.1));
        next = best.map(|(place, score)| (place, (score * SPREAD).min(0.9)));
    }
    ranking.retain(|place| *place != hypothesis);
    ranking
}
