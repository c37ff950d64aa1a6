//! AUTO, the tree format of CCGbank, and its two relatives: extended AUTO and depccg's CoNLL columns.

mod conll;
mod read;
mod write;

pub(crate) use conll::ConllReader;
pub(crate) use read::Reader;
pub(crate) use write::{write_conll, write_easyccg, write_extended, write_plain, write_scored_header};

/// What EasyCCG writes in place of a tree.
pub(crate) const EASYCCG_FAILURE: &str = "(<L NP NN NN fail N>)";

/// The part of speech of every word when there was no tagger.
const NO_POS: &str = "POS";
