//! Dependencies as rows: C&C's, and CCGbank's PARG files.

use std::io::BufRead;

use starling_grammar::dependencies::{Dependency, Reach};
use starling_grammar::{Analysis, Category};

use crate::escape::{self, field};
use crate::source::Source;
use crate::{ReadError, Record, SyntaxError, lines};

/// A dependency as a file states it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Row {
    /// The functor's position, from 0.
    pub head: usize,
    /// The functor's lexical category, without C&C's markup.
    pub category: Category,
    /// The argument slot that is filled, from 1.
    pub slot: usize,
    /// The argument's position, from 0.
    pub argument: usize,
    /// The functor.
    pub head_word: String,
    /// The argument.
    pub argument_word: String,
}

/// Reads each sentence's rows from a PARG file, gold C&C rows or C&C's raw output. A failed sentence has none.
pub fn read(input: impl BufRead) -> Result<Vec<Vec<Row>>, ReadError> {
    let mut source = Source::new(input);
    let mut sentences = Vec::new();
    let mut open: Option<Vec<Row>> = None;
    let (mut parg, mut preamble) = (false, false);
    while source.next_line()? {
        let line = source.rest().trim();
        let located = |error: SyntaxError| error.at(source.line());
        let fields: Vec<&str> = line.split_whitespace().collect();
        match fields[..] {
            // An empty line after the opening comments belongs to them.
            [] if parg || std::mem::take(&mut preamble) => {}
            [] => sentences.push(open.take().unwrap_or_default()),
            ["#", id, ..] if id.starts_with("ID=") => _ = open.get_or_insert_default(),
            ["#", ..] => preamble = sentences.is_empty() && open.is_none(),
            ["<s", ..] if open.is_none() => (parg, open) = (true, Some(Vec::new())),
            [r"<\s>" | "</s>"] if parg && open.is_some() => sentences.extend(open.take()),
            _ if parg => match &mut open {
                Some(rows) => rows.push(parg_row(&fields).map_err(located)?),
                None => return Err(source.expected("<s id=...>")),
            },
            _ => {
                preamble = false;
                let rows = open.get_or_insert_default();
                if fields[0] != "<c>" {
                    rows.push(candc_row(&fields).map_err(located)?);
                }
            }
        }
    }
    if parg && open.is_some() {
        return Err(source.expected(r"<\s>"));
    }
    sentences.extend(open);
    Ok(sentences)
}

fn number(text: &str, what: &str) -> Result<usize, SyntaxError> {
    text.parse().map_err(|_| SyntaxError::expected(what, text))
}

fn parg_row(fields: &[&str]) -> Result<Row, SyntaxError> {
    let [argument, head, category, slot, argument_word, head_word, ..] = *fields else {
        return Err(SyntaxError::expected(r"a row of six fields or <\s>", &fields.join(" ")));
    };
    Ok(Row {
        head: number(head, "the functor's position")?,
        category: category.parse()?,
        slot: number(slot, "a slot number")?,
        argument: number(argument, "the argument's position")?,
        head_word: head_word.into(),
        argument_word: argument_word.into(),
    })
}

fn candc_row(fields: &[&str]) -> Result<Row, SyntaxError> {
    let [head, category, slot, argument, ..] = *fields else {
        return Err(SyntaxError::expected("functor_i category slot argument_j", &fields.join(" ")));
    };
    let word = |text: &str| {
        let split = |(word, place): (&str, &str)| Some((word.to_owned(), place.parse::<usize>().ok()?.checked_sub(1)?));
        text.rsplit_once('_').and_then(split).ok_or_else(|| SyntaxError::expected("word_position, from 1", text))
    };
    let ((head_word, head), (argument_word, argument)) = (word(head)?, word(argument)?);
    let category = without_markup(category).parse()?;
    Ok(Row { head, category, slot: number(slot, "a slot number")?, argument, head_word, argument_word })
}

/// Drops C&C's head variables `{Y}` and slot labels `<1>`.
fn without_markup(category: &str) -> String {
    let mut inside = false;
    let outside = |c: &char| {
        let was_inside = inside;
        inside = matches!(c, '{' | '<') || (inside && !matches!(c, '}' | '>'));
        !inside && !was_inside
    };
    category.chars().filter(outside).collect()
}

fn failed(record: &Record) -> bool {
    !matches!(record.parse.analysis, Analysis::Complete(_))
}

/// One block of C&C's rows in their gold form.
pub(crate) fn write_candc(record: &Record, out: &mut Vec<u8>) {
    if let Some(rank) = record.rank {
        put!(out, "# ID={} rank={rank}\n", record.id);
    }
    write_candc_rows(record, out);
    if failed(record) && !record.parse.tokens.is_empty() {
        write_candc_words(record, out);
    }
    out.push(b'\n');
}

pub(crate) fn write_candc_rows(record: &Record, out: &mut Vec<u8>) {
    let word = |index: usize| field(&record.parse.tokens[index].word);
    for Dependency { head, category, slot, argument, .. } in &record.dependencies {
        put!(out, "{}_{} {category} {slot} {}_{}\n", word(*head), head + 1, word(*argument), argument + 1);
    }
}

/// The line that C&C writes after a sentence's rows, and that its scorer passes over.
pub(crate) fn write_candc_words(record: &Record, out: &mut Vec<u8>) {
    put!(out, "<c> ");
    lines::write_stagged(&record.parse.tokens, out);
    out.push(b'\n');
}

pub(crate) fn write_parg(record: &Record, out: &mut Vec<u8>) {
    let tokens = &record.parse.tokens;
    put!(out, "<s id=\"{}\"", record.id);
    if failed(record) {
        put!(out, " status=\"{}\" text=\"{}\"", record.parse.analysis.status(), escape::xml(&record.text));
    }
    put!(out, "> {}\n", tokens.len().saturating_sub(1));
    for Dependency { head, category, slot, argument, reach, .. } in &record.dependencies {
        let (argument_word, head_word) = (field(&tokens[*argument].word), field(&tokens[*head].word));
        put!(out, "{argument}\t{head}\t{category}\t{slot}\t{argument_word}\t{head_word}");
        match reach {
            Reach::Bounded => put!(out, "\t<XB>\n"),
            Reach::Unbounded => put!(out, "\t<XU>\n"),
            Reach::Local => out.push(b'\n'),
        }
    }
    put!(out, "<\\s>\n");
}
