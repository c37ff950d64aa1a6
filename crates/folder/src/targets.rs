//! The guard against writing over what is read.

use std::path::Path;

use same_file::Handle;

use crate::Folder;

/// Existing files that are about to be replaced, known under any of their names.
#[derive(Debug)]
pub struct Targets(Vec<Handle>);

impl Targets {
    /// Those of `paths` that are regular files: writing to a device or a pipe destroys nothing.
    pub fn new<P: AsRef<Path>>(paths: impl IntoIterator<Item = P>) -> Self {
        Targets(paths.into_iter().filter_map(|path| identify(path.as_ref())).collect())
    }

    /// Whether one of them is `input`, which may also be `-` for standard input, or the folder of a learned model.
    pub fn include(&self, input: &Path) -> bool {
        if self.0.is_empty() {
            false
        } else if input == Path::new("-") {
            Handle::stdin().is_ok_and(|stdin| self.0.contains(&stdin))
        } else if input.is_dir() {
            Folder::open(input).is_ok_and(|model| model.files().any(|file| file.is_file() && self.include(&file)))
        } else {
            identify(input).is_some_and(|file| self.0.contains(&file))
        }
    }
}

fn identify(path: &Path) -> Option<Handle> {
    // Opening a named pipe could block.
    path.is_file().then(|| Handle::from_path(path).ok()).flatten()
}
