//! How near a graph is to the gold one: the paper's Ω, the F1 over clauses of DRS parsing, and Smatch for SBN.
//!
//! All count under the best one-to-one mapping of referents and wrappers. Add the [`Counts`] of all sentences before
//! taking their F1.

mod clause_f1;
mod encoding;
mod omega;
mod smatch;

pub use clause_f1::clauses;
pub use omega::{Omega, is_same, matched_nodes, omega};
pub use smatch::{Constants, smatch};
pub use starling_matching::{Counts, Effort};
