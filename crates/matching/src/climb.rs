//! Hill climbing. A step makes one more pair of tuples match, moving all their variables at once, which crosses the
//! plateaus where moving or swapping a single variable gains nothing.

use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use smallvec::SmallVec;

use crate::problem::{Problem, Solution};

/// How hard to search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Effort {
    /// The hill climbs that follow the one from the smart start.
    pub restarts: usize,
    /// The work allowed to branch and bound, in pairs of tuples looked at.
    pub budget: usize,
    /// The seed of the restarts.
    pub seed: u64,
}

impl Effort {
    /// For the inner loop of a learner: nearly always optimal, but seldom proved so on large graphs.
    pub const QUICK: Effort = Effort { restarts: 2, budget: 2_000, seed: 0 };
}

impl Default for Effort {
    /// For evaluation.
    fn default() -> Self {
        Effort { restarts: 40, budget: 500_000, seed: 0 }
    }
}

/// The steps that all the climbs together may try, so that a huge graph ends in seconds.
const MAX_STEPS: usize = 5_000_000;

/// The best of the climbs. `potential` rates each link for the smart start; no mapping scores over `ceiling`.
pub(crate) fn best_climb(problem: &Problem, potential: &[usize], ceiling: usize, effort: &Effort) -> Solution {
    let mut state = State::new(problem);
    let mut links: Vec<usize> = (0..problem.links.len()).collect();
    links.sort_by_key(|&link| std::cmp::Reverse(potential[link]));
    for link in links {
        if state.is_free(link) {
            state.set(link);
        }
    }
    let mut steps = MAX_STEPS;
    state.climb(&mut steps);

    let mut random = StdRng::seed_from_u64(effort.seed);
    let mut best = state;
    for restart in 0..effort.restarts {
        if best.score == ceiling || steps == 0 {
            break;
        }
        // Most restarts shake the best mapping, since large graphs go wrong in one corner; some begin afresh.
        let is_fresh = restart % 4 == 3;
        let mut state = if is_fresh { State::new(problem) } else { best.clone() };
        let shakes = if is_fresh { problem.left_variables } else { 2 + problem.left_variables / 4 };
        for _ in 0..shakes {
            state.make(&problem.candidates[random.random_range(0..problem.candidates.len())].links);
        }
        state.climb(&mut steps);
        if state.score >= best.score {
            best = state;
        }
    }
    best.solution()
}

/// The best of `starts` steepest ascents by single moves and swaps. The first starts from the variables that have a
/// unary tuple in common, paired in their order, and the others from random mappings.
pub(crate) fn classic_climb(problem: &Problem, starts: usize) -> Solution {
    let mut choices = vec![Vec::new(); problem.left_variables];
    problem.links.iter().enumerate().for_each(|(id, link)| choices[link.left].push(id));
    let (mut random, mut steps) = (StdRng::seed_from_u64(0), MAX_STEPS);
    let mut best = State::new(problem);
    for start in 0..starts {
        let mut state = State::new(problem);
        for candidate in problem.candidates.iter().filter(|_| start == 0) {
            match candidate.links[..] {
                [link] if state.is_free(link) => state.set(link),
                _ => {}
            }
        }
        for links in &choices {
            let free: Vec<_> = links.iter().copied().filter(|&link| state.is_free(link)).collect();
            if let Some(&link) = free.choose(&mut random) {
                state.set(link);
            }
        }
        state.ascend(&mut steps);
        if state.score > best.score {
            best = state;
        }
    }
    best.solution()
}

/// One change to the mapping, kept so that it can be undone.
enum Change {
    Set(usize),
    Cleared(usize),
}

type Changes = SmallVec<[Change; 12]>;

#[derive(Clone)]
struct State<'a> {
    problem: &'a Problem,
    /// The link that each variable is in.
    of_left: Vec<Option<usize>>,
    of_right: Vec<Option<usize>>,
    /// For each candidate, how many of its links are not made.
    missing: Vec<usize>,
    score: usize,
}

impl<'a> State<'a> {
    fn new(problem: &'a Problem) -> Self {
        let candidates = problem.candidates.iter();
        State {
            problem,
            of_left: vec![None; problem.left_variables],
            of_right: vec![None; problem.right_variables],
            missing: candidates.clone().map(|candidate| candidate.links.len()).collect(),
            score: candidates.filter(|candidate| candidate.links.is_empty()).map(|candidate| candidate.weight).sum(),
        }
    }

    fn solution(&self) -> Solution {
        let mapping = self.of_left.iter().map(|link| link.map(|link| self.problem.links[link].right)).collect();
        Solution { mapping, score: self.score }
    }

    fn is_free(&self, id: usize) -> bool {
        let link = &self.problem.links[id];
        self.of_left[link.left].is_none() && self.of_right[link.right].is_none()
    }

    fn set(&mut self, id: usize) {
        let link = &self.problem.links[id];
        (self.of_left[link.left], self.of_right[link.right]) = (Some(id), Some(id));
        for &candidate in &link.candidates {
            self.missing[candidate] -= 1;
            if self.missing[candidate] == 0 {
                self.score += self.problem.candidates[candidate].weight;
            }
        }
    }

    fn clear(&mut self, id: usize) {
        let link = &self.problem.links[id];
        (self.of_left[link.left], self.of_right[link.right]) = (None, None);
        for &candidate in &link.candidates {
            if self.missing[candidate] == 0 {
                self.score -= self.problem.candidates[candidate].weight;
            }
            self.missing[candidate] += 1;
        }
    }

    /// Makes `links`. The two partners that a new link displaces are paired with each other.
    fn make(&mut self, links: &[usize]) -> Changes {
        let problem = self.problem;
        let mut changes = Changes::new();
        for &id in links {
            let displaced = [self.of_left[problem.links[id].left], self.of_right[problem.links[id].right]];
            if displaced[0] == Some(id) {
                continue;
            }
            for old in displaced.into_iter().flatten() {
                self.clear(old);
                changes.push(Change::Cleared(old));
            }
            let swapped = match displaced {
                [Some(ours), Some(theirs)] => problem.link(problem.links[theirs].left, problem.links[ours].right),
                _ => None,
            };
            for new in std::iter::once(id).chain(swapped) {
                self.set(new);
                changes.push(Change::Set(new));
            }
        }
        changes
    }

    fn undo(&mut self, changes: Changes) {
        for change in changes.into_iter().rev() {
            match change {
                Change::Set(link) => self.clear(link),
                Change::Cleared(link) => self.set(link),
            }
        }
    }

    /// Makes the link that gains most, until none gains or `steps` run out.
    fn ascend(&mut self, steps: &mut usize) {
        while let Some(rest) = steps.checked_sub(self.problem.links.len()) {
            *steps = rest;
            let (mut score, mut best) = (self.score, None);
            for link in 0..self.problem.links.len() {
                let changes = self.make(&[link]);
                if self.score > score {
                    (score, best) = (self.score, Some(link));
                }
                self.undo(changes);
            }
            let Some(link) = best else { return };
            self.make(&[link]);
        }
    }

    /// Takes every step that does not lose, until a whole round of them gains nothing or `steps` run out.
    fn climb(&mut self, steps: &mut usize) {
        let (problem, count) = (self.problem, self.missing.len());
        let mut since_gain = 0;
        for candidate in (0..count).cycle() {
            if since_gain == count || *steps == 0 {
                return;
            }
            since_gain += 1;
            *steps -= 1;
            if self.missing[candidate] > 0 {
                let before = self.score;
                let changes = self.make(&problem.candidates[candidate].links);
                if self.score < before {
                    self.undo(changes);
                } else if self.score > before {
                    since_gain = 0;
                }
            }
        }
    }
}
