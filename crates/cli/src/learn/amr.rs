//! `starling learn amr`.

use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use starling_amr::graph::Graph;
use starling_amr::lists::WordLists;
use starling_amr::penman::read_corpus;
use starling_amr::{Event, LearnOptions, Parser};
use starling_folder::Draft;
use starling_input::Source;
use starling_learned::Analyser;
use starling_learned::interpreter::amr::analyse;

use super::CommonArgs;
use crate::progress::Progress;

const EXAMPLES: &str = r#"TRAIN holds PENMAN graphs, each after a `# ::snt` line with its sentence.
AMR's word lists are used if they lie beside it, or in a folder `lists` there.
Each line of --names is a name, a tab and its entity type.

Examples:
  starling learn amr little-prince-train.txt --output my-amr
  starling interpret --model my-amr --text "The boy wants to go."
  starling eval little-prince-dev.txt --model my-amr"#;

/// Learn a CCG parser for Abstract Meaning Representation (Artzi, Lee and Zettlemoyer, 2015)
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    pub common: CommonArgs,
    /// Passes over the examples, for the weights of the grammar and the factor graph
    #[arg(long, value_name = "N", default_value_t = LearnOptions::default().epochs)]
    epochs: usize,
    /// How many networks guide the search; fewer are faster and less accurate
    #[arg(long, value_name = "N", default_value_t = LearnOptions::default().networks as u8,
        value_parser = clap::value_parser!(u8).range(2..=100))]
    networks: u8,
    /// Passes of each network over the examples
    #[arg(long, value_name = "N", default_value_t = LearnOptions::default().network_epochs as u16,
        value_parser = clap::value_parser!(u16).range(1..))]
    network_epochs: u16,
    /// The length of the networks' vectors
    #[arg(long, value_name = "N", default_value_t = LearnOptions::default().width as u16,
        value_parser = clap::value_parser!(u16).range(2..=1024))]
    width: u16,
    /// Learn no weights from a sentence that has no right derivation
    #[arg(long)]
    no_early_updates: bool,
    /// Resolve no references, and give each relation its likeliest role by itself
    #[arg(long)]
    no_factor_graph: bool,
}

pub fn run(args: Args) -> Result<()> {
    let common = &args.common;
    let (mut sentences, mut graphs) = (Vec::new(), Vec::new());
    for source in Source::list(&common.train)? {
        let examples = read_examples(&source)?;
        ensure!(!examples.is_empty(), "{source}: it holds no graph");
        for (sentence, graph) in examples {
            sentences.push(sentence);
            graphs.push(graph);
        }
    }
    let mut options = LearnOptions::default();
    options.lists = WordLists::beside(&common.train[0])?;
    options.names = common.names.as_deref().map(read_names).transpose()?.unwrap_or_default();
    (options.epochs, options.seed, options.width) = (args.epochs, common.seed, args.width.into());
    (options.networks, options.network_epochs) = (args.networks.into(), args.network_epochs.into());
    (options.early_updates, options.factor_graph) = (!args.no_early_updates, !args.no_factor_graph);
    let draft = Draft::create(&common.output, Parser::FORMAT)?;

    let progress = Progress::new(common.quiet);
    let lists = if options.lists.is_empty() { "without" } else { "with" };
    progress.report(format!("learning from {} examples, {lists} AMR's word lists", sentences.len()));
    let sentences: Vec<&str> = sentences.iter().map(String::as_str).collect();
    let examples: Vec<_> = analyse(&Analyser::new(common.threads())?, &sentences)?.into_iter().zip(graphs).collect();
    let parser = starling_amr::learn(&examples, &options, |event| match event {
        Event::Stage(name, steps) => progress.start(name, steps),
        Event::Note(note) => progress.report(note),
        _ => progress.advance(1),
    })?;
    parser.save(draft)?;
    progress.report(format!("wrote {}", common.output.display()));
    Ok(())
}

fn read_examples(source: &Source) -> Result<Vec<(String, Graph)>> {
    let entries =
        read_corpus(&source.read_text()?).map_err(|error| anyhow!("{source}:{}: {}", error.line, error.cause))?;
    let examples = entries.into_iter().filter_map(|entry| {
        let missing = || format!("{source}:{}: this graph has no `# ::snt` line with its sentence", entry.line);
        let sentence = entry.sentence.with_context(missing);
        entry.graph.map(|graph| Ok((sentence?, graph)))
    });
    examples.collect()
}

fn read_names(path: &Path) -> Result<Vec<(String, String)>> {
    let text = starling_folder::read_text(path)?;
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty() && !line.starts_with('#'));
    let name = |(number, line): (usize, &str)| {
        let fields = line.split_once('\t').map(|(name, kind)| (name.trim().to_owned(), kind.trim().to_owned()));
        let sound = fields.filter(|(name, kind)| !name.is_empty() && kind.split_whitespace().count() == 1);
        sound.with_context(|| format!("{}:{number}: expected a name, a tab and an entity type", path.display()))
    };
    lines.map(name).collect()
}
