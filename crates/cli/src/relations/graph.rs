//! `starling relations graph`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use starling_learned::relations::entailment::{Cues, Graph, Settings};
use starling_learned::relations::{Corpus, Model};

use crate::messages::note;
use crate::output::OutputArgs;
use crate::settings::ratio;

const EXAMPLES: &str = r#"Examples:
  starling relations graph --model relations --output learned.edges
  starling entail --events learned.edges --premise "Rome conquered Gaul." --hypothesis "Rome invaded Gaul."
  starling relations graph --model relations --format dot conquer visit | dot -Tsvg > graph.svg"#;

/// Learn which predicates entail, precede, follow or aim at which, from the corpus of a model
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Print only the parts of the graph that have a predicate of one of these words
    #[arg(value_name = "WORD")]
    words: Vec<String>,
    /// The folder that `relations learn` wrote
    #[arg(short, long, value_name = "DIR")]
    model: PathBuf,
    /// What to print
    #[arg(short, long, default_value = "edges")]
    format: Format,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    settings: SettingArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Learning")]
struct SettingArgs {
    /// What each `entails` edge costs, against its score from 0 to 1; a lower cost gives more edges
    #[arg(long, value_name = "SCORE", value_parser = ratio::<f32>, default_value_t = Settings::default().threshold)]
    threshold: f32,
    /// The fewest pairs of entities that an edge rests on
    #[arg(long, value_name = "N", default_value_t = Settings::default().min_pairs)]
    min_pairs: usize,
    /// The share of a source's pairs that must have the target, for before, after, during and goal
    #[arg(long, value_name = "SHARE", value_parser = ratio::<f32>, default_value_t = Settings::default().min_coverage)]
    min_coverage: f32,
    /// Keep each edge that scores above the threshold, and do not make the graph transitive
    #[arg(long)]
    local: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// The file that `entail --events` reads
    Edges,
    /// A CCG lexical entry for each typed predicate
    Lexicon,
    /// A drawing for Graphviz
    Dot,
    /// Each typed edge as a JSON object, with its score and its evidence
    Json,
}

pub fn run(args: Args) -> Result<()> {
    let SettingArgs { threshold, min_pairs, min_coverage, local } = args.settings;
    let mut settings = Settings::default();
    (settings.threshold, settings.min_pairs) = (threshold, min_pairs);
    (settings.min_coverage, settings.transitive) = (min_coverage, !local);
    let (model, corpus, cues) = (Model::open(&args.model)?, Corpus::open(&args.model)?, Cues::open(&args.model)?);
    let mut graph = Graph::learn(&model, &corpus, &cues, &settings)?;
    if graph.edges().next().is_none() {
        note(
            "the graph has no edges: the corpus is too small, or no two of its predicates share enough pairs of entities",
        );
    } else if !args.words.is_empty() {
        graph.keep_around(&args.words);
        if graph.edges().next().is_none() {
            note("no edge has such a word");
        }
    }
    let mut out = args.output.create(&[])?;
    match args.format {
        Format::Edges => graph.write_edges(&mut out)?,
        Format::Lexicon => graph.write_lexicon(&mut out)?,
        Format::Dot => graph.write_dot(&mut out)?,
        Format::Json => graph.edges().try_for_each(|edge| writeln!(out, "{}", serde_json::to_string(&edge)?))?,
    }
    Ok(out.flush()?)
}
