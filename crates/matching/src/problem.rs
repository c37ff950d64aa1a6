//! The matching problem without its labels: which tuples could match, and what each match asks of the mapping.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Tuples;

/// About the most candidates that are kept. Only graphs of thousands of like tuples have more.
const MAX_CANDIDATES: usize = 500_000;

/// For each left variable, its right one.
pub(crate) type Mapping = Vec<Option<usize>>;

/// The best mapping found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match {
    /// For each left variable, its right variable; `None` if it is in no shared tuple.
    pub mapping: Vec<Option<usize>>,
    /// The shared tuples, as indexes into the left and the right set, in the order of the left.
    pub pairs: Vec<(usize, usize)>,
    /// Whether it is proved that no mapping shares more.
    pub exact: bool,
}

impl Match {
    /// The number of shared tuples.
    pub fn matched(&self) -> usize {
        self.pairs.len()
    }
}

/// A mapping and the number of tuples that it matches.
pub(crate) struct Solution {
    pub mapping: Mapping,
    pub score: usize,
}

/// The choice of one right variable for one left variable.
pub(crate) struct Link {
    pub left: usize,
    pub right: usize,
    /// The candidates that need it.
    pub candidates: SmallVec<[usize; 4]>,
}

/// A left and a right tuple that some mapping makes equal.
pub(crate) struct Candidate {
    /// The two tuples, among the distinct ones of each side. Candidates are in the order of `left`.
    pub left: usize,
    right: usize,
    /// The copies that both sides have.
    pub weight: usize,
    /// The links that it needs, each once.
    pub links: SmallVec<[usize; 3]>,
}

/// The indexes of the copies of one tuple.
type Copies = SmallVec<[usize; 1]>;

pub(crate) struct Problem {
    pub left_variables: usize,
    pub right_variables: usize,
    pub links: Vec<Link>,
    pub candidates: Vec<Candidate>,
    link_ids: FxHashMap<(usize, usize), usize>,
    left_copies: Vec<Copies>,
    right_copies: Vec<Copies>,
    /// Whether every candidate was kept.
    is_complete: bool,
}

impl Problem {
    pub fn new<L: Hash + Eq>(left: &Tuples<L>, right: &Tuples<L>) -> Problem {
        let (left_copies, right_copies) = (distinct(left), distinct(right));
        let mut problem = Problem {
            left_variables: left.sorts.len(),
            right_variables: right.sorts.len(),
            links: Vec::new(),
            candidates: Vec::new(),
            link_ids: FxHashMap::default(),
            left_copies: Vec::new(),
            right_copies: Vec::new(),
            is_complete: true,
        };
        let mut by_label: FxHashMap<&L, (Vec<usize>, usize)> = FxHashMap::default();
        for (index, copies) in right_copies.iter().enumerate() {
            by_label.entry(&right.tuples[copies[0]].0).or_default().0.push(index);
        }
        let width = (MAX_CANDIDATES / left_copies.len().max(1)).max(1);
        for (index, copies) in left_copies.iter().enumerate() {
            let (label, ours) = &left.tuples[copies[0]];
            let Some((alike, rank)) = by_label.get_mut(label) else { continue };
            // Of too many, keep those at the same rank: graphs that are nearly equal tend to be written alike.
            let start = rank.saturating_sub(width / 2).min(alike.len().saturating_sub(width));
            *rank += 1;
            problem.is_complete &= alike.len() <= width;
            for &other in alike[start..].iter().take(width) {
                let theirs = &right.tuples[right_copies[other][0]].1;
                if can_match(ours, &left.sorts, theirs, &right.sorts) {
                    problem.add(index, other, copies.len().min(right_copies[other].len()), ours, theirs);
                }
            }
        }
        Problem { left_copies, right_copies, ..problem }
    }

    fn add(&mut self, left: usize, right: usize, weight: usize, ours: &[usize], theirs: &[usize]) {
        let mut links = SmallVec::new();
        for (&left, &right) in ours.iter().zip(theirs) {
            let link = *self.link_ids.entry((left, right)).or_insert_with(|| {
                self.links.push(Link { left, right, candidates: SmallVec::new() });
                self.links.len() - 1
            });
            if !links.contains(&link) {
                links.push(link);
                self.links[link].candidates.push(self.candidates.len());
            }
        }
        self.candidates.push(Candidate { left, right, weight, links });
    }

    /// The link between two variables, if any candidate needs it.
    pub fn link(&self, left: usize, right: usize) -> Option<usize> {
        self.link_ids.get(&(left, right)).copied()
    }

    /// What `mapping` matches, in the caller's numbering.
    pub fn report(&self, mapping: &Mapping, is_proved: bool) -> Match {
        let mut found = Match { mapping: vec![None; mapping.len()], pairs: Vec::new(), exact: false };
        for candidate in &self.candidates {
            let links = || candidate.links.iter().map(|&link| &self.links[link]);
            if links().all(|link| mapping[link.left] == Some(link.right)) {
                links().for_each(|link| found.mapping[link.left] = Some(link.right));
                let (left, right) = (&self.left_copies[candidate.left], &self.right_copies[candidate.right]);
                found.pairs.extend(left.iter().copied().zip(right.iter().copied()));
            }
        }
        found.pairs.sort_unstable();
        found.exact = is_proved && self.is_complete;
        found
    }
}

fn distinct<L: Hash + Eq>(set: &Tuples<L>) -> Vec<Copies> {
    let mut seen = FxHashMap::with_capacity_and_hasher(set.len(), Default::default());
    let mut groups: Vec<Copies> = Vec::with_capacity(set.len());
    for (index, tuple) in set.tuples.iter().enumerate() {
        let group = *seen.entry(tuple).or_insert(groups.len());
        groups.resize_with(groups.len().max(group + 1), Copies::new);
        groups[group].push(index);
    }
    groups
}

/// Whether a one-to-one mapping can take `ours` to `theirs`: they have the same sorts and repeat in the same places.
fn can_match(ours: &[usize], our_sorts: &[u32], theirs: &[usize], their_sorts: &[u32]) -> bool {
    ours.len() == theirs.len()
        && (0..ours.len()).all(|i| {
            our_sorts[ours[i]] == their_sorts[theirs[i]]
                && (0..i).all(|j| (ours[i] == ours[j]) == (theirs[i] == theirs[j]))
        })
}
