//! Names that the parser should know, whether or not the examples use them.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};
use starling_logic::Symbol;

use crate::sentence::Word;

/// Longer names are not looked for.
const MAX_TOKENS: usize = 5;

/// Phrases in lower case, each with the kinds of thing that it names.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Names(BTreeMap<Symbol, Vec<Symbol>>);

impl Names {
    pub fn new(listed: &[(String, String)]) -> Self {
        let mut names = Names::default();
        for (phrase, kind) in listed {
            let (kinds, kind) = (names.0.entry(Symbol::lowercase(phrase)).or_default(), Symbol::new(kind));
            if let Err(place) = kinds.binary_search(&kind) {
                kinds.insert(place, kind);
            }
        }
        names
    }

    pub fn kinds(&self, phrase: &str) -> &[Symbol] {
        self.0.get(phrase).map_or(&[], Vec::as_slice)
    }

    /// The runs of tokens that are names, once for each kind. They may overlap.
    pub fn find(&self, tokens: &[Word]) -> Vec<(Range<usize>, &Symbol)> {
        let mut found = Vec::new();
        for start in (0..tokens.len()).filter(|_| !self.0.is_empty()) {
            let mut phrase = String::new();
            for word in tokens[start..].iter().take(MAX_TOKENS) {
                phrase += &word.form;
                found.extend(self.kinds(&phrase).iter().map(|kind| (start..word.token + 1, kind)));
                phrase.push(' ');
            }
        }
        found
    }
}
