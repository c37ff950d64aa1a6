//! The general notations on which formats and corpora are built.

pub mod conllu;
pub mod prolog;
pub mod xml;
