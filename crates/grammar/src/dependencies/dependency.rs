//! A dependency, and how far it reaches.

use crate::Category;

/// How an argument reached its slot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Reach {
    /// The word took it directly.
    #[default]
    Local,
    /// An auxiliary, a control verb, a subject relative or the like passed it on: PARG's `<XB>`.
    Bounded,
    /// It was extracted, over any distance: PARG's `<XU>`.
    Unbounded,
}

/// The fact that one word fills a slot of another word's lexical category.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Dependency {
    /// The functor's token, from 0.
    pub head: usize,
    /// The functor's lexical category.
    pub category: Category,
    /// The slot, counted along the result spine from 1: a verb's subject is 1.
    pub slot: usize,
    /// The argument's token, from 0.
    pub argument: usize,
    /// Whether the dependency is long-range.
    pub reach: Reach,
}

impl Dependency {
    /// A local dependency.
    pub fn new(head: usize, category: Category, slot: usize, argument: usize) -> Self {
        Dependency { head, category, slot, argument, reach: Reach::Local }
    }
}
