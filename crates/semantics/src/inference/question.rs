//! What a reasoner is asked.

use std::time::Instant;

use starling_grammar::Parse;
use starling_logic::Formula;

use super::Assumption;
use crate::Meaning;

/// A sentence of a problem.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Statement {
    /// The place of the premise that it is in, for [`Verdict::used`](super::Verdict::used).
    pub source: usize,
    /// Its parses, best first.
    pub parses: Vec<Parse>,
    /// Its text, for explanations.
    pub text: String,
    /// A closed logical form to use in place of the lexicon's, as a learned parser may make it.
    pub form: Option<Formula>,
    /// How many sentences just before it were left out, which its pronouns must not skip.
    pub gap: usize,
    /// What was assumed in getting its parses.
    pub assumptions: Vec<Assumption>,
}

impl Statement {
    /// A sentence of the premise `source`, whose text is the words of its first parse.
    pub fn new(source: usize, parses: Vec<Parse>) -> Self {
        let words: Vec<&str> =
            parses.iter().take(1).flat_map(|parse| &parse.tokens).map(|token| &*token.word).collect();
        Statement { source, text: words.join(" "), parses, form: None, gap: 0, assumptions: Vec::new() }
    }
}

/// Gives a parse other meanings, likeliest first, with their probabilities.
pub type OtherMeanings<'a> = &'a dyn Fn(&Parse) -> Vec<(Meaning, f32)>;

/// Whether a hypothesis follows from premises.
#[non_exhaustive]
pub struct Question<'a> {
    /// The sentences of the premises, in order.
    pub premises: Vec<Statement>,
    /// Those of the hypothesis.
    pub hypothesis: Vec<Statement>,
    /// When to give up, if not after the reasoner's own time limit.
    pub deadline: Option<Instant>,
    /// Meanings in terms of relation clusters, which are tried where the lexicon's prove nothing.
    pub clusters: Option<OtherMeanings<'a>>,
}

impl Question<'_> {
    /// A question with no deadline of its own, and no other meanings.
    pub fn new(premises: Vec<Statement>, hypothesis: Vec<Statement>) -> Self {
        Question { premises, hypothesis, deadline: None, clusters: None }
    }
}
