//! Runs of words that are found before composition, and wait for the node that takes their meaning.

use starling_grammar::{Derivation, Span};
use starling_logic::Handle;

use crate::expression::Captures;
use crate::lexicon::Entry;

#[derive(Clone, Copy)]
pub(super) struct Attachment<'a> {
    /// The modifier that the parser made of the phrase and its object. It is left out of the tree.
    pub node: &'a Derivation,
    pub object: &'a Derivation,
    pub host: &'a Derivation,
    pub entry: &'a Entry,
    pub words: Span,
}

pub(super) struct Determiner<'a> {
    pub entry: &'a Entry,
    pub words: Span,
    /// The word that fills the entry's `WORD`: its numeral, the word that `pos=` matches, or else its first.
    pub key: usize,
}

pub(super) struct Found<'a> {
    /// The entry that opens it and those that continue it.
    pub parts: Vec<(&'a Entry, Captures)>,
    pub words: Span,
    /// The node that it stands for.
    pub node: &'a Derivation,
    /// The one word that is not absorbed.
    pub head: usize,
}

pub(super) struct Stray<'a> {
    pub node: &'a Derivation,
    pub list: &'a Derivation,
    pub conjunction: usize,
    /// Its meaning, once it has been composed. That is before the list is.
    pub meaning: Option<Handle>,
}

/// A constituent that is a fixed phrase, or one with its complement.
#[derive(Clone, Copy)]
pub(super) struct FixedPhrase<'a> {
    pub node: &'a Derivation,
    pub complement: Option<&'a Derivation>,
    pub entry: &'a Entry,
    pub words: Span,
}
