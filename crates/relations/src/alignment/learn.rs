//! From the statements of two corpora to a bilingual model.

use std::collections::BTreeMap;

use super::types::Types;
use super::{Bilingual, Learned, PatternSense, Sentence, Settings, clusters};
use crate::Error;
use crate::paths::{Extractor, Side, Statement};

/// Collects the sentences of both corpora, and learns from them.
#[derive(Clone, Debug)]
pub struct Aligner {
    settings: Settings,
    sentences: Vec<Sentence>,
    /// How many sentences each side has, with statements or without.
    read: [usize; 2],
}

impl Aligner {
    /// Checks the settings.
    pub fn new(settings: Settings) -> Result<Self, Error> {
        if !(1..=Settings::MAX_TYPES).contains(&settings.types) {
            return Err(Error::Setting(format!("the number of types must be from 1 to {}", Settings::MAX_TYPES)));
        }
        Ok(Aligner { settings, sentences: Vec::new(), read: [0; 2] })
    }

    /// Adds a sentence of one corpus, with what an [`Extractor`] finds in it.
    pub fn add(&mut self, side: Side, text: &str, statements: Vec<Statement>) {
        self.read[side as usize] += 1;
        if !statements.is_empty() {
            self.sentences.push(Sentence { side, text: text.to_owned(), statements });
        }
    }

    /// How many sentences of one corpus it has taken in, and how many of those state anything.
    pub fn seen(&self, side: Side) -> [usize; 2] {
        [self.read[side as usize], self.sentences.iter().filter(|sentence| sentence.side == side).count()]
    }

    /// Learns the model. It fails if no two clusters align, and says why.
    pub fn finish(self, extractor: Extractor) -> Result<Bilingual, Error> {
        let Aligner { settings, sentences, read } = self;
        for side in Side::BOTH {
            let (language, read) = (extractor.language(side), read[side as usize]);
            if read == 0 {
                return Err(Error::Unaligned(format!("the `{language}` corpus is empty")));
            } else if sentences.iter().all(|sentence| sentence.side != side) {
                return Err(Error::Unaligned(format!(
                    "none of the {read} sentences of the `{language}` corpus relates two entities; \
                     check that the table has its names"
                )));
            }
        }
        let types = Types::learn(&sentences, &extractor.names, &settings);
        let relations = clusters::relations(&sentences, &types, &settings);
        if relations.iter().all(|relation| relation.similarity.is_none()) {
            let shared = clusters::shared_pairs(&sentences).len();
            return Err(Error::Unaligned(format!("the corpora are too small: they share {shared} entity pairs")));
        }
        Ok(Bilingual::new(extractor, Learned { types, relations, patterns: patterns(&sentences), sentences }))
    }
}

/// A question or a translation has no tree, so its words must lead to the paths that the corpus was read as.
fn patterns(sentences: &[Sentence]) -> Vec<PatternSense> {
    let mut counts: BTreeMap<_, BTreeMap<_, usize>> = BTreeMap::new();
    for Sentence { side, statements, .. } in sentences {
        for (predicate, wording) in statements.iter().filter_map(|own| Some((&own.predicate, own.wording.as_ref()?))) {
            *counts.entry((*side, &wording.pattern)).or_default().entry((predicate, wording.reversed)).or_default() +=
                1;
        }
    }
    let patterns = counts.into_iter().filter_map(|((side, pattern), predicates)| {
        let ((predicate, reversed), _) = predicates.into_iter().max_by_key(|(_, count)| *count)?;
        Some(PatternSense { side, pattern: pattern.clone(), predicate: predicate.clone(), reversed })
    });
    patterns.collect()
}
