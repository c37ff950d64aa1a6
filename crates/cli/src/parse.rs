//! `starling parse`.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, ensure};
use starling_formats::Format;
use starling_learned::relations::Model;
use starling_output::Tally;
use starling_pipeline::{ParsedSentence, Pipeline};

use crate::input::InputArgs;
use crate::job::{Job, JobArgs, Recipe, needs_json};
use crate::printer::PrintArgs;
use crate::settings::{ModelArgs, SearchArgs, ratio};

const EXAMPLES: &str = r#"Examples:
  starling parse --text "A spokesman lied."
  starling parse article.txt --format json --output article.jsonl
  starling parse --model fast --input lines --format auto < sentences.txt
  starling parse crawl/ --shard 3/64 --keep-field url --format json --output part-3.jsonl.zst --resume
  starling parse --text "I saw her duck." --nbest 3
  starling parse --text "I saw her duck." --category duck=N --constituent "her duck""#;

/// Parse text into derivations, dependencies and logic
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    print: PrintArgs,
    /// Leave out, and count, the sentences whose confidence is below P
    #[arg(long, value_name = "P", value_parser = ratio::<f32>, help_heading = "Output")]
    min_confidence: Option<f32>,
    /// Put the clusters that `relations learn` wrote in this folder for the predicates in them
    #[arg(long, value_name = "DIR", help_heading = "Logic")]
    relations: Option<PathBuf>,
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    job: JobArgs,
}

pub fn run(args: Args, recipe: &Recipe) -> Result<()> {
    ensure!(args.job.keep_fields.is_empty() || args.print.format == Format::Json, needs_json("--keep-field"));
    let sources = args.input.sources()?;
    let mut printer = args.print.printer()?;
    printer.annotator.relations = args.relations.as_ref().map(Model::open).transpose()?.map(Arc::new);
    let mut options = args.model.options();
    args.search.apply(&mut options);
    options.annotator = printer.annotator.clone();
    options.min_confidence = args.min_confidence.unwrap_or_default();
    let pipeline = Pipeline::with_options(options)?;
    let is_logic = matches!(args.print.format, Format::Fol | Format::Drs | Format::Clauses | Format::Sbn);
    if is_logic && args.print.lexicon.is_none() {
        pipeline.require_english("the built-in lexicon")?;
    }
    printer.annotator.needs = pipeline.options().annotator.needs;

    let (mut job, output, sentences) =
        Job::start(&args.job, (&args.input, sources), &args.print.output, recipe, pipeline.model())?;
    let mut page = if job.is_resumed() { printer.reopen(output) } else { printer.open(output)? };
    let render = |chunk: Vec<ParsedSentence>| {
        let mut tally = Tally::default();
        chunk.iter().for_each(|sentence| tally.count_parsed(&sentence.readings[0], sentence.is_left_out));
        (tally, printer.render(chunk))
    };
    pipeline.parse_stream(sentences, render, |(tally, rendered)| {
        if printer.can_reopen_before(Some(&rendered)) {
            page.output().checkpoint_if_due(&job.done)?;
        }
        page.append(rendered)?;
        job.advance(&tally);
        Ok(())
    })?;
    if printer.can_reopen_before(None) {
        page.output().checkpoint(&job.done)?;
    }
    job.finish(page.into_output()?)
}
