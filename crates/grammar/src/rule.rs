//! The combinators and the other rule schemata.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::category::Unifier;
use crate::{Category, Slash};

/// One of the two children of a binary step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The left child.
    Left,
    /// The right child.
    Right,
}

/// The rule behind a step of a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// `fa`: `A/B B => A`
    ForwardApplication,
    /// `ba`: `B A\B => A`
    BackwardApplication,
    /// `fc`: `A/B B/C => A/C`
    ForwardComposition,
    /// `bc`: `B\C A\B => A\C`
    BackwardComposition,
    /// `fx`: `A/B B\C => A\C`
    ForwardCrossed,
    /// `bx`: `B/C A\B => A/C`
    BackwardCrossed,
    /// `gfc`: `A/B (B/C)|D => (A/C)|D`
    GeneralisedForward,
    /// `gbc`: `(B\C)|D A\B => (A\C)|D`
    GeneralisedBackward,
    /// `gfx`: `A/B (B\C)|D => (A\C)|D`
    GeneralisedForwardCrossed,
    /// `gbx`: `(B/C)|D A\B => (A/C)|D`
    GeneralisedBackwardCrossed,
    /// `conj`: `conj A => A\A`, also with a comma, semicolon or colon.
    Conjunction,
    /// `lp`: `, A => A`
    LeftPunctuation,
    /// `rp`: `A . => A`
    RightPunctuation,
    /// `ltc`: `, A => B`
    LeftTypeChange,
    /// `rtc`: `A , => B`
    RightTypeChange,
    /// `tr`: `A => T/(T\A)` and `A => T\(T/A)`
    TypeRaising,
    /// `lex`: `A => B`
    TypeChange,
    /// `funny`: `conj N => N`, in other parsers' trees.
    Funny,
    /// `appo`: `NP NP => NP`, in other parsers' trees.
    Apposition,
    /// `unk`: a binary step in a treebank that no schema explains.
    Unknown,
}

use Rule::*;

/// Each rule with its name, in the order of the enum, which is also the order of preference of [`Rule::infer`].
const NAMES: [(Rule, &str); 20] = [
    (ForwardApplication, "fa"),
    (BackwardApplication, "ba"),
    (ForwardComposition, "fc"),
    (BackwardComposition, "bc"),
    (ForwardCrossed, "fx"),
    (BackwardCrossed, "bx"),
    (GeneralisedForward, "gfc"),
    (GeneralisedBackward, "gbc"),
    (GeneralisedForwardCrossed, "gfx"),
    (GeneralisedBackwardCrossed, "gbx"),
    (Conjunction, "conj"),
    (LeftPunctuation, "lp"),
    (RightPunctuation, "rp"),
    (LeftTypeChange, "ltc"),
    (RightTypeChange, "rtc"),
    (TypeRaising, "tr"),
    (TypeChange, "lex"),
    (Funny, "funny"),
    (Apposition, "appo"),
    (Unknown, "unk"),
];

impl Rule {
    /// Every rule.
    pub fn all() -> impl Iterator<Item = Rule> {
        NAMES.into_iter().map(|(rule, _)| rule)
    }

    /// The name in C&C's XML and in Starling's JSON.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// The rule with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Rule> {
        Self::all().find(|rule| rule.name() == name)
    }

    /// For application and composition: which child is the primary functor, and the degree (0 for application).
    pub fn combinator(self) -> Option<(Side, usize)> {
        Some(match self {
            ForwardApplication => (Side::Left, 0),
            BackwardApplication => (Side::Right, 0),
            ForwardComposition | ForwardCrossed => (Side::Left, 1),
            BackwardComposition | BackwardCrossed => (Side::Right, 1),
            GeneralisedForward | GeneralisedForwardCrossed => (Side::Left, 2),
            GeneralisedBackward | GeneralisedBackwardCrossed => (Side::Right, 2),
            _ => return None,
        })
    }

    /// For composition, the way that the secondary functor's innermost slash must point.
    fn secondary_slash(self) -> Slash {
        match self {
            ForwardComposition | GeneralisedForward | BackwardCrossed | GeneralisedBackwardCrossed => Slash::Forward,
            _ => Slash::Backward,
        }
    }

    /// What this schema makes of two categories. Type changes give nothing: their results are a grammar's data.
    pub fn apply(self, left: &Category, right: &Category) -> Option<Category> {
        match (self, self.combinator()) {
            (_, Some((Side::Left, degree))) => self.compose(left, Slash::Forward, right, degree),
            (_, Some((Side::Right, degree))) => self.compose(right, Slash::Backward, left, degree),
            (Conjunction, _) if left.is_coordinator() => Some(Category::backward(right.clone(), right.clone())),
            (LeftPunctuation, _) if left.is_punctuation() => Some(right.clone()),
            (RightPunctuation, _) if right.is_punctuation() => Some(left.clone()),
            (Funny, _) if left.as_str() == "conj" && right.name() == Some("N") => Some(right.clone()),
            (Apposition, _) if left.name() == Some("NP") && right.name() == Some("NP") => Some(left.clone()),
            _ => None,
        }
    }

    fn compose(self, primary: &Category, direction: Slash, secondary: &Category, degree: usize) -> Option<Category> {
        let (result, _, wanted) = primary.split().filter(|(_, slash, _)| slash.matches(direction))?;
        let mut passed_on = [None; 2];
        let mut given = secondary;
        for place in passed_on[..degree].iter_mut().rev() {
            let (inner, slash, argument) = given.split()?;
            *place = Some((slash, argument));
            given = inner;
        }
        let mut unifier = Unifier::default();
        let slash_fits = passed_on[0].is_none_or(|(slash, _)| slash.matches(self.secondary_slash()));
        if !slash_fits || !unifier.unify(wanted, given) {
            return None;
        }
        if primary.is_modifier() {
            return Some(unifier.resolve_given(secondary));
        }
        let whole =
            passed_on.into_iter().flatten().fold(unifier.resolve_wanted(result), |result, (slash, argument)| {
                Category::functor(result, slash, unifier.resolve_given(argument))
            });
        // A determiner's `[nb]` stays on the word, as in CCGbank.
        Some(if whole.feature() == Some("nb") { whole.plain() } else { whole })
    }

    /// The rule that explains a binary step, for formats that store none. Features are ignored.
    pub fn infer(left: &Category, right: &Category, result: &Category) -> Rule {
        let (left, right, result) = (left.without_features(), right.without_features(), result.without_features());
        Self::all().find(|rule| rule.apply(&left, &right).as_ref() == Some(&result)).unwrap_or(
            match (left.is_punctuation(), right.is_punctuation()) {
                (true, _) => LeftTypeChange,
                (_, true) => RightTypeChange,
                _ => Unknown,
            },
        )
    }

    /// The rule that explains a unary step. Features are ignored.
    pub fn infer_unary(child: &Category, result: &Category) -> Rule {
        let result = result.without_features();
        let raised = result.split().and_then(|(_, _, argument)| argument.split()).map(|(_, _, raised)| raised);
        if result.is_type_raised() && raised == Some(&child.without_features()) { TypeRaising } else { TypeChange }
    }

    /// The child that heads a binary step: the functor, unless it is a modifier, type-raised or topicalised.
    pub fn head(self, left: &Category, right: &Category) -> Side {
        let passes_head =
            |functor: &Category| functor.is_modifier() || functor.is_type_raised() || functor.is_topicalised();
        match (self, self.combinator()) {
            (_, Some((Side::Left, _))) if passes_head(left) => Side::Right,
            (_, Some((Side::Right, _))) if passes_head(right) => Side::Left,
            (_, Some((functor, _))) => functor,
            (Conjunction | LeftPunctuation | LeftTypeChange | Funny, _) => Side::Right,
            _ => Side::Left,
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl Serialize for Rule {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl<'de> Deserialize<'de> for Rule {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        Rule::from_name(&name).ok_or_else(|| serde::de::Error::custom(format!("unknown rule `{name}`")))
    }
}
