//! The first stage: from sentences to tokens and lattices.

use std::ops::Range;

use starling_formats::{Provenance, ScoredTag, SourceFields};
use starling_grammar::{Inventory, Lattice, Tag, Token};
use starling_input::Sentence;
use starling_search::Reading;
use starling_tagger::{Labels, Request, Tagger};

use super::balanced::Taggers;
use super::limits;
use crate::{Error, Pipeline};

/// A sentence that has been tagged but not parsed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TaggedSentence {
    /// The id that the sentence came with.
    pub id: usize,
    /// Its document, if it came from one.
    pub provenance: Option<Provenance>,
    /// The fields that are kept from that document.
    pub source: Option<SourceFields>,
    /// The sentence.
    pub text: String,
    /// Its words, each with its best category.
    pub tokens: Vec<Token>,
    /// Each word's categories, best first.
    pub tags: Vec<Vec<ScoredTag>>,
    /// The word vectors, one after another, if [`Options::embeddings`](crate::Options::embeddings) is set.
    pub embeddings: Vec<f32>,
}

/// A sentence between the stages.
pub(super) struct Prepared {
    pub sentence: Sentence,
    pub tokens: Vec<Token>,
    /// The categories that came with the input.
    pub given: Option<Vec<Vec<ScoredTag>>>,
    /// The runs of tokens that are searched apart: one, unless the sentence is over the length limit.
    pub pieces: Vec<Piece>,
    pub embeddings: Vec<f32>,
    /// What the search found, best first.
    pub readings: Vec<Judged>,
    /// The categories that it chose from, if the records need them.
    pub tags: Vec<Vec<ScoredTag>>,
}

/// A reading, with the chance that it is right.
pub(super) struct Judged {
    pub reading: Reading,
    pub confidence: Option<f32>,
}

pub(super) struct Piece {
    pub tokens: Range<usize>,
    /// Empty until the model or the input has supplied it.
    pub lattice: Lattice,
}

impl Prepared {
    /// Whether the model is to give it its categories.
    pub fn needs_tags(&self) -> bool {
        self.given.is_none() && self.sentence.fault.is_none()
    }

    pub fn scored_tags(&self, inventory: &Inventory) -> Vec<Vec<ScoredTag>> {
        let scored =
            |tag: &Tag| ScoredTag { category: inventory[tag.category].clone(), probability: tag.score.probability() };
        let words =
            self.pieces.iter().flat_map(|Piece { lattice, .. }| (0..lattice.len()).map(|word| lattice.tags(word)));
        words.map(|tags| tags.iter().map(scored).collect()).collect()
    }
}

impl Pipeline {
    pub(super) fn prepare(&self, mut sentence: Sentence) -> Prepared {
        if sentence.is_raw() {
            self.warn_of_tokeniser();
        }
        let (tokens, given) = sentence.take_words();
        let pieces = limits::pieces(&tokens, self.max_length());
        let pieces = pieces.into_iter().map(|tokens| Piece { tokens, lattice: Lattice::default() }).collect();
        Prepared { sentence, tokens, given, pieces, embeddings: Vec::new(), readings: Vec::new(), tags: Vec::new() }
    }

    /// Runs the model over the sentences.
    pub(super) fn score(&self, tagger: &Tagger, sentences: Vec<&mut Prepared>, request: &Request) -> Result<(), Error> {
        if sentences.is_empty() {
            return Ok(());
        }
        let pieces = sentences
            .iter()
            .flat_map(|sentence| sentence.pieces.iter().map(|piece| &sentence.tokens[piece.tokens.clone()]));
        let words: Vec<Vec<_>> =
            pieces.map(|piece| starling_text::spellings(piece.iter().map(|token| &*token.word))).collect();
        let mut tagged = tagger.tag(&words, request)?;
        if let Some(dictionary) = self.model().config().tag_dictionary.as_ref().filter(|_| self.options.tag_dictionary)
        {
            for (tagged, words) in tagged.iter_mut().zip(&words) {
                tagged.lattice = dictionary.restrict(words, &tagged.lattice, &self.inventory);
            }
        }
        let mut tagged = tagged.into_iter();
        for sentence in sentences {
            for (piece, tagged) in sentence.pieces.iter_mut().zip(&mut tagged) {
                sentence.tokens[piece.tokens.clone()].iter_mut().zip(tagged.labels).for_each(fill_labels);
                sentence.embeddings.extend(tagged.embeddings);
                piece.lattice = tagged.lattice;
            }
        }
        Ok(())
    }

    pub(super) fn tag_chunk(&self, taggers: Taggers, sentences: Vec<Sentence>) -> Result<Vec<TaggedSentence>, Error> {
        let mut request = Request::new(self.options.tag_beam);
        (request.attachments, request.embeddings) = (false, self.options.embeddings);
        let mut prepared: Vec<_> = sentences.into_iter().map(|sentence| self.prepare(sentence)).collect();
        if let Some(second) = taggers.second {
            self.tag_balanced(taggers.first, second, &mut prepared, request)?;
        } else {
            self.score(taggers.first, prepared.iter_mut().collect(), &request)?;
            prepared.iter_mut().for_each(|sentence| sentence.tags = sentence.scored_tags(&self.inventory));
        }
        let finish = |prepared: Prepared| {
            let Prepared {
                sentence: Sentence { id, provenance, source, text, .. }, mut tokens, embeddings, tags, ..
            } = prepared;
            for (token, tags) in tokens.iter_mut().zip(&tags) {
                token.category = Some(tags[0].category.clone());
            }
            TaggedSentence { id, provenance, source, text, tokens, tags, embeddings }
        };
        Ok(prepared.into_iter().map(finish).collect())
    }
}

/// Labels that came with the input stay.
fn fill_labels((token, labels): (&mut Token, Labels)) {
    let fields = [&mut token.lemma, &mut token.pos, &mut token.entity];
    for (field, label) in fields.into_iter().zip([labels.lemma, labels.pos, labels.entity]) {
        if field.is_empty() {
            *field = label;
        }
    }
}
