//! `starling learn`: a module for each learner.

mod amr;
mod graphs;
mod ubl;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use starling_learned::learn::Job;

const EXAMPLES: &str = r#"Examples:
  starling learn ubl questions.txt --output my-parser
  starling learn amr corpus.amr --output my-parser
  starling learn graphs corpus.clf --output my-parser
  starling interpret --model my-parser --text "Who wrote Emma?""#;

/// Learn a semantic parser from sentences and their meanings
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(subcommand)]
    learner: Learner,
}

#[derive(clap::Subcommand)]
enum Learner {
    Ubl(Box<ubl::Args>),
    Amr(Box<amr::Args>),
    Graphs(Box<graphs::Args>),
}

/// The arguments of every learner.
#[derive(clap::Args)]
struct CommonArgs {
    /// The sentences and their meanings
    #[arg(value_name = "TRAIN", required = true)]
    train: Vec<PathBuf>,
    /// The folder to write the model to
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Names that the parser should know, whether or not the examples use them
    #[arg(long, value_name = "FILE")]
    names: Option<PathBuf>,
    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Worker threads [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Show no progress and no summary
    #[arg(short, long)]
    quiet: bool,
}

impl CommonArgs {
    fn job(&self) -> Job {
        let mut job = Job::new(&self.train, &self.output);
        (job.names, job.threads) = (self.names.clone(), self.threads.map(usize::from));
        job
    }
}

pub fn run(args: Args) -> Result<()> {
    match args.learner {
        Learner::Ubl(args) => ubl::run(*args),
        Learner::Amr(args) => amr::run(*args),
        Learner::Graphs(args) => graphs::run(*args),
    }
}
