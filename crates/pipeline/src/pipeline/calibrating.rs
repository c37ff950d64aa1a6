//! Fits a model's confidence to sentences whose parses can be checked.

use starling_grammar::{Analysis, Parse};
use starling_input::Sentence;
use starling_tagger::Request;

use crate::confidence::{Observation, Weights, fit};
use crate::{Calibration, Error, Pipeline};

/// Fewer right readings than this, or fewer wrong ones, say too little.
const LEAST_OF_EACH: usize = 20;
const CHUNK_SENTENCES: usize = 64;

impl Pipeline {
    /// Fits the model's confidence to sentences that it was not trained on, on the calling thread.
    ///
    /// `judge` is given a sentence's index and a parse of it. It says whether the parse is right, if it can tell.
    pub fn calibrate(
        &self,
        sentences: &[Sentence],
        judge: impl Fn(usize, &Parse) -> Option<bool>,
    ) -> Result<Calibration, Error> {
        if self.second.is_some() {
            return Err(Error::Invalid("`balanced` has the confidences of its two models; calibrate those".into()));
        }
        let mut request = Request::new(self.options.tag_beam);
        request.attachments = true;
        let mut searcher = self.new_searcher();
        let (mut with_attachments, mut without_attachments) = (Vec::new(), Vec::new());
        for (chunk, start) in sentences.chunks(CHUNK_SENTENCES).zip((0..).step_by(CHUNK_SENTENCES)) {
            let mut prepared: Vec<_> = chunk.iter().map(|sentence| self.prepare(sentence.clone())).collect();
            self.score(self.tagger(), prepared.iter_mut().collect(), &request)?;
            for (sentence, index) in prepared.iter_mut().zip(start..) {
                let [whole] = &mut sentence.pieces[..] else { continue };
                for observations in [&mut with_attachments, &mut without_attachments] {
                    let mut outcome = searcher.search(&whole.lattice);
                    let parse = Parse::new(sentence.tokens.clone(), outcome.readings.remove(0).analysis, 0.0);
                    if let (Analysis::Complete(_), Some(is_right)) = (&parse.analysis, judge(index, &parse)) {
                        let evidence = self.evidence(&whole.lattice, &outcome.choices[0], &parse.tokens, &searcher);
                        observations.push(Observation { words: evidence.words().collect(), is_right });
                    }
                    whole.lattice.clear_attachments();
                }
            }
        }
        Ok(Calibration {
            model: self.options.model.fingerprint()?,
            with_attachments: fit_enough(&with_attachments)?,
            without_attachments: fit_enough(&without_attachments)?,
        })
    }
}

fn fit_enough(observations: &[Observation]) -> Result<Weights, Error> {
    let right = observations.iter().filter(|observation| observation.is_right).count();
    let wrong = observations.len() - right;
    if right.min(wrong) < LEAST_OF_EACH {
        return Err(Error::Invalid(format!(
            "cannot calibrate on {right} right parses and {wrong} wrong ones; it takes at least {LEAST_OF_EACH} of each"
        )));
    }
    Ok(fit(observations))
}
