//! Files of clauses, whose comments give the sentences and tie each clause to its words.

use std::ops::Range;

use super::Example;
use crate::notation::{SyntaxError, clauses};

const SENTENCE: &str = "%%% ";
/// The silent determiner of the Parallel Meaning Bank's tokens.
const SILENT: &str = "ø";

/// The examples of a file. `raw` has their sentences, and is passed over if it has too few or too many.
pub(super) fn examples(text: &str, raw: Option<&str>) -> Result<Vec<Example>, SyntaxError> {
    let blocks: Vec<_> = clauses::blocks(text).collect();
    let mut raw: Vec<&str> = raw.iter().flat_map(|raw| raw.lines()).filter(|line| !line.trim().is_empty()).collect();
    if raw.len() != blocks.len() {
        raw.clear();
    }
    blocks.iter().enumerate().map(|(place, block)| example(block, raw.get(place).copied())).collect()
}

fn example(block: &[(usize, &str)], raw: Option<&str>) -> Result<Example, SyntaxError> {
    let source = clauses::read(block.iter().copied())?;
    let line = block[0].0;
    let text = raw.map(|raw| raw.trim_end().to_owned()).or_else(|| sentence(block)).ok_or_else(|| {
        SyntaxError::new(
            line,
            "this DRS has no sentence: give a `%%%` comment, or a .raw file with a line for each DRS",
        )
    })?;
    let characters: Vec<char> = text.chars().collect();
    let anchors = |&number: &usize| {
        // A tokenised sentence has other offsets than the raw one that the comments speak of.
        let fits = |(word, range): &(&str, Range<usize>)| {
            characters.get(range.clone()).is_some_and(|found| found.first().copied() == word.chars().next())
        };
        words(block[number - line].1).filter(fits).map(|(_, range)| range).collect()
    };
    Ok(Example { anchors: source.lines.iter().map(anchors).collect(), text, graph: source.graph, line })
}

/// The sentence as the comments give it: with its own spacing, if they place all its tokens.
fn sentence(block: &[(usize, &str)]) -> Option<String> {
    let tokens = block.iter().rev().find_map(|(_, line)| line.strip_prefix(SENTENCE))?;
    let tokens: Vec<&str> = tokens.split_whitespace().filter(|token| *token != SILENT).collect();
    let mut placed: Vec<_> = block.iter().flat_map(|(_, line)| words(line)).collect();
    placed.sort_by_key(|(_, range)| range.start);
    placed.dedup();
    let mut text = String::new();
    for (place, token) in tokens.iter().enumerate() {
        let is_joined = || placed.len() == tokens.len() && placed[place - 1].1.end == placed[place].1.start;
        text.extend((place > 0 && !is_joined()).then_some(' '));
        text.push_str(token);
    }
    Some(text.replace('~', " "))
}

/// Each `dog [4...7]` in the comment of a line.
fn words(line: &str) -> impl Iterator<Item = (&str, Range<usize>)> {
    let fields = clauses::split_comment(line).1.split_whitespace();
    fields.clone().zip(fields.skip(1)).filter_map(|(word, range)| {
        let (start, end) = range.strip_prefix('[')?.strip_suffix(']')?.split_once("...")?;
        Some((word, start.parse().ok()?..end.parse().ok()?)).filter(|_| word != SILENT)
    })
}

pub(super) fn write(example: &Example) -> String {
    let word = |range: &Range<usize>| {
        let word: String = example.text.chars().take(range.end).skip(range.start).collect();
        format!(" {} [{}...{}]", word.replace(' ', "~"), range.start, range.end)
    };
    let comment = |node: usize| {
        let words: String = example.anchors.get(node).into_iter().flatten().map(word).collect();
        if words.is_empty() { words } else { format!(" %{words}") }
    };
    format!("{SENTENCE}{}\n{}\n", example.text, clauses::write(&example.graph, comment))
}
