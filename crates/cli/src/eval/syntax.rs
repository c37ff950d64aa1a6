//! Scoring categories and dependencies.

use std::io::{BufRead, Write};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use starling_formats::rows::{self, Row};
use starling_formats::{Needs, Reader, Record, TreeFormat, lines};
use starling_grammar::dependencies::{Dependency, is_ignored};
use starling_input::{Sentence, Source};
use starling_pipeline::Pipeline;
use starling_treebank::corpora;
use starling_treebank::evaluation::{Evaluation, Labelled};

use super::{Args, Report};

pub fn run(args: &Args, mut sources: Vec<Source>) -> Result<()> {
    let mut gold = read_gold(&sources)?;
    let predicted = match &args.parsed {
        Some(path) => {
            let source = Source::list(std::slice::from_ref(path))?.remove(0);
            let mut predicted = read_predicted(&source)?;
            drop_padding(&mut predicted, gold.len());
            drop_padding(&mut gold, predicted.len());
            check_alignment(&gold, &predicted).with_context(|| format!("{source} does not match the gold"))?;
            sources.push(source);
            predicted
        }
        None => parse(&gold, args)?,
    };
    let mut evaluation = Evaluation::default();
    gold.iter().zip(&predicted).for_each(|(gold, predicted)| evaluation.add(gold, predicted));

    let mut output = args.output.create(&sources)?;
    match args.format {
        Report::Table => writeln!(output, "{}", evaluation.table(args.confusions))?,
        Report::Json => writeln!(output, "{}", evaluation.json(args.confusions))?,
    }
    Ok(output.flush()?)
}

/// What a file holds.
enum Content {
    Rows,
    Trees(TreeFormat),
    /// Any other corpus.
    Words,
}

/// A file's text, and what its extension or else its first line of data says that it holds.
fn load(source: &Source) -> Result<(String, Content)> {
    let mut text = String::new();
    for line in source.open_text()?.lines() {
        text.extend([&line.with_context(|| format!("cannot read {source}"))?, "\n"]);
    }
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or_default();
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| first.starts_with(prefix));
    let content = match source.extension().as_str() {
        "parg" | "deps" => Content::Rows,
        _ if starts(&["<s ", "<c> "]) || rows::read(first.as_bytes()).is_ok_and(|rows| !rows.is_empty()) => {
            Content::Rows
        }
        _ if starts(&["ID=", "(<"]) => Content::Trees(TreeFormat::Auto),
        _ if starts(&["{\""]) => Content::Trees(TreeFormat::Json),
        _ if starts(&["<?xml", "<candc", "<root"]) => Content::Trees(TreeFormat::Xml),
        _ if starts(&[":- ", "ccg("]) => Content::Trees(TreeFormat::Prolog),
        _ => Content::Words,
    };
    Ok((text, content))
}

/// The gold sentences in order. Files of rows supply their dependencies, in place of those of their derivations.
fn read_gold(sources: &[Source]) -> Result<Vec<Labelled>> {
    let (mut sentences, mut blocks) = (Vec::new(), Vec::new());
    for source in sources {
        match load(source)? {
            (text, Content::Rows) => blocks.extend(read_rows(source, &text, |_, _| true)?),
            (text, Content::Trees(format)) => sentences.extend(read_trees(source, &text, format)?),
            (text, Content::Words) => sentences.extend(read_words(source, &text)?),
        }
    }
    if sentences.is_empty() {
        ensure!(!blocks.is_empty(), "the gold holds no sentence");
        return Ok(blocks);
    }
    drop_padding(&mut blocks, sentences.len());
    let (words, rows) = (sentences.len(), blocks.len());
    ensure!(rows == 0 || rows == words, "the gold has {words} sentences, but dependencies for {rows}");
    for (sentence, block) in sentences.iter_mut().zip(blocks) {
        sentence.dependencies = block.dependencies;
    }
    Ok(sentences)
}

/// In C&C's rows a blank line is a failed sentence, but those past the `expected` number are only blank lines.
fn drop_padding(sentences: &mut Vec<Labelled>, expected: usize) {
    while sentences.len() > expected && sentences.pop_if(|last| last.words.is_empty() && !last.is_complete).is_some() {}
}

fn read_predicted(source: &Source) -> Result<Vec<Labelled>> {
    match load(source)? {
        (text, Content::Rows) => {
            read_rows(source, &text, |link, row| !is_ignored(link, &row.head_word, &row.argument_word))
        }
        (text, Content::Trees(format)) => read_trees(source, &text, format),
        (text, Content::Words) => read_words(source, &text),
    }
}

fn read_rows(source: &Source, text: &str, counts: fn(&Dependency, &Row) -> bool) -> Result<Vec<Labelled>> {
    let link = |row: &Row| {
        let link = Dependency::new(row.head, row.category.clone(), row.slot, row.argument);
        counts(&link, row).then_some(link)
    };
    let blocks =
        rows::read(text.as_bytes()).map_err(|error| anyhow!("{source}:{}: {}", error.line(), error.cause()))?;
    Ok(blocks.iter().map(|rows| Labelled::from_dependencies(rows.iter().filter_map(link).collect())).collect())
}

/// The best reading of each sentence.
fn read_trees(source: &Source, text: &str, format: TreeFormat) -> Result<Vec<Labelled>> {
    let records: Result<Vec<Record>, _> = Reader::new(format, text.as_bytes()).collect();
    let mut records = records.map_err(|error| anyhow!("{source}:{}: {}", error.line(), error.cause()))?;
    records.dedup_by(|later, first| first.is_same_sentence(later));
    Ok(records.iter().map(|record| Labelled::from(&record.parse)).collect())
}

fn read_words(source: &Source, text: &str) -> Result<Vec<Labelled>> {
    Ok(corpora::read_str(Path::new(&source.to_string()), text)?.into_iter().map(Labelled::from).collect())
}

fn check_alignment(gold: &[Labelled], predicted: &[Labelled]) -> Result<()> {
    ensure!(gold.len() == predicted.len(), "it has {} sentences, not {}", predicted.len(), gold.len());
    for (number, (gold, predicted)) in (1..).zip(gold.iter().zip(predicted)) {
        let (wanted, given) = (gold.words.len(), predicted.words.len());
        ensure!(wanted == given || wanted.min(given) == 0, "its sentence {number} has {given} tokens, not {wanted}");
    }
    Ok(())
}

/// Parses the gold words, which the model sees without their labels.
fn parse(gold: &[Labelled], args: &Args) -> Result<Vec<Labelled>> {
    if gold.iter().all(|sentence| sentence.words.is_empty()) {
        bail!("dependency rows hold no sentences to parse: give their AUTO or .stagged file too, or use --parsed");
    }
    let bare = |word: &corpora::Word| {
        let mut bare = lines::Word::default();
        bare.word.clone_from(&word.text);
        bare
    };
    let sentence = |(id, gold): (usize, &Labelled)| Ok(Sentence::annotated(id, gold.words.iter().map(bare).collect()));
    let sentences: Vec<Result<Sentence>> = (1..).zip(gold).map(sentence).collect();

    let mut options = args.model.options();
    args.search.apply(&mut options);
    options.annotator.needs = Needs::default();
    let mut predicted = Vec::with_capacity(gold.len());
    Pipeline::with_options(options)?.parse_stream(
        sentences.into_iter(),
        |chunk| chunk.iter().map(|parsed| Labelled::from(&parsed.readings[0].parse)).collect::<Vec<_>>(),
        |chunk| {
            predicted.extend(chunk);
            Ok(())
        },
    )?;
    Ok(predicted)
}
