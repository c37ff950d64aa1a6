//! `starling relations align`.

use std::path::PathBuf;

use anyhow::Result;
use indicatif::HumanCount;
use starling_input::Source;
use starling_learned::relations::alignment::Settings;
use starling_learned::relations::paths::Side;

use super::ParserArgs;
use super::learn::cut_off;
use crate::input::InputArgs;
use crate::messages::note;

/// With fewer sentences that relate entities, most predicates occur once.
const ENOUGH_SENTENCES: usize = 1000;

const EXAMPLES: &str = r#"Examples:
  starling relations align english.txt --foreign french.conllu --names names.tsv --output both
  starling relations list --model both
  starling relations ask --model both --from fr "Who wrote Macbeth?"

FILE is the English corpus. A line of the table is an English name, a tab, the foreign name, and optionally a tab and
types separated by commas."#;

/// Cluster the predicates of an English and a foreign corpus, and align the clusters
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The foreign corpus: dependency trees in .conllu files, or else text that is read as the English is
    #[arg(long, value_name = "FILE", required = true, num_args = 1..)]
    foreign: Vec<PathBuf>,
    /// The table of each entity's names in the two languages
    #[arg(long, value_name = "FILE")]
    names: PathBuf,
    /// The code of the foreign language; only fr has a list of function words and negations
    #[arg(short, long, value_name = "CODE", default_value = "fr", value_parser = foreign_language)]
    language: String,
    /// The folder to write the model to
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Show no summary
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    settings: SettingArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    parser: ParserArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Learning")]
struct SettingArgs {
    /// The most entity types to induce from the English corpus, if the table gives none
    #[arg(long, value_name = "N", default_value_t = Settings::default().types)]
    #[arg(value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(1..=Settings::MAX_TYPES as u64))]
    types: usize,
    /// Sweeps of Gibbs sampling
    #[arg(long, value_name = "N", default_value_t = Settings::default().iterations)]
    iterations: usize,
    /// Leave out typed predicates that occur less often; the paper has 25
    #[arg(long, value_name = "COUNT", value_parser = cut_off, default_value_t = Settings::default().min_count)]
    min_count: f32,
    /// Prune edges between predicates of one language that are less alike; the paper has 0.05
    #[arg(long, value_name = "COSINE", value_parser = cut_off, default_value_t = Settings::default().min_similarity)]
    min_similarity: f32,
    /// Never align clusters that are less alike; the paper has 0.01
    #[arg(long, value_name = "COSINE", value_parser = cut_off, default_value_t = Settings::default().min_alignment)]
    min_alignment: f32,
    /// The seed of sampling and clustering
    #[arg(long, value_name = "N", default_value_t = Settings::default().seed)]
    seed: u64,
}

impl SettingArgs {
    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        (settings.types, settings.iterations, settings.seed) = (self.types, self.iterations, self.seed);
        (settings.min_count, settings.min_similarity) = (self.min_count, self.min_similarity);
        settings.min_alignment = self.min_alignment;
        settings
    }
}

fn foreign_language(code: &str) -> Result<String, &'static str> {
    let code = code.to_lowercase();
    let is_code = (2..=3).contains(&code.len()) && code.bytes().all(|byte| byte.is_ascii_lowercase());
    (is_code && code != "en").then_some(code).ok_or("expected the code of a language other than English, such as fr")
}

pub fn run(args: Args) -> Result<()> {
    let (english, foreign) = (args.parser.corpus(&args.input)?, Source::list(&args.foreign)?);
    let (model, counts) =
        english.align(&foreign, &args.language, &args.names, &args.settings.settings(), &args.output)?;
    if !args.quiet {
        let seen = Side::BOTH.map(|side| {
            let [sentences, stating] = counts[side as usize].map(|count| HumanCount(count as u64));
            format!("{stating} of {sentences} in {}", model.extractor().language(side))
        });
        let aligned = model.relations().iter().filter(|relation| relation.similarity.is_some()).count();
        note(format_args!("sentences that relate entities: {}; aligned pairs of clusters: {aligned}", seen.join(", ")));
    }
    if counts.iter().any(|&[_, stating]| stating < ENOUGH_SENTENCES) {
        note("the corpora are too small to align well: that takes thousands of sentences about the same entities");
    }
    Ok(())
}
