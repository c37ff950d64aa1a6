//! How near a graph is to the gold one: the paper's Ω, and the F1 over clauses of DRS parsing.
//!
//! Both count under the best one-to-one mapping of referents and wrappers. Add the [`Counts`] of all sentences before
//! taking their F1.

mod clause_f1;
mod encoding;
mod omega;

pub use clause_f1::clauses;
pub use omega::{Omega, is_same, matched_nodes, omega};
pub use starling_matching::{Counts, Effort};
