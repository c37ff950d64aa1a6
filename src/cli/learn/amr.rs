//! `starling learn amr`.

use anyhow::Result;

use super::CommonArgs;

/// Learn AMR
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    pub common: CommonArgs,
}

pub fn run(_: Args) -> Result<()> {
    anyhow::bail!("this build cannot learn AMR")
}
