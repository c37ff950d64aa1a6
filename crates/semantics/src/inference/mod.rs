//! Textual entailment by theorem proving.

mod axioms;
mod case;
mod countermodel;
mod ellipsis;
mod given;
mod knowledge;
mod lexical;
mod prover;
mod readings;
mod scene;
mod trial;
mod wordnet;

use std::fmt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use starling_grammar::{Analysis, Parse};
use starling_logic::Formula;

use crate::{Lexicon, Meaning};
use case::Case;
pub use ellipsis::fill_ellipsis;
pub use knowledge::EventKnowledge;
pub use prover::Prover;
use trial::Trial;
pub use wordnet::WordNet;

/// Why no answer could be sought. It displays as one line.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum InferenceError {
    /// E is not installed.
    #[error("no theorem prover found: install E (`apt install eprover` or `brew install eprover`), or name another")]
    NoProver,
    /// The prover is missing, or did not give a status.
    #[error("cannot use the prover `{program}`: {cause}")]
    Prover {
        /// The command.
        program: String,
        /// What went wrong.
        cause: String,
    },
    /// A file could not be read.
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },
    /// A line of event knowledge is malformed.
    #[error("{name}:{line}: {cause}")]
    Edge {
        /// The file.
        name: String,
        /// The line, from 1.
        line: usize,
        /// What is wrong.
        cause: String,
    },
}

impl InferenceError {
    fn unreadable(path: &Path) -> impl FnOnce(std::io::Error) -> Self {
        move |cause| Self::Unreadable { path: path.to_owned(), cause }
    }
}

/// Whether a hypothesis follows. It displays as `yes`, `no` or `unknown`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Answer {
    /// The premises entail it.
    Yes,
    /// The premises entail that it is false.
    No,
    /// Neither was proved.
    Unknown,
}

impl fmt::Display for Answer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Answer::Yes => "yes",
            Answer::No => "no",
            Answer::Unknown => "unknown",
        })
    }
}

/// An answer with its grounds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// The answer.
    pub answer: Answer,
    /// Whether the premises contradict each other. The answer is then [`Answer::Unknown`].
    pub contradictory: bool,
    /// Whether the time limit cut the search short.
    pub timed_out: bool,
    /// A formula for each sentence of the premises, in the reading that gave the answer, or else the best.
    pub premises: Vec<Formula>,
    /// The same for the hypothesis.
    pub hypothesis: Vec<Formula>,
    /// The axioms that the proof used; all that it was given, if the prover does not show its proofs.
    pub axioms: Vec<Formula>,
}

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
    /// that a plural subject among several premises may state a rule.
    pub strict: bool,
}

impl Reasoner {
    /// The time allowed to each problem unless another is set.
    pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

    /// A reasoner with the built-in lexicon and no other knowledge.
    pub fn new(prover: Prover) -> Self {
        let (lexicon, events) = (Lexicon::builtin(), EventKnowledge::default());
        Self { prover, lexicon, wordnet: None, events, timeout: Self::DEFAULT_TIMEOUT, strict: false }
    }

    /// Whether the sentences of `hypothesis` follow from those of `premises`.
    ///
    /// Each sentence is given as its parses, best first. The others are tried only where the best prove nothing.
    pub fn decide(&self, premises: &[Vec<Parse>], hypothesis: &[Vec<Parse>]) -> Result<Verdict, InferenceError> {
        self.decide_with(premises, hypothesis, |_| Vec::new())
    }

    /// The same as [`decide`](Self::decide), with more to try where that proves nothing: `others` gives the best parse
    /// of each sentence other meanings, likeliest first, with their probabilities.
    pub fn decide_with(
        &self,
        premises: &[Vec<Parse>],
        hypothesis: &[Vec<Parse>],
        others: impl Fn(&Parse) -> Vec<(Meaning, f32)>,
    ) -> Result<Verdict, InferenceError> {
        let deadline = self.deadline();
        let [premises, hypothesis] = [premises, hypothesis].map(|sentences| {
            sentences.iter().filter(|parses| !parses.is_empty()).map(|parses| self.mended(parses)).collect::<Vec<_>>()
        });
        let count = premises.len();
        let sentences = [premises, hypothesis].concat();
        let mut first: Option<Verdict> = None;
        for reading in
            readings::readings(self, &sentences, count).into_iter().chain(readings::others(&sentences, others))
        {
            let (parses, meanings): (Vec<&Parse>, Vec<&Meaning>) =
                reading.iter().map(|(parse, meaning)| (*parse, meaning)).unzip();
            let verdict = self.decide_reading(&parses, meanings.split_at(count), deadline)?;
            // A contradiction in an unlikely reading shows only that it is the wrong one.
            if verdict.answer != Answer::Unknown || verdict.contradictory && first.is_none() {
                return Ok(verdict);
            }
            let is_late = Instant::now() >= deadline;
            let timed_out = verdict.timed_out || is_late;
            first.get_or_insert(verdict).timed_out |= timed_out;
            if is_late {
                break;
            }
        }
        Ok(first.expect("there is always a best reading"))
    }

    fn deadline(&self) -> Instant {
        // An absurd timeout must not overflow the clock.
        Instant::now() + self.timeout.min(Duration::from_secs(1 << 24))
    }

    fn mended(&self, parses: &[Parse]) -> Vec<Parse> {
        let mut parses = parses.to_vec();
        if let Some(wordnet) = &self.wordnet {
            parses.iter_mut().flat_map(|parse| &mut parse.tokens).for_each(|token| lexical::mend_lemma(wordnet, token));
        }
        parses
    }

    fn decide_reading(
        &self,
        parses: &[&Parse],
        (premises, hypothesis): (&[&Meaning], &[&Meaning]),
        deadline: Instant,
    ) -> Result<Verdict, InferenceError> {
        let formulas = |meanings: &[&Meaning]| meanings.iter().map(|meaning| meaning.formula()).collect();
        let mut verdict = Verdict {
            answer: Answer::Unknown,
            contradictory: false,
            timed_out: false,
            premises: formulas(premises),
            hypothesis: formulas(hypothesis),
            axioms: Vec::new(),
        };
        // A bag of words proves nothing.
        if hypothesis.is_empty() || parses.iter().any(|parse| matches!(parse.analysis, Analysis::Skipped(_))) {
            return Ok(verdict);
        }
        let scene = !self.strict && scene::is_scene(parses);
        let case = Case::new(premises, hypothesis, scene);
        let mut axioms = [self.lexicon.axioms(), &self.events.axioms].concat();
        axioms.extend(axioms::numerals(case.formulas()));
        axioms.extend(axioms::comparatives(case.formulas()));
        axioms.extend(axioms::years(case.formulas()));
        axioms.extend(
            self.wordnet.iter().flat_map(|wordnet| lexical::axioms(wordnet, parses.split_at(premises.len()), scene)),
        );
        axioms.extend(scene.then(scene::axioms).into_iter().flatten());
        let trial = Trial {
            prover: &self.prover,
            axioms: &axioms,
            effort: self.timeout / 4,
            deadline,
            cut_short: false.into(),
        };
        trial.judge(&case, &mut verdict)?;
        Ok(verdict)
    }
}
