//! The features that come from the examples' counts, and the weights before training.

use super::entry::vacuous_feature;
use super::features::{GUESSED, NAME_SKIP, NO_PARSE, NOVEL_SKIP, SCALE, STRETCHED, UNKNOWN_SKIP};
use super::meaning::COVERAGE;
use super::prior::Prior;
use super::semantics::{ILL_TYPED, Link};
use crate::{Feature, Lexeme, Template, Weights};

/// These three weigh the initial weights themselves.
pub const LEXEME_PRIOR: Feature = Feature::named("initial weight of a lexeme");
const TEMPLATE_PRIOR: Feature = Feature::named("initial weight of a template");
const VACUOUS_PRIOR: Feature = Feature::named("initial weight of a skip");
const SKIP_RATE: Feature = Feature::named("share of uses skipped");
const LEXEME_USES: Feature = Feature::named("uses of a lexeme");
const ENTRY_USES: Feature = Feature::named("uses of an entry");
const CONTENT_USES: Feature = Feature::named("uses of its constants with its template");

/// Each of these gives features with their values. A saved model has them summed into its weights.
impl Prior<'_> {
    pub fn lexeme_features(&self, lexeme: &Lexeme, mut emit: impl FnMut(Feature, f32)) {
        emit(LEXEME_PRIOR, SCALE * self.lexeme(lexeme));
        if self.evidence.factored {
            let is_listed = self.evidence.listed.contains(&lexeme.feature());
            let uses = if is_listed { 4 } else { self.count(lexeme.feature()).ceil().min(3.0) as u64 };
            emit(LEXEME_USES.with_number(uses), 1.0);
        }
    }

    pub fn template_features(&self, template: &Template, mut emit: impl FnMut(Feature, f32)) {
        if self.evidence.factored {
            emit(TEMPLATE_PRIOR, SCALE * self.template(template));
        }
    }

    pub fn pair_features(&self, lexeme: &Lexeme, template: &Template, mut emit: impl FnMut(Feature, f32)) {
        let pairs = [(ENTRY_USES, lexeme.feature()), (CONTENT_USES, lexeme.content())];
        for (feature, uses) in pairs.map(|(feature, left)| (feature, self.count(left.with(template.feature())))) {
            if self.evidence.factored && uses > 0.0 {
                emit(feature, 0.5 * uses.min(10.0).ln_1p());
            }
        }
    }

    pub fn vacuous_features(&self, word: Feature, mut emit: impl FnMut(Feature, f32)) {
        emit(VACUOUS_PRIOR, SCALE * self.vacuous(word));
        emit(SKIP_RATE, 0.3 * ((self.count(vacuous_feature(word)) + 0.2) / (self.frequency(word) + 0.5)).ln());
    }
}

/// The weights before training.
pub fn initial_weights(factored: bool) -> Weights {
    let mut weights = Weights::default();
    let values: &[_] = match factored {
        false => &[(LEXEME_PRIOR, 1.0 / SCALE), (ILL_TYPED, -10.0), (UNKNOWN_SKIP, -10.0)],
        true => &[
            (LEXEME_PRIOR, 0.55 / SCALE),
            (TEMPLATE_PRIOR, 0.55 / SCALE),
            (VACUOUS_PRIOR, 0.7 / SCALE),
            (ENTRY_USES, 0.8),
            (CONTENT_USES, 0.4),
            (SKIP_RATE, 0.5),
            (NOVEL_SKIP, -1.0),
            (UNKNOWN_SKIP, -1.0),
            (NAME_SKIP, -0.2),
            (GUESSED, 1.0),
            (STRETCHED, -1.0),
            (COVERAGE, 0.7),
            (ILL_TYPED, -2.5),
            (NO_PARSE, -2.0),
            (Link::NOVELTIES[0], -0.4),
            (Link::NOVELTIES[1], -0.4),
            (Link::NOVELTIES[2], -0.1),
            (Link::NOVELTIES[3], -0.1),
            (Link::NOVELTIES[4], -0.4),
            (Link::NOVELTIES[5], -0.4),
        ],
    };
    values.iter().for_each(|&(feature, value)| weights.set(feature, value));
    weights
}
