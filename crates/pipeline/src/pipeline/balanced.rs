//! `balanced`: a second model for the sentences that the first doubts.

use starling_grammar::Token;
use starling_tagger::{Request, Tagger};

use super::tagging::Prepared;
use crate::{Error, Pipeline};

/// A sentence is doubted if its confidence is below this to the power of its length. The second model's time goes by
/// the word, so it is spent where each word carries the most risk.
const LEAST_CONFIDENCE_PER_WORD: f32 = 0.985;

/// The taggers of one run.
#[derive(Clone, Copy)]
pub(super) struct Taggers<'a> {
    pub first: &'a Tagger,
    /// The pipeline of the second model, with its tagger.
    pub second: Option<(&'a Pipeline, &'a Tagger)>,
}

impl Pipeline {
    /// Tags and searches the sentences, and does so again with any second model for those that the first doubts.
    pub(super) fn analyse(&self, taggers: Taggers, sentences: &mut [Prepared], request: Request) -> Result<(), Error> {
        let Some((second, tagger)) = taggers.second else {
            return self.tag_and_search(taggers.first, sentences.iter_mut().collect(), &request);
        };
        let unlabelled = tokens_of(sentences);
        self.tag_and_search(taggers.first, sentences.iter_mut().collect(), &request)?;
        second.tag_and_search(tagger, doubted(sentences, unlabelled), &without_vectors(request))
    }

    /// Gives each sentence the tags of the model that would parse it. Only a search shows which that is.
    pub(super) fn tag_balanced(
        &self,
        first: &Tagger,
        (second, tagger): (&Pipeline, &Tagger),
        sentences: &mut [Prepared],
        mut request: Request,
    ) -> Result<(), Error> {
        let unlabelled = tokens_of(sentences);
        request.attachments = self.options.attachments;
        self.score(first, sentences.iter_mut().collect(), &request)?;
        for sentence in sentences.iter_mut() {
            (sentence.tags, sentence.given) = (sentence.scored_tags(&self.inventory), None);
        }
        self.search_all(sentences.iter_mut(), 1, false);
        let mut doubted = doubted(sentences, unlabelled);
        second.score(
            tagger,
            doubted.iter_mut().map(|sentence| &mut **sentence).collect(),
            &without_vectors(request),
        )?;
        doubted.into_iter().for_each(|sentence| sentence.tags = sentence.scored_tags(&second.inventory));
        Ok(())
    }
}

fn tokens_of(sentences: &[Prepared]) -> Vec<Vec<Token>> {
    sentences.iter().map(|sentence| sentence.tokens.clone()).collect()
}

/// The sentences that the first model doubts, each with its tokens as they were before that model labelled them.
fn doubted(sentences: &mut [Prepared], unlabelled: Vec<Vec<Token>>) -> Vec<&mut Prepared> {
    let mut doubted = Vec::new();
    for (sentence, tokens) in sentences.iter_mut().zip(unlabelled).filter(|(sentence, _)| is_doubted(sentence)) {
        sentence.tokens = tokens;
        doubted.push(sentence);
    }
    doubted
}

/// The vectors of two networks could not be compared, so all are the first's.
fn without_vectors(mut request: Request) -> Request {
    request.embeddings = false;
    request
}

fn is_doubted(sentence: &Prepared) -> bool {
    let least = LEAST_CONFIDENCE_PER_WORD.powi(sentence.tokens.len() as i32);
    sentence.needs_tags() && sentence.readings[0].confidence.is_some_and(|confidence| confidence < least)
}
