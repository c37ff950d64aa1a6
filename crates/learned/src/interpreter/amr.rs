//! Interpreting with a model of AMR.

use rayon::prelude::*;
use starling_amr::penman::{Entry, read_corpus};
use starling_amr::{ParseOptions, Parser, ScoredGraph, draw, lambda};
use starling_folder::Folder;
use starling_induction::Analysed;
use starling_input::{Sentence, Source};
use starling_pipeline::Error;

use super::parser::{Interpretation, InterpreterOptions, MeaningFormat, SemanticParser};
use crate::{Analyser, invalid};

struct AmrParser {
    analyser: Analyser,
    parser: Parser,
}

pub(super) fn open(folder: &Folder, options: &InterpreterOptions) -> Result<Box<dyn SemanticParser>, Error> {
    Ok(Box::new(AmrParser { parser: Parser::open(folder)?, analyser: Analyser::for_model(folder, options.threads)? }))
}

/// Starling's analyses of raw sentences, cut into the words that an AMR parser takes.
pub fn analyse(analyser: &Analyser, sentences: &[&str]) -> Result<Vec<Analysed>, Error> {
    let sentence = |(id, text): (usize, &&str)| Sentence::from_words(id, starling_amr::align::tokenize(text), None);
    analyser.analyse((1..).zip(sentences).map(sentence).collect())
}

/// The graphs of a file of PENMAN.
pub(crate) fn read_entries(source: &Source) -> Result<Vec<Entry>, Error> {
    read_corpus(&source.read_text()?).map_err(|error| invalid(format_args!("{source}:{}: {}", error.line, error.cause)))
}

impl SemanticParser for AmrParser {
    fn formats(&self) -> &'static [MeaningFormat] {
        &[MeaningFormat::Lambda, MeaningFormat::Dot, MeaningFormat::Svg]
    }

    fn interpret(&self, sentences: &[&str], options: &InterpreterOptions) -> Result<Vec<Vec<Interpretation>>, Error> {
        let mut search = ParseOptions::default();
        (search.nbest, search.skip_words, search.derivations) =
            (options.nbest, options.skip_words, options.derivations);
        let interpret = |(analysed, text): (Analysed, &&str)| {
            let readings = if text.trim().is_empty() { Vec::new() } else { self.parser.parse(&analysed, &search) };
            readings.into_iter().map(|reading| interpretation(text, reading, options.format)).collect()
        };
        Ok(analyse(&self.analyser, sentences)?.into_par_iter().zip(sentences).map(interpret).collect())
    }
}

fn interpretation(text: &str, reading: ScoredGraph, format: MeaningFormat) -> Interpretation {
    let ScoredGraph { graph, probability, derivation, skipped, .. } = reading;
    let meaning = match format {
        MeaningFormat::Lambda => lambda::show(&lambda::to_term(&graph)),
        MeaningFormat::Dot => draw::dot(text, &graph),
        MeaningFormat::Svg => draw::svg([(text, &graph)]),
        _ => graph.to_string(),
    };
    Interpretation { meaning, probability: probability.into(), derivation, skipped }
}
