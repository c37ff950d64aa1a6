//! What each kind of learned parser takes and gives.

use std::fmt;
use std::path::PathBuf;

use starling_descog::geoquery::{Answer, Database, from_funql};
use starling_descog::notation::Notation;
use starling_pipeline::Error;

use crate::invalid;

/// A notation for meanings. Each kind of model has some of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum MeaningFormat {
    /// The notation of the training file
    #[default]
    Native,
    /// An AMR as a λ-term with Skolem terms
    Lambda,
    /// An AMR for Graphviz
    Dot,
    /// An AMR as a picture
    Svg,
    /// A DRS as boxes
    Drs,
    /// A DRS as clauses
    Clauses,
    /// A DRS as a first-order formula
    Fol,
    /// A DRS in the Simplified Box Notation
    Sbn,
}

impl fmt::Display for MeaningFormat {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&format!("{self:?}").to_lowercase())
    }
}

/// The settings of an [`Interpreter`](super::Interpreter). Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InterpreterOptions {
    /// How meanings are written.
    pub format: MeaningFormat,
    /// The most readings of each sentence.
    pub nbest: usize,
    /// Whether a sentence with no parse gets a second pass that may skip words.
    pub skip_words: bool,
    /// A UBL model gives no reading if its best is less likely than this; by default, the model's own limit.
    pub min_probability: Option<f64>,
    /// Whether each reading comes with its derivation.
    pub derivations: bool,
    /// A CoNLL-U file with the tree of each sentence, for a model of DRS graphs that was learned from such trees.
    pub trees: Option<PathBuf>,
    /// The number of worker threads; by default, one for each core.
    pub threads: Option<usize>,
}

impl Default for InterpreterOptions {
    fn default() -> Self {
        Self {
            format: MeaningFormat::Native,
            nbest: 1,
            skip_words: true,
            min_probability: None,
            derivations: false,
            trees: None,
            threads: None,
        }
    }
}

/// One reading of a sentence.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Interpretation {
    /// The meaning, on one line or several, none of them empty.
    pub meaning: String,
    /// Its share of the probability of the readings that the search found.
    pub probability: f64,
    /// How it was built, for a person to read, if [`InterpreterOptions::derivations`] is set.
    pub derivation: Option<String>,
    /// The words that a second pass left out.
    pub skipped: Vec<String>,
}

impl Interpretation {
    /// The values that a query, in Prolog or FunQL, asks for; `None` if it cannot be run to its end.
    pub fn answer(&self, database: &mut Database) -> Result<Option<Vec<String>>, Error> {
        let meaning = &self.meaning;
        let query = if meaning.starts_with("(answer ") { from_funql(meaning) } else { Notation::Prolog.read(meaning) };
        let query = query.map_err(|_| invalid("--database needs a model that writes queries, in Prolog or FunQL"))?;
        Ok(match database.answer(&query).map_err(invalid)? {
            Answer::Values(values) => Some(values.iter().map(ToString::to_string).collect()),
            _ => None,
        })
    }
}

/// What each kind of learned model does.
pub(super) trait SemanticParser: Send + Sync {
    /// The notations that it writes, beside the native one.
    fn formats(&self) -> &'static [MeaningFormat];

    /// The readings of each raw sentence, best first. It runs inside the interpreter's rayon pool.
    fn interpret(&self, sentences: &[&str], options: &InterpreterOptions) -> Result<Vec<Vec<Interpretation>>, Error>;
}
