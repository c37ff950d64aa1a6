//! Reads a category from its spelling.

use std::str::FromStr;

use super::{Category, Slash};

/// Far above any real category. It bounds the depth of every recursion over one.
const MAX_LENGTH: usize = 1000;
/// How much of a malformed category its error repeats.
const QUOTED_CHARACTERS: usize = 60;

/// A string that does not spell a category.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("malformed category `{text}`: {cause}")]
pub struct CategoryError {
    text: String,
    cause: &'static str,
}

/// Spare brackets are accepted, and a bare chain groups to the left: `S\NP/NP` is `(S\NP)/NP`.
impl FromStr for Category {
    type Err = CategoryError;

    fn from_str(text: &str) -> Result<Self, CategoryError> {
        Reader { rest: text }.whole().map_err(|cause| {
            let shown = text.chars().take(QUOTED_CHARACTERS).map(|c| if c.is_control() { ' ' } else { c });
            CategoryError { text: shown.collect(), cause }
        })
    }
}

struct Reader<'a> {
    rest: &'a str,
}

impl<'a> Reader<'a> {
    fn whole(mut self) -> Result<Category, &'static str> {
        if self.rest.len() > MAX_LENGTH {
            return Err("it is over 1000 characters long");
        }
        let category = self.chain()?;
        match self.rest.chars().next() {
            None => Ok(category),
            Some(')') => Err("a closing bracket has no opening one"),
            Some(_) => Err("expected a slash"),
        }
    }

    fn chain(&mut self) -> Result<Category, &'static str> {
        let mut category = self.operand()?;
        let slashes = [Slash::Forward, Slash::Backward, Slash::Undirected];
        while let Some(slash) = slashes.into_iter().find(|slash| self.eat(slash.symbol())) {
            category = Category::functor(category, slash, self.operand()?);
        }
        Ok(category)
    }

    fn operand(&mut self) -> Result<Category, &'static str> {
        if self.eat('(') {
            let inner = self.chain()?;
            return self.eat(')').then_some(inner).ok_or("a bracket is not closed");
        }
        if let Some(mark) = [",", ".", ":", ";"].into_iter().find(|mark| self.rest.starts_with(mark)) {
            self.rest = &self.rest[1..];
            return Ok(Category::atom(mark, None));
        }
        let name = self.word().ok_or("expected an atom such as NP")?;
        if !self.eat('[') {
            return Ok(Category::atom(name, None));
        }
        let feature = self.word().ok_or("a feature is empty")?;
        self.eat(']').then(|| Category::atom(name, Some(feature))).ok_or("a feature is not closed")
    }

    fn word(&mut self) -> Option<&'a str> {
        let end = self.rest.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(self.rest.len());
        let (word, rest) = self.rest.split_at(end);
        self.rest = rest;
        word.starts_with(|c: char| c.is_ascii_alphabetic()).then_some(word)
    }

    fn eat(&mut self, symbol: char) -> bool {
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }
}
