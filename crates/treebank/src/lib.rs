//! Open treebanks brought to the conventions of CCGbank.

pub mod corpora;
pub mod ud;
