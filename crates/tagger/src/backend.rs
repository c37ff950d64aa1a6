//! What a device must do to run a model.

use starling_grammar::{Beam, Lattice};

use crate::{Encoded, Error};

/// How many lemma rules a back end ranks for each word, since the best may not apply to it.
pub const LEMMA_CHOICES: usize = 4;

/// Runs a model's network. Worker threads call it at the same time, each with its own sentences.
pub trait Backend: Send + Sync {
    /// The device and its method, for reports: `cpu (avx512-vnni)`.
    fn name(&self) -> String;

    /// Scores sentences, in the order given. Each has at least one word and fits the model's positions; there may be
    /// any number of them, and the back end forms its own batches.
    fn score(&self, sentences: &[Encoded], request: &Request) -> Result<Vec<Scores>, Error>;

    /// A line about the work done so far, such as its padding and transfers, from a back end that counts them.
    fn summary(&self) -> Option<String> {
        None
    }
}

/// What the caller wants of the network.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Request {
    /// Which categories each word keeps.
    pub beam: Beam,
    /// Whether the lattice gets attachment scores, if the model has that head.
    pub attachments: bool,
    /// Whether the word vectors are returned.
    pub embeddings: bool,
}

impl Request {
    /// What a parser needs: attachments, and no embeddings.
    pub fn new(beam: Beam) -> Self {
        Self { beam, attachments: true, embeddings: false }
    }
}

/// The network's output for one sentence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scores {
    /// The pruned categories, and any attachment scores.
    pub lattice: Lattice,
    /// The other heads' choices for each word.
    pub choices: Vec<Choices>,
    /// The word vectors one after another; empty unless requested.
    pub embeddings: Vec<f32>,
}

impl Scores {
    /// Gathers a sentence's outputs.
    pub fn new(lattice: Lattice, choices: Vec<Choices>, embeddings: Vec<f32>) -> Self {
        Self { lattice, choices, embeddings }
    }
}

/// One word's best labels, as indexes into the [`Config`](crate::Config)'s lists. An index past a list's end, as any
/// is for a head that the model lacks, stands for no label.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Choices {
    /// The part of speech.
    pub pos: u16,
    /// The lemma rules, best first.
    pub lemma_rules: [u16; LEMMA_CHOICES],
    /// The entity tag.
    pub entity: u16,
}
