//! Files of SBN with their sentences.

use super::example::{Example, raw_sentences};
use crate::graph::Graph;
use crate::notation::{SyntaxError, sbn};

/// The examples of a file. `raw` has their sentences, and is passed over if it has too few or too many.
pub(super) fn examples(text: &str, raw: Option<&str>) -> Result<Vec<Example>, SyntaxError> {
    let entries = sbn::entries(text);
    let raw = raw_sentences(raw, entries.len());
    let mut examples = Vec::new();
    for (place, entry) in entries.iter().enumerate() {
        let sentence = raw.get(place).map(|line| line.trim_end()).or(entry.sentence.as_deref());
        let graph = entry.read()?.as_ref().map(Graph::from);
        match (sentence, graph) {
            (Some(sentence), graph) => {
                examples.push(Example { line: entry.line, ..Example::new(sentence, graph.unwrap_or_default()) });
            }
            (None, Some(_)) => {
                let cause = "this meaning has no sentence: put it on the line above, before a tab, or in a .raw file";
                return Err(SyntaxError::new(entry.line, cause));
            }
            (None, None) => {}
        }
    }
    Ok(examples)
}
