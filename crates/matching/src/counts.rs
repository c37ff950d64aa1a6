//! Precision, recall and F1.

use std::iter::Sum;
use std::ops::{Add, AddAssign};

/// Counts of tuples. Their sum over a corpus gives micro-averaged scores.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Those on both sides.
    pub matched: usize,
    /// Those predicted.
    pub predicted: usize,
    /// Those in the gold standard.
    pub gold: usize,
}

impl Counts {
    /// The fraction of the predicted tuples that match; 0 if there are none.
    pub fn precision(&self) -> f64 {
        fraction(self.matched, self.predicted)
    }

    /// The fraction of the gold tuples that match; 0 if there are none.
    pub fn recall(&self) -> f64 {
        fraction(self.matched, self.gold)
    }

    /// The harmonic mean of precision and recall.
    pub fn f1(&self) -> f64 {
        fraction(2 * self.matched, self.predicted + self.gold)
    }
}

fn fraction(part: usize, whole: usize) -> f64 {
    part as f64 / whole.max(1) as f64
}

impl Add for Counts {
    type Output = Counts;

    fn add(self, other: Counts) -> Counts {
        Counts {
            matched: self.matched + other.matched,
            predicted: self.predicted + other.predicted,
            gold: self.gold + other.gold,
        }
    }
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Counts) {
        *self = *self + other;
    }
}

impl Sum for Counts {
    fn sum<I: Iterator<Item = Counts>>(counts: I) -> Counts {
        counts.fold(Counts::default(), Add::add)
    }
}
