//! `starling relations learn`.

use std::path::PathBuf;

use anyhow::Result;
use indicatif::HumanCount;
use starling_learned::relations::{Learner, Settings};

use super::ParserArgs;
use crate::input::InputArgs;
use crate::messages::note;
use crate::progress::Stages;

const EXAMPLES: &str = "Examples:
  starling relations learn articles.jsonl --output relations
  starling relations learn news/ --parser fast --paper --output relations
  starling parse articles.jsonl --format json --output parsed.jsonl
  starling relations learn parsed.jsonl --types 10 --output relations

In plain text, each line that starts a sentence starts a text: a pronoun is never looked for on the lines before.";

/// Learn entity types and relation clusters from a corpus
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The folder to write the model to
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Show no progress and no summary
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    input: InputArgs,
    /// The input is a parser's output: JSON, AUTO, XML or Prolog [default: told from each file's first line]
    #[arg(long, conflicts_with_all = ["input", "text"])]
    parsed: bool,
    #[command(flatten)]
    parser: ParserArgs,
    #[command(flatten)]
    settings: SettingArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Learning")]
struct SettingArgs {
    /// Start from the paper's settings, for billions of words: --iterations 5000 --min-count 20
    /// --min-similarity 0.001 --min-affinity 0 --merge 2 --names-only
    #[arg(long)]
    paper: bool,
    #[arg(long, value_name = "N", help = help("Entity types to induce, besides dates and numbers", |usual| usual.types))]
    #[arg(value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(1..=Settings::MAX_TYPES as u64))]
    types: Option<usize>,
    #[arg(long, value_name = "N", help = help("Sweeps of Gibbs sampling", |usual| usual.iterations))]
    iterations: Option<usize>,
    #[arg(long, value_name = "COUNT", value_parser = cut_off)]
    #[arg(help = help("Leave out typed predicates that occur less often", |usual| usual.min_count))]
    min_count: Option<f32>,
    #[arg(long, value_name = "COSINE", value_parser = cut_off)]
    #[arg(help = help("Prune edges between predicates that are less alike", |usual| usual.min_similarity))]
    min_similarity: Option<f32>,
    #[arg(long, value_name = "SHARE", value_parser = cut_off)]
    #[arg(help = help("Take a predicate out of a cluster that says less of its pairs", |usual| usual.min_affinity))]
    min_affinity: Option<f32>,
    #[arg(long, value_name = "COSINE", value_parser = cut_off)]
    #[arg(help = help("Join clusters of different types whose predicates are this alike; above 1, none", |usual| usual.merge))]
    merge: Option<f32>,
    /// Compare predicates by names, dates and numbers alone, and not by common nouns too
    #[arg(long)]
    names_only: bool,
    /// Keep this word or predicate out of the clusters, besides the built-in ones; repeatable
    #[arg(long, value_name = "PREDICATE")]
    stop: Vec<String>,
    /// The seed of sampling and clustering
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

fn help<T: std::fmt::Display>(text: &str, default: impl Fn(Settings) -> T) -> String {
    format!("{text} [default: {}]", default(Settings::default()))
}

pub(super) fn cut_off(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|limit: &f32| limit.is_finite() && *limit >= 0.0).ok_or("expected a number, 0 or more")
}

impl SettingArgs {
    fn settings(self) -> Settings {
        let mut settings = if self.paper { Settings::paper() } else { Settings::default() };
        settings.types = self.types.unwrap_or(settings.types);
        settings.iterations = self.iterations.unwrap_or(settings.iterations);
        settings.min_count = self.min_count.unwrap_or(settings.min_count);
        settings.min_similarity = self.min_similarity.unwrap_or(settings.min_similarity);
        settings.min_affinity = self.min_affinity.unwrap_or(settings.min_affinity);
        settings.merge = self.merge.unwrap_or(settings.merge);
        settings.names_only |= self.names_only;
        settings.stop.extend(self.stop);
        settings.seed = self.seed;
        settings
    }
}

pub fn run(args: Args) -> Result<()> {
    let mut corpus = args.parser.corpus(&args.input)?;
    corpus.parsed = args.parsed;
    let (model, (sentences, facts)) =
        corpus.learn(&args.settings.settings(), &args.output, &Stages::new(args.quiet))?;

    let useful = model.clusters().iter().filter(|cluster| cluster.has_paraphrases()).count();
    let [sentences_read, facts, clusters] = [sentences, facts, useful].map(|count| HumanCount(count as u64));
    if useful == 0 {
        note(format_args!(
            "the corpus is too small to cluster: among its {facts} facts, no two predicates share enough pairs of \
             entities; the model answers questions, but knows no paraphrases"
        ));
    } else if !args.quiet {
        note(format_args!("{sentences_read} sentences, {facts} facts, {clusters} clusters of two or more predicates"));
    }
    if useful > 0 && sentences < Learner::ENOUGH_SENTENCES {
        note("the corpus is too small to cluster well: that takes thousands of sentences which state the same facts");
    }
    Ok(())
}
