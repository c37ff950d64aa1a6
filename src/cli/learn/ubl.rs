//! `starling learn ubl`.

use anyhow::Result;

use super::CommonArgs;

/// Learn UBL
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    pub common: CommonArgs,
}

pub fn run(_: Args) -> Result<()> {
    anyhow::bail!("this build cannot learn UBL")
}
