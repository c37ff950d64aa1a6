//! How learning tells where it has got to.

use std::fmt::Display;

/// Whoever follows the stages of learning, from any thread. `()` ignores them.
pub trait Progress: Sync {
    /// A stage of this many steps begins; 0 if their number is not known.
    fn start(&self, _stage: &str, _steps: usize) {}

    /// So many more steps are done.
    fn advance(&self, _steps: usize) {}

    /// A line for a log.
    fn report(&self, _message: &dyn Display) {}
}

impl Progress for () {}
