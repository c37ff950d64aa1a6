//! Keeps what is written for English away from a model of another language.

use crate::{Error, Options, Pipeline};

impl Pipeline {
    /// Fails unless the model is English. `task` names what needs that, such as "entailment".
    pub fn require_english(&self, task: &str) -> Result<(), Error> {
        let language = &self.model().config().language;
        if language.is_english() {
            return Ok(());
        }
        let model = &self.options.model;
        Err(Error::Invalid(format!("{task} needs an English model, but the language of {model} is {language}")))
    }

    /// Turns off the built-in logic if the model is not English.
    pub(super) fn suit_language(&mut self) {
        let language = self.model().config().language.clone();
        let Options { annotator, model, .. } = &mut self.options;
        let needs = &mut annotator.needs;
        let needs_logic = needs.formula || needs.boxes || needs.clauses || needs.sbn || needs.terms;
        if needs_logic && annotator.lexicon.is_none() && !language.is_english() {
            (needs.formula, needs.boxes, needs.clauses, needs.sbn, needs.terms) = Default::default();
            log::warn!(
                "the language of {model} is {language} and the lexicon is English, so there is no logic; name a lexicon to get it"
            );
        }
    }

    /// Says, once, that raw text is split as English, if the model is not.
    pub(super) fn warn_of_tokeniser(&self) {
        let (model, language) = (&self.options.model, &self.model().config().language);
        if !language.is_english() {
            self.tokeniser_warning.call_once(|| {
                log::warn!(
                    "the language of {model} is {language}, but raw text is split by rules for English; give it tokens"
                );
            });
        }
    }
}
