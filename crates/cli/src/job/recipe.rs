//! What decides a run's output, in a form that later versions compute alike.

use std::path::Path;

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Command};
use starling_folder::Targets;
use starling_input::Source;
use starling_output::digest;
use starling_pipeline::ModelSource;

/// Flags that leave the output as it is.
const HARMLESS: [&str; 5] = ["batch-tokens", "output", "quiet", "resume", "threads"];
/// Flags that name a file or a folder whose contents matter.
const NAMING_FILES: [&str; 3] = ["lexicon", "model", "relations"];

/// A command and the flags that it was given. Defaults are left out, so that a new flag changes no recipe.
pub struct Recipe {
    command: String,
    flags: Vec<(String, Vec<String>)>,
}

impl Recipe {
    pub fn new(command: &Command, matches: &ArgMatches) -> Self {
        let given = |flag: &Arg| {
            let name = flag.get_long().filter(|name| !HARMLESS.contains(name))?;
            let id = flag.get_id().as_str();
            let is_given = matches.try_contains_id(id).ok()? && matches.value_source(id)? == ValueSource::CommandLine;
            let values: Vec<_> = matches.get_raw(id).filter(|_| is_given)?.collect();
            let is_default = values.iter().copied().eq(flag.get_default_values().iter().map(|value| &**value));
            let values = values.iter().map(|value| value.to_string_lossy().into_owned()).collect();
            (!is_default).then(|| (name.to_owned(), values))
        };
        let mut flags: Vec<_> = command.get_arguments().filter_map(given).collect();
        flags.sort();
        Recipe { command: command.get_name().to_owned(), flags }
    }

    /// The run's model, if it is built in. The [`digest`](Self::digest) covers the contents of a folder.
    pub fn built_in_model(&self) -> Option<ModelSource> {
        let given = self.flags.iter().find(|(name, _)| name == "model").and_then(|(_, values)| values.first());
        let Ok(model) = given.map_or(Ok(ModelSource::default()), |name| name.parse::<ModelSource>());
        Some(model).filter(|model| !matches!(model, ModelSource::Folder(_)))
    }

    /// A digest of the flags, and of the files that they name but for the run's `output`.
    pub fn digest(&self, output: &Path) -> u64 {
        let mut parts = vec![digest([&self.command])];
        for (name, values) in &self.flags {
            parts.push(digest(std::iter::once(name).chain(values)));
            let is_built_in =
                |value: &&String| name == "model" && matches!(&***value, "accurate" | "balanced" | "fast");
            for path in values.iter().filter(|value| NAMING_FILES.contains(&&**name) && !is_built_in(value)) {
                let (files, own) = (Source::list(&[path.into()]).unwrap_or_default(), Targets::new([output]));
                let paths = files.iter().filter_map(Source::path).filter(|path| !own.include(path));
                parts.push(digest(paths.filter(|path| path.is_file()).flat_map(std::fs::read)));
            }
        }
        digest(parts.iter().map(|part| part.to_le_bytes()))
    }
}
