//! The two Prolog dialects: Boxer's, and the one with a table of words.
//!
//! Tools that load these files expect a whole parse in every `ccg/2` fact. A failed sentence is therefore another
//! fact, which they pass over: `fragments(Id, Trees)` or `skipped(Id, Reason, Leaves)`.

mod attributes;
pub(crate) mod boxer;
mod read;
pub(crate) mod table;
mod write;

pub(crate) use self::read::Reader;
