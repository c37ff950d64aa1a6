//! Reads a corpus, raw or already parsed.

use std::io::BufRead;
use std::sync::{Arc, Mutex};

use rayon::prelude::*;
use starling_formats::{Record, TreeFormat};
use starling_input::{Sentence, Source};
use starling_pipeline::{Error, Options};
use starling_relations::Extraction;
use starling_relations::paths::TreeWord;
use starling_treebank::ud;

use super::reader::{Reader, Texts};
use crate::{invalid, thread_pool};

/// How many parsed sentences are shared among the threads at a time.
const RECORDS: usize = 512;
/// How many sentences are given to the parser at a time. Like ones among them are parsed once.
pub(super) const BATCH: usize = 16_384;

/// An English corpus, and how to read it.
#[derive(Clone)]
#[non_exhaustive]
pub struct CorpusFiles {
    /// Its files.
    pub sources: Vec<Source>,
    /// How raw text is read.
    pub input: starling_input::Options,
    /// Whether all of it is a parser's output; otherwise each file's first line tells.
    pub parsed: bool,
    /// How raw text is parsed.
    pub parser: Options,
}

impl CorpusFiles {
    /// With the default settings.
    pub fn new(sources: Vec<Source>) -> Self {
        CorpusFiles { sources, input: Default::default(), parsed: false, parser: Options::default() }
    }

    /// Gives `sink` each sentence in order, after the number of its text. Anything that cannot be read is an error.
    ///
    /// In plain text, each line that starts a sentence starts a text.
    pub fn read(&self, mut sink: impl FnMut(usize, Record, Extraction) -> Result<(), Error>) -> Result<(), Error> {
        let (mut reader, mut texts_before) = (None, 0);
        let mut input = self.input.clone();
        input.line_documents = true;
        for source in &self.sources {
            let mut texts = 0;
            let mut sink = |text, record, extraction| {
                texts = text;
                sink(texts_before + text, record, extraction)
            };
            if self.parsed || is_parsed(source) {
                self.read_parsed(source, &mut sink)?;
            } else {
                let reader = match &mut reader {
                    Some(reader) => reader,
                    none => none.insert(Reader::new(self.parser.clone())?),
                };
                read_sentences(source, &input, |sentences| reader.read_stream(sentences.map(Ok), sink))?;
            }
            texts_before += texts;
        }
        Ok(())
    }

    fn read_parsed(
        &self,
        source: &Source,
        sink: &mut impl FnMut(usize, Record, Extraction) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let fault = |cause: &dyn std::fmt::Display| invalid(format_args!("{source}: {cause}"));
        let mut text = source.open_text()?;
        let first = first_line(&mut text).map_err(|cause| fault(&cause))?;
        if first.trim().is_empty() {
            return Ok(());
        }
        let format = TreeFormat::detect(&first).ok_or_else(|| fault(&"this is not a parser's output"))?;
        let records = starling_formats::Reader::new(format, std::io::Read::chain(first.as_bytes(), text));
        let mut best = records.filter(|record| !record.as_ref().is_ok_and(|record| record.rank > Some(1)));
        let (pool, mut texts) = (thread_pool(self.parser.threads)?, Texts::default());
        loop {
            let batch: Vec<Record> =
                best.by_ref().take(RECORDS).collect::<Result<_, _>>().map_err(|cause| fault(&cause))?;
            if batch.is_empty() {
                return Ok(());
            }
            let extractions: Vec<_> =
                pool.install(|| batch.par_iter().map(|record| Extraction::of(&record.text, &record.parse)).collect());
            for (record, mut extraction) in batch.into_iter().zip(extractions) {
                let starts_text = record.provenance.as_ref().is_none_or(|provenance| provenance.offset == 0);
                sink(texts.resolve(starts_text, &mut extraction), record, extraction)?;
            }
        }
    }

    /// Gives `sink` the raw sentences of a source, some thousands at a time.
    pub(super) fn read_batches(
        &self,
        source: &Source,
        mut sink: impl FnMut(&[&str]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        read_sentences(source, &self.input, |sentences| {
            let mut sentences = sentences.peekable();
            while sentences.peek().is_some() {
                let batch: Vec<String> = sentences.by_ref().take(BATCH).map(|sentence| sentence.text).collect();
                sink(&batch.iter().map(String::as_str).collect::<Vec<_>>())?;
            }
            Ok(())
        })
    }
}

/// Hands `consume` the sentences of a source. If any of it cannot be read, the last such fault is the error, and the
/// others are logged, so that all can be mended at once.
fn read_sentences(
    source: &Source,
    options: &starling_input::Options,
    consume: impl FnOnce(Box<dyn Iterator<Item = Sentence> + Send>) -> Result<(), Error>,
) -> Result<(), Error> {
    let last_fault = Arc::new(Mutex::new(None));
    let shared = last_fault.clone();
    let observer = move |fault: String| {
        if let Some(earlier) = shared.lock().ok().and_then(|mut last| last.replace(fault)) {
            log::warn!("{earlier}");
        }
    };
    consume(Box::new(starling_input::sentences(vec![source.clone()], options.clone(), Arc::new(observer))))?;
    last_fault.lock().ok().and_then(|mut last| last.take()).map_or(Ok(()), |fault| Err(Error::Invalid(fault)))
}

/// The text and the tree of each sentence of a CoNLL-U file.
pub(super) fn trees(
    source: &Source,
) -> Result<impl Iterator<Item = Result<(String, Vec<TreeWord>), Error>> + use<>, Error> {
    let tree = |sentence: ud::Sentence| {
        let words = sentence.tokens().into_iter().zip(sentence.words).map(|(token, word)| TreeWord {
            chars: token.start..token.end,
            lemma: if word.lemma.is_empty() { word.form } else { word.lemma },
            upos: word.upos,
            features: word.features,
            head: word.head,
            relation: word.relation,
        });
        (sentence.text, words.collect())
    };
    Ok(ud::Reader::new(source.open_text()?, source.to_string()).map(move |read| read.map(tree).map_err(invalid)))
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
