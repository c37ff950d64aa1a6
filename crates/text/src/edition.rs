//! The versions of the rules for reading.

/// A set of rules for finding the sentences in a file. A run that was stopped must go on under the rules that it
/// began with, or it would lose its place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edition {
    /// Stops, listed abbreviations and layout.
    First,
    /// Also lists inside a line, unknown abbreviations, sources after quotations, words broken across lines, and a
    /// preference for the Western code page.
    #[default]
    Second,
}
