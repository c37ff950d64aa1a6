//! Names that the parser should know, whether or not the examples use them.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};
use starling_logic::Symbol;

use crate::geoquery;
use crate::sentence::Word;

/// Longer names are not looked for.
const MAX_TOKENS: usize = 5;

/// Names that a parser should know. The default is none.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Names {
    /// Phrases in lower case, each with the kinds of thing that it names.
    kinds: BTreeMap<Symbol, Vec<Symbol>>,
    /// What a query writes for a phrase that says where a city is: `tx` for *Texas*, and for *TX*.
    abbreviations: BTreeMap<Symbol, Symbol>,
}

impl Names {
    /// The names in a database such as `geobase.pl`, or in a list of names for UBL. Any other text has none.
    pub fn read(text: &str) -> Self {
        let mut names = Names::default();
        for (phrase, kind) in geoquery::names(text) {
            names.kinds.entry(Symbol::lowercase(&phrase)).or_default().push(Symbol::new(&kind));
        }
        for (phrase, short) in geoquery::abbreviations(text) {
            names
                .abbreviations
                .extend([&phrase, &short].map(|phrase| (Symbol::lowercase(phrase), Symbol::new(&short))));
        }
        names
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty()
    }

    pub(crate) fn kinds(&self, phrase: &str) -> &[Symbol] {
        self.kinds.get(phrase).map_or(&[], Vec::as_slice)
    }

    /// The abbreviation of the phrase that these tokens start with, after any comma.
    pub(crate) fn abbreviation(&self, tokens: &[Word]) -> Option<&Symbol> {
        let tokens = &tokens[usize::from(tokens.first().is_some_and(|word| &*word.form == ","))..];
        // *In* and *or* are also Indiana and Oregon.
        tokens.first().filter(|word| word.capitalised || word.pos.starts_with("NN"))?;
        phrases(tokens).filter_map(|(_, phrase)| self.abbreviations.get(phrase.as_str())).last()
    }

    /// The runs of tokens that are names, but for those in the tail of a longer one, once for each kind.
    pub(crate) fn find(&self, tokens: &[Word]) -> Vec<(Range<usize>, &Symbol)> {
        let mut found = Vec::new();
        for start in (0..tokens.len()).filter(|_| !self.is_empty()) {
            for (length, phrase) in phrases(&tokens[start..]) {
                found.extend(self.kinds(&phrase).iter().map(|kind| (start..start + length, kind)));
            }
        }
        let spans: Vec<_> = found.iter().map(|(span, _)| span.clone()).collect();
        // *West Virginia* is not about Virginia, but *the Mississippi river* is about the Mississippi.
        let hides = |outer: &Range<usize>, inner: &Range<usize>| outer.start < inner.start && inner.end <= outer.end;
        found.retain(|(span, _)| !spans.iter().any(|outer| hides(outer, span)));
        found
    }
}

/// The first token, the first two, and so on, each with its length.
fn phrases(tokens: &[Word]) -> impl Iterator<Item = (usize, String)> {
    let phrase = |length: usize| tokens[..length].iter().map(|word| &*word.form).collect::<Vec<_>>().join(" ");
    (1..=tokens.len().min(MAX_TOKENS)).map(move |length| (length, phrase(length)))
}
