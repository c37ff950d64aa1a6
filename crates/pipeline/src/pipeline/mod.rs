//! The stages, joined.

mod limits;
mod parsing;
mod tagging;

use std::sync::{Arc, Mutex};

use starling_formats::Record;
use starling_grammar::Inventory;
use starling_search::Searcher;
use starling_semantics::Discourse;
use starling_tagger::{Model, Tagger};

pub use parsing::ParsedSentence;
pub use tagging::TaggedSentence;

use crate::device::Engines;
use crate::stream::{Intake, Plan, thread_count};
use crate::{Error, Options};
use starling_input::{Sentence, Split};

/// The input that pays for starting a GPU: several seconds of work for the CPU path.
const WORDS_FOR_GPU: usize = 200_000;

/// A loaded model with its settings. Threads may share one, and [`reconfigured`](Self::reconfigured) gives the same
/// model other settings.
pub struct Pipeline {
    options: Options,
    engines: Arc<Engines>,
    inventory: Arc<Inventory>,
    /// Idle searchers, kept for their rule tables and memory. They hold the roots and the search's settings.
    searchers: Arc<Mutex<Vec<Searcher>>>,
}

impl Pipeline {
    /// A pipeline on the `accurate` model, with the default settings.
    pub fn new() -> Result<Self, Error> {
        Self::with_options(Options::default())
    }

    /// Loads a model, and makes a pipeline with these settings.
    pub fn with_options(options: Options) -> Result<Self, Error> {
        let model = options.model.load()?;
        Ok(Pipeline {
            engines: Arc::new(Engines::new(&model, options.device, options.batch_tokens)?),
            inventory: Arc::new(model.config().categories.iter().cloned().collect()),
            searchers: Arc::default(),
            options,
        })
    }

    /// A pipeline with other settings, which shares this one's weights and GPU, and is cheap enough to make for each
    /// call. Only another `model`, `device` or `batch_tokens` loads anything.
    pub fn reconfigured(&self, options: Options) -> Result<Self, Error> {
        let own = &self.options;
        if (&own.model, own.device, own.batch_tokens) != (&options.model, options.device, options.batch_tokens) {
            return Self::with_options(options);
        }
        let searches_alike = own.roots == options.roots && own.search == options.search;
        Ok(Pipeline {
            engines: self.engines.clone(),
            inventory: self.inventory.clone(),
            searchers: if searches_alike { self.searchers.clone() } else { Arc::default() },
            options,
        })
    }

    /// The settings in use.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The model in use.
    pub fn model(&self) -> &Model {
        self.tagger().model()
    }

    /// The supertagger. Under [`Device::Auto`](crate::Device::Auto) this is the CPU's.
    pub fn tagger(&self) -> &Tagger {
        &self.engines.first.tagger
    }

    /// Splits a document into sentences and parses them. There is a record for each reading, in order.
    pub fn parse(&self, text: &str) -> Result<Vec<Record>, Error> {
        let (mut records, mut discourse) = (Vec::new(), Discourse::new());
        let collect = |chunk: Vec<ParsedSentence>| {
            for ParsedSentence { mut readings, .. } in chunk {
                self.options.annotator.resolve(&mut readings, &mut discourse);
                records.extend(readings);
            }
            Ok::<_, Error>(())
        };
        self.parse_stream(split(text), |chunk| chunk, collect)?;
        Ok(records)
    }

    /// Parses one sentence on the calling thread. There is at least one reading, and the best comes first.
    pub fn parse_sentence(&self, sentence: Sentence) -> Result<Vec<Record>, Error> {
        let mut readings = self.parse_chunk(self.tagger(), vec![sentence])?.remove(0).readings;
        self.options.annotator.resolve(&mut readings, &mut Discourse::new());
        Ok(readings)
    }

    /// Parses any number of sentences on all the worker threads, in bounded memory.
    ///
    /// `render` runs on the workers and is given a few consecutive sentences. `sink` runs on
    /// the calling thread and is given what `render` made, in input order. No sentence waits for later ones to
    /// arrive. The first error ends the run. DRSs are left to [`Annotator::resolve`](crate::Annotator::resolve).
    pub fn parse_stream<T: Send, E: From<Error> + Send + 'static>(
        &self,
        sentences: impl Iterator<Item = Result<Sentence, E>> + Send + 'static,
        render: impl Fn(Vec<ParsedSentence>) -> T + Sync,
        sink: impl FnMut(T) -> Result<(), E>,
    ) -> Result<(), E> {
        self.stream(sentences, |tagger, chunk| self.parse_chunk(tagger, chunk).map(&render), sink)
    }

    /// Splits a document into sentences and tags them, without parsing.
    pub fn tag(&self, text: &str) -> Result<Vec<TaggedSentence>, Error> {
        let mut tagged = Vec::new();
        let collect = |chunk| {
            tagged.extend(chunk);
            Ok::<_, Error>(())
        };
        self.tag_stream(split(text), |chunk| chunk, collect)?;
        Ok(tagged)
    }

    /// Like [`parse_stream`](Self::parse_stream), but stops after tagging.
    pub fn tag_stream<T: Send, E: From<Error> + Send + 'static>(
        &self,
        sentences: impl Iterator<Item = Result<Sentence, E>> + Send + 'static,
        render: impl Fn(Vec<TaggedSentence>) -> T + Sync,
        sink: impl FnMut(T) -> Result<(), E>,
    ) -> Result<(), E> {
        self.stream(sentences, |tagger, chunk| self.tag_chunk(tagger, chunk).map(&render), sink)
    }

    fn stream<T: Send, E: From<Error> + Send + 'static>(
        &self,
        sentences: impl Iterator<Item = Result<Sentence, E>> + Send + 'static,
        work: impl Fn(&Tagger, Vec<Sentence>) -> Result<T, Error> + Sync,
        sink: impl FnMut(T) -> Result<(), E>,
    ) -> Result<(), E> {
        let most = sentences.size_hint().1.unwrap_or(usize::MAX).max(1);
        let threads = thread_count(self.options.threads).min(most);
        let mut intake = Intake::start(sentences)?;
        let engine = self.engines.choose(|| intake.holds(WORDS_FOR_GPU));
        let plan = Plan { threads, chunk_words: engine.chunk_words, patience: engine.patience };
        intake.run(plan, |chunk| work(&engine.tagger, chunk), sink)
    }
}

fn split(text: &str) -> impl Iterator<Item = Result<Sentence, Error>> + use<> {
    Split::Text.sentences(text).into_iter().map(|(_, sentence)| Ok(sentence))
}
