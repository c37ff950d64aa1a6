//! What the readers of all the notations share.

/// What stands for the lack of a meaning.
pub(crate) const NOTHING: &str = "()";

/// Why a text is not a meaning. It shows as `line 3: ...`, to follow the name of the file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
}

impl SyntaxError {
    pub(crate) fn new(line: usize, cause: impl Into<String>) -> Self {
        SyntaxError { line, cause: cause.into() }
    }

    /// The same fault, in a text that starts on `line` of its file.
    pub(crate) fn starting_at(self, line: usize) -> Self {
        SyntaxError { line: self.line + line - 1, ..self }
    }

    pub(crate) fn in_file(self, path: impl AsRef<std::path::Path>) -> starling_folder::Error {
        starling_folder::Error::new(path, self.cause).at(self.line)
    }
}

impl From<starling_formats::ReadError> for SyntaxError {
    fn from(error: starling_formats::ReadError) -> Self {
        SyntaxError::new(error.line(), error.cause())
    }
}

/// The lines that are neither blank nor comments, each with its number.
pub(crate) fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_content = |line: &str| !line.is_empty() && !["%", "#", "//"].iter().any(|mark| line.starts_with(mark));
    (1..).zip(text.lines().map(str::trim)).filter(move |(_, line)| is_content(line))
}
