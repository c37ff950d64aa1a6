//! Where a command writes its results, and the checks on that which every command shares.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::ArgMatches;
use clap::parser::ValueSource;
use starling_formats::Format;
use starling_input::Source;
pub use starling_output::Output;
use starling_output::{files_read, refuse_overwrite};
use starling_pipeline::ModelSource;
use starling_semantics::inference::WordNet;

/// The arguments that name a file to be written.
const WRITTEN: [&str; 2] = ["output", "embeddings"];

#[derive(clap::Args, Debug)]
pub struct OutputArgs {
    /// Write to this file instead of standard output; .gz and .zst are compressed
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
}

impl OutputArgs {
    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-"))
    }

    pub fn is_terminal(&self) -> bool {
        self.path().is_none() && io::stdout().is_terminal()
    }

    /// Opens the output, unless that would destroy one of `inputs`. The caller must flush it.
    pub fn create(&self, inputs: &[Source]) -> Result<Output> {
        let Some(path) = self.path() else { return Ok(Output::stdout()) };
        refuse_overwrite(path, inputs)?;
        Ok(Output::create(path)?)
    }
}

/// Checks the outputs of a command line against its other arguments, so that no command or new flag can forget to.
pub fn check(matches: &ArgMatches) -> Result<()> {
    let Some((command, flags)) = matches.subcommand() else { return Ok(()) };
    for output in WRITTEN.iter().flat_map(|id| paths(flags, id)) {
        if output.is_file() {
            refuse_overwrite(&output, &named_inputs(command, flags))?;
        }
    }
    paths(flags, "output").iter().for_each(|output| warn_of_name(output, flags));
    check(flags)
}

/// The files and model folders that the argument `id` names.
fn paths(flags: &ArgMatches, id: &str) -> Vec<PathBuf> {
    let models = flags.try_get_many::<ModelSource>(id).ok().flatten().into_iter().flatten();
    let folders = models.filter_map(|model| if let ModelSource::Folder(folder) = model { Some(folder) } else { None });
    flags.try_get_many::<PathBuf>(id).ok().flatten().into_iter().flatten().chain(folders).cloned().collect()
}

/// All that a command reads besides its `files`, which it checks itself once it has listed them.
fn named_inputs(command: &str, flags: &ArgMatches) -> Vec<Source> {
    let ids = flags.ids().map(clap::Id::as_str).filter(|id| !WRITTEN.contains(id) && *id != "files");
    let mut named: Vec<PathBuf> = ids.flat_map(|id| paths(flags, id)).chain(WordNet::installed()).collect();
    if command == "eval" {
        // The sentences of a file of clauses.
        named.extend(paths(flags, "files").iter().map(|file| file.with_added_extension("raw")));
    }
    named.iter().flat_map(|path| files_read(path)).collect()
}

/// The name of an output never chooses its format, and users may expect it to.
fn warn_of_name(output: &Path, flags: &ArgMatches) {
    if output.extension().is_some_and(|extension| extension == "xz" || extension == "bz2") {
        crate::messages::note(format_args!("{} will not be compressed; only .gz and .zst are", output.display()));
    }
    let is_drawing = matches!(flags.try_get_one::<Format>("format"), Ok(Some(Format::Deriv)));
    if !is_drawing || flags.value_source("format") == Some(ValueSource::CommandLine) {
        return;
    }
    let extension = Source::File(output.to_owned()).extension();
    let name = match &*extension {
        "htm" => "html",
        "jsonl" | "ndjson" => "json",
        "tex" => "latex",
        "pl" => "prolog",
        other => other,
    };
    if let Some(format) = name.parse::<Format>().ok().filter(|format| *format != Format::Deriv) {
        let (output, format) = (output.display(), format.name());
        crate::messages::note(format_args!("{output} will hold text drawings; for {format}, add --format {format}"));
    }
}
