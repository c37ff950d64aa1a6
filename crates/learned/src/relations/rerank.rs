//! Scoring a translation system's n-best lists by agreement of meaning with the source.

use std::io::BufRead;

use starling_input::Source;
use starling_pipeline::Error;
use starling_relations::alignment::{Bilingual, Candidate};
use starling_relations::paths::{Side, Statement};

use super::files::{BATCH, trees};
use super::reader::Reader;
use crate::invalid;

/// What the sentences that were translated state.
pub struct Reranker<'a> {
    model: &'a Bilingual,
    reader: &'a Reader,
    source: &'a Source,
    /// The language of the source.
    side: Side,
    statements: Vec<Vec<Statement>>,
}

impl<'a> Reranker<'a> {
    /// Reads the `source`, which is in the language of `side`: a sentence on each line, or trees in a `.conllu` file.
    pub fn new(model: &'a Bilingual, reader: &'a Reader, source: &'a Source, side: Side) -> Result<Self, Error> {
        let (extractor, has_trees) = (model.extractor(), source.extension() == "conllu");
        let statements = if has_trees && side == Side::Foreign {
            let by_tree = |(text, words): (String, Vec<_>)| extractor.by_tree(&text, &words);
            trees(source)?.map(|tree| tree.map(by_tree)).collect::<Result<_, _>>()?
        } else {
            let texts: Result<Vec<String>, Error> = if has_trees {
                trees(source)?.map(|tree| Ok(tree?.0)).collect()
            } else {
                starling_input::lines(vec![source.clone()]).map(|line| Ok(Candidate::plain(&line?))).collect()
            };
            extractor.statements(side, &texts?.iter().map(String::as_str).collect::<Vec<_>>(), reader)?
        };
        Ok(Reranker { model, reader, source, side, statements })
    }

    /// How many sentences the source has.
    pub fn sentences(&self) -> usize {
        self.statements.len()
    }

    /// Gives `sink` each of the `lists`, in Moses's format, with how far each of its candidates agrees with the source.
    pub fn score<E: From<Error>>(
        &self,
        lists: &Source,
        mut sink: impl FnMut(&mut [(&Candidate, f32)]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut flush = |batch: &[Candidate]| {
            let mut scored: Vec<_> = batch.iter().zip(self.agreements(batch)?).collect();
            scored.chunk_by_mut(|one, other| one.0.sentence() == other.0.sentence()).try_for_each(&mut sink)
        };
        let mut batch: Vec<Candidate> = Vec::new();
        for (line, number) in lists.open_text().map_err(Error::from)?.lines().zip(1..) {
            let at_line = |cause: String| invalid(format_args!("{lists}: line {number}: {cause}"));
            let line = line.map_err(|cause| at_line(cause.to_string()))?;
            if line.trim().is_empty() {
                continue;
            }
            let previous = batch.last().map_or(0, Candidate::sentence);
            let candidate = self.candidate(&line, previous).map_err(at_line)?;
            if batch.len() >= BATCH && candidate.sentence() > previous {
                flush(&std::mem::take(&mut batch))?;
            }
            batch.push(candidate);
        }
        flush(&batch)
    }

    fn candidate(&self, line: &str, previous: usize) -> Result<Candidate, String> {
        let candidate: Candidate = line.parse()?;
        let (sentence, source, count) = (candidate.sentence(), self.source, self.sentences());
        if sentence >= count {
            Err(format!("there is no sentence {sentence}: {source} has {count}, which count from 0"))
        } else if sentence < previous {
            Err(format!("sentence {sentence} comes after sentence {previous}; the lists must be in order"))
        } else {
            Ok(candidate)
        }
    }

    fn agreements(&self, candidates: &[Candidate]) -> Result<Vec<f32>, Error> {
        let texts: Vec<String> = candidates.iter().map(|own| Candidate::plain(own.translation())).collect();
        let sources = candidates.iter().map(|candidate| &self.statements[candidate.sentence()][..]);
        let pairs: Vec<(&str, &[Statement])> = texts.iter().map(String::as_str).zip(sources).collect();
        let extractor = self.model.extractor();
        let translations = match self.side {
            Side::Foreign => extractor.by_parser_like(&pairs, self.reader)?,
            Side::English => pairs.iter().map(|(text, source)| extractor.by_words_like(text, source)).collect(),
        };
        let both = pairs.iter().zip(translations);
        Ok(both.map(|((_, source), translation)| self.model.agreement(self.side, source, &translation)).collect())
    }
}
