//! Files of examples and of names.

use starling_grammar::Category;
use starling_logic::Symbol;

use super::words::words;
use crate::expr::Spelling;
use crate::{Expr, LineError};

/// A sentence and its meaning.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Example {
    /// The sentence, as it was written.
    pub sentence: String,
    /// Its meaning.
    pub meaning: Expr,
    /// The line on which the meaning starts.
    pub line: usize,
    pub(super) spelling: Spelling,
}

/// The lines that are not comments, trimmed and numbered.
fn content(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_padding = |c: char| c.is_whitespace() || c == '\0';
    (1..).zip(text.lines().map(move |line| line.trim_matches(is_padding))).filter(|(_, line)| !line.starts_with("//"))
}

impl Example {
    /// Reads a file in which each sentence has a line, and its meaning the next. A meaning may go on over more lines
    /// while a bracket is open. Lines that start with `//` are comments, and empty ones may part the examples.
    pub fn read_all(text: &str) -> Result<Vec<Example>, LineError> {
        let (mut lines, mut examples) = (content(text).peekable(), Vec::new());
        while let Some((number, sentence)) = lines.find(|(_, line)| !line.is_empty()) {
            let Some((line, first)) = lines.next().filter(|(_, line)| !line.is_empty()) else {
                let is_meaning = sentence.starts_with('(');
                let cause = if is_meaning { "a meaning has no sentence" } else { "a sentence has no meaning after it" };
                return Err(LineError::new(number, cause));
            };
            let balance = |text: &str| text.matches('(').count() as isize - text.matches(')').count() as isize;
            let (mut meaning, mut open) = (first.to_owned(), balance(first));
            while let Some((_, more)) = lines.next_if(|(_, more)| open > 0 && !more.is_empty()) {
                meaning.extend([" ", more]);
                open += balance(more);
            }
            let (meaning, spelling) = Expr::read_spelled(&meaning).map_err(|cause| LineError::new(line, cause))?;
            if words(sentence).is_empty() {
                return Err(LineError::new(number, "the sentence has no words"));
            }
            examples.push(Example { sentence: sentence.into(), meaning, line, spelling });
        }
        Ok(examples)
    }
}

/// An entry of the list of names, such as `new york :- NP : new_york:s`.
#[derive(Clone, Debug)]
pub struct Name {
    pub(super) words: Vec<Symbol>,
    pub(super) category: Category,
    pub(super) meaning: Expr,
    pub(super) line: usize,
    /// Whether closing brackets at the end had to be dropped, as in the published lists.
    pub(super) repaired: bool,
}

impl Name {
    /// Reads a file with an entry on each line.
    pub fn read_all(text: &str) -> Result<Vec<Name>, LineError> {
        let lines = content(text).filter(|(_, line)| !line.is_empty());
        lines.map(|(number, line)| Self::read(number, line).map_err(|cause| LineError::new(number, cause))).collect()
    }

    fn read(line: usize, text: &str) -> Result<Name, Box<dyn std::error::Error>> {
        let fields = text.split_once(":-").and_then(|(phrase, rest)| Some((words(phrase), rest.split_once(':')?)));
        let (words, (category, meaning)) =
            fields.filter(|(words, _)| !words.is_empty()).ok_or("expected `WORDS :- CATEGORY : MEANING`")?;
        let mut balanced = meaning;
        for _ in meaning.matches('(').count()..meaning.matches(')').count() {
            balanced = balanced.trim_end().strip_suffix(')').unwrap_or(balanced);
        }
        let repaired = balanced != meaning;
        Ok(Name { words, category: category.trim().parse()?, meaning: balanced.parse()?, line, repaired })
    }
}
