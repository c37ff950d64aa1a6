//! Textual entailment from raw text.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use starling_formats::Needs;
use starling_grammar::Parse;
use starling_relations::Model;
use starling_semantics::Meaning;
use starling_semantics::inference::{EventKnowledge, Prover, Reasoner, Verdict, WordNet, fill_ellipsis};

use crate::{Error, Options, Pipeline, Sentence};

/// How many parses of each sentence are considered, unless [`Options::nbest`] says otherwise.
const PARSES: usize = 5;
/// How many of the logical forms in a packed one are considered, and how likely they must be beside its best.
const UNPACKED: (usize, f32) = (4, 0.25);

/// Where an [`Entailer`] gets WordNet.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum WordNetSource {
    /// Wherever it is installed, if it is.
    #[default]
    Search,
    /// This folder of database files.
    Folder(PathBuf),
    /// Nowhere.
    Off,
}

/// The settings of an [`Entailer`]. Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EntailerOptions {
    /// A prover's command, as for [`Prover::command`]; by default, E.
    pub prover: Option<String>,
    /// The time allowed to the proofs of each problem.
    pub timeout: Duration,
    /// The source of hypernyms, synonyms and antonyms.
    pub wordnet: WordNetSource,
    /// A file of [`EventKnowledge`].
    pub events: Option<PathBuf>,
    /// See [`Reasoner::strict`].
    pub strict: bool,
}

impl Default for EntailerOptions {
    fn default() -> Self {
        let (timeout, wordnet) = (Reasoner::DEFAULT_TIMEOUT, WordNetSource::default());
        EntailerOptions { prover: None, timeout, wordnet, events: None, strict: false }
    }
}

/// A parser and a theorem prover, which together say whether a hypothesis follows. Threads may share one.
pub struct Entailer {
    pipeline: Pipeline,
    reasoner: Reasoner,
    relations: Option<Arc<Model>>,
}

impl Entailer {
    /// Finds the prover and loads the model and the knowledge. The lexicon and the relation clusters are
    /// those of [`Options::annotator`].
    pub fn new(mut options: Options, settings: EntailerOptions) -> Result<Self, Error> {
        let mut reasoner = Reasoner::new(settings.prover.as_deref().map_or_else(Prover::e, Prover::command)?);
        let wordnet = match settings.wordnet {
            WordNetSource::Search => WordNet::installed(),
            WordNetSource::Folder(folder) => Some(folder),
            WordNetSource::Off => None,
        };
        reasoner.wordnet = wordnet.map(WordNet::open).transpose()?;
        reasoner.events = settings.events.map(EventKnowledge::open).transpose()?.unwrap_or_default();
        reasoner.lexicon = options.annotator.lexicon.take().unwrap_or_default();
        (reasoner.timeout, reasoner.strict) = (settings.timeout, settings.strict);
        options.nbest = options.nbest.or(Some(PARSES));
        options.annotator.needs = Needs::default();
        let relations = options.annotator.relations.take();
        Ok(Entailer { pipeline: Pipeline::with_options(options)?, reasoner, relations })
    }

    /// Whether `hypothesis` follows from `premises`. Each text may hold several sentences.
    pub fn entail(&self, premises: &[impl AsRef<str>], hypothesis: &str) -> Result<Verdict, Error> {
        let mut sentences = Vec::new();
        premises.iter().try_for_each(|premise| self.read(premise.as_ref(), &mut sentences))?;
        let count = sentences.len();
        self.read(hypothesis, &mut sentences)?;
        Ok(self.reasoner.decide_with(&sentences[..count], &sentences[count..], |parse| self.unpack(parse))?)
    }

    /// The likely meanings of a parse in terms of relation clusters, if there are any.
    fn unpack(&self, parse: &Parse) -> Vec<(Meaning, f32)> {
        let Some(model) = &self.relations else { return Vec::new() };
        let mut meanings = model.interpret("", parse, &self.reasoner.lexicon, Default::default()).meanings(UNPACKED.0);
        let least = meanings[0].1 * UNPACKED.1;
        meanings.retain(|(_, probability)| *probability >= least);
        meanings
    }

    /// Adds the readings of each sentence of `text` to those before it, which supply what it leaves unsaid.
    fn read(&self, text: &str, sentences: &mut Vec<Vec<Parse>>) -> Result<(), Error> {
        for sentence in starling_text::sentences(text) {
            let parses = self.parse(Sentence::raw(1, sentence.text))?;
            let previous = sentences.last().map_or(&[][..], |parses| &parses[0].tokens);
            sentences.push(match fill_ellipsis(previous, &parses[0].tokens) {
                Some(words) => self.parse(Sentence::from_words(1, words, None))?,
                None => parses,
            });
        }
        Ok(())
    }

    fn parse(&self, sentence: Sentence) -> Result<Vec<Parse>, Error> {
        Ok(self.pipeline.parse_sentence(sentence)?.into_iter().map(|record| record.parse).collect())
    }
}
