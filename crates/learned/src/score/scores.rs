//! The scores of meanings, and their reports.

use serde_json::json;
use starling_descog::score::Counts;

/// Counts, and measures by precision and recall. The names are the keys of the JSON report.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scores {
    /// Such as `sentences` and `parsed`.
    pub counts: Vec<(&'static str, usize)>,
    /// The main measure comes first.
    pub measures: Vec<(&'static str, Measure)>,
}

/// Percentages.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Measure {
    /// How much of what was given is right.
    pub precision: f64,
    /// How much of the gold was given.
    pub recall: f64,
    /// Their harmonic mean; for a mean over sentences, the mean of theirs.
    pub f1: f64,
}

impl Scores {
    pub(super) fn count(mut self, name: &'static str, count: usize) -> Self {
        self.counts.push((name, count));
        self
    }

    /// Adds a measure, from its precision and recall as fractions.
    pub(super) fn measure(mut self, name: &'static str, precision: f64, recall: f64) -> Self {
        let [precision, recall] = [precision, recall].map(|share| if share.is_finite() { 100.0 * share } else { 0.0 });
        let f1 = if precision + recall > 0.0 { 2.0 * precision * recall / (precision + recall) } else { 0.0 };
        self.measures.push((name, Measure { precision, recall, f1 }));
        self
    }

    /// Adds the means of the sentences' own precisions, recalls and F1 scores. One with nothing right counts as 0.
    pub(super) fn mean(mut self, name: &'static str, sentences: &[Counts]) -> Self {
        let mean = |share: fn(&Counts) -> f64| {
            let scored = sentences.iter().filter(|counts| counts.matched > 0);
            100.0 * scored.map(share).fold(0.0, |sum, share| sum + share) / sentences.len().max(1) as f64
        };
        let (precision, recall) = (mean(|counts| counts.precision()), mean(|counts| counts.recall()));
        self.measures.push((name, Measure { precision, recall, f1: mean(|counts| counts.f1()) }));
        self
    }

    /// A table for a person to read.
    pub fn table(&self) -> String {
        let counts = self.counts.iter().map(|(name, count)| format!("{:<20}{count:>9}", name.replace('_', " ")));
        let heading = format!("{:<20}{:>9}{:>9}{:>9}", "", "precision", "recall", "F1");
        let measures = self.measures.iter().map(|(name, Measure { precision, recall, f1 })| {
            format!("{:<20}{precision:>9.2}{recall:>9.2}{f1:>9.2}", name.replace('_', " "))
        });
        counts.chain([String::new(), heading]).chain(measures).collect::<Vec<_>>().join("\n")
    }

    /// One JSON object.
    pub fn json(&self) -> serde_json::Value {
        let counts = self.counts.iter().map(|(name, count)| (*name, json!(count)));
        counts.chain(self.measures.iter().map(|(name, measure)| (*name, json!(measure)))).collect()
    }
}
