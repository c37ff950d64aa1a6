//! Reads depccg's CoNLL columns. The last column of each row holds a piece of the sentence's AUTO line.

use std::io::BufRead;

use super::read::{self, Header};
use crate::escape::{UNKNOWN, from_auto};
use crate::record::Located;
use crate::source::Source;
use crate::{ReadError, SyntaxError};

pub(crate) struct ConllReader<R> {
    source: Source<R>,
    /// Old versions of depccg count sentences from 0.
    counts_from_zero: bool,
}

struct Row {
    line: usize,
    word: String,
    lemma: String,
    category: String,
}

impl<R: BufRead> ConllReader<R> {
    pub(crate) fn new(input: R) -> Self {
        Self { source: Source::new(input), counts_from_zero: false }
    }

    pub(crate) fn read(&mut self, next_id: usize) -> Result<Option<Located>, ReadError> {
        let comments = self.comments()?;
        if self.source.rest().is_empty() {
            return if comments.is_empty() { Ok(None) } else { Err(self.source.expected("a sentence's rows")) };
        }
        let first_line = self.source.line();
        let mut header = Header::new(comments.strip_prefix("ID=").unwrap_or(&comments), first_line, next_id);
        self.counts_from_zero |= header.id == 0;
        header.id = header.id.saturating_add(usize::from(self.counts_from_zero && comments.starts_with("ID=")));

        let (rows, tree) = self.rows()?;
        let last_line = rows.last().map_or(first_line, |row| row.line);
        let mut record = read::sentence(tree.trim(), &header).map_err(|error| error.at(last_line))?;
        let tokens = &mut record.parse.tokens;
        if !tokens.is_empty() && tokens.len() != rows.len() {
            return Err(ReadError::new(last_line, format!("the tree has {} words, not one a row", tokens.len())));
        }
        for (token, row) in tokens.iter_mut().zip(rows) {
            let category = read::category(&row.category).map_err(|error| error.at(row.line))?;
            if from_auto(&row.word) != token.word || token.category.as_ref().is_some_and(|leaf| *leaf != category) {
                return Err(ReadError::new(row.line, "the word or the category differs from that in the last column"));
            }
            if row.lemma == token.word || !matches!(row.lemma.as_str(), "_" | UNKNOWN) {
                token.lemma = row.lemma;
            }
            if token.pos == "_" {
                token.pos.clear();
            }
        }
        Ok(Some((first_line, record)))
    }

    /// The comments before a sentence that give its number and its score, joined as in AUTO's header.
    fn comments(&mut self) -> Result<String, ReadError> {
        let mut comments = String::new();
        while self.source.peek()? == Some('#') {
            let comment = self.source.take_while(|_| true)[1..].trim();
            if comment.starts_with("ID=") || comment.starts_with("log probability=") {
                comments.extend([comment, " "]);
            }
        }
        Ok(comments)
    }

    /// A sentence's rows, and its AUTO line. Nothing but a comment or a row numbered 1 need follow them.
    fn rows(&mut self) -> Result<(Vec<Row>, String), ReadError> {
        let (mut rows, mut tree) = (Vec::new(), String::new());
        while self.source.peek()?.is_some_and(|next| next != '#') {
            let (text, line) = (self.source.rest().trim_end(), self.source.line());
            let start = ["(<T ", "(<L "].iter().filter_map(|opening| text.find(opening)).min().unwrap_or(text.len());
            let (columns, piece) = (text[..start].trim_end(), &text[start..]);
            let columns: Vec<&str> = if columns.contains('\t') {
                columns.split('\t').collect()
            } else {
                columns.split_whitespace().collect()
            };
            let (&[index, word, lemma, _, _, _, _, category, _], false) = (&columns[..], piece.is_empty()) else {
                return Err(
                    SyntaxError::expected("ten columns, with a piece of an AUTO tree in the last", text).at(line)
                );
            };
            if index == "1" && !rows.is_empty() {
                break;
            }
            rows.push(Row { line, word: word.into(), lemma: lemma.into(), category: category.into() });
            tree.extend([piece, " "]);
            self.source.take_while(|_| true);
        }
        Ok((rows, tree))
    }
}
