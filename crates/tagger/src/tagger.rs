//! From words to lattices and labels, on any back end.

use std::sync::Arc;

use starling_grammar::Lattice;

use crate::{Backend, Choices, Error, Labels, Model, Request, Scores, english};

/// A model together with the back end that runs it. Threads may share one.
#[derive(Clone)]
pub struct Tagger {
    model: Model,
    backend: Arc<dyn Backend>,
}

/// What the tagger says of one sentence.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tagged {
    /// Each word's categories, whose ids index the model's list. A sentence with more subwords than the model has
    /// positions is tagged in pieces, and then has no attachment scores.
    pub lattice: Lattice,
    /// Each word's other labels.
    pub labels: Vec<Labels>,
    /// The word vectors one after another, each [`Architecture::width`](crate::Architecture::width) long; empty
    /// unless requested.
    pub embeddings: Vec<f32>,
}

impl Tagger {
    /// A tagger on a back end that was made for `model`.
    pub fn new(model: &Model, backend: Arc<dyn Backend>) -> Self {
        Self { model: model.clone(), backend }
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The back end.
    pub fn backend(&self) -> &dyn Backend {
        &*self.backend
    }

    /// Tags sentences, each a list of words, on the calling thread. The results are in the same order.
    pub fn tag<S: AsRef<[W]>, W: AsRef<str>>(&self, sentences: &[S], request: &Request) -> Result<Vec<Tagged>, Error> {
        let pieces = self.model.subwords().encode_all(sentences);
        let counts: Vec<usize> = pieces.iter().map(Vec::len).collect();
        let pieces: Vec<_> = pieces.into_iter().flatten().collect();
        let mut scores = self.backend.score(&pieces, request)?.into_iter();
        let has_penn_tags = self.model.config().has_penn_tags();
        let finish = |(words, count): (&S, usize)| {
            let Some(Scores { lattice, choices, embeddings }) = scores.by_ref().take(count).reduce(join) else {
                return Tagged::default();
            };
            let labels = words.as_ref().iter().zip(choices).map(|(word, choices)| self.labels(word.as_ref(), choices));
            let mut labels: Vec<Labels> = labels.collect();
            if has_penn_tags {
                english::correct(words.as_ref(), &mut labels, |word| self.model.subwords().has_word(word));
            }
            Tagged { lattice, labels, embeddings }
        };
        Ok(sentences.iter().zip(counts).map(finish).collect())
    }

    fn labels(&self, word: &str, choices: Choices) -> Labels {
        let config = self.model.config();
        let name = |names: &[String], index: u16| names.get(usize::from(index)).cloned().unwrap_or_default();
        let mut rules = choices.lemma_rules.iter().filter_map(|&rule| config.lemma_rules.get(usize::from(rule)));
        let (pos, mut lemma) = (name(&config.pos, choices.pos), String::new());
        if !config.lemma_rules.is_empty() {
            lemma = rules.find_map(|rule| rule.apply(word)).unwrap_or_else(|| word.to_owned());
        }
        Labels { pos, lemma, entity: name(&config.entities, choices.entity) }
    }
}

/// Joins two pieces of an overlong sentence.
fn join(mut left: Scores, right: Scores) -> Scores {
    for word in 0..right.lattice.len() {
        left.lattice.push_word(right.lattice.tags(word).iter().copied());
    }
    left.choices.extend(right.choices);
    left.embeddings.extend(right.embeddings);
    left
}
