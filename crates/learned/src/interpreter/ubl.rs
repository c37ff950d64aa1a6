//! Interpreting with a model of UBL.

use rayon::prelude::*;
use starling_folder::Folder;
use starling_induction::ubl::{Model, Request, ScoredTerm};
use starling_pipeline::Error;

use super::parser::{Interpretation, InterpreterOptions, MeaningFormat, SemanticParser};

pub(super) fn open(folder: &Folder, _: &InterpreterOptions) -> Result<Box<dyn SemanticParser>, Error> {
    Ok(Box::new(Model::open(folder)?))
}

impl SemanticParser for Model {
    fn formats(&self) -> &'static [MeaningFormat] {
        &[]
    }

    fn interpret(&self, sentences: &[&str], options: &InterpreterOptions) -> Result<Vec<Vec<Interpretation>>, Error> {
        let mut request = Request::default();
        (request.nbest, request.skip_words) = (options.nbest, options.skip_words);
        request.min_probability = options.min_probability.map(|limit| limit as f32);
        let convert = |reading: ScoredTerm| Interpretation {
            meaning: reading.meaning,
            probability: reading.probability.into(),
            derivation: options.derivations.then_some(reading.derivation),
            skipped: reading.skipped,
        };
        let readings = sentences.par_iter().map(|sentence| Model::interpret(self, sentence, request));
        Ok(readings.map(|readings| readings.into_iter().map(convert).collect()).collect())
    }
}
