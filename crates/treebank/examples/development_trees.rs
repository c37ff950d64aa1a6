//! Prints, as CoNLL-U, the trees of the UD training sets that `starling train --data DIR` keeps as its dev set.
//!
//! ```sh
//! cargo run --release -p starling-treebank --example development_trees -- DIR SEED [HELD_OUT_SET]...
//! ```

use std::path::PathBuf;

use starling_treebank::corpora::{HeldOut, OpenData};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [folder, seed, sets @ ..] = &arguments[..] else { return Err("expected DIR SEED [HELD_OUT_SET]...".into()) };
    let sets: Vec<PathBuf> = sets.iter().map(PathBuf::from).filter(|set| set.exists()).collect();
    let data = OpenData::new(folder).holding_out(HeldOut::read(&sets)?);
    print!("{}", data.development_trees(seed.parse()?)?);
    Ok(())
}
