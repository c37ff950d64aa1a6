//! Predicate-argument dependencies, as in CCGbank (Clark, Hockenmaier and Steedman, 2002).
//!
//! Every part of a category carries a variable for its head words. Combining two categories unifies the variables of
//! the parts that match, and a dependency holds between a word and whatever ends up heading one of its slots. A
//! category that names one variable twice passes an argument on, which is how long-range dependencies arise.

mod dependency;
mod heads;
mod markup;
mod part;
mod scoring;
mod table;
#[cfg(test)]
mod tests;
mod walk;

use crate::{Derivation, Parse, Token};

pub use dependency::{Dependency, Reach};
pub use scoring::is_ignored;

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
