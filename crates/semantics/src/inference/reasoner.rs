//! A prover, with the knowledge and the settings that it is used with.

use std::time::{Duration, Instant};

use super::{Assumption, EventKnowledge, Prover, WordNet};
use crate::Lexicon;

/// An absurd timeout must not overflow the clock.
const LONGEST_TIMEOUT: Duration = Duration::from_secs(1 << 24);

/// Decides entailment between parsed sentences. Threads may share one.
#[derive(Debug)]
#[non_exhaustive]
pub struct Reasoner {
    /// The prover.
    pub prover: Prover,
    /// The meanings of words, and axioms about them.
    pub lexicon: Lexicon,
    /// A source of hypernyms, synonyms and antonyms.
    pub wordnet: Option<WordNet>,
    /// Relations between kinds of event.
    pub events: EventKnowledge,
    /// The time allowed to each problem.
    pub timeout: Duration,
    /// Whether to do without two usual assumptions: that sentences about what "is" happening describe one scene, and
    /// that a plural subject may state a rule.
    pub strict: bool,
    /// Whether any [`Assumption`] may be made.
    pub assumptions: bool,
}

impl Reasoner {
    /// The time allowed to each problem unless another is set.
    pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

    /// A reasoner with the built-in lexicon and no other knowledge.
    pub fn new(prover: Prover) -> Self {
        let (lexicon, events, timeout) = (Lexicon::builtin(), EventKnowledge::default(), Self::DEFAULT_TIMEOUT);
        Self { prover, lexicon, wordnet: None, events, timeout, strict: false, assumptions: true }
    }

    /// Whether its settings let it make this assumption.
    pub fn allows(&self, assumption: Assumption) -> bool {
        self.assumptions && !(self.strict && matches!(assumption, Assumption::Scene | Assumption::Generic))
    }

    /// When the time for a problem that starts now runs out.
    pub fn deadline(&self) -> Instant {
        Instant::now() + self.timeout.min(LONGEST_TIMEOUT)
    }

    /// The share of the time that one call of the prover may take.
    pub(super) fn effort(&self) -> Duration {
        self.timeout.min(LONGEST_TIMEOUT) / 4
    }
}
