//! CoNLL-U as a source of tokenised sentences. Only the words are read, so the other columns may be blank.

use starling_text::Line;

use crate::Sentence;
use crate::reader::{Entries, MAX_LINE_BYTES, Reader};
use crate::source::Bytes;

impl Reader {
    pub(crate) fn conllu(self, bytes: Bytes) -> Entries {
        let mut lines = self.records(bytes, MAX_LINE_BYTES);
        Box::new(std::iter::from_fn(move || self.conllu_sentence(&mut lines).map(Some)))
    }

    fn conllu_sentence(&self, lines: &mut impl Iterator<Item = Line>) -> Option<Sentence> {
        let (mut words, mut text, mut fault, mut starts_document) = (Vec::new(), None, None, false);
        for line in lines {
            if let Some(comment) = line.text.strip_prefix('#').map(str::trim) {
                starts_document |= comment.starts_with("newdoc");
                text = comment.strip_prefix("text = ").map(str::to_owned).or(text);
            } else if !line.text.trim().is_empty() {
                match word(&line.text) {
                    Ok(word) => words.extend(word.map(str::to_owned)),
                    Err(cause) if fault.is_none() => {
                        self.problem(line.number, cause);
                        fault = Some(cause);
                    }
                    Err(_) => {}
                }
            } else if !words.is_empty() || fault.is_some() {
                break;
            }
        }
        let sentence = match fault {
            Some(cause) => Sentence::skipped(0, text.unwrap_or_else(|| words.join(" ")), cause),
            None if words.is_empty() => return None,
            None => Sentence::from_words(0, words, text),
        };
        Some(if starts_document { sentence.starting_document() } else { sentence })
    }
}

/// The word on a row. Multi-word tokens (`1-2`) and empty nodes (`1.1`) have none.
fn word(row: &str) -> Result<Option<&str>, &'static str> {
    let mut columns = row.split('\t');
    let id = columns.next().filter(|id| id.starts_with(|c: char| c.is_ascii_digit()));
    match (id, columns.next().filter(|form| !form.is_empty())) {
        (Some(id), Some(form)) => Ok((!id.contains(['-', '.'])).then_some(form)),
        _ => Err("expected a CoNLL-U row: an index, a tab and a word"),
    }
}
