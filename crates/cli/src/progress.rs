//! Progress through the stages of learning, on standard error.

use indicatif::{ProgressBar, ProgressStyle};

/// A bar on a terminal, and a line for each stage that ends, which logs keep. Threads may share one.
pub struct Progress {
    bar: ProgressBar,
    quiet: bool,
}

impl Progress {
    pub fn new(quiet: bool) -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len} {eta}");
        let bar = if quiet { ProgressBar::hidden() } else { ProgressBar::new(0) };
        Progress { bar: bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())), quiet }
    }

    /// Begins a stage of this many steps.
    pub fn start(&self, stage: impl Into<String>, steps: usize) {
        self.bar.reset();
        self.bar.set_length(steps as u64);
        self.bar.set_message(stage.into());
    }

    pub fn advance(&self, steps: usize) {
        self.bar.inc(steps as u64);
    }

    /// Writes a line that stays.
    pub fn report(&self, message: impl std::fmt::Display) {
        if !self.quiet {
            self.bar.suspend(|| super::note(message));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
