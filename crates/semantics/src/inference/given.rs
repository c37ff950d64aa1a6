//! Entailment between sentences whose logical forms come from elsewhere than the lexicon.

use starling_grammar::Parse;
use starling_logic::Formula;

use super::{InferenceError, Reasoner, Verdict};
use crate::{Meaning, Options};

impl Reasoner {
    /// Like [`decide`](Self::decide), with a closed logical form given for each sentence, as a learned parser may
    /// make it. The parse beside it only tells its words, for agreement and for WordNet.
    pub fn decide_forms(
        &self,
        premises: &[(&Parse, Formula)],
        hypothesis: &[(&Parse, Formula)],
    ) -> Result<Verdict, InferenceError> {
        // A hypothesis that was given no meaning would follow from anything.
        let hypothesis = if hypothesis.iter().any(|(_, form)| *form == Formula::TRUE) { &[] } else { hypothesis };
        let sentences = || premises.iter().chain(hypothesis);
        let parses = self.mended(&sentences().map(|(parse, _)| (*parse).clone()).collect::<Vec<_>>());
        let meaning = |(parse, (_, form)): (&Parse, &(&Parse, Formula))| {
            self.lexicon.interpret(parse, Options::default()).with_form(form.clone())
        };
        let meanings: Vec<Meaning> = parses.iter().zip(sentences()).map(meaning).collect();
        let (parses, meanings): (Vec<&Parse>, Vec<&Meaning>) = parses.iter().zip(&meanings).unzip();
        self.decide_reading(&parses, meanings.split_at(premises.len()), self.deadline())
    }
}
