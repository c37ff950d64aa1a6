//! The learned semantic parsers, behind one interface.

pub mod amr;
pub mod graphs;
mod parser;
mod ubl;

use std::path::Path;

use parser::SemanticParser;
pub use parser::{Interpretation, InterpreterOptions, MeaningFormat};
use starling_folder::Folder;
use starling_pipeline::Error;

use crate::thread_pool;

/// A semantic parser that `starling learn` wrote: sentences go in, and meanings in its own notation come out.
pub struct Interpreter {
    parser: Box<dyn SemanticParser>,
    options: InterpreterOptions,
    pool: rayon::ThreadPool,
}

impl Interpreter {
    /// Opens a model folder of any of the three kinds.
    pub fn open(path: impl AsRef<Path>, options: InterpreterOptions) -> Result<Self, Error> {
        let folder = Folder::open(path)?;
        let refuse = |cause: String| Error::from(starling_folder::Error::new(folder.path(), cause));
        if options.trees.is_some() && folder.kind() != "graphs" {
            return Err(refuse("only a model of kind `graphs` takes trees".into()));
        }
        let parser = match folder.kind() {
            "ubl" => ubl::open(&folder, &options)?,
            "amr" => amr::open(&folder, &options)?,
            "graphs" => graphs::open(&folder, &options)?,
            kind => return Err(refuse(format!("this model is of kind `{kind}`, not `ubl`, `amr` or `graphs`"))),
        };
        if options.format != MeaningFormat::Native && !parser.formats().contains(&options.format) {
            let others: String = parser.formats().iter().map(|format| format!(", {format}")).collect();
            return Err(refuse(format!("this model has no format `{}`; it writes native{others}", options.format)));
        }
        Ok(Interpreter { parser, pool: thread_pool(options.threads)?, options })
    }

    /// The readings of each sentence, best first. A sentence that the model cannot parse has none.
    pub fn interpret(&self, sentences: &[impl AsRef<str>]) -> Result<Vec<Vec<Interpretation>>, Error> {
        let sentences: Vec<&str> = sentences.iter().map(AsRef::as_ref).collect();
        self.pool.install(|| self.parser.interpret(&sentences, &self.options))
    }
}
