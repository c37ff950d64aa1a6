//! Interpreting with a model of AMR.

use starling_folder::Folder;

use super::{InterpreterOptions, SemanticParser};
use crate::Error;

pub(super) fn open(folder: &Folder, _: &InterpreterOptions) -> Result<Box<dyn SemanticParser>, Error> {
    Err(starling_folder::Error::new(folder.path(), "this build cannot read it").into())
}
