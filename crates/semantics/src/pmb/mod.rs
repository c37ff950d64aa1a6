//! The lexicon's meanings in the terms of the Parallel Meaning Bank (PMB): WordNet's concepts and VerbNet's roles.
//!
//! A sentence's DRS keeps its boxes. Its [`worlds`] become operators and times, its [`conditions`] are put in the
//! PMB's [`vocabulary`], and [`words`] says what kind of word each symbol came from.

mod conditions;
mod vocabulary;
mod words;
mod worlds;

use starling_grammar::Parse;
use starling_logic::sbn::Sbn;

use crate::inference::WordNet;
use crate::{Discourse, Lexicon, Options};
use conditions::Translation;
use words::Words;

impl Lexicon {
    /// The meaning of a parse in the PMB's Simplified Box Notation, with its tense.
    ///
    /// Every concept has its first sense. `wordnet` settles its lemma and its part of speech, and knows compounds,
    /// phrasal verbs and the nouns that name a person's role. The notation cannot point outside its sentence, so
    /// pronouns are resolved only within it.
    pub fn sbn(&self, parse: &Parse, options: Options, wordnet: Option<&WordNet>) -> Sbn {
        let parse = words::with_nouns_apart_from_pronouns(parse);
        let meaning = self.interpret(&parse, options.with_tense(true).with_anchored(false));
        let drs = Discourse::new().add(&meaning);
        Sbn::from(&Translation::new(Words::new(&parse.tokens, wordnet)).of(drs))
    }
}
