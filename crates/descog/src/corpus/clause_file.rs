//! Files of clauses, whose comments give the sentences and tie each clause to its words.

use std::ops::Range;

use super::example::{Example, raw_sentences};
use crate::notation::SyntaxError;
use crate::notation::clauses::{self, SENTENCE, sentence, words};

/// The examples of a file. `raw` has their sentences, and is passed over if it has too few or too many.
pub(super) fn examples(text: &str, raw: Option<&str>) -> Result<Vec<Example>, SyntaxError> {
    let blocks: Vec<_> = clauses::blocks(text).collect();
    let raw = raw_sentences(raw, blocks.len());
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
