//! `starling learn amr`.

use anyhow::Result;
use starling_amr::LearnOptions;
use starling_learned::Progress;

use super::CommonArgs;
use crate::progress::Stages;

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
    common: CommonArgs,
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
    let mut options = LearnOptions::default();
    (options.epochs, options.seed, options.width) = (args.epochs, args.common.seed, args.width.into());
    (options.networks, options.network_epochs) = (args.networks.into(), args.network_epochs.into());
    (options.early_updates, options.factor_graph) = (!args.no_early_updates, !args.no_factor_graph);
    let progress = Stages::new(args.common.quiet);
    args.common.job().learn_amr(options, &progress)?;
    progress.report(&format_args!("wrote {}", args.common.output.display()));
    Ok(())
}
