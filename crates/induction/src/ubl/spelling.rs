//! Lexemes for new numbers and names, whose constants are spelled as those of the known ones are.

use std::collections::BTreeMap;

use starling_logic::Symbol;

use super::entry::INDIVIDUAL;
use super::model::Model;
use crate::{Expr, Lexeme};

/// How much less a guessed name weighs than a known one.
const NEW_NAME: f32 = 2.0;
/// How many names must share a spelling before it is tried on a new one.
const MIN_NAMES: usize = 3;

/// The text before and after the words in a constant, such as `(stateid ` and `:e)`; and whether they are a number.
type Pattern<'m> = (&'m str, &'m str, bool);

fn is_number(word: &str) -> bool {
    word.ends_with(|c: char| c.is_ascii_digit()) && word.parse::<f64>().is_ok()
}

impl Model {
    /// This model with lexemes for the new numbers among `words`, and with `names` for its other unknown words too.
    /// There is none if nothing is to be added.
    pub(super) fn with_spelled_names(&self, words: &[Symbol], names: bool) -> Option<Model> {
        let marked: Vec<_> = words.iter().cloned().zip(self.known(words)).collect();
        let runs = marked.chunk_by(|a, b| a.1 == b.1 && !is_number(&a.0) && !is_number(&b.0)).filter(|run| !run[0].1);
        let phrases = runs.flat_map(|run| (1..=3).flat_map(move |length| run.windows(length)));
        let is_plain = |word: &Symbol| word.chars().all(|c| c.is_alphanumeric() || c == '-');
        let phrases = phrases.map(|phrase| phrase.iter().map(|(word, _)| word.clone()).collect::<Vec<_>>());
        let phrases: Vec<_> = phrases.filter(|it| is_number(&it[0]) || (names && it.iter().all(is_plain))).collect();
        if phrases.is_empty() {
            return None;
        }
        let (mut lexicon, mut weights) = (self.lexicon.clone(), self.weights.clone());
        for ((before, after, numeric), known) in
            self.patterns().into_iter().filter(|it| it.0.2 || it.1.len() >= MIN_NAMES)
        {
            let weight = known.iter().sum::<f32>() / known.len() as f32 - if numeric { 0.0 } else { NEW_NAME };
            for phrase in phrases.iter().filter(|phrase| is_number(&phrase[0]) == numeric) {
                let constant = Expr::constant(&format!("{before}{}{after}", phrase.join("_")));
                let lexeme = Lexeme::new(phrase.clone(), vec![constant], INDIVIDUAL.into());
                weights.set(lexeme.feature(), weight);
                lexicon.add_lexeme(&lexeme);
            }
        }
        let is_larger = lexicon.lexemes().len() > self.lexicon.lexemes().len();
        is_larger.then(|| Model::new(self.settings.clone(), lexicon, weights, self.vocabulary.clone()))
    }

    /// Each pattern, with the weights of the lexemes that have it.
    fn patterns(&self) -> BTreeMap<Pattern<'_>, Vec<f32>> {
        let mut patterns = BTreeMap::<_, Vec<_>>::new();
        for lexeme in self.lexicon.lexemes().iter().filter(|lexeme| lexeme.sort().as_str() == INDIVIDUAL) {
            let text = lexeme.words().join("_");
            let halves = lexeme.constants().first().and_then(Expr::name).and_then(|name| name.split_once(&text));
            let stands_alone = |(before, after): &(&str, &str)| {
                !before.ends_with(|c: char| c != ' ') && !after.starts_with(|c: char| !":) ".contains(c))
            };
            if let Some((before, after)) = halves.filter(stands_alone) {
                patterns.entry((before, after, is_number(&text))).or_default().push(self.weights.get(lexeme.feature()));
            }
        }
        patterns
    }
}
