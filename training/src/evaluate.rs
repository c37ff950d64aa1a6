//! How often each of the tagger's heads is right, before any search.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use starling_grammar::Beam;
use starling_tagger::{CpuBackend, Model, Request, Tagged, Tagger};
use starling_treebank::corpora::Example;

use crate::Error;
use crate::corpus::words;

/// Sentences that a thread tags at a time.
pub(crate) const CHUNK: usize = 64;

/// Scores in per cent. Each is absent if the data or the model lacks that label.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Accuracy {
    /// Words whose likeliest category is right.
    pub category: Option<f64>,
    /// Words whose likeliest attachment is right.
    pub attachment: Option<f64>,
    /// Words with the right part of speech.
    pub pos: Option<f64>,
    /// Words with the right lemma, letter case included.
    pub lemma: Option<f64>,
    /// F1 over whole named entities.
    pub entity_f1: Option<f64>,
}

#[derive(Default)]
struct Tally {
    right: usize,
    all: usize,
}

impl Tally {
    fn add(&mut self, right: Option<bool>) {
        self.right += usize::from(right == Some(true));
        self.all += usize::from(right.is_some());
    }

    fn percent(&self) -> Option<f64> {
        (self.all > 0).then(|| 100.0 * self.right as f64 / self.all as f64)
    }
}

/// The model on the CPU back end that users run.
pub(crate) fn tagger(model: &Model) -> Result<Tagger, Error> {
    Ok(Tagger::new(model, Arc::new(CpuBackend::new(model)?)))
}

impl Accuracy {
    pub(crate) fn measure(model: &Model, examples: &[Example]) -> Result<Self, Error> {
        let (tagger, request) = (tagger(model)?, Request::new(Beam { top_k: 1, beta: 1.0 }));
        let tag = |chunk: &[Example]| tagger.tag(&chunk.iter().map(words).collect::<Vec<_>>(), &request);
        let tagged: Vec<Vec<Tagged>> = examples.par_chunks(CHUNK).map(tag).collect::<Result<_, _>>()?;

        let config = model.config();
        let [mut category, mut attachment, mut pos, mut lemma, mut entity] = <[Tally; 5]>::default();
        for (example, Tagged { lattice, labels, .. }) in examples.iter().zip(tagged.iter().flatten()) {
            let same = |gold: &Option<String>, guess: &str| {
                gold.as_ref().filter(|_| !guess.is_empty()).map(|gold| gold == guess)
            };
            for (index, (word, labels)) in example.words.iter().zip(labels).enumerate() {
                let guess = &config.categories[lattice.tags(index)[0].category.index()];
                category.add(word.category.as_ref().map(|gold| gold == guess));
                let head = || (0..index).max_by_key(|&head| lattice.attachment(index, head));
                attachment.add(word.attachment.filter(|_| lattice.has_attachments()).map(|gold| head() == Some(gold)));
                pos.add(same(&word.pos, &labels.pos));
                lemma.add(same(&word.lemma, &labels.lemma));
            }
            if !config.entities.is_empty() {
                let pairs = example.words.iter().zip(labels);
                let (gold, guess): (Vec<_>, Vec<_>) = pairs
                    .map(|(word, labels)| word.entity.as_deref().map_or(("O", "O"), |gold| (gold, &labels.entity)))
                    .unzip();
                let (gold, guess) = (entities(&gold), entities(&guess));
                // F1 is the share of both lists that is in the other.
                gold.iter().for_each(|span| entity.add(Some(guess.contains(span))));
                guess.iter().for_each(|span| entity.add(Some(gold.contains(span))));
            }
        }
        let [category, attachment, pos, lemma, entity_f1] =
            [category, attachment, pos, lemma, entity].map(|tally| tally.percent());
        Ok(Self { category, attachment, pos, lemma, entity_f1 })
    }
}

/// The words and the type of each entity, from tags such as `I-PER`, `B-PER` and `O`.
fn entities<'a>(tags: &[&'a str]) -> Vec<(Range<usize>, &'a str)> {
    let mut spans: Vec<(Range<usize>, &str)> = Vec::new();
    for (index, tag) in tags.iter().enumerate().filter(|(_, tag)| **tag != "O") {
        let (prefix, kind) = tag.split_once('-').unwrap_or(("I", tag));
        match spans.last_mut() {
            Some((span, open)) if prefix != "B" && span.end == index && *open == kind => span.end += 1,
            _ => spans.push((index..index + 1, kind)),
        }
    }
    spans
}

impl fmt::Display for Accuracy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scores = [
            ("category", self.category),
            ("attachment", self.attachment),
            ("POS", self.pos),
            ("lemma", self.lemma),
            ("entity F1", self.entity_f1),
        ];
        let known: Vec<_> =
            scores.into_iter().filter_map(|(name, score)| Some(format!("{name} {:.2}", score?))).collect();
        f.write_str(&if known.is_empty() { "no labels to score".into() } else { known.join(", ") })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entity_ends_at_a_gap_a_new_type_or_a_beginning() {
        let tags = ["I-PER", "I-PER", "O", "I-PER", "I-LOC", "B-LOC", "I-LOC"];
        assert_eq!(entities(&tags), [(0..2, "PER"), (3..4, "PER"), (4..5, "LOC"), (5..7, "LOC")]);
    }
}
