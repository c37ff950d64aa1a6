//! The sentences of the evaluation sets, which training must not see.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::{CorpusError, Example, files};

/// What comes before a sentence's text in CoNLL-U, the PMB and AMR files.
const TEXT_COMMENTS: [&str; 3] = ["# text = ", "# raw sent = ", "# ::snt "];
/// The fields of a JSON line that hold no sentence.
const LABEL_FIELDS: [&str; 4] = ["id", "kind", "gold", "label"];
/// The Penn Treebank's escapes have letters, which the brackets themselves do not.
const PENN_BRACKETS: [&str; 6] = ["-LRB-", "-RRB-", "-LSB-", "-RSB-", "-LCB-", "-RCB-"];

/// The sentences of some evaluation sets.
///
/// They are reduced to their letters and digits, so that case, punctuation and tokenisation hide no match.
#[derive(Clone, Debug, Default)]
pub struct HeldOut {
    sentences: FxHashSet<String>,
}

impl HeldOut {
    /// Reads treebanks, AMR files, JSON Lines, and any text with sentences between line ends, tabs or XML tags.
    /// A file that is missing or holds no sentence is an error.
    pub fn read(sets: &[PathBuf]) -> Result<HeldOut, CorpusError> {
        let mut held_out = HeldOut::default();
        for path in sets {
            let mut keys = texts(path)?.iter().map(|text| key(text)).collect::<FxHashSet<_>>();
            // A line of punctuation alone is no sentence of any set.
            keys.remove("");
            if keys.is_empty() {
                return Err(CorpusError::in_file(path, "this evaluation set holds no sentence"));
            }
            held_out.sentences.extend(keys);
        }
        Ok(held_out)
    }

    /// Whether the example's sentence is held out.
    pub fn holds(&self, example: &Example) -> bool {
        self.holds_text(&text_of(example))
    }

    /// Whether the sentence is held out.
    pub fn holds_text(&self, text: &str) -> bool {
        self.sentences.contains(&key(text))
    }

    pub(super) fn add(&mut self, example: &Example) {
        self.sentences.insert(key(&text_of(example)));
    }

    pub(super) fn extend(&mut self, other: &HeldOut) {
        self.sentences.extend(other.sentences.iter().cloned());
    }
}

/// The pieces of a file that may be sentences.
fn texts(path: &Path) -> Result<Vec<String>, CorpusError> {
    let text = starling_corpus::read_text(path)?;
    let name = path.to_string_lossy().to_lowercase();
    let extension = name.trim_end_matches(".gz").rsplit('.').next().unwrap_or_default();
    let after_comment = |line: &str| TEXT_COMMENTS.iter().find_map(|start| line.strip_prefix(start)).map(str::to_owned);
    let comments: Vec<String> = text.lines().filter_map(after_comment).collect();
    match extension {
        "jsonl" => json_texts(path, &text),
        "conllu" => Ok(files::trees(path, &text)?.into_iter().map(|tree| tree.text).collect()),
        _ if !comments.is_empty() => Ok(comments),
        "auto" | "stagged" | "conll" => Ok(files::read_str(path, &text)?.iter().map(text_of).collect()),
        _ => {
            let unescaped = PENN_BRACKETS.iter().fold(text, |text, escape| text.replace(escape, ""));
            Ok(unescaped.split(['\t', '\n', '\r', '<', '>']).map(str::to_owned).collect())
        }
    }
}

/// Each string of each line, whole and as sentences.
fn json_texts(path: &Path, text: &str) -> Result<Vec<String>, CorpusError> {
    let mut pending = Vec::new();
    for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
        pending.push(serde_json::from_str(line).map_err(|error| CorpusError::at(path, number, error))?);
    }
    let mut texts = Vec::new();
    while let Some(value) = pending.pop() {
        match value {
            Value::String(passage) => {
                texts.extend(starling_text::sentences(&passage).into_iter().map(|sentence| sentence.text));
                texts.push(passage);
            }
            Value::Array(items) => pending.extend(items),
            Value::Object(mut fields) => {
                fields.retain(|name, _| !LABEL_FIELDS.contains(&name.as_str()));
                pending.extend(fields.into_values());
            }
            _ => {}
        }
    }
    Ok(texts)
}

pub(super) fn key(text: &str) -> String {
    text.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub(super) fn text_of(example: &Example) -> String {
    example.words.iter().map(|word| word.text.as_str()).collect()
}
