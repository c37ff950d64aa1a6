//! `starling eval`.

mod amr;
mod graphs;
mod meanings;
mod syntax;
mod ubl;

use std::path::PathBuf;

use anyhow::Result;
use starling_input::Source;

use crate::output::OutputArgs;
use crate::settings::{ModelArgs, SearchArgs};

const EXAMPLES: &str = "Examples:
  starling eval questions.stagged --model fast
  starling eval wsj_00.auto wsj_00.parg
  starling eval gold.deps --parsed other-parser.auto --format json
  starling eval test-examples.txt --model my-parser
  starling eval gold.amr --parsed other-parser.amr";

/// Score tags, dependencies or meanings against gold files
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Gold sentences (AUTO, .stagged, CoNLL-U, PMB), dependencies (PARG, C&C rows) or meanings (as `learn` reads
    /// them) [default: standard input]
    #[arg(value_name = "GOLD")]
    files: Vec<PathBuf>,
    /// Score these derivations, .stagged lines, dependency rows or meanings, instead of running a model
    #[arg(long, value_name = "FILE")]
    parsed: Option<PathBuf>,
    /// How many of the commonest category confusions to list
    #[arg(long, value_name = "N", default_value_t = 10)]
    confusions: usize,
    /// How to write the scores
    #[arg(short, long, value_enum, default_value_t = Report::Table)]
    format: Report,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    meanings: meanings::MeaningArgs,
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    search: SearchArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Report {
    Table,
    Json,
}

pub fn run(args: Args) -> Result<()> {
    let sources = Source::list(&args.files)?;
    match meanings::kind(&args, &sources)? {
        Some(kind) => meanings::run(kind, &args, sources),
        None => syntax::run(&args, sources),
    }
}
