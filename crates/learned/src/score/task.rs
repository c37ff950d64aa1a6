//! What is to be scored.

use std::path::{Path, PathBuf};

use starling_descog::corpus::Parts;
use starling_descog::geoquery::Database;
use starling_input::Source;
use starling_pipeline::Error;

use crate::{Interpreter, InterpreterOptions, invalid};

/// Gold meanings, and the system to hold against them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Task {
    /// The gold as it was named, since a folder may be GMB's.
    pub(super) paths: Vec<PathBuf>,
    pub(super) gold: Vec<Source>,
    pub(super) system: System,
    /// How a model is run. The format must stay the native one.
    pub options: InterpreterOptions,
    /// A file of Prolog facts, to score queries by their answers too.
    pub database: Option<PathBuf>,
    /// The parts of the Groningen Meaning Bank whose DRSs are the gold; by default, all.
    pub parts: Option<Parts>,
}

/// Where the meanings to be scored come from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum System {
    /// A file, as `starling interpret` or another parser wrote it.
    Parsed(Source),
    /// The folder of a learned model.
    Model(PathBuf),
}

impl Task {
    /// The `gold` files and folders are as the learners read them. With none, standard input is read.
    pub fn new(gold: impl IntoIterator<Item = impl Into<PathBuf>>, system: System) -> Result<Self, Error> {
        let paths: Vec<PathBuf> = gold.into_iter().map(Into::into).collect();
        let gold = Source::list(&paths)?;
        Ok(Task { paths, gold, system, options: InterpreterOptions::default(), database: None, parts: None })
    }

    /// The best meaning that a model gives each sentence.
    pub(super) fn interpret(&self, model: &Path, sentences: &[impl AsRef<str>]) -> Result<Vec<Option<String>>, Error> {
        let readings = Interpreter::open(model, self.options.clone())?.interpret(sentences)?;
        Ok(readings.into_iter().map(|readings| readings.into_iter().next().map(|best| best.meaning)).collect())
    }

    pub(super) fn open_database(&self) -> Result<Option<Database>, Error> {
        self.database.as_ref().map(Database::open).transpose().map_err(invalid)
    }
}
