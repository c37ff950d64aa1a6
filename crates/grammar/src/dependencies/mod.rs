//! Predicate-argument dependencies, as in CCGbank (Clark, Hockenmaier and Steedman, 2002).
//!
//! Every part of a category carries a variable for its head words. Combining two categories unifies the variables of
//! the parts that match, and a dependency holds between a word and whatever ends up heading one of its slots. A
//! category that names one variable twice passes an argument on, which is how long-range dependencies arise.

mod heads;
mod markup;
mod scoring;
mod table;
#[cfg(test)]
mod tests;
mod walk;

use crate::{Category, Derivation, Parse, Token};

pub use scoring::is_ignored;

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

/// The dependencies of a complete derivation or of each fragment, ordered by head, slot and argument.
///
/// ```
/// use starling_grammar::dependencies::dependencies;
/// use starling_grammar::{Analysis, Derivation, Parse, Rule, Token};
///
/// let subject = Derivation::leaf("NP".parse()?, 0);
/// let verb = Derivation::leaf(r"S[dcl]\NP".parse()?, 1);
/// let clause = Derivation::binary("S[dcl]".parse()?, Rule::BackwardApplication, subject, verb);
/// let parse = Parse::new(Token::from_words(["They", "left"]), Analysis::Complete(clause), 0.0);
///
/// let links = dependencies(&parse);
/// assert_eq!((links[0].head, links[0].slot, links[0].argument), (1, 1, 0));
/// # Ok::<(), starling_grammar::CategoryError>(())
/// ```
pub fn dependencies(parse: &Parse) -> Vec<Dependency> {
    walk::collect(parse.analysis.derivations(), &parse.tokens, |_, _| true)
}

/// The [`dependencies`] of one derivation. `tokens` may be empty: the words matter only for verbs like "promise".
pub fn dependencies_of(derivation: &Derivation, tokens: &[Token]) -> Vec<Dependency> {
    walk::collect(std::slice::from_ref(derivation), tokens, |_, _| true)
}

/// The [`dependencies`] that count in the standard evaluation: all but those that the C&C scorer ignores because
/// CCGbank does not record them.
pub fn scored_dependencies(parse: &Parse) -> Vec<Dependency> {
    let word = |index: usize| parse.tokens.get(index).map_or("", |token| &token.word);
    let counts = |link: &Dependency, scored| scored && !is_ignored(link, word(link.head), word(link.argument));
    walk::collect(parse.analysis.derivations(), &parse.tokens, counts)
}
