//! Progress through the stages of learning, on standard error.

use std::fmt::Display;

use indicatif::{ProgressBar, ProgressStyle};
use starling_learned::Progress;

/// A bar on a terminal, and a line for each stage that ends, which logs keep.
pub struct Stages {
    bar: ProgressBar,
    quiet: bool,
}

impl Stages {
    pub fn new(quiet: bool) -> Self {
        Stages { bar: if quiet { ProgressBar::hidden() } else { ProgressBar::new(0) }, quiet }
    }
}

impl Progress for Stages {
    fn start(&self, stage: &str, steps: usize) {
        let template = if steps == 0 { "{spinner} {human_pos} {msg}" } else { "{msg} {wide_bar} {pos}/{len} {eta}" };
        self.bar.set_style(ProgressStyle::with_template(template).expect("the templates are valid"));
        self.bar.reset();
        self.bar.set_length(steps as u64);
        self.bar.set_message(stage.to_owned());
    }

    fn advance(&self, steps: usize) {
        self.bar.inc(steps as u64);
    }

    fn report(&self, message: &dyn Display) {
        if !self.quiet {
            self.bar.suspend(|| crate::messages::note(message));
        }
    }
}

impl Drop for Stages {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
