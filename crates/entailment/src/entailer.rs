//! Textual entailment from raw text.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use starling_descog::graph::{Graph, logical_forms};
use starling_descog::notation::Notation;
use starling_formats::Needs;
use starling_grammar::Parse;
use starling_input::Sentence;
use starling_learned::{Interpretation, Interpreter, InterpreterOptions, MeaningFormat};
use starling_pipeline::{Error, Options, Pipeline};
use starling_relations::Model;
use starling_semantics::Meaning;
use starling_semantics::inference::{EventKnowledge, Prover, Reasoner, Verdict, WordNet, fill_ellipsis};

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
    /// A parser of DRSs from `starling learn graphs`, to give the meanings in place of the lexicon.
    pub graphs: Option<PathBuf>,
}

impl Default for EntailerOptions {
    fn default() -> Self {
        let (timeout, wordnet) = (Reasoner::DEFAULT_TIMEOUT, WordNetSource::default());
        EntailerOptions { prover: None, timeout, wordnet, events: None, strict: false, graphs: None }
    }
}

/// A parser and a theorem prover, which together say whether a hypothesis follows. Threads may share one.
pub struct Entailer {
    pipeline: Pipeline,
    reasoner: Reasoner,
    relations: Option<Arc<Model>>,
    graphs: Option<Interpreter>,
}

impl Entailer {
    /// Finds the prover and loads the model and the knowledge. The lexicon and the relation clusters are
    /// those of [`Options::annotator`].
    pub fn new(options: Options, settings: EntailerOptions) -> Result<Self, Error> {
        Self::build(options, settings, Pipeline::with_options)
    }

    /// Like [`new`](Self::new), with the options and the loaded model of `pipeline`.
    pub fn sharing(pipeline: &Pipeline, settings: EntailerOptions) -> Result<Self, Error> {
        Self::build(pipeline.options().clone(), settings, |options| pipeline.reconfigured(options))
    }

    fn build(
        mut options: Options,
        settings: EntailerOptions,
        load: impl FnOnce(Options) -> Result<Pipeline, Error>,
    ) -> Result<Self, Error> {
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
        (options.annotator.needs, options.embeddings) = (Needs::default(), false);
        let relations = options.annotator.relations.take();
        let graphs = settings.graphs.map(|folder| open_graphs(&folder, options.threads)).transpose()?;
        Ok(Entailer { pipeline: load(options)?, reasoner, relations, graphs })
    }

    /// Whether `hypothesis` follows from `premises`. Each text may hold several sentences.
    pub fn entail(&self, premises: &[impl AsRef<str>], hypothesis: &str) -> Result<Verdict, Error> {
        let (mut sentences, mut texts) = (Vec::new(), Vec::new());
        premises.iter().try_for_each(|premise| self.read(premise.as_ref(), &mut sentences, &mut texts))?;
        let count = sentences.len();
        self.read(hypothesis, &mut sentences, &mut texts)?;
        if let Some(interpreter) = &self.graphs {
            let graph = |readings: &Vec<Interpretation>| Notation::Clauses.read(&readings.first()?.meaning).ok();
            let graphs: Vec<Graph> =
                interpreter.interpret(&texts)?.iter().map(|best| graph(best).unwrap_or_default()).collect();
            let forms: Vec<_> = sentences.iter().map(|parses| &parses[0]).zip(logical_forms(&graphs)).collect();
            return Ok(self.reasoner.decide_forms(&forms[..count], &forms[count..])?);
        }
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

    /// Adds the readings of each sentence of `text`, and its own text, to those before it, which supply what it
    /// leaves unsaid.
    fn read(&self, text: &str, sentences: &mut Vec<Vec<Parse>>, texts: &mut Vec<String>) -> Result<(), Error> {
        for sentence in starling_text::sentences(text) {
            let parses = self.parse(Sentence::raw(1, &sentence.text))?;
            let previous = sentences.last().map_or(&[][..], |parses| &parses[0].tokens);
            let filled = fill_ellipsis(previous, &parses[0].tokens);
            texts.push(filled.as_ref().map_or(sentence.text, |words| words.join(" ")));
            sentences.push(match filled {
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

/// Asking for clauses refuses any model that does not make DRSs.
fn open_graphs(folder: &Path, threads: Option<usize>) -> Result<Interpreter, Error> {
    let mut options = InterpreterOptions::default();
    (options.format, options.threads) = (MeaningFormat::Clauses, threads);
    Interpreter::open(folder, options)
}
