//! The outside estimate of every span, tightened by what a constituent hides.

use starling_grammar::{Lattice, LogProb, Span};

/// [`Lattice::outside`] lets each outside word take its best head. But a later word can attach to a constituent only
/// at its first word, so if its best head lies further in, it must settle for less. Charging that loss keeps the
/// estimate admissible and consistent, and leaves only the constituents of the best attachments free of cost.
#[derive(Default)]
pub(crate) struct Outside {
    words: usize,
    /// By last word, then first.
    estimates: Vec<LogProb>,
    best_up_to: Vec<LogProb>,
}

impl Outside {
    /// No estimate at all, which is also an upper bound.
    pub fn clear(&mut self, words: usize) {
        self.words = words;
        self.estimates.clear();
        self.estimates.resize(words * words, LogProb::CERTAIN);
    }

    pub fn estimate(&mut self, lattice: &Lattice) {
        self.clear(lattice.len());
        for (end, row) in (1..).zip(self.estimates.chunks_mut(self.words)) {
            (0..end).zip(row).for_each(|(start, estimate)| *estimate = lattice.outside(Span { start, end }));
        }
        if lattice.has_attachments() {
            (2..self.words).for_each(|word| self.charge(lattice, word));
        }
    }

    /// Charges each span that hides the best head of `word`.
    fn charge(&mut self, lattice: &Lattice, word: usize) {
        let (mut best, mut best_head) = (lattice.attachment(word, 0), 0);
        self.best_up_to.clear();
        for head in 0..word {
            if lattice.attachment(word, head) > best {
                (best, best_head) = (lattice.attachment(word, head), head);
            }
            self.best_up_to.push(best);
        }
        let mut best_after = LogProb::from_units(i32::MIN);
        for last in (best_head..word).rev() {
            let row = &mut self.estimates[last * self.words..][..best_head];
            for (estimate, &best_before) in row.iter_mut().zip(&self.best_up_to) {
                *estimate += best_before.max(best_after) - best;
            }
            best_after = best_after.max(lattice.attachment(word, last));
        }
    }

    /// Charges every span `cost` for each word outside it. The estimate is then no bound: the search grows what it
    /// has instead of weighing every alternative, and may miss the best parse.
    pub fn hurry(&mut self, cost: LogProb) {
        for (end, row) in (1..).zip(self.estimates.chunks_mut(self.words)) {
            for (start, estimate) in (0..end).zip(row) {
                *estimate += LogProb::from_units(cost.units() * (self.words - (end - start)) as i32);
            }
        }
    }

    #[inline]
    pub fn of(&self, span: Span) -> LogProb {
        self.estimates[(span.end - 1) * self.words + span.start]
    }
}
