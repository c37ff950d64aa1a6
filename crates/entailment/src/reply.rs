//! An answer as a JSON record.

use serde::Serialize;
use serde_json::Value;
use starling_formats::lenient_json::Exact;
use starling_logic::Formula;
use starling_semantics::inference::Verdict;

/// The record of one problem, to be serialised.
#[derive(Serialize)]
pub struct Reply<'a> {
    id: Exact<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
    #[serde(flatten)]
    answer: Option<Answer>,
    #[serde(flatten)]
    explanation: Option<Explanation<'a>>,
}

#[derive(Serialize)]
struct Answer {
    answer: String,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    contradictory: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    timed_out: bool,
    assumptions: Vec<&'static str>,
    used: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

#[derive(Serialize)]
struct Explanation<'a> {
    premises: Vec<String>,
    hypothesis: Vec<String>,
    axioms: Vec<String>,
    steps: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    countermodel: Option<Vec<String>>,
}

impl<'a> Reply<'a> {
    /// The record of a verdict; if `explain`, with its formulas, its steps and any countermodel.
    pub fn new(id: &'a Value, verdict: &'a Verdict, explain: bool) -> Self {
        let show = |formulas: &[Formula]| formulas.iter().map(ToString::to_string).collect();
        let answer = Answer {
            answer: verdict.answer.to_string(),
            contradictory: verdict.contradictory,
            timed_out: verdict.timed_out,
            assumptions: verdict.assumptions.iter().map(|assumption| assumption.name()).collect(),
            used: verdict.used.clone(),
            reason: verdict.reason.map(|reason| reason.to_string()),
        };
        let explanation = explain.then(|| Explanation {
            premises: show(&verdict.premises),
            hypothesis: show(&verdict.hypothesis),
            axioms: show(&verdict.axioms),
            steps: &verdict.steps,
            countermodel: verdict.countermodel.as_deref().map(show),
        });
        Reply { id: Exact(id), error: None, answer: Some(answer), explanation }
    }

    /// The record of a problem that could not be read.
    pub fn error(id: &'a Value, error: &'a str) -> Self {
        Reply { id: Exact(id), error: Some(error), answer: None, explanation: None }
    }
}
