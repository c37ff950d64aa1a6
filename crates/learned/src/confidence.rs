//! Fitting a model's confidence to UD trees, and measuring how far it can be trusted.

use std::fmt;

use starling_formats::Record;
use starling_grammar::Parse;
use starling_grammar::dependencies::dependencies;
use starling_input::Sentence;
use starling_pipeline::{Calibration, Error, ParsedSentence, Pipeline};
use starling_treebank::ud;

/// Where each band of the reliability curve starts.
const BANDS: [f32; 7] = [0.0, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95];

/// Fits the confidence of the pipeline's model to trees that it was not trained on.
/// A parse is right if the tree [agrees with](ud::Sentence::agrees_with) it.
pub fn calibrate(pipeline: &Pipeline, trees: &[ud::Sentence]) -> Result<Calibration, Error> {
    pipeline.calibrate(&sentences(trees), |index, parse| is_right(&trees[index], parse))
}

fn sentences(trees: &[ud::Sentence]) -> Vec<Sentence> {
    let words = |tree: &ud::Sentence| tree.words.iter().map(|word| word.form.clone()).collect();
    trees.iter().enumerate().map(|(index, tree)| Sentence::from_words(index, words(tree), None)).collect()
}

fn is_right(tree: &ud::Sentence, parse: &Parse) -> Option<bool> {
    tree.agrees_with(&dependencies(parse))
}

/// How well confidence foretells which parses of some trees are right. It displays as a report.
#[derive(Clone, Debug)]
pub struct Reliability {
    outcomes: Vec<Outcome>,
    /// The length of the n-best lists.
    readings: usize,
}

#[derive(Clone, Copy, Debug)]
struct Outcome {
    confidence: f32,
    /// The place, from 0, of the first reading that is right.
    first_right: Option<usize>,
}

impl Outcome {
    fn is_right(&self) -> bool {
        self.first_right == Some(0)
    }
}

/// The sentences whose confidence is in one range.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Band {
    /// The range; the last includes 1.
    pub range: std::ops::Range<f32>,
    /// How many there are.
    pub sentences: usize,
    /// Their mean confidence.
    pub expected: f64,
    /// The share that is right.
    pub observed: f64,
}

impl Reliability {
    /// Parses the trees' words. Trees without a subject, an object or a prepositional phrase do not count.
    pub fn measure(pipeline: &Pipeline, trees: &[ud::Sentence]) -> Result<Self, Error> {
        let judge = |ParsedSentence { readings, .. }: ParsedSentence| {
            let verdict = |record: &Record| is_right(&trees[record.id], &record.parse);
            let verdicts: Vec<bool> = readings.iter().map(verdict).collect::<Option<_>>()?;
            Some(Outcome { confidence: readings[0].confidence?, first_right: verdicts.iter().position(|&right| right) })
        };
        let mut outcomes = Vec::new();
        let render = |chunk: Vec<ParsedSentence>| chunk.into_iter().filter_map(judge).collect::<Vec<_>>();
        pipeline.parse_stream(sentences(trees).into_iter().map(Ok), render, |chunk| {
            outcomes.extend(chunk);
            Ok::<_, Error>(())
        })?;
        if outcomes.is_empty() {
            let cause = "no sentence has both a confidence and a subject, object or prepositional phrase to check";
            return Err(Error::Invalid(cause.into()));
        }
        Ok(Reliability { outcomes, readings: pipeline.options().nbest.unwrap_or(1) })
    }

    /// The share of the sentences that have a right reading among their first `readings`.
    pub fn right_within(&self, readings: usize) -> f64 {
        let found = self.outcomes.iter().filter(|outcome| outcome.first_right.is_some_and(|place| place < readings));
        found.count() as f64 / self.outcomes.len() as f64
    }

    /// The area under the ROC curve: how often a right parse has a higher confidence than a wrong one.
    /// A tie counts half. None unless there are parses of both kinds.
    pub fn area_under_curve(&self) -> Option<f64> {
        let (right, mut wrong): (Vec<&Outcome>, Vec<_>) = self.outcomes.iter().partition(|outcome| outcome.is_right());
        wrong.sort_by(|a, b| a.confidence.total_cmp(&b.confidence));
        let twice_beaten = |good: &&Outcome| {
            wrong.partition_point(|bad| bad.confidence < good.confidence)
                + wrong.partition_point(|bad| bad.confidence <= good.confidence)
        };
        let pairs = right.len() * wrong.len();
        (pairs > 0).then(|| right.iter().map(twice_beaten).sum::<usize>() as f64 / (2 * pairs) as f64)
    }

    /// The reliability curve, less its empty bands.
    pub fn curve(&self) -> Vec<Band> {
        let band_of = |outcome: &Outcome| BANDS.iter().rposition(|&start| outcome.confidence >= start);
        let mut curve = Vec::new();
        for (index, start) in BANDS.into_iter().enumerate() {
            let members: Vec<_> = self.outcomes.iter().filter(|outcome| band_of(outcome) == Some(index)).collect();
            let sentences = members.len();
            let confidence: f64 = members.iter().map(|outcome| f64::from(outcome.confidence)).sum();
            let right = members.iter().filter(|outcome| outcome.is_right()).count();
            if sentences > 0 {
                let range = start..BANDS.get(index + 1).copied().unwrap_or(1.0);
                let (expected, observed) = (confidence / sentences as f64, right as f64 / sentences as f64);
                curve.push(Band { range, sentences, expected, observed });
            }
        }
        curve
    }
}

impl fmt::Display for Reliability {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} sentences, {:.1}% right", self.outcomes.len(), 100.0 * self.right_within(1))?;
        if self.readings > 1 {
            write!(formatter, ", {:.1}% in the top {}", 100.0 * self.right_within(self.readings), self.readings)?;
        }
        if let Some(area) = self.area_under_curve() {
            write!(formatter, "; area under the ROC curve {:.1}%", 100.0 * area)?;
        }
        writeln!(formatter, "\nconfidence  sentences  expected  right")?;
        for Band { range, sentences, expected, observed } in self.curve() {
            let (expected, observed) = (100.0 * expected, 100.0 * observed);
            writeln!(
                formatter,
                "{:.2}-{:.2}  {sentences:>10}  {expected:>7.1}% {observed:>5.1}%",
                range.start, range.end
            )?;
        }
        Ok(())
    }
}
