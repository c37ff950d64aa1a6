//! The settings of an entailer.

use std::path::PathBuf;
use std::time::Duration;

use starling_semantics::inference::{EventKnowledge, InferenceError, Prover, Reasoner, WordNet};

/// Where an [`Entailer`](crate::Entailer) gets WordNet.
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

/// The settings of an [`Entailer`](crate::Entailer). Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EntailerOptions {
    /// A prover's command, as for [`Prover::command`]; by default, E and Z3, or whichever is installed.
    pub prover: Option<String>,
    /// Where Z3 is, if it is not on the search path.
    pub z3: Option<PathBuf>,
    /// The time allowed to each problem, for its parses and its proofs.
    pub timeout: Duration,
    /// The source of hypernyms, synonyms and antonyms.
    pub wordnet: WordNetSource,
    /// A file of [`EventKnowledge`].
    pub events: Option<PathBuf>,
    /// See [`Reasoner::strict`].
    pub strict: bool,
    /// See [`Reasoner::assumptions`].
    pub assumptions: bool,
    /// A parser of DRSs from `starling learn graphs`, to give the meanings in place of the lexicon.
    #[cfg(feature = "learned")]
    pub graphs: Option<PathBuf>,
}

impl Default for EntailerOptions {
    fn default() -> Self {
        EntailerOptions {
            prover: None,
            z3: None,
            timeout: Reasoner::DEFAULT_TIMEOUT,
            wordnet: WordNetSource::default(),
            events: None,
            strict: false,
            assumptions: true,
            #[cfg(feature = "learned")]
            graphs: None,
        }
    }
}

impl EntailerOptions {
    /// Finds the prover, and loads the knowledge.
    pub(crate) fn reasoner(&self) -> Result<Reasoner, InferenceError> {
        let mut reasoner = Reasoner::new(match &self.prover {
            Some(command) => Prover::command(command)?,
            None => Prover::installed_with(self.z3.as_deref())?,
        });
        let wordnet = match &self.wordnet {
            WordNetSource::Search => WordNet::installed(),
            WordNetSource::Folder(folder) => Some(folder.clone()),
            WordNetSource::Off => None,
        };
        reasoner.wordnet = wordnet.map(WordNet::open).transpose()?;
        reasoner.events = self.events.as_ref().map(EventKnowledge::open).transpose()?.unwrap_or_default();
        (reasoner.timeout, reasoner.strict, reasoner.assumptions) = (self.timeout, self.strict, self.assumptions);
        Ok(reasoner)
    }
}
