//! Branch and bound.
//!
//! Each tuple that can still match shares its weight among its undecided variables. A link's *potential* is the sum of
//! the shares that it could earn, and no mapping gains more than each variable's most promising link.

use crate::problem::{Mapping, Problem, Solution};

/// Promises are counted in these parts of a tuple, so that sharing among up to six variables is exact.
const PARTS: usize = 60;

pub(crate) struct Search<'a> {
    problem: &'a Problem,
    budget: usize,
    mapping: Mapping,
    /// One for each link; all are empty between uses.
    potential: Vec<Potential>,
}

/// A link's potential while it is being summed.
#[derive(Clone, Default)]
struct Potential {
    parts: usize,
    /// The last left tuple that added to it, and how much.
    tuple: Option<usize>,
    counted: usize,
}

/// What the candidates that are still open could add.
struct Bound {
    /// The links that they need, with their promises.
    links: Vec<(usize, usize)>,
    /// The best potential of each left variable.
    by_left: Vec<usize>,
    /// The most that can be gained, in tuples.
    gain: usize,
}

impl<'a> Search<'a> {
    pub fn new(problem: &'a Problem, budget: usize) -> Self {
        let potential = vec![Potential::default(); problem.links.len()];
        Search { problem, budget, mapping: vec![None; problem.left_variables], potential }
    }

    /// A score that no mapping passes, and the potential of each link.
    pub fn root_bound(&mut self) -> (usize, Vec<usize>) {
        let (score, open) = self.start();
        let bound = self.bound(&open);
        let mut potential = vec![0; self.problem.links.len()];
        bound.links.iter().for_each(|&(link, parts)| potential[link] = parts);
        (score + bound.gain, potential)
    }

    /// Replaces `best` with any better mapping. True if the search ended within its budget, so `best` is optimal.
    pub fn improve(&mut self, best: &mut Solution) -> bool {
        let (score, open) = self.start();
        self.branch(score, &open, best)
    }

    /// The score of the empty mapping, and the candidates that it leaves open.
    fn start(&self) -> (usize, Vec<usize>) {
        let candidates = &self.problem.candidates;
        let (free, open): (Vec<_>, Vec<_>) = (0..candidates.len()).partition(|&id| candidates[id].links.is_empty());
        (free.iter().map(|&id| candidates[id].weight).sum(), open)
    }

    fn bound(&mut self, open: &[usize]) -> Bound {
        let problem = self.problem;
        let mut touched = Vec::new();
        for candidate in open.iter().map(|&id| &problem.candidates[id]) {
            let undecided = || candidate.links.iter().filter(|&&link| self.mapping[problem.links[link].left].is_none());
            let share = (candidate.weight * PARTS).div_ceil(undecided().count());
            for &link in undecided() {
                // A left tuple matches one right tuple at most, so only its largest share counts.
                let Potential { parts, tuple, counted } = &mut self.potential[link];
                if tuple.is_none() {
                    touched.push(link);
                }
                if tuple.replace(candidate.left) != Some(candidate.left) {
                    *counted = 0;
                }
                *parts += share.saturating_sub(*counted);
                *counted = share.max(*counted);
            }
        }
        let (mut by_left, mut by_right) = (vec![0; problem.left_variables], vec![0; problem.right_variables]);
        let links: Vec<_> = touched.into_iter().map(|id| (id, std::mem::take(&mut self.potential[id]).parts)).collect();
        for &(id, parts) in &links {
            let link = &problem.links[id];
            by_left[link.left] = parts.max(by_left[link.left]);
            by_right[link.right] = parts.max(by_right[link.right]);
        }
        let gain = by_left.iter().sum::<usize>().min(by_right.iter().sum()) / PARTS;
        Bound { links, by_left, gain }
    }

    /// Each level is charged for all the variables, so the depth stays under the square root of the budget.
    fn branch(&mut self, score: usize, open: &[usize], best: &mut Solution) -> bool {
        let problem = self.problem;
        if score > best.score {
            *best = Solution { mapping: self.mapping.clone(), score };
        }
        let Some(budget) = self.budget.checked_sub(open.len() + problem.left_variables) else { return false };
        self.budget = budget;
        let Bound { mut links, by_left, gain } = self.bound(open);
        if score + gain <= best.score {
            return true;
        }
        let Some(variable) = (0..by_left.len()).max_by_key(|&variable| by_left[variable]) else { return true };
        let others = by_left.iter().sum::<usize>() - by_left[variable];
        links.retain(|&(link, _)| problem.links[link].left == variable);
        links.sort_by_key(|&(_, parts)| std::cmp::Reverse(parts));
        let choices = links.into_iter().map(|(link, parts)| (Some(problem.links[link].right), parts));
        for (choice, parts) in choices.chain([(None, 0)]) {
            if score + (others + parts) / PARTS <= best.score {
                break;
            }
            self.budget = self.budget.saturating_sub(open.len());
            self.mapping[variable] = choice;
            let (gained, rest) = self.narrow(open, variable);
            let is_finished = self.branch(score + gained, &rest, best);
            self.mapping[variable] = None;
            if !is_finished {
                return false;
            }
        }
        true
    }

    /// The weight that deciding `variable` has matched, and the candidates that stay open.
    fn narrow(&self, open: &[usize], variable: usize) -> (usize, Vec<usize>) {
        let choice = self.mapping[variable];
        let (mut gained, mut rest) = (0, Vec::with_capacity(open.len()));
        for &id in open {
            let candidate = &self.problem.candidates[id];
            let links = || candidate.links.iter().map(|&link| &self.problem.links[link]);
            if links().any(|link| (link.left == variable) != (Some(link.right) == choice)) {
                continue;
            }
            if links().all(|link| self.mapping[link.left].is_some()) {
                gained += candidate.weight;
            } else {
                rest.push(id);
            }
        }
        (gained, rest)
    }
}
