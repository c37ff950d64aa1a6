//! A right derivation of a training sentence, reduced to what is learned from it.

use std::ops::Range;

use super::{Fragment, Role, Template};

/// A lexical entry in use.
#[derive(Clone, Debug)]
pub struct Entry {
    pub span: Range<usize>,
    pub fragment: Fragment,
    pub template: Template,
    /// The node of the gold graph that its root is. Two mentions of one thing share it.
    pub entity: usize,
}

/// An edge between two entries.
#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub head: usize,
    pub dependent: usize,
    pub role: Role,
}

/// The entries of a derivation, left to right, and how they are joined.
#[derive(Clone, Debug, Default)]
pub struct Analysis {
    pub entries: Vec<Entry>,
    /// The edges that the combinators make: one into each entry but the top.
    pub attachments: Vec<Link>,
    /// The edges that the factor graph adds.
    pub references: Vec<Link>,
}

impl Analysis {
    /// The edge into an entry from its head; `None` for the top.
    pub fn attachment(&self, entry: usize) -> Option<&Link> {
        self.attachments.iter().find(|link| link.dependent == entry)
    }

    pub fn links(&self) -> impl Iterator<Item = &Link> {
        self.attachments.iter().chain(&self.references)
    }
}
