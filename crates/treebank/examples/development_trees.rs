//! Prints, as CoNLL-U, the trees of the UD training sets that `starling train --data DIR` keeps as its dev set.
//!
//! ```sh
//! cargo run --release -p starling-treebank --example development_trees -- DIR [--held-out=FILE]...
//! ```

use std::path::PathBuf;

use starling_treebank::corpora::{HeldOut, OpenData};

/// The default of `starling train --seed`.
const SEED: u64 = 1;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let usage = "expected DIR [--held-out=FILE]...";
    let mut arguments = std::env::args().skip(1);
    let folder = arguments.next().ok_or(usage)?;
    let set = |argument: String| argument.strip_prefix("--held-out=").map(PathBuf::from);
    let sets: Vec<PathBuf> = arguments.map(set).collect::<Option<_>>().ok_or(usage)?;
    let (present, missing): (Vec<_>, Vec<_>) = sets.into_iter().partition(|set| set.exists());
    missing.iter().for_each(|set| eprintln!("warning: {} is missing", set.display()));
    print!("{}", OpenData::new(folder).holding_out(HeldOut::read(&present)?).development_trees(SEED)?);
    Ok(())
}
