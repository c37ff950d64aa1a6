//! `starling convert`.

use std::collections::BTreeMap;
use std::io::{BufRead, Cursor, Read, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use starling_descog::corpus::{self, Parts};
use starling_formats::{Format, Reader, Record, TreeFormat};
use starling_grammar::{Analysis, Beam, Parse};
use starling_input::Source;
use starling_pipeline::{Device, Options, ParsedSentence, Pipeline};
use starling_tagger::Request;
use starling_treebank::ud;

use crate::messages::note;
use crate::printer::{Page, PrintArgs, Printer};

const EXAMPLES: &str = "Examples:
  starling convert wsj_0001.auto --format html --output wsj_0001.html
  starling convert --input xml --format fol < candc.xml
  starling convert depccg.auto --annotate --format jigg
  starling convert en_ewt-ud-dev.conllu --format auto
  starling convert gmb-1.0.0.tar.xz --parts 0-79 --format clauses --output gmb-train.clf";

/// Convert derivations between formats, or Universal Dependencies trees into derivations
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Files or folders to read [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// What the files hold [default: told from their content]
    #[arg(short, long, value_parser = input_parser())]
    input: Option<Input>,
    /// Let the tagger fill in the lemmas, parts of speech and entities that the files lack
    #[arg(long)]
    annotate: bool,
    /// In CoNLL-U, make one word of "well - known", as CCGbank does
    #[arg(long)]
    merge_hyphens: bool,
    /// Write the DRSs of these parts of the Groningen Meaning Bank, such as 0-79, as clauses for `learn graphs`
    #[arg(long, value_name = "RANGE", requires = "files", conflicts_with_all = ["input", "annotate", "merge_hyphens"])]
    parts: Option<Parts>,
    #[command(flatten)]
    print: PrintArgs,
}

#[derive(Clone, Copy)]
enum Input {
    Trees(TreeFormat),
    Conllu,
}

fn input_parser() -> impl TypedValueParser<Value = Input> {
    let trees = TreeFormat::ALL.iter().map(|format| PossibleValue::new(format.name()).help(format.description()));
    let conllu = PossibleValue::new("conllu").help("Universal Dependencies trees of English");
    PossibleValuesParser::new(trees.chain([conllu])).map(|name| name.parse().map_or(Input::Conllu, Input::Trees))
}

pub fn run(args: Args) -> Result<()> {
    let sources = Source::list(&args.files)?;
    if let Some(parts) = &args.parts {
        return meaning_bank(&args, parts, &sources);
    }
    let printer = args.print.printer()?;
    let mut on_cpu = Options::default();
    on_cpu.device = Device::Cpu;
    let tagging = || Pipeline::with_options(on_cpu);
    let tagging = args.annotate.then(tagging).transpose()?;
    let page = printer.open(args.print.create(&sources)?)?;
    let mut sink = Sink { printer: &printer, page, tagging, id_offset: 0, last: None };
    let mut tally = Tally::default();
    let outcome = sources.iter().try_for_each(|source| {
        sink.start_file();
        let mut text = source.open_text()?;
        let (input, opening) = match args.input {
            Some(input) => (input, String::new()),
            None => detect(&mut text).with_context(|| source.to_string())?,
        };
        let text = Cursor::new(opening).chain(text);
        match input {
            Input::Trees(format) => derivations(source, Reader::new(format, text), &mut sink),
            Input::Conllu => universal_dependencies(source, text, args.merge_hyphens, &mut sink, &mut tally),
        }
    });
    tally.report();
    sink.page.finish(outcome)
}

fn meaning_bank(args: &Args, parts: &Parts, sources: &[Source]) -> Result<()> {
    ensure!(args.print.format == Format::Clauses, "--parts writes only clauses; add --format clauses");
    let mut text = String::new();
    for path in &args.files {
        ensure!(corpus::is_gmb(path), "{}: --parts is for GMB's archive or folder", path.display());
        text += &corpus::read(path, parts)?.write();
    }
    let mut output = args.print.create(sources)?;
    output.write_all(text.as_bytes())?;
    Ok(output.flush()?)
}

/// The format of a text, and the lines that were read to find it.
fn detect(text: &mut impl BufRead) -> Result<(Input, String)> {
    let mut opening = String::new();
    for number in 1.. {
        let start = opening.len();
        if text.read_line(&mut opening).with_context(|| format!("line {number}"))? == 0 {
            break;
        }
        let line = opening[start..].trim();
        if !line.is_empty() && !line.starts_with('#') {
            let conllu = line.starts_with(|c: char| c.is_ascii_digit()) && line.contains('\t');
            let input = TreeFormat::detect(line).map(Input::Trees).or(conllu.then_some(Input::Conllu));
            let unknown = || anyhow!("line {number}: this is no tree format; for plain text use `starling parse`");
            return Ok((input.ok_or_else(unknown)?, opening));
        }
    }
    Ok((Input::Trees(TreeFormat::Auto), opening))
}

fn derivations(source: &Source, records: Reader<impl BufRead>, sink: &mut Sink) -> Result<()> {
    let mut records = records.peekable();
    while let Some(first) = records.next() {
        let mut readings = vec![first.with_context(|| source.to_string())?];
        // The first of the ranked readings always starts a sentence, even one that repeats the last.
        let continues = |next: &Record, best: &Record| next.is_same_sentence(best) && next.rank != Some(1);
        while let Some(Ok(next)) = records.next_if(|next| next.as_ref().is_ok_and(|next| continues(next, &readings[0])))
        {
            readings.push(next);
        }
        if readings.len() > 1 {
            readings.iter_mut().zip(1..).for_each(|(record, rank)| record.rank = Some(rank));
        }
        sink.push(readings)?;
    }
    Ok(())
}

/// A tree that does not convert is reported, and written as a skipped sentence.
fn universal_dependencies(
    source: &Source,
    text: impl BufRead,
    merge_hyphens: bool,
    sink: &mut Sink,
    tally: &mut Tally,
) -> Result<()> {
    let converter = ud::Converter::new();
    for (sentence, id) in ud::Reader::new(text, source.to_string()).zip(1..) {
        let sentence = sentence?;
        let sentence = merge_hyphens.then(|| sentence.merge_hyphens()).flatten().unwrap_or(sentence);
        tally.trees += 1;
        tally.without_penn_tags += usize::from(!sentence.has_penn_tags());
        let parse = converter.convert(&sentence).unwrap_or_else(|failure| {
            let name = sentence.id.clone().unwrap_or_else(|| id.to_string());
            note(format_args!("{source}: line {}: sentence {name} does not convert: {failure}", sentence.line));
            *tally.failures.entry(failure.cause).or_default() += 1;
            let (mut tokens, reason) = (sentence.tokens(), failure.to_string());
            tokens.iter_mut().zip(failure.categories).for_each(|(token, category)| token.category = category);
            Parse::new(tokens, Analysis::Skipped(reason), 0.0)
        });
        sink.push(vec![Record::new(id, sentence.text, parse)])?;
    }
    Ok(())
}

/// How the dependency trees fared.
#[derive(Default)]
struct Tally {
    trees: usize,
    without_penn_tags: usize,
    failures: BTreeMap<ud::Cause, usize>,
}

impl Tally {
    fn report(self) {
        if self.trees == 0 {
            return;
        }
        if self.without_penn_tags > 0 {
            let count = self.without_penn_tags;
            note(format_args!("{count} trees have no Penn tags in XPOS, so their universal tags were used"));
        }
        let converted = self.trees - self.failures.values().sum::<usize>();
        let share = 100.0 * converted as f64 / self.trees as f64;
        note(format_args!("converted {converted} of {} trees ({share:.1}%)", self.trees));
        let mut failures = Vec::from_iter(self.failures);
        failures.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        failures.iter().for_each(|(cause, count)| note(format_args!("{count:6}  {cause}")));
    }
}

/// Completes each sentence's records and prints them.
struct Sink<'a> {
    printer: &'a Printer,
    page: Page<'a>,
    tagging: Option<Pipeline>,
    /// Each file numbers its own sentences, and the output goes on from where the last file ended.
    id_offset: usize,
    /// The id and the document of this file's last sentence.
    last: Option<(usize, Option<serde_json::Value>)>,
}

impl Sink<'_> {
    fn start_file(&mut self) {
        self.id_offset = self.last.take().map_or(self.id_offset, |(id, _)| id);
    }

    fn push(&mut self, mut readings: Vec<Record>) -> Result<()> {
        if let Some(pipeline) = &self.tagging {
            fill_labels(pipeline, &mut readings)?;
        }
        for record in &mut readings {
            record.id = record.id.saturating_add(self.id_offset);
            self.printer.annotator.annotate(record);
        }
        let document = readings[0].provenance.as_ref().map(|provenance| provenance.document.clone());
        let starts_document = self.last.as_ref().is_none_or(|(_, last)| *last != document);
        self.last = Some((readings[0].id, document));
        self.page.append(self.printer.render(vec![ParsedSentence::new(readings, starts_document)]))
    }
}

fn fill_labels(pipeline: &Pipeline, readings: &mut [Record]) -> Result<()> {
    let words: Vec<&str> = readings[0].parse.tokens.iter().map(|token| token.word.as_str()).collect();
    let tagged = pipeline.tagger().tag(&[words], &Request::new(Beam { top_k: 1, beta: 1.0 }))?;
    for (token, labels) in readings.iter_mut().flat_map(|record| record.parse.tokens.iter_mut().zip(&tagged[0].labels))
    {
        let fields =
            [(&mut token.lemma, &labels.lemma), (&mut token.pos, &labels.pos), (&mut token.entity, &labels.entity)];
        fields.into_iter().filter(|(field, _)| field.is_empty()).for_each(|(field, label)| field.clone_from(label));
    }
    Ok(())
}
