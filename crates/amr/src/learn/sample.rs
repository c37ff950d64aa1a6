//! A training example, and how far apart its words are.

use std::ops::Range;

use starling_induction::Feature;

use super::meaning::{Anchors, Meaning};
use crate::guide::features::feature;
use crate::syntax::Sentence;

/// What each step through Starling's derivation costs an edge.
pub const STEP_COST: f32 = 0.8;

/// A training sentence with its meaning.
pub struct Sample<'a> {
    pub sentence: Sentence<'a>,
    pub meaning: Meaning,
}

impl Sample<'_> {
    /// The fingerprint of `span` as the place of `node`: its words if it is the first there, else its neighbour.
    pub fn place(&self, node: usize, span: &Range<usize>, anchors: &Anchors) -> [Feature; 2] {
        let words =
            self.sentence.words[span.clone()].iter().fold(feature!("words"), |key, word| key.with(word.lemma_key));
        match self.meaning.neighbours(node).find(|&other| anchors[other].as_ref() == Some(span)) {
            Some(host) => [feature!("joins", words), feature!("joins", self.meaning.labels[host].key())],
            None => [words; 2],
        }
    }

    /// The steps from `span` to the words of the node's neighbours, beyond the one that each takes anyway.
    pub fn detour(&self, node: usize, span: &Range<usize>, anchors: &Anchors) -> f32 {
        let others = self.meaning.neighbours(node).filter_map(|other| anchors[other].as_ref());
        others.map(|other| steps(&self.sentence, span, other).max(1.0) - 1.0).sum()
    }
}

/// How far apart two spans are, up to a limit past which it no longer matters.
pub fn steps(sentence: &Sentence, from: &Range<usize>, to: &Range<usize>) -> f32 {
    let [from, to] = [from, to].map(|span| sentence.head(span));
    sentence.path(from, to).steps().min(from.abs_diff(to) + 1).min(6) as f32 + 0.02 * from.abs_diff(to) as f32
}
