//! `starling learn ubl`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use starling_induction::ubl::{LexiconKind, Options};
use starling_learned::Progress;

use super::CommonArgs;
use crate::progress::Stages;

const EXAMPLES: &str = r#"Examples:
  starling learn ubl examples/library/train.txt --output my-parser
  starling learn ubl train --names names.txt --types my.types --lang my.lang --output my-parser
  starling interpret --model my-parser --text "Who wrote Emma?"

TRAIN has each sentence on one line and its meaning on the next:
  who wrote emma
  (lambda $0 e (wrote:t $0 emma:b))"#;

/// Learn a grammar for any language from sentences and their λ-terms or FunQL queries
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    common: CommonArgs,
    /// The hierarchy of types [default: the one .types file beside TRAIN, or up to two folders above]
    #[arg(long, value_name = "FILE")]
    types: Option<PathBuf>,
    /// The signatures of functions [default: the one .lang file, found likewise]
    #[arg(long, value_name = "FILE")]
    lang: Option<PathBuf>,
    /// Read only the files that are named here
    #[arg(long)]
    no_side_files: bool,
    /// The kind of lexicon
    #[arg(long, value_enum, default_value = "factored")]
    lexicon: Lexicon,
    /// Passes of gradient steps over the examples [default: 4, or 20 for a whole lexicon]
    #[arg(long, value_name = "N")]
    epochs: Option<NonZeroUsize>,
    /// The most items for each span of the chart [default: 20, or 200 for a whole lexicon]
    #[arg(long, value_name = "N")]
    beam: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Lexicon {
    /// Lexemes and templates
    Factored,
    /// Whole entries, with the settings of Kwiatkowski et al. 2010
    Whole,
}

pub fn run(args: Args) -> Result<()> {
    let mut job = args.common.job();
    (job.types, job.signatures, job.side_files) = (args.types, args.lang, !args.no_side_files);
    let mut options = Options::default();
    (options.epochs, options.beam, options.seed) = (args.epochs, args.beam, args.common.seed);
    options.lexicon = match args.lexicon {
        Lexicon::Factored => LexiconKind::Factored,
        Lexicon::Whole => LexiconKind::Whole,
    };
    let progress = Stages::new(args.common.quiet);
    job.learn_ubl(&options, &progress)?;
    progress.report(&format_args!("wrote the model to {}", args.common.output.display()));
    Ok(())
}
