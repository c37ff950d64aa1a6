//! Normal-form constraints, which keep one of each set of derivations with the same meaning.

use crate::{Category, Rule, Side};

/// As much of a constituent's last step as the normal-form constraints look at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// A single word.
    Word,
    /// Punctuation that opens the sentence.
    Opening,
    /// A word that has absorbed punctuation.
    Punctuated,
    /// Application, or a type change with a comma.
    Applied,
    /// A unary type change.
    TypeChanged,
    /// Type raising.
    Raised,
    /// A coordinator with its right conjunct.
    Conjunct,
    /// Forward composition of degree 1.
    Forward1,
    /// Forward composition of degree 2.
    Forward2,
    /// Backward composition of degree 1.
    Backward1,
    /// Backward composition of degree 2.
    Backward2,
}

use Origin::*;

impl Origin {
    /// Every origin, in the order of the enum.
    pub const ALL: &[Origin] =
        &[Word, Opening, Punctuated, Applied, TypeChanged, Raised, Conjunct, Forward1, Forward2, Backward1, Backward2];

    /// The origin of the word at `position`.
    pub fn of_word(position: usize, category: &Category) -> Origin {
        if position == 0 && category.is_punctuation() { Opening } else { Word }
    }

    /// The origin of a unary step over this one, if the normal form allows it: one type change, then one raising.
    pub fn after_unary(self, rule: Rule) -> Option<Origin> {
        match (self, rule) {
            (Raised | Conjunct, _) => None,
            (_, Rule::TypeRaising) => Some(Raised),
            (TypeChanged, _) => None,
            _ => Some(TypeChanged),
        }
    }

    /// The origin of a binary step, if the normal form allows it.
    pub fn after_binary(rule: Rule, left: Origin, right: Origin) -> Option<Origin> {
        if left == Conjunct || right == Conjunct {
            return (left != Conjunct && rule == Rule::BackwardApplication).then_some(Applied);
        }
        match (rule, rule.combinator()) {
            (_, Some((Side::Left, degree))) => Self::after_combinator(Side::Left, degree, left, right),
            (_, Some((Side::Right, degree))) => Self::after_combinator(Side::Right, degree, right, left),
            // Punctuation has no meaning, so it has one place: on the word before it, or else on the first word.
            (Rule::RightPunctuation, _) => match (left, right) {
                (Opening, Word) => Some(Opening),
                (Word | Punctuated, Word) => Some(Punctuated),
                _ => None,
            },
            (Rule::LeftPunctuation, _) => (left == Opening && right == Word).then_some(Punctuated),
            (Rule::Conjunction, _) => (left != Opening && right != Raised).then_some(Conjunct),
            _ => Some(Applied),
        }
    }

    /// Constraints 1 to 5 of Hockenmaier and Bisk (2010), of which the first two extend Eisner's (1996).
    fn after_combinator(side: Side, degree: usize, primary: Origin, secondary: Origin) -> Option<Origin> {
        let ([first, second], opposite_second) = match side {
            Side::Left => ([Forward1, Forward2], Backward2),
            Side::Right => ([Backward1, Backward2], Forward2),
        };
        let spurious = primary == first
            || (primary == second && degree <= 1)
            || (secondary == first && degree == 2)
            || (primary == Raised && degree == 1 && secondary == opposite_second)
            || (primary == Raised && degree == 0);
        (!spurious).then_some([Applied, first, second][degree])
    }
}
