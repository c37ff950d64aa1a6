//! Corpora that need no change of convention, and the choice of a reader for a path.

use std::path::Path;

use starling_corpus::read_text;
use starling_formats::{Reader, TreeFormat, lines};

use super::{CorpusError, Example, Source, Word, pmb, read_gmb};
use crate::ud;

/// Reads any corpus: GMB as a folder or a `.tar.xz`, or an AUTO, `.stagged`, CoNLL-U or PMB file, gzipped or not.
/// Files are told apart by their first line of data.
pub fn read(path: impl AsRef<Path>) -> Result<Vec<Example>, CorpusError> {
    let path = path.as_ref();
    if path.is_dir() || path.extension().is_some_and(|extension| extension == "xz") {
        return read_gmb(path, 0..=99);
    }
    read_str(path, &read_text(path)?)
}

/// Like [`read`], for text that is already in memory. `name` is used in errors, and its extension as a hint.
pub fn read_str(name: impl AsRef<Path>, text: &str) -> Result<Vec<Example>, CorpusError> {
    let path = name.as_ref();
    let Some((number, line)) = data_lines(text).next() else {
        return Err(CorpusError::in_file(path, "the file holds no sentence"));
    };
    let extension = path.extension().and_then(|extension| extension.to_str());
    match (extension, line.split('\t').count()) {
        _ if TreeFormat::detect(line) == Some(TreeFormat::Conll) => derivations(path, text, TreeFormat::Conll),
        (Some("conllu"), _) | (_, 10) => conllu(path, text),
        (Some("conll"), _) | (_, 7) => pmb::examples(path, text),
        _ if extension == Some("auto") || line.starts_with("ID=") || line.starts_with("(<") => {
            derivations(path, text, TreeFormat::Auto)
        }
        _ if extension == Some("stagged") || line.contains('|') => stagged(path, text),
        _ => Err(CorpusError::at(path, number, "this is not AUTO, .stagged, CoNLL-U or PMB")),
    }
}

/// Reads `word|POS|category` lines.
pub fn read_stagged(path: impl AsRef<Path>) -> Result<Vec<Example>, CorpusError> {
    stagged(path.as_ref(), &read_text(path.as_ref())?)
}

fn stagged(path: &Path, text: &str) -> Result<Vec<Example>, CorpusError> {
    let word = |read: lines::Word| Word {
        category: read.tags.first().map(|tag| tag.category.clone()),
        pos: read.pos.filter(|pos| !pos.is_empty()),
        ..Word::new(read.word)
    };
    let example = |(number, line)| match lines::stagged(line) {
        Ok(words) => Ok(Example::new(words.into_iter().map(word).collect(), Source::Stagged)),
        Err(error) => Err(CorpusError::at(path, number, error)),
    };
    data_lines(text).map(example).collect()
}

/// Reads derivations in AUTO, plain or extended.
pub fn read_auto(path: impl AsRef<Path>) -> Result<Vec<Example>, CorpusError> {
    derivations(path.as_ref(), &read_text(path.as_ref())?, TreeFormat::Auto)
}

fn derivations(path: &Path, text: &str, format: TreeFormat) -> Result<Vec<Example>, CorpusError> {
    let mut examples = Vec::new();
    for record in Reader::new(format, text.as_bytes()) {
        let parse = record.map_err(|error| CorpusError::at(path, error.line(), error.cause()))?.parse;
        if !parse.analysis.derivations().is_empty() {
            examples.push(Example::from_parse(parse, Source::Auto));
        }
    }
    Ok(examples)
}

/// Reads Universal Dependencies trees and converts them.
/// A tree that does not convert keeps its parts of speech, its lemmas and the categories that are sure.
pub fn read_conllu(path: impl AsRef<Path>) -> Result<Vec<Example>, CorpusError> {
    conllu(path.as_ref(), &read_text(path.as_ref())?)
}

fn conllu(path: &Path, text: &str) -> Result<Vec<Example>, CorpusError> {
    let converter = ud::Converter::new();
    Ok(trees(path, text)?.iter().map(|tree| convert(&converter, tree)).collect())
}

impl From<ud::ReadError> for CorpusError {
    fn from(error: ud::ReadError) -> Self {
        Self::at(error.file.as_ref(), error.line, error.cause)
    }
}

pub(super) fn trees(path: &Path, text: &str) -> Result<Vec<ud::Sentence>, CorpusError> {
    Ok(ud::Reader::new(text.as_bytes(), path.display().to_string()).collect::<Result<_, _>>()?)
}

pub(super) fn convert(converter: &ud::Converter, tree: &ud::Sentence) -> Example {
    let mut example = match converter.convert(tree) {
        Ok(parse) => Example::from_parse(parse, Source::Ud),
        Err(failure) => {
            let mut words: Vec<Word> = tree.tokens().iter().map(Word::from).collect();
            for (word, category) in words.iter_mut().zip(failure.categories) {
                word.category = category;
            }
            Example::new(words, Source::Ud)
        }
    };
    // A tag that was worked out is good enough to convert by, but is no gold label.
    for (word, given) in example.words.iter_mut().zip(tree.given_tags()) {
        word.pos = given.map(str::to_owned);
    }
    example
}

/// The numbered lines that are neither blank nor comments. A line may start with the word `#`.
fn data_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_comment = |line: &str| line.starts_with('#') && !line.split(' ').next().is_some_and(|w| w.contains('|'));
    (1..).zip(text.lines()).filter(move |(_, line)| !line.trim().is_empty() && !is_comment(line))
}
