//! Derivation trees.

use std::fmt;

use crate::{Category, Rule};

/// The tokens from `start` up to but not including `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    /// The first token.
    pub start: usize,
    /// One past the last token.
    pub end: usize,
}

/// A derivation over consecutive tokens.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Derivation {
    /// A word.
    Leaf {
        /// Its lexical category.
        category: Category,
        /// Its place in the sentence, from 0.
        token: usize,
    },
    /// Type raising or a type change.
    Unary {
        /// The result.
        category: Category,
        /// The rule used.
        rule: Rule,
        /// The constituent changed.
        child: Box<Derivation>,
    },
    /// Two neighbours combined.
    Binary {
        /// The result.
        category: Category,
        /// The rule used.
        rule: Rule,
        /// The left child.
        left: Box<Derivation>,
        /// The right child.
        right: Box<Derivation>,
    },
}

impl Derivation {
    /// A word.
    pub fn leaf(category: Category, token: usize) -> Self {
        Derivation::Leaf { category, token }
    }

    /// A unary step.
    pub fn unary(category: Category, rule: Rule, child: Derivation) -> Self {
        Derivation::Unary { category, rule, child: Box::new(child) }
    }

    /// A binary step.
    pub fn binary(category: Category, rule: Rule, left: Derivation, right: Derivation) -> Self {
        Derivation::Binary { category, rule, left: Box::new(left), right: Box::new(right) }
    }

    /// The category at the top.
    pub fn category(&self) -> &Category {
        match self {
            Self::Leaf { category, .. } | Self::Unary { category, .. } | Self::Binary { category, .. } => category,
        }
    }

    /// The rule at the top, unless this is a word.
    pub fn rule(&self) -> Option<Rule> {
        match self {
            Self::Leaf { .. } => None,
            Self::Unary { rule, .. } | Self::Binary { rule, .. } => Some(*rule),
        }
    }

    /// The children, left to right.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Derivation> {
        let children = match self {
            Self::Leaf { .. } => [None, None],
            Self::Unary { child, .. } => [Some(&**child), None],
            Self::Binary { left, right, .. } => [Some(&**left), Some(&**right)],
        };
        children.into_iter().flatten()
    }

    /// Every node, in pre-order.
    pub fn nodes(&self) -> impl Iterator<Item = &Derivation> {
        let mut pending = smallvec::SmallVec::<[&Derivation; 32]>::from_elem(self, 1);
        std::iter::from_fn(move || pending.pop().inspect(|node| pending.extend(node.children().rev())))
    }

    /// Each word's position and lexical category, left to right.
    pub fn leaves(&self) -> impl Iterator<Item = (usize, &Category)> {
        self.nodes().filter_map(|node| match node {
            Self::Leaf { category, token } => Some((*token, category)),
            _ => None,
        })
    }

    /// The tokens covered.
    pub fn span(&self) -> Span {
        Span { start: self.edge(false), end: self.edge(true) + 1 }
    }

    fn edge(&self, rightmost: bool) -> usize {
        match self {
            Self::Leaf { token, .. } => *token,
            Self::Unary { child, .. } => child.edge(rightmost),
            Self::Binary { left, right, .. } => if rightmost { right } else { left }.edge(rightmost),
        }
    }
}

/// A compact form for messages and tests: `(ba S[dcl] (lex NP N:0) S[dcl]\NP:1)`.
impl fmt::Display for Derivation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Leaf { category, token } => write!(formatter, "{category}:{token}"),
            Self::Unary { category, rule, child } => write!(formatter, "({rule} {category} {child})"),
            Self::Binary { category, rule, left, right } => write!(formatter, "({rule} {category} {left} {right})"),
        }
    }
}
