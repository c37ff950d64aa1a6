//! Choosing labels from a head's scores: log-softmax, pruning and ranking.

use super::math::exp;
use super::simd::{LANES, Line, Simd};
use super::{Kernels, Matrix};

/// A label and its log-probability.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Candidate {
    /// The label's column.
    pub label: u32,
    /// Its natural log-probability.
    pub score: f32,
}

impl Kernels {
    /// For each row, appends to `kept` its best labels in order, at least one and at most `most`, leaving out any
    /// whose score is over `margin` below the best. Ties go to the lower label. It also appends to `ends` where each
    /// row's candidates end.
    pub fn prune(self, scores: &Matrix, most: usize, margin: f32, kept: &mut Vec<Candidate>, ends: &mut Vec<usize>) {
        dispatch!(self, prune(scores, most.max(1), margin.max(0.0), kept, ends));
    }

    /// For each row, gives `receive` its index and its `N` best labels in order; `u32::MAX` fills in for too few.
    /// The scores are overwritten.
    pub fn best<const N: usize>(self, scores: &mut Matrix, receive: impl FnMut(usize, [u32; N])) {
        // Through a trait object, so that the kernel is compiled here and not in each caller.
        let mut receive = receive;
        self.rank(scores, &mut [0; N], &mut |row, labels| receive(row, std::array::from_fn(|i| labels[i])));
    }

    fn rank(self, scores: &mut Matrix, labels: &mut [u32], receive: &mut dyn FnMut(usize, &[u32])) {
        dispatch!(self, best(scores, labels, receive));
    }
}

/// Added to a row's last line, this puts its padding out of the running.
#[inline(always)]
fn padding(scores: &Matrix) -> Line {
    let used = scores.columns() + LANES - scores.stride() * LANES;
    Line(std::array::from_fn(|lane| if lane < used { 0.0 } else { f32::NEG_INFINITY }))
}

#[inline(always)]
fn highest<S: Simd>(s: S, lines: &[Line], last: S::Floats) -> f32 {
    let (pairs, odd) = lines.as_chunks::<2>();
    let mut highest = last;
    for [a, b] in pairs {
        highest = s.max(highest, s.max(s.read(a), s.read(b)));
    }
    for line in odd {
        highest = s.max(highest, s.read(line));
    }
    s.largest(highest)
}

#[inline(always)]
fn best<S: Simd>(s: S, scores: &mut Matrix, labels: &mut [u32], receive: &mut dyn FnMut(usize, &[u32])) {
    let padding = padding(scores);
    let count = labels.len().min(scores.columns());
    for row in 0..scores.rows() {
        let lines = scores.lines_mut(row);
        if let Some(last) = lines.last_mut() {
            *last = s.line(s.add(s.read(last), s.read(&padding)));
        }
        labels.fill(u32::MAX);
        for label in &mut labels[..count] {
            let highest = s.splat(highest(s, lines, s.splat(f32::MIN)));
            let mut found = (0, 0);
            for (index, line) in lines.iter().enumerate().rev() {
                let mask = s.at_least(s.read(line), highest);
                found = std::hint::select_unpredictable(mask != 0, (index, mask), found);
            }
            let (index, lane) = (found.0, found.1.trailing_zeros() as usize % LANES);
            lines[index].0[lane] = f32::NEG_INFINITY;
            *label = (index * LANES + lane) as u32;
        }
        receive(row, labels);
    }
}

#[inline(always)]
fn prune<S: Simd>(s: S, scores: &Matrix, most: usize, margin: f32, kept: &mut Vec<Candidate>, ends: &mut Vec<usize>) {
    let padding = padding(scores);
    let mut masks = vec![0_u16; scores.stride().next_multiple_of(4)];
    let mut found = Vec::new();
    for row in 0..scores.rows() {
        let (last, lines) = scores.lines(row).split_last().expect("a head has at least one label");
        let last = s.add(s.read(last), s.read(&padding));
        let highest = highest(s, lines, last);
        let (top, floor) = (s.splat(highest), s.splat((highest - margin).max(f32::MIN)));
        let mut total = exp(s, s.sub(last, top));
        masks[lines.len()] = s.at_least(last, floor);
        for (line, mask) in lines.iter().zip(&mut masks) {
            total = s.add(total, exp(s, s.sub(s.read(line), top)));
            *mask = s.at_least(s.read(line), floor);
        }
        let normaliser = highest + s.sum(total).ln();

        found.clear();
        let values = scores.row(row);
        for (index, masks) in masks.as_chunks::<4>().0.iter().enumerate() {
            let mut mask = masks.iter().rev().fold(0, |joined, &mask| joined << LANES | u64::from(mask));
            while mask != 0 {
                let label = index * 4 * LANES + mask.trailing_zeros() as usize;
                found.push(Candidate { label: label as u32, score: values[label] - normaliser });
                mask &= mask - 1;
            }
        }
        if found.is_empty() || !normaliser.is_finite() {
            // The weights overflowed. The word still needs a label.
            kept.push(Candidate { label: 0, score: f32::MIN });
        } else {
            let start = kept.len();
            sort_into(s, &mut found, most, kept);
            kept.truncate(start.saturating_add(most));
        }
        ends.push(kept.len());
    }
}

/// Appends at least the `most` best of `found`, which is in order of label, to `sorted`, best first.
#[inline(always)]
fn sort_into<S: Simd>(s: S, found: &mut Vec<Candidate>, most: usize, sorted: &mut Vec<Candidate>) {
    const FEW: usize = 8 * LANES;
    if found.len() > FEW {
        let order = |a: &Candidate, b: &Candidate| b.score.total_cmp(&a.score).then(a.label.cmp(&b.label));
        if most < found.len() {
            found.select_nth_unstable_by(most, order);
            found.truncate(most);
        }
        found.sort_unstable_by(order);
        sorted.extend_from_slice(found);
        return;
    }
    // A candidate's place is the number that beat it. Counting them takes no unpredictable branch.
    let mut scores = [f32::NEG_INFINITY; FEW];
    for (score, candidate) in scores.iter_mut().zip(&*found) {
        *score = candidate.score;
    }
    let scores = &scores.as_chunks::<LANES>().0[..found.len().div_ceil(LANES)];
    let start = sorted.len();
    sorted.extend_from_slice(found);
    let mut ties = [0_u8; FEW];
    for candidate in found {
        let mut place = 0;
        for scores in scores {
            place += s.at_least(s.splat(candidate.score), s.load(scores)).count_zeros() as usize;
        }
        sorted[start + place + usize::from(ties[place])] = *candidate;
        ties[place] += 1;
    }
}
