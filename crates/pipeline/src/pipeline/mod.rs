//! The stages, joined.

mod balanced;
mod calibrating;
mod language;
mod limits;
mod nbest;
mod parsing;
mod tagging;

use std::sync::{Arc, Mutex, Once};

use starling_formats::Record;
use starling_grammar::Inventory;
use starling_models::Shipped;
use starling_search::Searcher;
use starling_semantics::Discourse;
use starling_tagger::{Model, Tagger};

pub use parsing::ParsedSentence;
pub use tagging::TaggedSentence;

use crate::confidence::Traits;
use crate::device::Engines;
use crate::model_source::shipped_calibration;
use crate::stream::{Intake, Plan, thread_count};
use crate::{Calibration, Error, Options};
use balanced::Taggers;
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
    /// What confidence needs to know of each of the model's categories.
    traits: Arc<[Traits]>,
    /// The model's own calibration, or else one that is borrowed from `accurate`.
    calibration: Option<Calibration>,
    is_calibrated: bool,
    /// The pipeline for the sentences that this one doubts.
    second: Option<Box<Pipeline>>,
    tokeniser_warning: Arc<Once>,
}

impl Pipeline {
    /// A pipeline on the `accurate` model, with the default settings.
    pub fn new() -> Result<Self, Error> {
        Self::with_options(Options::default())
    }

    /// Loads a model, and makes a pipeline with these settings.
    pub fn with_options(options: Options) -> Result<Self, Error> {
        let (first, second) = options.model.members();
        let model = first.load()?;
        let (config, own_calibration) = (model.config(), first.calibration()?);
        let borrow = || config.language.is_english().then(|| shipped_calibration(Shipped::Accurate));
        let load_second = |model| Self::with_options(options.for_model(model)).map(Box::new);
        let pipeline = Pipeline {
            engines: Arc::new(Engines::new(&model, options.device, options.batch_tokens)?),
            inventory: Arc::new(config.categories.iter().cloned().collect()),
            searchers: Arc::default(),
            traits: config.categories.iter().map(Traits::of).collect(),
            is_calibrated: own_calibration.is_some(),
            calibration: own_calibration.or_else(borrow),
            second: second.map(load_second).transpose()?,
            tokeniser_warning: Arc::new(Once::new()),
            options,
        };
        pipeline.checked()
    }

    /// A pipeline with other settings, which shares this one's weights and GPU, and is cheap enough to make for each
    /// call. Only another `model`, `device` or `batch_tokens` loads anything.
    pub fn reconfigured(&self, options: Options) -> Result<Self, Error> {
        let own = &self.options;
        if (&own.model, own.device, own.batch_tokens) != (&options.model, options.device, options.batch_tokens) {
            return Self::with_options(options);
        }
        let searches_alike = own.roots == options.roots && own.search == options.search;
        let reconfigure = |second: &Pipeline| second.reconfigured(options.for_model(second.options.model.clone()));
        let pipeline = Pipeline {
            engines: self.engines.clone(),
            inventory: self.inventory.clone(),
            searchers: if searches_alike { self.searchers.clone() } else { Arc::default() },
            traits: self.traits.clone(),
            calibration: self.calibration.clone(),
            is_calibrated: self.is_calibrated,
            second: self.second.as_deref().map(reconfigure).transpose()?.map(Box::new),
            tokeniser_warning: self.tokeniser_warning.clone(),
            options,
        };
        pipeline.checked()
    }

    /// Checks the settings against the model.
    fn checked(mut self) -> Result<Self, Error> {
        self.suit_language();
        let Options { min_confidence, model, .. } = &self.options;
        if !(0.0..=1.0).contains(min_confidence) {
            return Err(Error::Invalid(format!("the least confidence must be from 0 to 1, not {min_confidence}")));
        }
        if *min_confidence > 0.0 && self.calibration.is_none() {
            return Err(Error::Invalid(format!("{model} gives no confidence until `starling calibrate` fits it")));
        }
        if *min_confidence > 0.0 && !self.is_calibrated {
            log::warn!("{model} borrows the calibration of `accurate`; `starling calibrate` fits its own");
        }
        Ok(self)
    }

    /// The same pipeline, with confidences by `calibration`.
    pub fn with_calibration(self, calibration: Calibration) -> Self {
        Pipeline { calibration: Some(calibration), is_calibrated: true, ..self }
    }

    /// The settings in use.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The model in use. Of `balanced`, this is `fast`.
    pub fn model(&self) -> &Model {
        self.tagger().model()
    }

    /// The supertagger. Under [`Device::Auto`](crate::Device::Auto) this is the CPU's.
    pub fn tagger(&self) -> &Tagger {
        &self.engines.first.tagger
    }

    /// Splits a document into sentences and parses them. There is a record for each reading, in order, but for
    /// the sentences below [`Options::min_confidence`].
    pub fn parse(&self, text: &str) -> Result<Vec<Record>, Error> {
        let (mut records, mut discourse) = (Vec::new(), Discourse::new());
        let collect = |chunk: Vec<ParsedSentence>| {
            for ParsedSentence { mut readings, .. } in chunk.into_iter().filter(|sentence| !sentence.is_left_out) {
                self.options.annotator.resolve(&mut readings, &mut discourse);
                records.extend(readings);
            }
            Ok::<_, Error>(())
        };
        self.parse_stream(split(text), |chunk| chunk, collect)?;
        Ok(records)
    }

    /// Parses one sentence on the calling thread. There is at least one reading, and the best comes first,
    /// whatever its confidence.
    pub fn parse_sentence(&self, sentence: Sentence) -> Result<Vec<Record>, Error> {
        let second = self.second.as_deref().map(|second| (second, second.tagger()));
        let mut readings =
            self.parse_chunk(Taggers { first: self.tagger(), second }, vec![sentence])?.remove(0).readings;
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
        self.stream(sentences, |taggers, chunk| self.parse_chunk(taggers, chunk).map(&render), sink)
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
        self.stream(sentences, |taggers, chunk| self.tag_chunk(taggers, chunk).map(&render), sink)
    }

    fn stream<T: Send, E: From<Error> + Send + 'static>(
        &self,
        sentences: impl Iterator<Item = Result<Sentence, E>> + Send + 'static,
        work: impl Fn(Taggers, Vec<Sentence>) -> Result<T, Error> + Sync,
        sink: impl FnMut(T) -> Result<(), E>,
    ) -> Result<(), E> {
        let most = sentences.size_hint().1.unwrap_or(usize::MAX).max(1);
        let threads = thread_count(self.options.threads).min(most);
        let mut intake = Intake::start(sentences)?;
        let mut is_large = None;
        let mut ask_size = || *is_large.get_or_insert_with(|| intake.holds(WORDS_FOR_GPU));
        let engine = self.engines.choose(&mut ask_size);
        let second = self.second.as_deref().map(|second| (second, &second.engines.choose(ask_size).tagger));
        let plan = Plan { threads, chunk_words: engine.chunk_words, patience: engine.patience };
        intake.run(plan, |chunk| work(Taggers { first: &engine.tagger, second }, chunk), sink)
    }
}

fn split(text: &str) -> impl Iterator<Item = Result<Sentence, Error>> + use<> {
    Split::Text.sentences(text).into_iter().map(|(_, sentence)| Ok(sentence))
}
