//! Scoring a learned parser, or any parser's output, against files of gold meanings.

mod amr;
mod graphs;
mod kind;
mod scores;
mod syntax;
mod task;
mod ubl;

pub use kind::Kind;
pub use scores::{Measure, Scores};
use starling_pipeline::Error;
pub use syntax::score_syntax;
pub use task::{System, Task};

use crate::thread_pool;

impl Task {
    /// Reads the gold as meanings of this kind, and scores the system.
    pub fn score(&self, kind: Kind) -> Result<Scores, Error> {
        thread_pool(self.options.threads)?.install(|| match kind {
            Kind::Ubl => ubl::score(self),
            Kind::Amr => amr::score(self),
            Kind::Graphs => graphs::score(self),
        })
    }
}
