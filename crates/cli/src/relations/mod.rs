//! `starling relations`: a module for each of its subcommands.

mod align;
mod ask;
mod extract;
mod graph;
mod learn;
mod list;
mod rerank;

use std::num::NonZeroUsize;

use anyhow::Result;
use clap::error::ErrorKind;
use starling_learned::relations::{self, CorpusFiles, Reader};
use starling_pipeline::{Device, Error, ModelSource, Options};

use crate::input::InputArgs;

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
    let outcome = match args.command {
        Command::Learn(args) => learn::run(*args),
        Command::List(args) => list::run(*args),
        Command::Extract(args) => extract::run(*args),
        Command::Ask(args) => ask::run(*args),
        Command::Graph(args) => graph::run(*args),
        Command::Align(args) => align::run(*args),
        Command::Rerank(args) => rerank::run(*args),
    };
    outcome.map_err(|error| match (error.downcast_ref(), error.downcast_ref()) {
        (Some(Error::Relations(relations::Error::Language(cause))), _)
        | (_, Some(relations::Error::Language(cause))) => {
            clap::Error::raw(ErrorKind::InvalidValue, format!("{cause}\n")).into()
        }
        _ => error,
    })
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

    fn corpus(&self, input: &InputArgs) -> Result<CorpusFiles> {
        let mut corpus = CorpusFiles::new(input.sources()?);
        (corpus.input, corpus.parser) = (input.options(), self.options());
        Ok(corpus)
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
