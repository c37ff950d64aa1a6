//! `starling interpret`.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::LazyLock;

use anyhow::Result;
use clap::ValueEnum;
use clap::builder::PossibleValue;
use crossbeam_channel::Receiver;
use serde_json::json;
use starling_amr::draw::Sheet;
use starling_descog::geoquery::Database;
use starling_formats::visible_lines;
use starling_input::Source;
use starling_learned::{Interpretation, Interpreter, InterpreterOptions, MeaningFormat};

use crate::output::OutputArgs;
use crate::settings::ratio;

const EXAMPLES: &str = r#"Examples:
  starling interpret --model my-parser questions.txt
  starling interpret --model my-parser --text "who wrote emma" --nbest 3 --probability --derivation
  starling interpret --model my-amr --text "The boy wants to go." --format svg --output boy.svg
  starling interpret --model my-geoquery --database geobase.pl --text "Which states border Texas?""#;

/// The most sentences that are interpreted at once.
const BATCH: usize = 256;

/// The answer to a query, if it has one.
type Values = Option<Vec<String>>;

/// Give each sentence its meaning, with a parser that `starling learn` wrote
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Files with a sentence on each line [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Read this text instead of a file
    #[arg(short, long, conflicts_with = "files", allow_hyphen_values = true)]
    text: Option<String>,
    /// The folder that `starling learn` wrote
    #[arg(short, long, value_name = "DIR")]
    model: PathBuf,
    /// What to print
    #[arg(short, long, value_enum, default_value = "native")]
    format: Format,
    #[command(flatten)]
    output: OutputArgs,
    /// Give up to K ranked readings of each sentence
    #[arg(short, long, value_name = "K", default_value = "1")]
    nbest: NonZeroUsize,
    /// Show each reading's probability, and any words that it skips
    #[arg(long)]
    probability: bool,
    /// Show how each reading was built
    #[arg(long)]
    derivation: bool,
    /// Do not try again by skipping words when a sentence has no parse
    #[arg(long)]
    no_skipping: bool,
    /// With a UBL model, give no meaning if the best is less likely than this [default: as in model.json]
    #[arg(long, value_name = "P", value_parser = ratio::<f64>)]
    min_probability: Option<f64>,
    /// The sentences' dependency trees in CoNLL-U, for a model that `learn graphs --trees` wrote
    #[arg(long, value_name = "FILE")]
    trees: Option<PathBuf>,
    /// Also answer each query, in Prolog or FunQL, from this file of Prolog facts; needs SWI-Prolog
    #[arg(long, value_name = "FILE")]
    database: Option<PathBuf>,
    /// Worker threads [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Meaning(MeaningFormat),
    Json,
}

impl ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<Format>> = LazyLock::new(|| {
            MeaningFormat::value_variants().iter().copied().map(Format::Meaning).chain([Format::Json]).collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        match self {
            Format::Meaning(format) => format.to_possible_value(),
            Format::Json => Some(PossibleValue::new("json").help("A JSON line for each sentence, with its readings")),
        }
    }
}

pub fn run(args: Args) -> Result<()> {
    let sources = match &args.text {
        Some(text) => vec![Source::Argument(text.clone())],
        None => Source::list(&args.files)?,
    };
    let mut options = InterpreterOptions::default();
    options.format = match args.format {
        Format::Meaning(format) => format,
        Format::Json => MeaningFormat::Native,
    };
    options.nbest = args.nbest.get();
    options.skip_words = !args.no_skipping;
    options.min_probability = args.min_probability;
    options.derivations = args.derivation;
    options.trees = args.trees.clone();
    options.threads = args.threads.map(usize::from);
    let interpreter = Interpreter::open(&args.model, options)?;
    let mut database = args.database.as_ref().map(Database::open).transpose()?;
    let mut output = args.output.create(&sources)?;
    let (lines, mut id) = (read_ahead(sources)?, 0);
    let (mut sheet, mut failure) = (Sheet::default(), Ok(()));
    while failure.is_ok()
        && let Ok(first) = lines.recv()
    {
        // Only the lines that have arrived join a batch, so that someone typing gets an answer at once.
        let mut sentences = Vec::new();
        for line in std::iter::once(first).chain(lines.try_iter()).take(BATCH) {
            match line {
                Ok(line) => sentences.push(line),
                Err(error) => failure = Err(error),
            }
        }
        for (text, readings) in sentences.iter().zip(interpreter.interpret(&sentences)?) {
            id += 1;
            let answers: Vec<Values> = match &mut database {
                Some(database) => readings.iter().map(|reading| reading.answer(database)).collect::<Result<_, _>>()?,
                None => Vec::new(),
            };
            match args.format {
                Format::Json => writeln!(output, "{}", record(id, text, &readings, &answers))?,
                Format::Meaning(MeaningFormat::Svg) => draw_readings(text, &readings, &args, &mut sheet),
                Format::Meaning(_) => {
                    let mut block = Vec::new();
                    write_readings(&readings, &answers, &args, &mut block)?;
                    output.write_all(visible_lines(&String::from_utf8_lossy(&block)).as_bytes())?;
                }
            }
        }
        output.deliver()?;
    }
    // An SVG file states its size first, so it is written last.
    if args.format == Format::Meaning(MeaningFormat::Svg) {
        output.write_all(sheet.finish().as_bytes())?;
    }
    output.flush()?;
    failure
}

/// The lines of the sources, read on a thread of their own. An error is the last item.
fn read_ahead(sources: Vec<Source>) -> Result<Receiver<Result<String>>> {
    let (sender, receiver) = crossbeam_channel::bounded(BATCH);
    let read = move || {
        for line in starling_input::lines(sources) {
            let failed = line.is_err();
            if sender.send(line.map_err(Into::into)).is_err() || failed {
                break;
            }
        }
    };
    std::thread::Builder::new().spawn(read).map_err(starling_pipeline::Error::Thread)?;
    Ok(receiver)
}

/// The lines that the flags ask for above a reading. None is empty, since an empty line ends a sentence.
fn remarks(reading: &Interpretation, rank: usize, args: &Args) -> Vec<String> {
    let mut heading = format!("reading {rank}, probability {:.4}", reading.probability);
    if !reading.skipped.is_empty() {
        heading += &format!(", skipping: {}", reading.skipped.join(" "));
    }
    let heading = (args.probability || args.nbest.get() > 1).then_some(heading);
    let steps = reading.derivation.iter().flat_map(|text| text.lines()).filter(|line| !line.trim().is_empty());
    heading.into_iter().chain(steps.map(str::to_owned)).collect()
}

fn draw_readings(text: &str, readings: &[Interpretation], args: &Args, sheet: &mut Sheet) {
    if readings.is_empty() && !text.trim().is_empty() {
        sheet.note(&format!("No parse: {text}"));
    }
    for (reading, rank) in readings.iter().zip(1..) {
        remarks(reading, rank, args).iter().for_each(|line| sheet.note(line));
        sheet.picture(&reading.meaning);
    }
}

fn write_readings(
    readings: &[Interpretation],
    answers: &[Values],
    args: &Args,
    output: &mut impl Write,
) -> io::Result<()> {
    if readings.is_empty() {
        writeln!(output, "()")?;
    }
    for (reading, rank) in readings.iter().zip(1..) {
        for line in remarks(reading, rank, args) {
            writeln!(output, "# {line}")?;
        }
        writeln!(output, "{}", reading.meaning.trim_end())?;
        match answers.get(rank - 1) {
            Some(Some(values)) if values.is_empty() => writeln!(output, "# answer: none")?,
            Some(Some(values)) => writeln!(output, "# answer: {}", values.join("; "))?,
            Some(None) => writeln!(output, "# no answer: the query is incomplete, or takes too long")?,
            None => {}
        }
    }
    writeln!(output)
}

fn record(id: usize, text: &str, readings: &[Interpretation], answers: &[Values]) -> serde_json::Value {
    let reading = |Interpretation { meaning, probability, derivation, skipped, .. }: &Interpretation| {
        let mut reading = json!({"meaning": meaning.trim_end(), "probability": probability, "skipped": skipped});
        if let Some(derivation) = derivation {
            reading["derivation"] = json!(derivation);
        }
        reading
    };
    let mut readings: Vec<_> = readings.iter().map(reading).collect();
    readings.iter_mut().zip(answers).for_each(|(reading, values)| reading["answer"] = json!(values));
    json!({"id": id, "text": text, "readings": readings})
}
