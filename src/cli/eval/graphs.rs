//! Scoring DRS graphs.

use anyhow::Result;

use super::meanings::{Scores, Task};

pub fn score(_: &Task) -> Result<Scores> {
    anyhow::bail!("this build cannot score DRS graphs")
}
