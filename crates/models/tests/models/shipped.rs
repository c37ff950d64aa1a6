//! The built-in models and their fingerprints.

use std::path::{Path, PathBuf};

use starling_models::{Fingerprint, Shipped};

fn folder(model: Shipped) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(env!("STARLING_WEIGHTS")).join(model.name())
}

#[test]
fn the_written_fingerprints_are_those_of_the_files() {
    for &model in Shipped::ALL {
        assert_eq!(model.fingerprint(), Fingerprint::of_folder(&folder(model)).unwrap(), "{model:?}");
        assert_eq!(model.load().unwrap().config().name, model.name());
    }
}

#[test]
fn a_change_to_any_file_changes_the_fingerprint() {
    let model = tempfile::tempdir().unwrap();
    let names = ["config.json", "weights.safetensors", "tokenizer.json"];
    for name in names {
        std::fs::write(model.path().join(name), name).unwrap();
    }
    let mut seen = vec![Fingerprint::of_folder(model.path()).unwrap()];
    for name in names {
        std::fs::write(model.path().join(name), "changed").unwrap();
        let fingerprint = Fingerprint::of_folder(model.path()).unwrap();
        assert!(!seen.contains(&fingerprint), "{name}");
        seen.push(fingerprint);
    }
    std::fs::remove_file(model.path().join("weights.safetensors")).unwrap();
    assert!(Fingerprint::of_folder(model.path()).unwrap_err().to_string().contains("weights.safetensors"));
}
