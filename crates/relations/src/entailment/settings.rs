//! The settings of learning a graph.

/// How a [`Graph`](super::Graph) is learned. Start from the default and set fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// Berant et al.'s λ: what each `entails` edge costs, against the score that it gains.
    pub threshold: f32,
    /// The fewest separate entity pairs that two predicates must share to be scored, or that cues must order them for.
    pub min_pairs: usize,
    /// The share of a source's entity pairs that must have the target, for an edge that cues suggest.
    pub min_coverage: f32,
    /// Whether to make the graph transitive. If not, it has just the edges that score above the threshold.
    pub transitive: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Settings { threshold: 0.15, min_pairs: 2, min_coverage: 0.5, transitive: true }
    }
}
