//! `starling relations align`.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, ensure};
use indicatif::HumanCount;
use starling_folder::{Draft, read_text};
use starling_input::Source;
use starling_learned::relations::alignment::{Aligner, Bilingual, Settings};
use starling_learned::relations::paths::{Extractor, Names, Side};

use super::ParserArgs;
use super::bilingual::{BATCH, trees};
use super::learn::cut_off;
use crate::input::InputArgs;
use crate::job::Monitor;
use crate::{Reported, note};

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

impl Args {
    /// Gives `sink` the sentences of a source, some thousands at a time.
    fn read(&self, source: Source, mut sink: impl FnMut(&[&str]) -> Result<()>) -> Result<()> {
        let monitor = Arc::new(Monitor::new(&[], false));
        let mut sentences = self.input.sentences(vec![source], monitor.clone()).peekable();
        while sentences.peek().is_some() {
            let batch: Vec<String> = sentences.by_ref().take(BATCH).map(|sentence| sentence.text).collect();
            sink(&batch.iter().map(String::as_str).collect::<Vec<_>>())?;
        }
        ensure!(monitor.problems() == 0, Reported);
        Ok(())
    }
}

pub fn run(args: Args) -> Result<()> {
    let settings = args.settings.settings();
    let (english, foreign) = (args.input.sources()?, Source::list(&args.foreign)?);
    let extractor = Extractor::new(Names::from_text(&read_text(&args.names)?, &args.names)?, &args.language);
    let draft = Draft::create(&args.output, Bilingual::FORMAT)?;
    let mut aligner = Aligner::new(settings.clone())?;
    for source in foreign {
        if source.extension() == "conllu" {
            for tree in trees(&source)? {
                let (text, words) = tree?;
                aligner.add(Side::Foreign, &text, extractor.by_tree(&text, &words));
            }
        } else {
            args.read(source, |texts| {
                texts.iter().for_each(|text| aligner.add(Side::Foreign, text, extractor.by_words(text)));
                Ok(())
            })?;
        }
    }
    let reader = args.parser.reader()?;
    for source in english {
        args.read(source, |texts| {
            let statements = texts.iter().zip(extractor.by_parser(texts, &reader)?);
            statements.for_each(|(text, statements)| aligner.add(Side::English, text, statements));
            Ok(())
        })?;
    }
    let seen = Side::BOTH.map(|side| {
        let [sentences, stating] = aligner.seen(side).map(|count| HumanCount(count as u64));
        format!("{stating} of {sentences} in {}", extractor.language(side))
    });
    let is_small = Side::BOTH.iter().any(|&side| aligner.seen(side)[1] < ENOUGH_SENTENCES);
    let model = aligner.finish(extractor)?;
    model.save(draft, &settings)?;
    if !args.quiet {
        let aligned = model.relations().iter().filter(|relation| relation.similarity.is_some()).count();
        note(format_args!("sentences that relate entities: {}; aligned pairs of clusters: {aligned}", seen.join(", ")));
    }
    if is_small {
        note("the corpora are too small to align well: that takes thousands of sentences about the same entities");
    }
    Ok(())
}
