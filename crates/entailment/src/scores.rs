//! Answers compared with the gold.

use std::fmt;

use serde_json::{Map, Value, json};
use starling_semantics::inference::Answer;

use crate::Gold;

const ANSWERS: [Answer; 3] = [Answer::Yes, Answer::No, Answer::Unknown];
const GOLD: [Gold; 4] = [Gold::Is(Answer::Yes), Gold::Is(Answer::No), Gold::Is(Answer::Unknown), Gold::NotYes];

/// A confusion table, with the measures that follow from it. It displays as text.
#[derive(Clone, Debug, Default)]
pub struct Scores {
    /// By the order of [`GOLD`], and then of [`ANSWERS`].
    counts: [[usize; 3]; 4],
    unlabelled: usize,
}

impl Scores {
    /// Counts one answer. One with no gold is left out of the measures.
    pub fn add(&mut self, gold: Option<Gold>, answer: Answer) {
        match GOLD.iter().position(|row| Some(*row) == gold) {
            Some(row) => self.counts[row][answer as usize] += 1,
            None => self.unlabelled += 1,
        }
    }

    fn count(&self, test: impl Fn(Gold, Answer) -> bool) -> usize {
        let rows = GOLD.iter().zip(&self.counts);
        let cells =
            rows.flat_map(|(gold, row)| ANSWERS.iter().zip(row).map(move |(answer, count)| (gold, answer, count)));
        cells.filter(|(gold, answer, _)| test(**gold, **answer)).map(|(.., count)| count).sum()
    }

    /// How many problems had a gold answer.
    pub fn problems(&self) -> usize {
        self.count(|_, _| true)
    }

    /// The per cent of the answers that are right.
    pub fn accuracy(&self) -> f64 {
        percent(self.count(Gold::accepts), self.problems())
    }

    /// The same, with `no` and `unknown` as one answer, for sets that do not tell them apart.
    pub fn two_way_accuracy(&self) -> f64 {
        percent(self.count(|gold, answer| (gold == Gold::Is(Answer::Yes)) == (answer == Answer::Yes)), self.problems())
    }

    /// How many answers are `yes` or `no`.
    pub fn proofs(&self) -> usize {
        self.count(|_, answer| answer != Answer::Unknown)
    }

    /// The per cent of those that are right.
    pub fn proof_precision(&self) -> f64 {
        percent(self.count(|gold, answer| answer != Answer::Unknown && gold.accepts(answer)), self.proofs())
    }

    /// The rows of the gold answers that occur.
    fn rows(&self) -> impl Iterator<Item = (&Gold, &[usize; 3])> {
        GOLD.iter().zip(&self.counts).filter(|(_, row)| row.iter().any(|count| *count > 0))
    }

    /// The counts and the measures as a JSON object.
    pub fn to_json(&self) -> Value {
        let row = |[yes, no, unknown]: &[usize; 3]| json!({"yes": yes, "no": no, "unknown": unknown});
        let confusion: Map<String, Value> = self.rows().map(|(gold, counts)| (gold.to_string(), row(counts))).collect();
        json!({
            "problems": self.problems(),
            "unlabelled": self.unlabelled,
            "accuracy": self.accuracy(),
            "two_way_accuracy": self.two_way_accuracy(),
            "proofs": self.proofs(),
            "proof_precision": self.proof_precision(),
            "confusion": confusion,
        })
    }
}

impl fmt::Display for Scores {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{:<20}{:>9}", "problems", self.problems())?;
        writeln!(formatter, "{:<20}{:>9}", "unlabelled", self.unlabelled)?;
        writeln!(formatter, "{:<20}{:>9.2}", "accuracy", self.accuracy())?;
        writeln!(formatter, "{:<20}{:>9.2}", "two-way accuracy", self.two_way_accuracy())?;
        writeln!(formatter, "{:<20}{:>9}", "proofs", self.proofs())?;
        writeln!(formatter, "{:<20}{:>9.2}", "proof precision", self.proof_precision())?;
        write!(formatter, "\n{:<20}{:>9}{:>9}{:>9}", "gold \\ answer", "yes", "no", "unknown")?;
        self.rows()
            .try_for_each(|(gold, [yes, no, unknown])| write!(formatter, "\n{gold:<20}{yes:>9}{no:>9}{unknown:>9}"))
    }
}

fn percent(part: usize, whole: usize) -> f64 {
    100.0 * part as f64 / whole.max(1) as f64
}
