//! Lexical expansion (Kwiatkowski et al. 2011): lexemes that the alignment suggests, though no derivation uses them.

use std::collections::{BTreeMap, BTreeSet};

use starling_logic::Symbol;

use super::alignment::Alignment;
use super::entry::{Entry, INDIVIDUAL};
use crate::{Feature, Lexeme};

/// The least P(constant | word) and P(word | constant) of a translation.
const MIN_CONSTANT: f32 = 0.2;
const MIN_WORD: f32 = 0.005;

/// Pairs each word with the constants of any `used` lexeme that it translates, and shortens each phrase to one word.
pub fn expansions(alignment: &Alignment, vocabulary: &BTreeSet<Symbol>, used: &[&Entry]) -> Vec<Lexeme> {
    let lexemes = || used.iter().map(|entry| &entry.lexeme).filter(|lexeme| !lexeme.constants().is_empty());
    let with_word =
        |word: &Symbol, like: &Lexeme| Lexeme::new(vec![word.clone()], like.constants().into(), like.sort().clone());
    let (contents, mut found) =
        (lexemes().map(|lexeme| (lexeme.content(), lexeme)).collect::<BTreeMap<_, _>>(), Vec::new());
    for word in vocabulary {
        let feature = Feature::named(word);
        let translates = |constant| {
            let affinity = alignment.affinity(feature, constant);
            affinity.constant > MIN_CONSTANT && affinity.word > MIN_WORD
        };
        found
            .extend(contents.values().filter(|it| it.constants().iter().all(translates)).map(|it| with_word(word, it)));
    }
    for phrase in lexemes().filter(|lexeme| lexeme.words().len() > 1 && lexeme.sort().as_str() != INDIVIDUAL) {
        let strength = |word: &Symbol| -> f32 {
            let affinities =
                phrase.constants().iter().map(|constant| alignment.affinity(Feature::named(word), constant));
            affinities.map(|affinity| affinity.constant * affinity.word).sum()
        };
        let strongest = phrase.words().iter().max_by(|a, b| strength(a).total_cmp(&strength(b)));
        found.extend(strongest.map(|word| with_word(word, phrase)));
    }
    found
}
