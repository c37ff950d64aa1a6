//! The `starling` command: a module for each subcommand, over the library.

mod bench;
mod calibrate;
mod convert;
mod easyccg;
mod entail;
mod eval;
mod input;
mod interpret;
mod job;
mod learn;
mod manual;
mod messages;
mod output;
mod parse;
mod printer;
mod progress;
mod relations;
mod settings;
mod tag;
mod train;

use std::ffi::OsString;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use messages::{Notes, report};

/// A CCG parser: English goes in; derivations, dependencies and logic come out.
#[derive(Parser)]
#[command(name = "starling", bin_name = "starling", version, max_term_width = 110)]
#[command(after_help = "Example:\n  starling parse --text \"A spokesman lied.\"")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Parse(Box<parse::Args>),
    Tag(Box<tag::Args>),
    Convert(Box<convert::Args>),
    Entail(Box<entail::Args>),
    Relations(relations::Args),
    Learn(learn::Args),
    Interpret(Box<interpret::Args>),
    Eval(Box<eval::Args>),
    Train(Box<train::Args>),
    Calibrate(Box<calibrate::Args>),
    Bench(Box<bench::Args>),
    Easyccg(Box<easyccg::Args>),
    Completions(manual::CompletionArgs),
    Man(manual::ManArgs),
}

/// Runs the command line `args`, whose first item is the program's name, and returns the exit status.
pub fn main(args: impl IntoIterator<Item = OsString>) -> u8 {
    // A program that has a logger of its own keeps it.
    if log::set_logger(&Notes).is_ok() {
        log::set_max_level(log::LevelFilter::Warn);
    }
    run(args).map_or_else(report, |()| 0)
}

fn run(args: impl IntoIterator<Item = OsString>) -> anyhow::Result<()> {
    let mut cli = Cli::command();
    let matches = cli.try_get_matches_from_mut(args)?;
    output::check(&matches)?;
    let recipe = || {
        let given = matches.subcommand().and_then(|(name, flags)| Some((cli.find_subcommand(name)?, flags)));
        let (command, flags) = given.unwrap_or((&cli, &matches));
        job::Recipe::new(command, flags)
    };
    match Cli::from_arg_matches(&matches)?.command {
        Command::Parse(args) => parse::run(*args, &recipe()),
        Command::Tag(args) => tag::run(*args, &recipe()),
        Command::Convert(args) => convert::run(*args),
        Command::Entail(args) => entail::run(*args),
        Command::Relations(args) => relations::run(args),
        Command::Learn(args) => learn::run(args),
        Command::Interpret(args) => interpret::run(*args),
        Command::Eval(args) => eval::run(*args),
        Command::Train(args) => train::run(*args),
        Command::Calibrate(args) => calibrate::run(*args),
        Command::Bench(args) => bench::run(*args),
        Command::Easyccg(args) => easyccg::run(*args),
        Command::Completions(args) => manual::completions(args, Cli::command()),
        Command::Man(args) => manual::man(args, Cli::command()),
    }
}
