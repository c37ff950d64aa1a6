//! Reads a corpus, raw or already parsed, as sentences with their facts.

use std::io::BufRead;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use starling_formats::{Record, TreeFormat};
use starling_input::Source;
use starling_learned::relations::{Reading, Texts};
use starling_learned::thread_pool;

use super::ParserArgs;
use crate::Reported;
use crate::input::InputArgs;
use crate::job::Monitor;

/// How many parsed sentences are shared among the threads at a time.
const BATCH: usize = 512;

#[derive(clap::Args)]
pub(super) struct CorpusArgs {
    #[command(flatten)]
    input: InputArgs,
    /// The input is a parser's output: JSON, AUTO, XML or Prolog [default: told from each file's first line]
    #[arg(long, conflicts_with_all = ["input", "text"])]
    parsed: bool,
    #[command(flatten)]
    parser: ParserArgs,
}

impl CorpusArgs {
    /// Gives `sink` each sentence in order, after the number of its text. Anything that cannot be read is an error.
    pub fn read(&self, mut sink: impl FnMut(usize, Record, Reading) -> Result<()>) -> Result<()> {
        let (mut reader, mut texts_before) = (None, 0);
        let mut input = self.input.clone();
        input.line_documents = true;
        for source in input.sources()? {
            let mut texts = 0;
            let mut sink = |text, record, reading| {
                texts = text;
                sink(texts_before + text, record, reading)
            };
            if self.parsed || is_parsed(&source) {
                self.read_parsed(&source, &mut sink)?;
            } else {
                let reader = match &mut reader {
                    Some(reader) => reader,
                    none => none.insert(self.parser.reader()?),
                };
                let monitor = Arc::new(Monitor::new(&[], false));
                reader.read_stream(input.sentences(vec![source], monitor.clone()).map(Ok), sink)?;
                ensure!(monitor.problems() == 0, Reported);
            }
            texts_before += texts;
        }
        Ok(())
    }

    fn read_parsed(&self, source: &Source, sink: &mut impl FnMut(usize, Record, Reading) -> Result<()>) -> Result<()> {
        let mut text = source.open_text()?;
        let first = first_line(&mut text).with_context(|| source.to_string())?;
        if first.trim().is_empty() {
            return Ok(());
        }
        let format = TreeFormat::detect(&first).with_context(|| format!("{source}: this is not a parser's output"))?;
        let records = starling_formats::Reader::new(format, std::io::Read::chain(first.as_bytes(), text));
        let mut best = records.filter(|record| !record.as_ref().is_ok_and(|record| record.rank > Some(1)));
        let (pool, mut texts) = (thread_pool(self.parser.options().threads)?, Texts::default());
        loop {
            let batch: Vec<Record> =
                best.by_ref().take(BATCH).collect::<Result<_, _>>().with_context(|| source.to_string())?;
            if batch.is_empty() {
                return Ok(());
            }
            let readings: Vec<_> =
                pool.install(|| batch.par_iter().map(|record| Reading::of(&record.text, &record.parse)).collect());
            for (record, mut reading) in batch.into_iter().zip(readings) {
                let starts_text = record.provenance.as_ref().is_none_or(|provenance| provenance.offset == 0);
                sink(texts.resolve(starts_text, &mut reading), record, reading)?;
            }
        }
    }
}

/// The text up to the end of its first line that is not blank.
fn first_line(text: &mut impl BufRead) -> std::io::Result<String> {
    let mut opening = String::new();
    while text.read_line(&mut opening)? > 0 && opening.trim().is_empty() {}
    Ok(opening)
}

/// Only a regular file can be looked into and then read again.
fn is_parsed(source: &Source) -> bool {
    let first = || first_line(&mut source.open_text().ok()?).ok();
    let Some(first) = source.path().is_some_and(|path| path.is_file()).then(first).flatten() else { return false };
    match TreeFormat::detect(&first) {
        Some(TreeFormat::Json) => first.contains(r#""tokens":"#) && first.contains(r#""tree":"#),
        Some(TreeFormat::Auto) => true,
        Some(_) => matches!(&*source.extension(), "xml" | "pl"),
        None => false,
    }
}
