//! What a run prints to standard error.

use std::cell::Cell;
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use crate::Evaluation;

/// Steps of the bar.
const TICKS: f64 = 10_000.0;

/// Prints a warning, even in a quiet run.
pub fn warn(warning: &str) {
    use std::io::Write;
    let _ = writeln!(std::io::stderr(), "starling: warning: {warning}");
}

/// A progress bar on a terminal, and a line for each evaluation anywhere.
pub struct Progress {
    /// `None` if the run is quiet.
    bar: Option<ProgressBar>,
    /// When this process began training, and the share of the run that was done by then.
    began: Cell<(Instant, f64)>,
    done: Cell<f64>,
}

impl Progress {
    pub fn new(quiet: bool) -> Self {
        let style = ProgressStyle::with_template("{percent:>3}% {wide_bar} {msg}").expect("the template is valid");
        let bar = (!quiet).then(|| ProgressBar::new(TICKS as u64).with_style(style));
        Self { bar, began: Cell::new((Instant::now(), 0.0)), done: Cell::new(0.0) }
    }

    pub fn note(&self, line: &str) {
        use std::io::Write;
        if let Some(bar) = &self.bar {
            // A closed log is no reason to lose the run.
            let _ = bar.suspend(|| writeln!(std::io::stderr(), "{line}"));
        }
    }

    pub fn start(&self, done: f64) {
        self.began.set((Instant::now(), done));
    }

    pub fn advance(&self, done: f64, epoch: f64, loss: f64, speed: f64) {
        self.done.set(done);
        if let Some(bar) = &self.bar {
            bar.set_position((done * TICKS) as u64);
            bar.set_message(format!(
                "epoch {epoch:.2}, loss {loss:.3}, {speed:.0} subwords/s, {} left",
                self.time_left()
            ));
        }
    }

    pub fn evaluated(&self, Evaluation { epoch, loss, dev, .. }: &Evaluation) {
        self.note(&format!("epoch {epoch:.2}: loss {loss:.3}; dev {dev}; {} left", self.time_left()));
    }

    pub fn finish(&self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }

    fn time_left(&self) -> HumanDuration {
        let ((began, before), done) = (self.began.get(), self.done.get());
        let seconds = began.elapsed().as_secs_f64() * (1.0 - done) / (done - before);
        HumanDuration(Duration::try_from_secs_f64(seconds).unwrap_or_default())
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.finish();
    }
}
