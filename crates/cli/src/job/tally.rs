//! Counts of what has been written.

use std::ops::AddAssign;

use serde::{Deserialize, Serialize};
use starling_grammar::Analysis;
use starling_pipeline::ParsedSentence;

use super::recipe::digest;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Tally {
    pub sentences: usize,
    pub tokens: usize,
    pub complete: usize,
    pub fragments: usize,
    pub skipped: usize,
    /// Those below `--min-confidence`, which none of the three counts above includes.
    #[serde(default)]
    pub left_out: usize,
    /// A sum of hashes, so that chunks can be counted apart. Each covers a sentence's id, and so its place.
    digest: u64,
}

impl Tally {
    pub fn of(sentences: &[ParsedSentence]) -> Tally {
        let mut tally = Tally::default();
        for sentence in sentences {
            let Some(best) = sentence.readings.first() else { continue };
            tally.count(best.id, &best.text, best.parse.tokens.len());
            *match best.parse.analysis {
                _ if sentence.is_left_out => &mut tally.left_out,
                Analysis::Complete(_) => &mut tally.complete,
                Analysis::Fragments(_) => &mut tally.fragments,
                Analysis::Skipped(_) => &mut tally.skipped,
            } += 1;
        }
        tally
    }

    pub fn count(&mut self, id: usize, text: &str, tokens: usize) {
        let digest = digest([&(id as u64).to_le_bytes(), text.as_bytes()]);
        *self += &Tally { sentences: 1, tokens, digest, ..Tally::default() };
    }

    pub fn has_same_sentences(&self, other: &Tally) -> bool {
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
