//! `starling relations`: a module for each of its subcommands.

mod align;
mod ask;
mod bilingual;
mod corpus;
mod extract;
mod graph;
mod learn;
mod list;
mod rerank;

use std::num::NonZeroUsize;

use anyhow::Result;
use starling_learned::relations::Reader;
use starling_pipeline::{Device, ModelSource, Options};

const EXAMPLES: &str = r#"Examples:
  starling relations learn articles.jsonl --output relations
  starling relations list --model relations
  starling relations ask --model relations "Who wrote Macbeth?""#;

/// Learn from text which predicates mean the same, and answer questions with that
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Learn(Box<learn::Args>),
    List(Box<list::Args>),
    Extract(Box<extract::Args>),
    Ask(Box<ask::Args>),
    Graph(Box<graph::Args>),
    Align(Box<align::Args>),
    Rerank(Box<rerank::Args>),
}

pub fn run(args: Args) -> Result<()> {
    match args.command {
        Command::Learn(args) => learn::run(*args),
        Command::List(args) => list::run(*args),
        Command::Extract(args) => extract::run(*args),
        Command::Ask(args) => ask::run(*args),
        Command::Graph(args) => graph::run(*args),
        Command::Align(args) => align::run(*args),
        Command::Rerank(args) => rerank::run(*args),
    }
}

/// In these commands `--model` is the folder of relations, so the parser's has another flag.
#[derive(clap::Args)]
#[command(next_help_heading = "Parser")]
struct ParserArgs {
    /// The parser's model: accurate, fast, or a model folder
    #[arg(long, value_name = "MODEL", default_value_t)]
    parser: ModelSource,
    /// auto, cpu, gpu, or gpu:N to pick among several
    #[arg(long, default_value_t)]
    device: Device,
    /// Worker threads [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

impl ParserArgs {
    fn options(&self) -> Options {
        let threads = self.threads.map(usize::from);
        let mut options = Options::default();
        options.model = self.parser.clone();
        options.device = self.device;
        options.threads = threads;
        options
    }

    fn reader(&self) -> Result<Reader> {
        Ok(Reader::new(self.options())?)
    }
}

/// Whether to write for a person or for a program.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Style {
    /// Lines to read
    Text,
    /// One JSON object a line
    Json,
}

/// A probability as it is printed.
fn rounded(probability: f32) -> f64 {
    (f64::from(probability) * 1000.0).round() / 1000.0
}
