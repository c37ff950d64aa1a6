//! Open treebanks brought to the conventions of CCGbank, and scoring against them.

pub mod corpora;
pub mod evaluation;
pub mod ud;
