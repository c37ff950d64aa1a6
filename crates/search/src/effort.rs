//! The work that a search takes.

/// The work that a search took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Effort {
    /// Items added to the chart.
    pub explored: usize,
    /// Steps, as [`Options::max_steps`](crate::Options::max_steps) counts them.
    pub steps: usize,
    /// Passes made: more than one if the first found nothing.
    pub passes: usize,
}
