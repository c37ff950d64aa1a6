//! Reads CoNLL-U files.

use std::io::BufRead;

use starling_formats::syntax::conllu::Line;

use super::{Sentence, Word};

/// A line of a CoNLL-U file that cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}:{line}: {cause}")]
#[non_exhaustive]
pub struct ReadError {
    /// The name given to the [`Reader`].
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// What is wrong with it.
    pub cause: String,
}

/// The sentences of a CoNLL-U file. It ends after the first error.
///
/// Multiword token ranges and empty nodes are skipped. An edge from an empty node keeps only its relation.
#[derive(Debug)]
pub struct Reader<R> {
    input: R,
    file: String,
    line: usize,
    finished: bool,
}

/// A sentence as far as it has been read.
#[derive(Default)]
struct Block {
    sentence: Sentence,
    /// The line of each word.
    lines: Vec<usize>,
    /// The last word of the latest multiword token, from 1, and whether a space follows it.
    range: (usize, bool),
}

impl<R: BufRead> Reader<R> {
    /// Reads `input`, and calls it `file` in errors.
    pub fn new(input: R, file: impl Into<String>) -> Self {
        Reader { input, file: file.into(), line: 0, finished: false }
    }

    fn error(&self, line: usize, cause: impl Into<String>) -> ReadError {
        ReadError { file: self.file.clone(), line, cause: cause.into() }
    }

    fn read_sentence(&mut self) -> Result<Option<Sentence>, ReadError> {
        let mut block = Block::default();
        let mut bytes = Vec::new();
        loop {
            bytes.clear();
            self.line += 1;
            let length =
                self.input.read_until(b'\n', &mut bytes).map_err(|error| self.error(self.line, error.to_string()))?;
            let line = str::from_utf8(&bytes).map_err(|_| self.error(self.line, "the line is not valid UTF-8"))?;
            let line = Line::read(line).map_err(|cause| self.error(self.line, cause))?;
            if line != Line::Blank {
                block.push(line, self.line).map_err(|cause| self.error(self.line, cause))?;
            } else if !block.lines.is_empty() {
                return block.finish().map(Some).map_err(|(line, cause)| self.error(line, cause));
            } else if length == 0 {
                return Ok(None);
            } else {
                block = Block::default();
            }
        }
    }
}

impl<R: BufRead> Iterator for Reader<R> {
    type Item = Result<Sentence, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.finished {
            return None;
        }
        let item = self.read_sentence().transpose();
        self.finished = !matches!(item, Some(Ok(_)));
        item
    }
}

impl Block {
    fn push(&mut self, line: Line, number: usize) -> Result<(), String> {
        if self.sentence.line == 0 {
            self.sentence.line = number;
        }
        let has_space = |misc: &str| !misc.split('|').any(|item| item == "SpaceAfter=No");
        match line {
            Line::Comment("text", text) => self.sentence.text = text.to_owned(),
            Line::Comment("sent_id", id) => self.sentence.id = Some(id.to_owned()),
            Line::Range(last, columns) => self.range = (last, columns.last().is_some_and(|misc| has_space(misc))),
            Line::Word(columns) => return self.push_word(&columns, number, has_space(columns[columns.len() - 1])),
            _ => {}
        }
        Ok(())
    }

    fn push_word(&mut self, columns: &[&str], number: usize, space_after: bool) -> Result<(), String> {
        let &[id, form, lemma, upos, xpos, features, head, relation, enhanced, misc] = columns else {
            return Err(format!("expected 10 columns separated by tabs, found {}", columns.len()));
        };
        if misc.starts_with("(<") || relation.contains(['/', '\\', '[']) {
            return Err(format!("`{relation}` is a CCG category, not a relation: this is depccg's conll, not CoNLL-U"));
        }
        let expected = self.lines.len() + 1;
        if id.parse() != Ok(expected) {
            return Err(format!("expected word {expected}, found the ID `{id}`"));
        }
        let head = match head {
            "_" => None,
            _ => head.parse::<usize>().map_err(|_| format!("the head `{head}` is not a number"))?.checked_sub(1),
        };
        let value = |column: &str| if column == "_" { String::new() } else { column.to_owned() };
        let elided = enhanced.split('|').filter_map(|edge| edge.split_once(':')).find(|(head, _)| head.contains('.'));
        self.lines.push(number);
        self.sentence.words.push(Word {
            form: form.to_owned(),
            lemma: if form == "_" { lemma.to_owned() } else { value(lemma) },
            upos: value(upos),
            xpos: value(xpos),
            features: value(features),
            head,
            relation: value(relation),
            enhanced: read_edges(enhanced)?,
            elided_relation: elided.map_or_else(String::new, |(_, relation)| relation.to_owned()),
            space_after: if expected <= self.range.0 { expected == self.range.0 && self.range.1 } else { space_after },
        });
        Ok(())
    }

    fn finish(mut self) -> Result<Sentence, (usize, String)> {
        let words = &self.sentence.words;
        for (word, &line) in words.iter().zip(&self.lines) {
            let mut heads = word.head.into_iter().chain(word.enhanced.iter().map(|&(head, _)| head));
            if let Some(head) = heads.find(|&head| head >= words.len()) {
                return Err((line, format!("the head {} is past the sentence's {} words", head + 1, words.len())));
            }
        }
        if self.sentence.text.is_empty() {
            self.sentence.text = self.sentence.spelled_out();
        }
        Ok(self.sentence)
    }
}

fn read_edges(column: &str) -> Result<Vec<(usize, String)>, String> {
    let mut edges = Vec::new();
    for edge in column.split('|').filter(|&edge| edge != "_" && !edge.is_empty()) {
        let malformed = || format!("the enhanced edge `{edge}` is not HEAD:RELATION");
        let (head, relation) = edge.split_once(':').ok_or_else(malformed)?;
        if !head.contains('.')
            && let Some(head) = head.parse::<usize>().map_err(|_| malformed())?.checked_sub(1)
        {
            edges.push((head, relation.to_owned()));
        }
    }
    Ok(edges)
}
