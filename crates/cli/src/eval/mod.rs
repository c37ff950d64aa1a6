//! `starling eval`.

mod entailment;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, bail};
use starling_descog::corpus::Parts;
use starling_folder::Folder;
use starling_input::Source;
use starling_learned::score::{Kind, Scores, System, Task, score_syntax};
use starling_pipeline::ModelSource;
use starling_treebank::evaluation::{Evaluation, read_gold, score_file};

use crate::output::OutputArgs;
use crate::settings::{ModelArgs, SearchArgs, ratio};

const EXAMPLES: &str = "Examples:
  starling eval questions.stagged --model fast
  starling eval wsj_00.auto wsj_00.parg
  starling eval gold.deps --parsed other-parser.auto --format json
  starling eval test-examples.txt --model my-parser
  starling eval gold.amr --parsed other-parser.amr
  starling eval snli_1.0_dev.jsonl";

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
    /// The gold files hold entailment problems, and --parsed the answers of `entail` [default: by content]
    #[arg(long)]
    entailment: bool,
    /// How many of the commonest category confusions to list
    #[arg(long, value_name = "N", default_value_t = 10)]
    confusions: usize,
    /// How to write the scores
    #[arg(short, long, value_enum, default_value_t = Report::Table)]
    format: Report,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    meanings: MeaningArgs,
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    search: SearchArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Meanings")]
struct MeaningArgs {
    /// The gold files hold meanings for this learner [default: by the model, else by content]
    #[arg(long, value_name = "KIND")]
    meanings: Option<Kind>,
    /// Do not try again by skipping words when a sentence has no parse
    #[arg(long)]
    no_skipping: bool,
    /// With a UBL model, give no meaning if the best is less likely than this [default: as in model.json]
    #[arg(long, value_name = "P", value_parser = ratio::<f64>)]
    min_probability: Option<f64>,
    /// Score queries by their answers from this Prolog database
    #[arg(long, value_name = "FILE")]
    database: Option<PathBuf>,
    /// The parts of the Groningen Meaning Bank whose DRSs are the gold, such as 80-99 [default: all]
    #[arg(long, value_name = "RANGE")]
    parts: Option<Parts>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Report {
    Table,
    Json,
}

impl Args {
    /// The kind of meanings to score, or `None` for syntax.
    fn kind(&self, gold: &[Source]) -> Result<Option<Kind>> {
        Ok(match (self.meanings.meanings, &self.model.model) {
            (Some(kind), _) => Some(kind),
            (_, ModelSource::Folder(path)) if Folder::exists(path) => Some(Kind::of_model(path)?),
            _ if self.meanings.parts.is_some() => Some(Kind::Graphs),
            _ => gold.first().map_or(Ok(None), Kind::of_gold)?,
        })
    }

    fn meanings(&self, kind: Kind, parsed: Option<&Source>) -> Result<Scores> {
        let system = match (parsed, &self.model.model) {
            (Some(source), _) => System::Parsed(source.clone()),
            (None, ModelSource::Folder(path)) => System::Model(path.clone()),
            _ => bail!("the gold holds meanings: give --model with a folder from `starling learn`, or --parsed"),
        };
        let (mut task, flags) = (Task::new(&self.files, system)?, &self.meanings);
        (task.database, task.parts) = (flags.database.clone(), flags.parts.clone());
        (task.options.skip_words, task.options.min_probability) = (!flags.no_skipping, flags.min_probability);
        task.options.threads = self.model.threads.map(usize::from);
        Ok(task.score(kind)?)
    }

    fn syntax(&self, gold: &[Source], parsed: Option<&Source>) -> Result<Evaluation> {
        let mut options = self.model.options();
        self.search.apply(&mut options);
        Ok(match parsed {
            Some(source) => score_file(read_gold(gold)?, source)?,
            None => score_syntax(&read_gold(gold)?, options)?,
        })
    }
}

pub fn run(args: Args) -> Result<()> {
    let gold = Source::list(&args.files)?;
    if args.entailment || gold.first().is_some_and(entailment::holds_gold) {
        return entailment::run(&args, &gold);
    }
    let parsed = if args.parsed.is_some() { Source::list(args.parsed.as_slice())? } else { Vec::new() };
    let report = match (args.kind(&gold)?, args.format) {
        (Some(kind), Report::Table) => args.meanings(kind, parsed.first())?.table(),
        (Some(kind), Report::Json) => args.meanings(kind, parsed.first())?.json().to_string(),
        (None, Report::Table) => args.syntax(&gold, parsed.first())?.table(args.confusions),
        (None, Report::Json) => args.syntax(&gold, parsed.first())?.json(args.confusions).to_string(),
    };
    let mut output = args.output.create(&[gold, parsed].concat())?;
    writeln!(output, "{report}")?;
    Ok(output.flush()?)
}
