//! Finds the shipped weights.

use std::path::Path;

fn main() {
    // `weights` is a link in a checkout, and a folder in the published crate. Git on Windows may make it a plain file.
    let folder = if Path::new("weights").is_dir() { "weights" } else { "../../models" };
    println!("cargo::rustc-env=STARLING_WEIGHTS={folder}");
    println!("cargo::rerun-if-changed=build.rs");
}
