//! The ways to cut a sentence into lexemes and empty words, as a semi-Markov model (Sarawagi and Cohen, 2004).

use std::ops::Range;

use starling_induction::chart::log_add;

/// The probability of each segment being used, when the segments used cover each word once. A cover is as likely as
/// the exponential of the sum of its `scores`. The segments are in the order of their first words.
pub fn marginals(words: usize, spans: &[Range<usize>], scores: &[f32]) -> Vec<f32> {
    let (mut before, mut after) = (vec![f32::NEG_INFINITY; words + 1], vec![f32::NEG_INFINITY; words + 1]);
    (before[0], after[words]) = (0.0, 0.0);
    let segments = || spans.iter().zip(scores);
    for (span, score) in segments() {
        before[span.end] = log_add(before[span.end], before[span.start] + score);
    }
    for (span, score) in segments().rev() {
        after[span.start] = log_add(after[span.start], score + after[span.end]);
    }
    segments().map(|(span, score)| (before[span.start] + score + after[span.end] - after[0]).exp().min(1.0)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marginals_are_sums_over_covers() {
        // The covers are 0+2 with the weight 2, 0+3 with 6, and 1 with 8; the last segment is forbidden.
        let scores = [2.0, 8.0, 1.0, 3.0, 0.0].map(f32::ln);
        let found = marginals(2, &[0..1, 0..2, 1..2, 1..2, 1..2], &scores);
        for (found, sixteenths) in found.into_iter().zip([8.0, 8.0, 2.0, 6.0, 0.0]) {
            assert!((found - sixteenths / 16.0).abs() < 1e-5, "{found}");
        }
    }
}
