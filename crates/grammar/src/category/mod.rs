//! Categories in CCGbank's notation.

mod reader;
mod unify;

use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use reader::CategoryError;
pub(crate) use unify::Unifier;

/// The feature variable. All its uses in one category take one value.
const VARIABLE: &str = "X";
/// Marks a determiner's result, and plays no part in matching.
const NON_BARE: &str = "nb";

/// The side on which a functor takes its argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slash {
    /// `/`: on the right.
    Forward,
    /// `\`: on the left.
    Backward,
    /// `|`: on either side.
    Undirected,
}

impl Slash {
    /// The character that spells this slash.
    pub fn symbol(self) -> char {
        match self {
            Slash::Forward => '/',
            Slash::Backward => '\\',
            Slash::Undirected => '|',
        }
    }

    /// Whether the two can point the same way.
    pub fn matches(self, other: Slash) -> bool {
        self == other || self == Slash::Undirected || other == Slash::Undirected
    }
}

/// The outermost structure of a [`Category`].
#[derive(Clone, Debug)]
pub enum Shape {
    /// An atom such as `NP` or `S[dcl]`.
    Atom {
        /// The `S` of `S[dcl]`.
        name: Box<str>,
        /// The `dcl` of `S[dcl]`.
        feature: Option<Box<str>>,
    },
    /// A function from `argument` to `result`.
    Functor {
        /// What the functor gives.
        result: Category,
        /// Where it looks for its argument.
        slash: Slash,
        /// What it takes.
        argument: Category,
    },
}

/// An immutable category, cheap to clone, compare and hash.
#[derive(Clone)]
pub struct Category(Arc<Node>);

struct Node {
    shape: Shape,
    text: Box<str>,
    hash: u64,
}

impl Category {
    /// An atomic category.
    pub fn atom(name: &str, feature: Option<&str>) -> Self {
        let text = feature.map_or_else(|| name.to_owned(), |feature| format!("{name}[{feature}]"));
        Self::new(Shape::Atom { name: name.into(), feature: feature.map(Into::into) }, text)
    }

    /// A complex category.
    pub fn functor(result: Category, slash: Slash, argument: Category) -> Self {
        let mut text = String::with_capacity(result.as_str().len() + argument.as_str().len() + 5);
        result.write_bracketed(&mut text);
        text.push(slash.symbol());
        argument.write_bracketed(&mut text);
        Self::new(Shape::Functor { result, slash, argument }, text)
    }

    /// `result/argument`.
    pub fn forward(result: Category, argument: Category) -> Self {
        Self::functor(result, Slash::Forward, argument)
    }

    /// `result\argument`.
    pub fn backward(result: Category, argument: Category) -> Self {
        Self::functor(result, Slash::Backward, argument)
    }

    fn new(shape: Shape, text: String) -> Self {
        Self(Arc::new(Node { shape, hash: FxBuildHasher.hash_one(&text), text: text.into() }))
    }

    fn write_bracketed(&self, text: &mut String) {
        if self.is_atom() {
            text.push_str(self.as_str());
        } else {
            text.extend(["(", self.as_str(), ")"]);
        }
    }

    /// The canonical spelling: every complex part is bracketed, but not the whole.
    pub fn as_str(&self) -> &str {
        &self.0.text
    }

    /// The outermost structure.
    pub fn shape(&self) -> &Shape {
        &self.0.shape
    }

    /// The result, slash and argument of a functor.
    pub fn split(&self) -> Option<(&Category, Slash, &Category)> {
        match self.shape() {
            Shape::Functor { result, slash, argument } => Some((result, *slash, argument)),
            Shape::Atom { .. } => None,
        }
    }

    /// The name of an atom.
    pub fn name(&self) -> Option<&str> {
        match self.shape() {
            Shape::Atom { name, .. } => Some(name),
            Shape::Functor { .. } => None,
        }
    }

    /// The feature of an atom.
    pub fn feature(&self) -> Option<&str> {
        match self.shape() {
            Shape::Atom { feature, .. } => feature.as_deref(),
            Shape::Functor { .. } => None,
        }
    }

    /// The atom left once every argument is supplied: the `S[dcl]` of `(S[dcl]\NP)/NP`.
    pub fn target(&self) -> &Category {
        self.split().map_or(self, |(result, ..)| result.target())
    }

    /// The number of arguments along the result spine.
    pub fn arity(&self) -> usize {
        self.split().map_or(0, |(result, ..)| result.arity() + 1)
    }

    /// Whether this takes no argument.
    pub fn is_atom(&self) -> bool {
        self.split().is_none()
    }

    /// Whether this is `A/A` or `A\A`.
    pub fn is_modifier(&self) -> bool {
        self.split().is_some_and(|(result, _, argument)| result == argument)
    }

    /// Whether this is `T/(T\A)` or `T\(T/A)`.
    pub fn is_type_raised(&self) -> bool {
        self.split().is_some_and(|(result, outer, argument)| {
            argument.split().is_some_and(|(inner_result, inner, _)| inner != outer && inner_result == result)
        })
    }

    /// Whether this is `S/(S/A)`, the category of an `A` that is fronted in its clause.
    pub fn is_topicalised(&self) -> bool {
        let Some((result, Slash::Forward, clause)) = self.split() else { return false };
        result.name() == Some("S") && matches!(clause.split(), Some((inner, Slash::Forward, _)) if inner == result)
    }

    /// The category `V` of the missing verb, if this is the coordinator of a gapped clause: `((C\C)/C)/NP`, where `C` is
    /// `(S\NP)\V`.
    pub fn gapped_verb(&self) -> Option<&Category> {
        let (joiner, _, subject) = self.split()?;
        let (modifier, _, cluster) = joiner.split()?;
        let (phrase, Slash::Backward, verb) = cluster.split()? else { return None };
        let joins_clusters = modifier.is_modifier() && modifier.split()?.2 == cluster;
        let mut spine = std::iter::successors(Some(verb), |rest| rest.split().map(|(result, ..)| result));
        (subject.as_str() == "NP" && joins_clusters && phrase.as_str() == r"S\NP" && spine.any(|rest| rest == phrase))
            .then_some(verb)
    }

    /// Whether this is one of the punctuation atoms.
    pub fn is_punctuation(&self) -> bool {
        matches!(self.as_str(), "," | "." | ":" | ";" | "LRB" | "RRB" | "LQU" | "RQU")
    }

    /// Whether this can join two conjuncts.
    pub fn is_coordinator(&self) -> bool {
        matches!(self.as_str(), "conj" | "," | ";" | ":")
    }

    /// This category with no features at all.
    pub fn without_features(&self) -> Category {
        self.map_features(&|_| None)
    }

    /// This category without `[nb]` and `[X]`, which parsers disagree on printing.
    pub fn plain(&self) -> Category {
        self.map_features(&|feature| (feature != NON_BARE && feature != VARIABLE).then_some(feature))
    }

    /// Replaces each feature, sharing the parts that stay the same.
    pub(crate) fn map_features<'a>(&'a self, replace: &impl Fn(&'a str) -> Option<&'a str>) -> Category {
        match self.shape() {
            Shape::Atom { feature: None, .. } => self.clone(),
            Shape::Atom { name, feature: Some(feature) } => match replace(feature) {
                Some(same) if same == &**feature => self.clone(),
                other => Category::atom(name, other),
            },
            Shape::Functor { result, slash, argument } => {
                let (new_result, new_argument) = (result.map_features(replace), argument.map_features(replace));
                if new_result == *result && new_argument == *argument {
                    self.clone()
                } else {
                    Category::functor(new_result, *slash, new_argument)
                }
            }
        }
    }
}

impl PartialEq for Category {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.0.hash == other.0.hash && self.0.text == other.0.text)
    }
}

impl Eq for Category {}

impl Hash for Category {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Category {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other.as_str())
    }
}

impl PartialOrd for Category {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Category {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}

impl fmt::Debug for Category {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl Serialize for Category {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

impl<'de> Deserialize<'de> for Category {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}
