//! `starling train`, on a tiny encoder and a toy treebank.

#[cfg(not(feature = "train"))]
#[test]
fn a_build_without_training_says_how_to_get_it() {
    let arguments = ["train", "--output", "model", "trees.auto"];
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_starling")).args(arguments).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("--features train"));
}

#[cfg(feature = "train")]
mod training {
    mod runs;
    mod workshop;
}
