//! The parts of a category, each with a variable for its heads.

use super::Reach;

/// Stands for a set of head words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Variable(pub u32);

/// The place of a [`Part`] in its arena.
#[derive(Clone, Copy, Debug)]
pub(super) struct PartId(pub u32);

impl PartId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An atom or a functor within a category.
#[derive(Clone, Copy, Debug)]
pub(super) struct Part {
    pub variable: Variable,
    /// A functor's result and argument.
    pub children: Option<(PartId, PartId)>,
    /// What a slot becomes when it is filled through this part.
    pub reach: Reach,
    /// Whether the standard evaluation counts a slot filled through this part.
    pub scored: bool,
}

impl Part {
    pub fn new(variable: Variable, children: Option<(PartId, PartId)>) -> Part {
        Part { variable, children, reach: Reach::Local, scored: true }
    }
}
