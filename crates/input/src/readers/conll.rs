//! CoNLL-U, and the columns of other CoNLL shared tasks, as sources of tokenised sentences. Only the words are read.

use starling_formats::syntax::conllu;
use starling_text::Line;

use crate::reader::{Entries, MAX_LINE_BYTES, Reader};
use crate::{Bytes, Kind, Sentence};

/// A file that has no empty lines is read in pieces of this many words, each far over the limit of a sentence.
const MOST_ROWS: usize = 100_000;
const DOCUMENT_MARKS: [&str; 3] = ["-DOCSTART-", "#begin document", "# newdoc"];

/// The kind of CoNLL file that `lines` open, if any. `None` while they are all such a file's comments.
pub(crate) fn kind(lines: &[String]) -> Option<Option<Kind>> {
    if DOCUMENT_MARKS[..2].iter().any(|mark| lines[0].starts_with(mark)) {
        return Some(Some(Kind::Conll));
    }
    let is_metadata = |line: &&String| line.starts_with("# ") && (line.contains('=') || line.starts_with("# new"));
    let cells: Vec<_> = lines.iter().find(|line| !is_metadata(line))?.split('\t').collect();
    let is_first_word = matches!(cells[0], "1" | "1-2" | "1-3") && cells.len() >= 8 && cells.contains(&"_");
    Some(is_first_word.then_some(Kind::Conllu))
}

impl Reader {
    pub fn conllu(self, bytes: Bytes) -> Entries {
        let mut lines = self.records(self.lines(bytes, MAX_LINE_BYTES));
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

    pub fn conll(self, bytes: Bytes) -> Entries {
        let (mut lines, mut column) = (self.records(self.lines(bytes, MAX_LINE_BYTES)), None);
        Box::new(std::iter::from_fn(move || self.conll_sentence(&mut lines, &mut column).map(Some)))
    }

    /// `known` is the column of the words, once a sentence has shown it.
    fn conll_sentence(&self, lines: &mut impl Iterator<Item = Line>, known: &mut Option<usize>) -> Option<Sentence> {
        let (mut block, mut starts_document) = (Vec::new(), false);
        for line in lines {
            let is_blank = line.text.trim().is_empty();
            if DOCUMENT_MARKS.iter().any(|mark| line.text.starts_with(mark)) {
                starts_document = true;
            } else if !is_blank && !is_comment(&line.text) {
                block.push(line);
            }
            if is_blank && !block.is_empty() || block.len() == MOST_ROWS {
                break;
            }
        }
        let rows: Vec<Vec<&str>> = block.iter().map(|line| cells(&line.text)).collect();
        let width = rows.first()?.len();
        let column = known.unwrap_or_else(|| word_column(&rows));
        *known = known.or((rows.len() > 1).then_some(column));
        // Prose under this extension must not pass for its first words.
        let is_sound = |(row, line): (&Vec<&str>, &Line)| {
            row.get(column).is_some_and(|word| !word.is_empty()) && (row.len() == width || line.text.contains('\t'))
        };
        let sentence = match rows.iter().zip(&block).find(|&row| !is_sound(row)) {
            Some((_, line)) => {
                let cause = "expected a word in the same columns as the rest of its sentence";
                self.problem(line.number, cause);
                Sentence::skipped(0, rows.concat().join(" "), cause)
            }
            None => {
                let words = rows.iter().filter(|row| column != 1 || !row[0].contains(['-', '.']));
                Sentence::from_words(0, words.map(|row| row[column].to_owned()).collect(), None)
            }
        };
        Some(if starts_document { sentence.starting_document() } else { sentence })
    }
}

/// A hashtag and the sign `#` are words, and their tags are in capitals.
fn is_comment(line: &str) -> bool {
    let is_remark =
        |rest: &str| rest.contains('=') || rest.contains(char::is_lowercase) && !rest.starts_with(['#', 'B', 'I']);
    line.starts_with("#end document") || line.strip_prefix("# ").is_some_and(is_remark)
}

fn cells(row: &str) -> Vec<&str> {
    if row.contains('\t') { row.split('\t').map(str::trim).collect() } else { row.split_whitespace().collect() }
}

/// The words follow a column that counts them: the first in CoNLL-X, and the third in CoNLL-2012. Else they come first.
fn word_column(rows: &[Vec<&str>]) -> usize {
    let counts = |column: usize, from: usize| {
        let numbers = rows.iter().map(|row| row.get(column).copied().unwrap_or_default());
        let mut whole = numbers.filter(|number| !number.contains(['-', '.'])).zip(from..).peekable();
        whole.peek().is_some() && whole.all(|(number, place)| number.parse() == Ok(place))
    };
    match rows[0].len() {
        width if width > 1 && (rows.len() > 1 || width > 4) && (counts(0, 1) || counts(0, 0)) => 1,
        width if width > 4 && counts(2, 0) => 3,
        _ => 0,
    }
}
