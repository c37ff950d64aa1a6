//! From files of examples to the folder of a semantic parser, which an [`Interpreter`](crate::Interpreter) opens.

mod amr;
mod graphs;
mod ubl;

use std::path::PathBuf;

use starling_descog::corpus::Parts;

/// What a learner reads, and where it writes. The folder is saved whole or not at all, and never over an input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Job {
    /// The files of sentences and their meanings.
    pub train: Vec<PathBuf>,
    /// The model's folder.
    pub output: PathBuf,
    /// Names that the parser should know, whether or not the examples use them.
    pub names: Option<PathBuf>,
    /// For UBL: the hierarchy of types.
    pub types: Option<PathBuf>,
    /// For UBL: the signatures of functions.
    pub signatures: Option<PathBuf>,
    /// For UBL: whether those of the last three that are not given are looked for near the examples.
    pub side_files: bool,
    /// For graphs: the sentences' dependency trees in CoNLL-U, in place of Starling's.
    pub trees: Option<PathBuf>,
    /// For graphs: the parts of the Groningen Meaning Bank to learn from; by default, all.
    pub parts: Option<Parts>,
    /// The number of worker threads; by default, one for each core.
    pub threads: Option<usize>,
}

impl Job {
    /// A job with nothing but the examples named.
    pub fn new(train: impl IntoIterator<Item = impl Into<PathBuf>>, output: impl Into<PathBuf>) -> Self {
        Job {
            train: train.into_iter().map(Into::into).collect(),
            output: output.into(),
            names: None,
            types: None,
            signatures: None,
            side_files: true,
            trees: None,
            parts: None,
            threads: None,
        }
    }
}
