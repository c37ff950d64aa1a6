//! CoNLL-U as a source of tokenised sentences. Only the words are read, so the other columns may be blank.

use starling_formats::syntax::conllu;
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
            match conllu::Line::read(&line.text) {
                Ok(conllu::Line::Comment("text", given)) if !given.is_empty() => text = Some(given.to_owned()),
                Ok(conllu::Line::Comment(key, _)) => starts_document |= key.starts_with("newdoc"),
                Ok(conllu::Line::Word(columns)) => words.push(columns[1].to_owned()),
                Ok(conllu::Line::Blank) if !words.is_empty() || fault.is_some() => break,
                Err(cause) if fault.is_none() => {
                    self.problem(line.number, cause);
                    fault = Some(cause);
                }
                _ => {}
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
