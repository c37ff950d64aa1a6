//! Graph matching: the one-to-one mapping of variables under which two sets of labelled tuples share the most.
//!
//! Smatch (Cai and Knight, 2013), the clause F1 of DRS parsing and the largest common subgraph are all this problem.
//! It is NP-hard, so [`best_match`] climbs hills from a smart start and from seeded random ones, and then runs branch
//! and bound within a budget, which usually proves the result optimal. The same input always gives the same result.
//!
//! ```
//! use starling_matching::{Effort, Tuples, best_match};
//!
//! let graph = |verb| {
//!     let mut tuples = Tuples::new();
//!     let (event, agent) = (tuples.variable(0), tuples.variable(0));
//!     tuples.push(verb, &[event]);
//!     tuples.push("boy", &[agent]);
//!     tuples.push("ARG0", &[event, agent]);
//!     tuples
//! };
//! let found = best_match(&graph("run"), &graph("walk"), &Effort::default());
//! assert_eq!((found.matched(), found.exact), (2, true));
//! ```

mod bound;
mod climb;
mod counts;
mod problem;
mod tuples;

use std::hash::Hash;

pub use climb::Effort;
pub use counts::Counts;
pub use problem::Match;
use problem::Problem;
pub use tuples::Tuples;

/// The one-to-one mapping of variables, sort to like sort, under which `left` and `right` share the most tuples.
pub fn best_match<L: Hash + Eq>(left: &Tuples<L>, right: &Tuples<L>, effort: &Effort) -> Match {
    let problem = Problem::new(left, right);
    let mut search = bound::Search::new(&problem, effort.budget);
    let (ceiling, potential) = search.root_bound();
    let mut best = climb::best_climb(&problem, &potential, ceiling, effort);
    let proved = best.score == ceiling || search.improve(&mut best);
    problem.report(&best.mapping, proved)
}

/// What the search of Cai and Knight finds from `starts` starts: steepest ascent, one move or swap at a time.
///
/// On large graphs it often falls short of [`best_match`]. Published Smatch scores were found this way, so this is the
/// search for scores that will stand beside them.
pub fn classic_match<L: Hash + Eq>(left: &Tuples<L>, right: &Tuples<L>, starts: usize) -> Match {
    let problem = Problem::new(left, right);
    problem.report(&climb::classic_climb(&problem, starts).mapping, false)
}
