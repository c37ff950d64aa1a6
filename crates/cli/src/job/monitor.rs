//! All that a run says on standard error: the progress bar, problems with the input, and the summary.

use std::fmt::Display;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use starling_input::{Observer, Source, Unit};
use starling_output::Tally;

/// A run that is over sooner never shows a bar.
const DELAY: Duration = Duration::from_millis(500);

pub struct Monitor {
    bar: ProgressBar,
    is_wanted: bool,
    problems: AtomicUsize,
    /// What was left out as being in another language.
    other_documents: AtomicUsize,
    other_sentences: AtomicUsize,
    /// When this run began to parse, and how many sentences an earlier one had done.
    start: OnceLock<(Instant, usize)>,
}

impl Monitor {
    /// The bar measures stored bytes, which are known in advance even for compressed files.
    pub fn new(sources: &[Source], is_wanted: bool) -> Self {
        let size =
            |source: &Source| source.path()?.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
        let total: Option<u64> = sources.iter().map(size).sum();
        let template = if total.is_some() { "{wide_bar} {percent}%  {msg}  {eta} left" } else { "{spinner} {msg}" };
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden())
            .with_style(ProgressStyle::with_template(template).expect("the templates are valid"))
            .with_finish(ProgressFinish::AndClear);
        let [problems, other_documents, other_sentences] = Default::default();
        Monitor { bar, is_wanted, problems, other_documents, other_sentences, start: OnceLock::new() }
    }

    pub fn problems(&self) -> usize {
        self.problems.load(Ordering::Relaxed)
    }

    /// How many documents, and how many sentences outside any, were left out; only the counts that are not zero.
    pub(super) fn other_languages(&self) -> impl Iterator<Item = (usize, &'static str)> {
        let counts = [(&self.other_documents, "document"), (&self.other_sentences, "sentence")];
        counts
            .into_iter()
            .map(|(number, noun)| (number.load(Ordering::Relaxed), noun))
            .filter(|(number, _)| *number > 0)
    }

    pub(super) fn start(&self, done: &Tally) {
        self.start.get_or_init(|| (Instant::now(), done.sentences));
        self.bar.reset_eta();
    }

    pub(super) fn show(&self, tally: &Tally) {
        let (elapsed, speed) = self.speed(tally);
        if self.is_wanted && elapsed > DELAY {
            if self.bar.is_hidden() {
                // This target draws nothing unless standard error is a terminal.
                self.bar.set_draw_target(ProgressDrawTarget::stderr_with_hz(4));
            }
            self.bar.set_message(format!("{} sentences, {speed} a second", count(tally.sentences)));
        }
    }

    /// Clears the bar and returns the number of problems.
    pub(super) fn finish(&self, tally: &Tally, has_summary: bool) -> usize {
        self.bar.finish_and_clear();
        let problems = self.problems();
        if has_summary {
            let (elapsed, speed) = self.speed(tally);
            let (sentences, tokens, seconds) = (count(tally.sentences), count(tally.tokens), elapsed.as_secs_f64());
            let mut summary =
                format!("{sentences} sentences, {tokens} tokens in {seconds:.1} s ({speed} sentences a second)");
            if tally.complete + tally.fragments + tally.skipped > 0 {
                let [complete, fragments, skipped] = [tally.complete, tally.fragments, tally.skipped].map(count);
                summary += &format!(": {complete} complete, {fragments} fragments, {skipped} skipped");
            }
            if tally.left_out > 0 {
                summary += &format!("; {} left out for low confidence", count(tally.left_out));
            }
            for (number, noun) in self.other_languages() {
                summary += &format!("; {} in other languages left out", counted(number, noun));
            }
            if problems > 0 {
                summary += &format!("; {}", counted(problems, "bad record"));
            }
            self.note(&summary);
        }
        problems
    }

    fn speed(&self, tally: &Tally) -> (Duration, HumanCount) {
        let (elapsed, before) =
            self.start.get().map_or((Duration::ZERO, 0), |(start, before)| (start.elapsed(), *before));
        (elapsed, HumanCount(((tally.sentences - before) as f64 / elapsed.as_secs_f64().max(1e-6)) as u64))
    }
}

impl Observer for Monitor {
    /// The run goes on, and fails at the end.
    fn problem(&self, message: &dyn Display) {
        self.problems.fetch_add(1, Ordering::Relaxed);
        self.note(message);
    }

    fn note(&self, message: &dyn Display) {
        self.bar.suspend(|| crate::messages::note(message));
    }

    fn progress(&self, bytes: u64) {
        self.bar.inc(bytes);
    }

    fn other_language(&self, unit: Unit) {
        let left_out = if unit == Unit::Document { &self.other_documents } else { &self.other_sentences };
        left_out.fetch_add(1, Ordering::Relaxed);
    }
}

fn counted(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", count(number), if number == 1 { "" } else { "s" })
}

fn count(number: usize) -> HumanCount {
    HumanCount(number as u64)
}
