//! The two kinds of score.

use std::collections::BTreeSet;

/// How many of some decisions were right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Accuracy {
    /// Those that were right.
    pub right: usize,
    /// All of them.
    pub total: usize,
}

impl Accuracy {
    pub(super) fn add(&mut self, is_right: bool) {
        self.right += usize::from(is_right);
        self.total += 1;
    }

    /// The accuracy in per cent, if there was anything to decide.
    pub fn percent(self) -> Option<f64> {
        (self.total > 0).then(|| percent(self.right, self.total))
    }
}

/// How far a proposed set agrees with a gold one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Overlap {
    /// The members of both.
    pub matched: usize,
    /// The size of the proposed set.
    pub proposed: usize,
    /// The size of the gold set.
    pub gold: usize,
}

impl Overlap {
    pub(super) fn add<T: Ord>(&mut self, gold: impl IntoIterator<Item = T>, proposed: impl IntoIterator<Item = T>) {
        let (gold, proposed) = (BTreeSet::from_iter(gold), BTreeSet::from_iter(proposed));
        self.matched += gold.intersection(&proposed).count();
        self.proposed += proposed.len();
        self.gold += gold.len();
    }

    /// The share of the proposed set that is right, in per cent.
    pub fn precision(self) -> f64 {
        percent(self.matched, self.proposed)
    }

    /// The share of the gold set that was found, in per cent.
    pub fn recall(self) -> f64 {
        percent(self.matched, self.gold)
    }

    /// The harmonic mean of precision and recall, in per cent.
    pub fn f1(self) -> f64 {
        percent(2 * self.matched, self.proposed + self.gold)
    }
}

fn percent(part: usize, whole: usize) -> f64 {
    100.0 * part as f64 / whole.max(1) as f64
}
