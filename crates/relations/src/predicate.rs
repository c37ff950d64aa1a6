//! Binary predicates: a word, and two of the roles through which it takes arguments.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use starling_logic::Symbol;

/// The kind of word that a predicate comes from. "Effect" the noun and "effect" the verb are different predicates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Class {
    /// `write(agent,patient)`.
    Verb,
    /// `author.n(be,of)`.
    Noun,
    /// `high.a(be,than)`.
    Adjective,
    /// `in.p(be,object)`.
    Preposition,
    /// A dependency path or a string of words, from an extractor that has no logical forms.
    Path,
}

impl Class {
    fn suffix(self) -> &'static str {
        match self {
            Class::Verb => "",
            Class::Noun => ".n",
            Class::Adjective => ".a",
            Class::Preposition => ".p",
            Class::Path => ".x",
        }
    }
}

/// An untyped binary predicate. It is written and read as in `bear(patient,in)` or `author.n(be,of)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Predicate {
    /// The lemma, with any particle or compound joined by `+`.
    pub words: Symbol,
    /// What kind of word that is.
    pub class: Class,
    /// The roles of the two arguments: `agent`, `patient`, `recipient`, a preposition, or `be` for what a noun or an
    /// adjective is true of. One with dots goes through a noun, as in `have(agent,patient.population.of)`.
    pub roles: [Symbol; 2],
}

impl Predicate {
    /// The predicate that relates two roles of a word.
    pub fn new(words: &str, class: Class, roles: [&str; 2]) -> Self {
        Predicate { words: words.into(), class, roles: roles.map(Symbol::new) }
    }

    /// The same predicate with its arguments in the other order.
    pub fn reversed(&self) -> Self {
        Predicate { roles: [self.roles[1].clone(), self.roles[0].clone()], ..self.clone() }
    }

    /// Whether both roles belong to the word itself.
    pub fn is_simple(&self) -> bool {
        self.roles.iter().all(|role| !role.contains('.'))
    }

    /// The unary predicate of one argument, such as `bear(in)`: a document of the type model.
    pub(crate) fn slot(&self, side: usize) -> String {
        [&self.words, self.class.suffix(), "(", &self.roles[side], ")"].concat()
    }
}

impl fmt::Display for Predicate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}({},{})", self.words, self.class.suffix(), self.roles[0], self.roles[1])
    }
}

/// Text that does not spell a predicate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a predicate such as `write(agent,patient)`")]
pub struct PredicateError(String);

impl FromStr for Predicate {
    type Err = PredicateError;

    fn from_str(text: &str) -> Result<Self, PredicateError> {
        let read = || {
            let (head, roles) = text.strip_suffix(')')?.rsplit_once('(')?;
            let (first, second) = roles.split_once(',')?;
            let marked = |class: Class| Some((head.strip_suffix(class.suffix())?, class));
            let classes = [Class::Noun, Class::Adjective, Class::Preposition, Class::Path, Class::Verb];
            let (words, class) = classes.into_iter().find_map(marked)?;
            [words, first, second].iter().all(|part| !part.is_empty()).then(|| Self::new(words, class, [first, second]))
        };
        read().ok_or_else(|| PredicateError(text.to_owned()))
    }
}

impl Serialize for Predicate {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Predicate {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn predicates_are_read_as_they_are_written() {
        for text in ["set+up(agent,patient)", "author.n(be,of)", "in.p(be,object)", "have(agent,patient.mass.of)"] {
            assert_eq!(text.parse::<Predicate>().unwrap().to_string(), text);
        }
        assert_eq!("author.n(be,of)".parse(), Ok(Predicate::new("author", Class::Noun, ["be", "of"])));
        for text in ["", "write", "write(agent)", "(a,b)", "write(,b)"] {
            assert!(text.parse::<Predicate>().is_err(), "{text}");
        }
    }
}
