//! Counts of what has been written.

use std::hash::Hasher;
use std::ops::AddAssign;

use serde::{Deserialize, Serialize};
use starling_formats::Record;
use starling_grammar::Analysis;

/// Some sentences, counted. Tallies of consecutive chunks add up.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Tally {
    /// All of them.
    pub sentences: usize,
    /// Their tokens.
    pub tokens: usize,
    /// Those with one spanning derivation.
    pub complete: usize,
    /// Those parsed in pieces.
    pub fragments: usize,
    /// Those not parsed.
    pub skipped: usize,
    /// Those below `--min-confidence`, which none of the three counts above includes.
    #[serde(default)]
    pub left_out: usize,
    /// A sum of hashes, so that chunks can be counted apart. Each covers a sentence's id, and so its place.
    digest: u64,
}

impl Tally {
    /// Counts a parsed sentence by its best reading.
    pub fn count_parsed(&mut self, best: &Record, is_left_out: bool) {
        self.count(best.id, &best.text, best.parse.tokens.len());
        *match best.parse.analysis {
            _ if is_left_out => &mut self.left_out,
            Analysis::Complete(_) => &mut self.complete,
            Analysis::Fragments(_) => &mut self.fragments,
            Analysis::Skipped(_) => &mut self.skipped,
        } += 1;
    }

    /// Counts a sentence that has no status.
    pub fn count(&mut self, id: usize, text: &str, tokens: usize) {
        let digest = digest([&(id as u64).to_le_bytes(), text.as_bytes()]);
        *self += &Tally { sentences: 1, tokens, digest, ..Tally::default() };
    }

    pub(crate) fn has_same_sentences(&self, other: &Tally) -> bool {
        (self.sentences, self.digest) == (other.sentences, other.digest)
    }
}

impl AddAssign<&Tally> for Tally {
    fn add_assign(&mut self, other: &Tally) {
        self.sentences += other.sentences;
        self.tokens += other.tokens;
        self.complete += other.complete;
        self.fragments += other.fragments;
        self.skipped += other.skipped;
        self.left_out += other.left_out;
        self.digest = self.digest.wrapping_add(other.digest);
    }
}

/// FNV-1a of the parts. Checkpoints store it, so it must never change.
pub fn digest(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> u64 {
    let mut hasher = fnv::FnvHasher::default();
    for part in parts {
        hasher.write(&(part.as_ref().len() as u64).to_le_bytes());
        hasher.write(part.as_ref());
    }
    hasher.finish()
}
