//! `starling learn graphs`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use starling_descog::corpus::Parts;
use starling_descog::{Scoring, Settings};
use starling_learned::Progress;

use super::CommonArgs;
use crate::progress::Stages;

const EXAMPLES: &str = "Examples:
  starling learn graphs pmb-2.2.0/train.txt --output pmb
  starling learn graphs pmb-5.0.0/train.sbn --output pmb5
  starling learn graphs gmb-1.0.0.tar.xz --parts 0-79 --output gmb
  starling learn graphs questions.tsv --names geobase.pl --output geoquery
  starling learn graphs train.txt --scoring paper --no-anchors --trees train.conllu --output descog";

/// Learn to give sentences DRSs or Prolog queries, by composing graphs (DeSCoG)
///
/// TRAIN is a file of clauses or SBN as in the Parallel Meaning Bank, the Groningen Meaning Bank's archive or folder,
/// or a file with a sentence, a tab and a Geoquery query on each line.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    common: CommonArgs,
    /// The parts of the Groningen Meaning Bank to learn from, such as 0-79 [default: all]
    #[arg(long, value_name = "RANGE")]
    parts: Option<Parts>,
    /// Take each sentence's dependency tree from this CoNLL-U file, not from Starling's derivation
    #[arg(long, value_name = "FILE")]
    trees: Option<PathBuf>,
    /// The probability model
    #[arg(long, value_enum, default_value = "log-linear")]
    scoring: Model,
    /// Align by search alone, ignoring the words that the corpus ties its conditions to
    #[arg(long)]
    no_anchors: bool,
    /// Let a referent be used outside its scope, as queries always may
    #[arg(long)]
    no_wrapping_constraint: bool,
    /// Passes over the examples, for the log-linear model
    #[arg(long, value_name = "N", default_value = "10")]
    epochs: NonZeroUsize,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Model {
    /// Log-linear models over templates, categories, dependencies and word vectors
    LogLinear,
    /// Le and Zuidema's relative frequencies, with Good-Turing smoothing and back-off
    Paper,
    /// Their baseline: the same lexicon and search, with random probabilities
    Random,
}

pub fn run(args: Args) -> Result<()> {
    let mut job = args.common.job();
    (job.parts, job.trees) = (args.parts, args.trees);
    let mut settings = Settings::default();
    settings.scoring = match args.scoring {
        Model::LogLinear => Scoring::LogLinear,
        Model::Paper => Scoring::Paper,
        Model::Random => Scoring::Random,
    };
    (settings.anchors, settings.wrapping_constraint) = (!args.no_anchors, !args.no_wrapping_constraint);
    (settings.epochs, settings.seed) = (args.epochs.get(), args.common.seed);
    let progress = Stages::new(args.common.quiet);
    job.learn_graphs(settings, &progress)?;
    progress.report(&format_args!("wrote {}", args.common.output.display()));
    Ok(())
}
