//! The files of the two sides: derivations, tagged words and dependency rows.

use std::io::BufRead;

use starling_formats::rows::{self, Row};
use starling_formats::{ReadError, Reader, Record, TreeFormat, lines};
use starling_grammar::dependencies::{Dependency, is_ignored};
use starling_input::Source;

use super::{Evaluation, Labelled};
use crate::corpora;

/// Why files cannot be scored. It displays as one line, which names the file at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct FileError(String);

impl FileError {
    fn at(source: &Source, error: &ReadError) -> Self {
        FileError(format!("{source}:{}: {}", error.line(), error.cause()))
    }
}

type Result<T> = std::result::Result<T, FileError>;

/// Scores a parser's derivations, `.stagged` lines or dependency rows.
pub fn score_file(mut gold: Vec<Labelled>, parsed: &Source) -> Result<Evaluation> {
    let mut predicted = read_predicted(parsed)?;
    drop_padding(&mut predicted, gold.len());
    drop_padding(&mut gold, predicted.len());
    if let Some(cause) = mismatch(&gold, &predicted) {
        return Err(FileError(format!("{parsed} does not match the gold: {cause}")));
    }
    let mut evaluation = Evaluation::default();
    gold.iter().zip(&predicted).for_each(|(gold, predicted)| evaluation.add(gold, predicted));
    Ok(evaluation)
}

/// What a file holds.
enum Content {
    Rows,
    Trees(TreeFormat),
    /// Any other corpus.
    Words,
}

/// A file's text, and what its extension or else its first line of data says that it holds.
fn load(source: &Source) -> Result<(String, Content)> {
    let mut text = String::new();
    for line in source.open_text().map_err(|error| FileError(error.to_string()))?.lines() {
        text.extend([&line.map_err(|cause| FileError(format!("cannot read {source}: {cause}")))?, "\n"]);
    }
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or_default();
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| first.starts_with(prefix));
    let content = match source.extension().as_str() {
        "parg" | "deps" => Content::Rows,
        _ if starts(&["<s ", "<c> "]) || rows::read(first.as_bytes()).is_ok_and(|rows| !rows.is_empty()) => {
            Content::Rows
        }
        // A tagged sentence may start with a bracket or a per cent sign.
        _ if lines::stagged(first).is_ok() => Content::Words,
        _ => TreeFormat::detect(first).map_or(Content::Words, Content::Trees),
    };
    Ok((text, content))
}

/// The gold sentences in order. Files of rows supply their dependencies, in place of those of their derivations.
pub fn read_gold(sources: &[Source]) -> Result<Vec<Labelled>> {
    let (mut sentences, mut blocks) = (Vec::new(), Vec::new());
    for source in sources {
        match load(source)? {
            (text, Content::Rows) => blocks.extend(read_rows(source, &text, |_, _| true)?),
            (text, Content::Trees(format)) => sentences.extend(read_trees(source, &text, format)?),
            (text, Content::Words) => sentences.extend(read_words(source, &text)?),
        }
    }
    if sentences.is_empty() {
        return if blocks.is_empty() { Err(FileError("the gold holds no sentence".into())) } else { Ok(blocks) };
    }
    drop_padding(&mut blocks, sentences.len());
    let (words, rows) = (sentences.len(), blocks.len());
    if rows != 0 && rows != words {
        return Err(FileError(format!("the gold has {words} sentences, but dependencies for {rows}")));
    }
    for (sentence, block) in sentences.iter_mut().zip(blocks) {
        sentence.dependencies = block.dependencies;
    }
    Ok(sentences)
}

/// In C&C's rows a blank line is a failed sentence, but those past the `expected` number are only blank lines.
fn drop_padding(sentences: &mut Vec<Labelled>, expected: usize) {
    while sentences.len() > expected && sentences.pop_if(|last| last.words.is_empty() && !last.is_complete).is_some() {}
}

fn read_predicted(source: &Source) -> Result<Vec<Labelled>> {
    match load(source)? {
        (text, Content::Rows) => {
            read_rows(source, &text, |link, row| !is_ignored(link, &row.head_word, &row.argument_word))
        }
        (text, Content::Trees(format)) => read_trees(source, &text, format),
        (text, Content::Words) => read_words(source, &text),
    }
}

fn read_rows(source: &Source, text: &str, counts: fn(&Dependency, &Row) -> bool) -> Result<Vec<Labelled>> {
    let link = |row: &Row| {
        let link = Dependency::new(row.head, row.category.clone(), row.slot, row.argument);
        counts(&link, row).then_some(link)
    };
    let blocks = rows::read(text.as_bytes()).map_err(|error| FileError::at(source, &error))?;
    Ok(blocks.iter().map(|rows| Labelled::from_dependencies(rows.iter().filter_map(link).collect())).collect())
}

/// The best reading of each sentence.
fn read_trees(source: &Source, text: &str, format: TreeFormat) -> Result<Vec<Labelled>> {
    let records =
        Reader::new(format, text.as_bytes()).map(|record| record.map_err(|error| FileError::at(source, &error)));
    let mut records: Vec<Record> = records.collect::<Result<_>>()?;
    records.dedup_by(|later, first| first.is_same_sentence(later));
    Ok(records.iter().map(|record| Labelled::from(&record.parse)).collect())
}

fn read_words(source: &Source, text: &str) -> Result<Vec<Labelled>> {
    let examples = corpora::read_str(source.to_string(), text).map_err(|error| FileError(error.to_string()))?;
    Ok(examples.into_iter().map(Labelled::from).collect())
}

/// The first way in which the two sides are not the same sentences.
fn mismatch(gold: &[Labelled], predicted: &[Labelled]) -> Option<String> {
    if gold.len() != predicted.len() {
        return Some(format!("it has {} sentences, not {}", predicted.len(), gold.len()));
    }
    (1..).zip(gold.iter().zip(predicted)).find_map(|(number, (gold, predicted))| {
        let (wanted, given) = (gold.words.len(), predicted.words.len());
        let differs = wanted != given && wanted.min(given) > 0;
        differs.then(|| format!("its sentence {number} has {given} tokens, not {wanted}"))
    })
}
