//! `starling learn graphs`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Result, bail};
use starling_descog::corpus::{self, Example, Parts};
use starling_descog::notation::Notation;
use starling_descog::{Event, FORMAT, MAX_TOKENS, Names, Parser, Scoring, Settings};
use starling_folder::{Draft, read_text};
use starling_learned::interpreter::graphs::Syntax;

use super::CommonArgs;
use crate::progress::Progress;

const EXAMPLES: &str = "Examples:
  starling learn graphs pmb-2.2.0/train.txt --output pmb
  starling learn graphs gmb-1.0.0.tar.xz --parts 0-79 --output gmb
  starling learn graphs questions.tsv --names geobase.pl --output geoquery
  starling learn graphs train.txt --scoring paper --no-anchors --trees train.conllu --output descog";

/// Where the names for a file of queries are looked for.
const DATABASE: &str = "geobase.pl";
/// How many sentences are parsed between two steps of the progress bar.
const BATCH: usize = 256;

/// Learn to give sentences DRSs or Prolog queries, by composing graphs (DeSCoG)
///
/// TRAIN is a file of clauses as in the Parallel Meaning Bank, the Groningen Meaning Bank's archive or folder, or a
/// file with a sentence, a tab and a Geoquery query on each line.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    pub common: CommonArgs,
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
    let draft = Draft::create(&args.common.output, FORMAT)?;
    let progress = Progress::new(args.common.quiet);
    let (notation, examples) = args.examples()?;
    let names = args.names(notation, &progress)?;

    let syntax = Syntax::new(args.trees.as_deref(), args.common.threads())?;
    progress.start("parsing", examples.len());
    let mut inputs = Vec::with_capacity(examples.len());
    for batch in examples.chunks(BATCH) {
        inputs.extend(syntax.analyse(&batch.iter().map(|example| example.text.as_str()).collect::<Vec<_>>())?);
        progress.advance(batch.len());
    }
    progress.report(format_args!("parsed {} sentences", inputs.len()));

    let observe = |event| match event {
        Event::Aligning { skipped, steps } => {
            if skipped > 0 {
                progress.report(format_args!("left out {skipped} with no token or more than {MAX_TOKENS}"));
            }
            progress.start("aligning", steps);
        }
        Event::Estimating { templates, steps } => {
            progress.report(format_args!("split their graphs into {templates} templates"));
            progress.start("training", steps);
        }
        _ => progress.advance(1),
    };
    let examples: Vec<_> = inputs.into_iter().zip(examples).collect();
    Parser::learn(&examples, notation, names, args.settings(), &observe).save(draft)?;
    progress.report(format_args!("wrote {}", args.common.output.display()));
    Ok(())
}

impl Args {
    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.scoring = match self.scoring {
            Model::LogLinear => Scoring::LogLinear,
            Model::Paper => Scoring::Paper,
            Model::Random => Scoring::Random,
        };
        (settings.anchors, settings.wrapping_constraint) = (!self.no_anchors, !self.no_wrapping_constraint);
        (settings.epochs, settings.seed) = (self.epochs.get(), self.common.seed);

        settings
    }

    fn examples(&self) -> Result<(Notation, Vec<Example>)> {
        let (mut notation, mut examples) = (None, Vec::new());
        for path in &self.common.train {
            if self.parts.is_some() && !corpus::is_gmb(path) {
                bail!("{}: --parts is for the archive or folder of the Groningen Meaning Bank", path.display());
            }
            let corpus = corpus::read(path, &self.parts.clone().unwrap_or_default())?;
            if *notation.get_or_insert(corpus.notation) != corpus.notation {
                bail!("{}: one parser cannot learn both clauses and queries", path.display());
            }
            examples.extend(corpus.examples);
        }
        Ok((notation.unwrap_or(Notation::Clauses), examples))
    }

    /// Those of `--names`, or for queries those of a database beside the first file.
    fn names(&self, notation: Notation, progress: &Progress) -> Result<Names> {
        let beside = self.common.train.first().map(|train| train.with_file_name(DATABASE));
        let beside = beside.filter(|path| notation == Notation::Prolog && path.is_file());
        let Some(path) = self.common.names.clone().or(beside) else { return Ok(Names::default()) };
        let names = Names::read(&read_text(&path)?);
        if names.is_empty() && self.common.names.is_some() {
            bail!(
                "{}: there is no name in here; expected facts as in {DATABASE}, or lines such as `ohio :- NP : ohio:s`",
                path.display()
            );
        }
        progress.report(format_args!("read {} names from {}", names.len(), path.display()));
        Ok(names)
    }
}
