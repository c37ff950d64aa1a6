//! The features of a meaning as the meaning of one sentence.

use smallvec::SmallVec;

use super::features::Sentence;
use super::model::Model;
use super::prior::Prior;
use super::semantics::Link;
use crate::{Expr, Feature, Weights};

/// Its value is how well the meaning's constants account for the words, by IBM Model 1.
pub const COVERAGE: Feature = Feature::named("coverage");

/// How strange a link of meanings is that the examples have `uses` times. From eight uses on, not at all.
pub fn novelty(uses: f32) -> f32 {
    (1.0 / (1.0 + 2.0 * uses) - 1.0 / 17.0).max(0.0)
}

/// Where a model keeps the logarithm of how much likelier `word` is with `constant` than without. It is no weight.
fn association(word: Feature, constant: Feature) -> Feature {
    word.with_number(5).with(constant)
}

/// The [`association`] of each frequent word with each constant; and under [`COVERAGE`], the word's strongest.
pub fn associations(prior: Prior) -> Weights {
    let mut table = Weights::default();
    for (word, constant, probability) in prior.evidence.alignment.pairs().filter(|it| prior.frequency(it.0) >= 3.0) {
        let (strength, strongest) =
            ((probability / prior.vacuous_share(word)).ln().min(3.0), association(word, COVERAGE));
        if strength > 0.0 {
            table.set(association(word, constant), strength);
            table.set(strongest, strength.max(table.get(strongest)));
        }
    }
    table
}

#[derive(Clone, Copy)]
pub struct MeaningScorer<'a> {
    pub model: &'a Model,
    pub sentence: &'a Sentence,
    /// During training, how often the other examples have each link. A saved model treats every link as new, and has
    /// the difference summed into the weights of those that are not.
    pub prior: Option<Prior<'a>>,
}

impl MeaningScorer<'_> {
    /// The score of a constituent's meaning.
    pub fn part(&self, meaning: &Expr) -> f32 {
        let (mut score, mut novelties) = (0.0, [0.0; Link::NOVELTIES.len()]);
        self.model.semantics.features(meaning, |feature, link| {
            score += self.model.weights.get(feature);
            self.add_novelty(feature, link, &mut novelties);
        });
        Link::NOVELTIES.into_iter().zip(novelties).for_each(|(it, value)| self.model.sum_into(&mut score)(it, value));
        score
    }

    /// Gives the features of the whole sentence's meaning, each with its value.
    pub fn whole(&self, meaning: &Expr, mut emit: impl FnMut(Feature, f32)) {
        let (mut novelties, mut constants) = ([0.0; Link::NOVELTIES.len()], SmallVec::<[Feature; 16]>::new());
        self.model.semantics.sentence_features(meaning, |feature, link| {
            emit(feature, 1.0);
            self.add_novelty(feature, link, &mut novelties);
            constants.extend((link == Link::Constant).then_some(feature));
        });
        if self.model.is_factored() {
            Link::NOVELTIES.into_iter().zip(novelties).for_each(|(feature, value)| emit(feature, value));
            let explained = |&word: &Feature| {
                let of = |&constant: &Feature| self.model.weights.get(association(word, constant));
                let best = self.model.weights.get(association(word, COVERAGE));
                if best > 0.0 { constants.iter().map(of).fold(0.0, f32::max) - best } else { 0.0 }
            };
            emit(COVERAGE, 0.3 * self.sentence.features.iter().map(explained).sum::<f32>());
        }
    }

    fn add_novelty(&self, feature: Feature, link: Link, novelties: &mut [f32]) {
        if let Some(sum) = novelties.get_mut(link as usize).filter(|_| self.model.is_factored()) {
            *sum += novelty(self.prior.map_or(0.0, |prior| prior.count(feature)));
        }
    }
}
