//! One side of a matching problem.

use smallvec::SmallVec;

/// The variables of one tuple.
pub(crate) type Arguments = SmallVec<[usize; 3]>;

/// A multiset of labelled tuples over numbered variables. Constants belong in the label.
#[derive(Clone, Debug)]
pub struct Tuples<L> {
    pub(crate) sorts: Vec<u32>,
    pub(crate) tuples: Vec<(L, Arguments)>,
}

impl<L> Default for Tuples<L> {
    fn default() -> Self {
        Tuples { sorts: Vec::new(), tuples: Vec::new() }
    }
}

impl<L> Tuples<L> {
    /// A set with no variables and no tuples.
    pub fn new() -> Self {
        Self::default()
    }

    /// A new variable, which maps only to variables of the same `sort`. They are numbered from 0.
    pub fn variable(&mut self, sort: u32) -> usize {
        self.sorts.push(sort);
        self.sorts.len() - 1
    }

    /// Adds a tuple of any arity. Tuples too are numbered from 0.
    ///
    /// # Panics
    /// If one of `variables` did not come from [`variable`](Self::variable).
    pub fn push(&mut self, label: L, variables: &[usize]) {
        assert!(variables.iter().all(|&variable| variable < self.sorts.len()), "a tuple has an undeclared variable");
        self.tuples.push((label, variables.into()));
    }

    /// The number of tuples.
    pub fn len(&self) -> usize {
        self.tuples.len()
    }

    /// Whether there are no tuples.
    pub fn is_empty(&self) -> bool {
        self.tuples.is_empty()
    }
}
