//! `starling train`: a supertagger from treebanks.

use anyhow::Result;

const EXAMPLES: &str = "Examples:
  starling train --ccgbank ccgbank_1_1 --output my-model
  starling train recipes.conllu --model accurate --dev recipes-dev.conllu --output tuned
  starling train de/train.conll --language de --encoder google-bert/bert-base-multilingual-cased --device gpu --output german
  starling train de/train.conll --teacher german --unlabelled news.txt --output german-fast";

/// Train a supertagger on treebanks, fine-tune one, or distil one
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// auto (a hardware GPU if there is one), cpu, gpu, or gpu:N to pick among several
    #[cfg(feature = "train")]
    #[arg(long, default_value_t)]
    device: starling_pipeline::Device,
    #[cfg(feature = "train")]
    #[command(flatten)]
    job: starling_training::Job,
    /// Training options, which need a build with `--features train`
    #[cfg(not(feature = "train"))]
    #[arg(value_name = "OPTION", trailing_var_arg = true, allow_hyphen_values = true)]
    _options: Vec<std::ffi::OsString>,
}

#[cfg(not(feature = "train"))]
pub fn run(_: Args) -> Result<()> {
    anyhow::bail!(
        "this build cannot train; install it with `cargo install --path . --features train`, or `full` for GPUs"
    )
}

#[cfg(feature = "train")]
pub fn run(args: Args) -> Result<()> {
    use std::io::Write;

    let open_model = |name: &str| {
        let Ok(source) = name.parse::<starling_pipeline::ModelSource>();
        source.load().map_err(|error| starling_training::Error::Setup(error.to_string()))
    };
    let report = args.job.run(&start(args.device)?, open_model)?;
    Ok(write!(std::io::stdout(), "{report}")?)
}

#[cfg(all(feature = "train", feature = "gpu"))]
pub(super) fn start(device: starling_pipeline::Device) -> Result<starling_training::Device> {
    match device.adapter().map(starling_network::gpu::device) {
        Some(started) if started.is_ok() || device != starling_pipeline::Device::Auto => Ok(started?),
        _ => Ok(starling_training::Device::flex()),
    }
}

#[cfg(all(feature = "train", not(feature = "gpu")))]
pub(super) fn start(device: starling_pipeline::Device) -> Result<starling_training::Device> {
    anyhow::ensure!(
        matches!(device, starling_pipeline::Device::Auto | starling_pipeline::Device::Cpu),
        "this build has no GPU support; install it with `cargo install --path . --features full`"
    );
    Ok(starling_training::Device::flex())
}
