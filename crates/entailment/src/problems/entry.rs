//! A problem, and its place in a file.

use std::fmt;

use serde_json::Value;
use starling_pipeline::stream::Weighed;
use starling_semantics::inference::Answer;

/// Premises and a hypothesis.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// Each may hold several sentences.
    pub premises: Vec<String>,
    /// What may follow from them.
    pub hypothesis: String,
    /// The right answer, if the file gives one.
    pub gold: Option<Gold>,
}

/// The right answer to a problem. It displays as that answer, or as `not-yes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gold {
    /// This one.
    Is(Answer),
    /// `no` or `unknown`, in a set that does not tell them apart.
    NotYes,
}

impl Gold {
    /// Whether `answer` is right.
    pub fn accepts(self, answer: Answer) -> bool {
        match self {
            Gold::Is(right) => answer == right,
            Gold::NotYes => answer != Answer::Yes,
        }
    }

    /// What a label means, in any of the usual spellings. Numbers are as on the Hugging Face hub.
    pub fn from_label(label: &str) -> Option<Gold> {
        Some(match label.trim().to_lowercase().replace(['_', ' '], "-").as_str() {
            "yes" | "entailment" | "entails" | "entailed" | "true" | "e" | "0" => Gold::Is(Answer::Yes),
            "no" | "contradiction" | "contradictory" | "false" | "c" | "2" => Gold::Is(Answer::No),
            "unknown" | "neutral" | "uncertain" | "unk" | "n" | "1" => Gold::Is(Answer::Unknown),
            "not-yes" | "not-entailment" | "non-entailment" | "not-entailed" => Gold::NotYes,
            _ => return None,
        })
    }
}

impl fmt::Display for Gold {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Gold::Is(answer) => answer.fmt(formatter),
            Gold::NotYes => formatter.pad("not-yes"),
        }
    }
}

/// One record of a file of problems.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// The id that it gives, or else its `line`.
    pub id: Value,
    /// The line on which it starts, from 1; in a JSON array, its place.
    pub line: usize,
    /// Its problem, or why that cannot be read.
    pub problem: Result<Problem, String>,
}

impl Entry {
    pub(super) fn unreadable(line: usize, cause: impl fmt::Display) -> Entry {
        Entry { id: line.into(), line, problem: Err(cause.to_string()) }
    }
}

impl Weighed for Entry {
    /// A problem is enough work for a chunk of its own.
    fn weight(&self) -> usize {
        1
    }
}
