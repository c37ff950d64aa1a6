//! What a long run needs around the pipeline: its share of the input, progress, a summary, and checkpoints.

mod monitor;
mod recipe;

use std::sync::Arc;

use anyhow::{Result, ensure};
use starling_input::{Language, Sentence, Shard, Source};
use starling_output::{Claim, Output, Tally, refuse_overwrite, without_own_output};
use starling_tagger::Model;

pub use monitor::Monitor;
pub use recipe::Recipe;

use crate::input::InputArgs;
use crate::messages::Reported;
use crate::output::OutputArgs;

#[derive(clap::Args)]
#[command(next_help_heading = "Long runs")]
pub struct JobArgs {
    /// Read only part I, from 0, of N; together the parts hold each document once
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Copy this field or column of each document into its records' `source`; repeatable
    #[arg(long = "keep-field", value_name = "NAME")]
    pub keep_fields: Vec<String>,
    /// Leave out, and count, the documents that are not in the model's language
    #[arg(long)]
    skip_other_languages: bool,
    /// Carry on from where the same command was stopped
    #[arg(long, requires = "output")]
    resume: bool,
    /// Show no progress bar and no summary
    #[arg(short, long)]
    quiet: bool,
}

/// The usage error for a flag that changes the JSON record, given with some other format.
pub fn needs_json(flag: &str) -> anyhow::Error {
    clap::Error::raw(clap::error::ErrorKind::ArgumentConflict, format!("{flag} needs --format json\n")).into()
}

pub struct Job {
    monitor: Arc<Monitor>,
    /// All that is in the output.
    pub done: Tally,
    has_summary: bool,
    is_quiet: bool,
}

impl Job {
    /// Opens the input and the output, each at the place where the run starts or resumes.
    pub fn start(
        args: &JobArgs,
        (input, mut sources): (&InputArgs, Vec<Source>),
        output: &OutputArgs,
        recipe: &Recipe,
        model: &Model,
    ) -> Result<(Job, Output, impl Iterator<Item = Result<Sentence>> + use<>)> {
        let code = model.config().language.primary();
        let language = code.parse::<Language>().ok();
        ensure!(
            language.is_some() || !args.skip_other_languages,
            "the model's language, {code}, cannot be told from others"
        );
        let mut claim: Option<Claim> = None;
        if let Some(path) = output.path() {
            if args.resume {
                sources = without_own_output(sources, path);
            }
            refuse_overwrite(path, &sources)?;
            claim = Some(Claim::new(path)?.with_checkpoints(&sources, recipe.digest(path), args.resume)?);
        }
        if let (Some(claim), Some(model)) = (&mut claim, recipe.built_in_model()) {
            let unrecorded = model.first_fingerprint().map(|first| first.to_string());
            claim.set_model(model.fingerprint()?.to_string(), unrecorded);
        }
        let mut options = input.options();
        options.edition = claim.as_ref().map(Claim::edition).unwrap_or_default();
        (options.shard, options.keep_fields) = (args.shard.unwrap_or(Shard::WHOLE), args.keep_fields.clone());
        (options.language, options.skip_other_languages) = (language, args.skip_other_languages);

        let monitor = Arc::new(Monitor::new(&options.shard.sources(&sources), !args.quiet && !output.is_terminal()));
        let has_summary = !args.quiet && !matches!(sources[..], [Source::Argument(_)]);
        let mut sentences = starling_input::sentences(sources, options, monitor.clone());
        let (done, output) = match claim {
            Some(claim) => (claim.skip_done(&mut sentences)?, claim.open()?),
            None => (Tally::default(), Output::stdout()),
        };
        monitor.start(&done);
        Ok((Job { monitor, done, has_summary, is_quiet: args.quiet }, output, sentences.map(Ok)))
    }

    /// Whether the output already holds sentences.
    pub fn is_resumed(&self) -> bool {
        self.done.sentences > 0
    }

    pub fn advance(&mut self, written: &Tally) {
        self.done += written;
        self.monitor.show(&self.done);
    }

    /// Ends a run whose output is whole.
    pub fn finish(self, output: Output) -> Result<()> {
        output.finish()?;
        // For a single sentence the record, or the error, says it all.
        let has_summary = self.has_summary && self.done.sentences > 1;
        let has_left_out = self.done.left_out > 0 || self.monitor.other_languages().next().is_some();
        let problems = self.monitor.finish(&self.done, has_summary || (has_left_out && !self.is_quiet));
        if problems > 0 { Err(Reported.into()) } else { Ok(()) }
    }
}
