//! Keeping a run from writing over what it reads.

use std::io;
use std::path::Path;

use starling_folder::{Folder, Targets};
use starling_input::Source;

use crate::journal;

/// The files of a supertagger's folder. The first two mark one.
const SUPERTAGGER_FILES: [&str; 4] = ["config.json", "weights.safetensors", "tokenizer.json", "confidence.json"];

/// Fails if `output` is one of `inputs`, under any name or link.
pub fn refuse_overwrite(output: &Path, inputs: &[Source]) -> io::Result<()> {
    let target = Targets::new([output]);
    if inputs.iter().any(|input| is_among(&target, input)) {
        return Err(io::Error::other(format!("{} is also an input; choose another output file", output.display())));
    }
    Ok(())
}

/// The files that are read when `path` is given as a model, a lexicon or other data. In a model's folder these are the
/// model's own, so users may keep results there.
pub fn files_read(path: &Path) -> Vec<Source> {
    let tagger_files = SUPERTAGGER_FILES.map(|name| path.join(name));
    if let Ok(model) = Folder::open(path) {
        model.files().map(Source::File).collect()
    } else if tagger_files[..2].iter().all(|file| file.is_file()) {
        tagger_files.map(Source::File).into()
    } else {
        // What is missing cannot be overwritten, and is reported by whoever reads it.
        Source::list(&[path.to_owned()]).unwrap_or_default()
    }
}

/// `sources` without the `output` that a stopped run left in a folder that it reads.
pub fn without_own_output(mut sources: Vec<Source>, output: &Path) -> Vec<Source> {
    if journal::path_of(output).exists() {
        let target = Targets::new([output]);
        sources.retain(|source| !(matches!(source, Source::Found(_)) && is_among(&target, source)));
    }
    sources
}

fn is_among(targets: &Targets, source: &Source) -> bool {
    match source {
        Source::Stdin => targets.include(Path::new("-")),
        _ => source.path().is_some_and(|path| targets.include(path)),
    }
}
