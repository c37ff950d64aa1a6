//! What a long run needs around the pipeline: progress, a summary, and checkpoints to resume from.

mod checkpoint;
mod monitor;
mod recipe;
mod tally;

use std::sync::Arc;

use anyhow::{Result, ensure};

use checkpoint::Journal;
pub use monitor::Monitor;
pub use recipe::Recipe;
pub use tally::Tally;

use crate::Reported;
use crate::input::InputArgs;
use crate::output::{Output, OutputArgs, refuse_overwrite, same_file_as};
use starling_input::Sentence;
use starling_input::Source;

#[derive(clap::Args)]
#[command(next_help_heading = "Long runs")]
pub struct JobArgs {
    /// Carry on from where the same command was stopped
    #[arg(long, requires = "output")]
    resume: bool,
    /// Show no progress bar and no summary
    #[arg(short, long)]
    quiet: bool,
}

pub struct Job {
    monitor: Arc<Monitor>,
    journal: Option<Journal>,
    /// All that is in the output.
    tally: Tally,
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
    ) -> Result<(Job, Output, impl Iterator<Item = Result<Sentence>> + use<>)> {
        let mut journal = None;
        if let Some(path) = output.path() {
            if args.resume && checkpoint::exists(path) {
                // The stopped run may have left its output in a folder that it reads.
                let is_output = same_file_as(path);
                sources.retain(|source| !(matches!(source, Source::Found(_)) && is_output(source)));
            }
            refuse_overwrite(path, &sources)?;
            journal = Journal::new(path, &sources, recipe, args.resume)?;
        }
        let monitor = Arc::new(Monitor::new(&sources, !args.quiet && !output.is_terminal()));
        let has_summary = !args.quiet && !matches!(sources[..], [Source::Argument(_)]);
        let mut sentences = input.sentences(sources, monitor.clone());

        let tally = journal.as_ref().map(Journal::done).unwrap_or_default();
        let mut skipped = Tally::default();
        sentences.by_ref().take(tally.sentences).for_each(|sentence| skipped.count(sentence.id, &sentence.text, 0));
        ensure!(skipped.has_same_sentences(&tally), checkpoint::INPUT_CHANGED);
        monitor.start(&tally);

        let output = match &mut journal {
            Some(journal) => journal.open()?,
            None => output.create(&[])?,
        };
        Ok((Job { monitor, journal, tally, has_summary, is_quiet: args.quiet }, output, sentences.map(Ok)))
    }

    /// Whether the output already holds sentences.
    pub fn is_resumed(&self) -> bool {
        self.tally.sentences > 0
    }

    /// Says that all that was counted has been flushed, and that a run could start afresh with the next sentence.
    pub fn may_stop_here(&mut self) -> Result<()> {
        self.journal.as_mut().map_or(Ok(()), |journal| journal.save_if_due(&self.tally))
    }

    pub fn advance(&mut self, written: &Tally) {
        self.tally += written;
        self.monitor.show(&self.tally);
    }

    /// Ends a run whose output is whole.
    pub fn finish(self) -> Result<()> {
        self.journal.map_or(Ok(()), Journal::close)?;
        // For a single sentence the record, or the error, says it all.
        let has_summary = self.has_summary && self.tally.sentences > 1;
        let problems = self.monitor.finish(&self.tally, has_summary || (self.tally.left_out > 0 && !self.is_quiet));
        if problems > 0 { Err(Reported.into()) } else { Ok(()) }
    }
}
