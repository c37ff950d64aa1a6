//! The parser as relations use it.

use starling_formats::{Needs, Record};
use starling_input::Sentence;
use starling_pipeline::{Error, Options, ParsedSentence, Pipeline};
use starling_relations::{Context, Extraction, Fact, Query, paths};

/// A parser that gives the facts of texts and the queries of questions. Threads may share one.
pub struct Reader {
    pipeline: Pipeline,
}

impl Reader {
    /// A reader that parses with these settings.
    pub fn new(mut options: Options) -> Result<Self, Error> {
        (options.annotator.needs, options.nbest_by_categories) = (Needs::default(), true);
        Self::of(Pipeline::with_options(options)?)
    }

    /// A reader with the options and the loaded model of `pipeline`.
    pub fn sharing(pipeline: &Pipeline) -> Result<Self, Error> {
        let mut options = pipeline.options().clone();
        (options.annotator.needs, options.nbest_by_categories) = (Needs::default(), true);
        Self::of(pipeline.reconfigured(options)?)
    }

    fn of(pipeline: Pipeline) -> Result<Self, Error> {
        pipeline.require_english("reading relations")?;
        Ok(Reader { pipeline })
    }

    /// The sentences of one text, each with what it says.
    pub fn read(&self, text: &str) -> Result<Vec<(Record, Extraction)>, Error> {
        let mut context = Context::default();
        let read = |sentence: starling_text::Sentence| {
            let record = self.pipeline.parse_sentence(Sentence::raw(1, sentence.text))?.swap_remove(0);
            let mut extraction = Extraction::of(&record.text, &record.parse);
            context.resolve(&mut extraction);
            Ok((record, extraction))
        };
        starling_text::sentences(text).into_iter().map(read).collect()
    }

    /// Reads any number of sentences on all the worker threads, in bounded memory.
    ///
    /// `sink` is given each in order, after the number of its text, from 1. A sentence that is marked by
    /// [`Sentence::starting_document`] starts a text.
    pub fn read_stream<E: From<Error> + Send + 'static>(
        &self,
        sentences: impl Iterator<Item = Result<Sentence, E>> + Send + 'static,
        mut sink: impl FnMut(usize, Record, Extraction) -> Result<(), E>,
    ) -> Result<(), E> {
        let read = |ParsedSentence { mut readings, starts_document, .. }| {
            let record = readings.swap_remove(0);
            (starts_document, Extraction::of(&record.text, &record.parse), record)
        };
        let mut texts = Texts::default();
        self.pipeline.parse_stream(
            sentences,
            |chunk| chunk.into_iter().map(read).collect::<Vec<_>>(),
            |chunk| {
                chunk.into_iter().try_for_each(|(starts_text, mut extraction, record)| {
                    sink(texts.resolve(starts_text, &mut extraction), record, extraction)
                })
            },
        )
    }

    /// What a question asks, by the best of its parses that asks anything; see [`Options::nbest`].
    pub fn query(&self, question: &str) -> Result<Option<Query>, Error> {
        let mut records = self.pipeline.parse_sentence(Sentence::raw(1, question))?;
        if let Some(statement) = Query::in_situ(&records[0].text, &records[0].parse.tokens) {
            records = self.pipeline.parse_sentence(Sentence::raw(1, statement))?;
        }
        Ok(records.iter().find_map(|record| Query::of(&record.text, &record.parse)))
    }
}

impl paths::EnglishParser for Reader {
    type Error = Error;

    fn facts(&self, sentences: Vec<String>) -> Result<Vec<Vec<Fact>>, Error> {
        let mut facts = Vec::with_capacity(sentences.len());
        let sentences = sentences.into_iter().map(|text| Ok(Sentence::raw(1, text).starting_document()));
        self.read_stream::<Error>(sentences, |_, _, extraction| {
            facts.push(extraction.facts);
            Ok(())
        })?;
        Ok(facts)
    }

    fn conditions(&self, question: &str) -> Result<Vec<Vec<Fact>>, Error> {
        Ok(self.query(question)?.map_or_else(Vec::new, |query| query.conditions))
    }
}

/// Where a stream of sentences has got to.
#[derive(Default)]
pub struct Texts {
    count: usize,
    context: Context,
}

impl Texts {
    /// Resolves the anaphors of the next sentence, and gives the number of its text.
    pub fn resolve(&mut self, starts_text: bool, extraction: &mut Extraction) -> usize {
        if starts_text || self.count == 0 {
            *self = Texts { count: self.count + 1, context: Context::default() };
        }
        self.context.resolve(extraction);
        self.count
    }
}
