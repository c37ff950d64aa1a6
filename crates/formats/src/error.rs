//! What can be wrong with an input.

use starling_grammar::CategoryError;

use crate::escape::visible;

/// The deepest nesting of a tree that is read. Every later pass over a tree may recurse this far.
pub const MAX_DEPTH: usize = 1000;

/// How much of the offending text an error repeats.
const QUOTED_CHARACTERS: usize = 40;

/// A name that belongs to no format.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown format `{name}`; choose from {choices}")]
pub struct UnknownFormat {
    pub(crate) name: String,
    pub(crate) choices: String,
}

/// Malformed text, whose place the caller knows.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SyntaxError(String);

impl SyntaxError {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self(cause.into())
    }

    /// `found` stands where `wanted` should. It is empty at the end of a line.
    pub(crate) fn expected(wanted: &str, found: &str) -> Self {
        let shown: String = found.trim_end().chars().take(QUOTED_CHARACTERS).collect();
        if shown.is_empty() {
            Self(format!("expected {wanted}, but the line ends"))
        } else {
            Self(format!("expected {wanted}, found `{}`", visible(&shown)))
        }
    }

    pub(crate) fn too_deep() -> Self {
        Self::deeper_than(MAX_DEPTH)
    }

    pub(crate) fn deeper_than(limit: usize) -> Self {
        Self(format!("the tree is nested more than {limit} levels deep"))
    }

    pub(crate) fn at(self, line: usize) -> ReadError {
        ReadError { line, cause: self.0 }
    }
}

impl From<CategoryError> for SyntaxError {
    fn from(error: CategoryError) -> Self {
        Self(error.to_string())
    }
}

/// A file that cannot be read past a certain line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct ReadError {
    line: usize,
    cause: String,
}

impl ReadError {
    pub(crate) fn new(line: usize, cause: impl ToString) -> Self {
        Self { line, cause: visible(&cause.to_string()).into_owned() }
    }

    /// The line at fault, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// What is wrong there.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}
