//! Integer programs that pick one option from each group, with their constraints added only as they are broken.

use good_lp::{Expression, ProblemVariables, Solution, SolverModel, Variable, microlp, variable};
use rustc_hash::FxHashMap;

/// Limits on the work for one sentence. They count steps and not time, so that a result never depends on the machine.
const MAX_ROUNDS: usize = 12;
const MAX_CUTS: usize = 150;

/// The claim that a group takes an option, or that it does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Literal {
    pub group: usize,
    pub option: usize,
    pub taken: bool,
}

/// Literals that must not all hold.
pub(crate) type Cut = Vec<Literal>;

pub(crate) struct Program<'a> {
    /// The score of each option of each group.
    groups: &'a [Vec<f32>],
    cuts: Vec<Cut>,
}

impl<'a> Program<'a> {
    pub fn new(groups: &'a [Vec<f32>]) -> Self {
        Program { groups, cuts: Vec::new() }
    }

    /// Each group's best option, whatever the constraints.
    pub fn unconstrained(&self) -> Vec<usize> {
        let best = |scores: &Vec<f32>| (0..scores.len()).rev().max_by(|&a, &b| scores[a].total_cmp(&scores[b]));
        self.groups.iter().map(|scores| best(scores).unwrap_or(0)).collect()
    }

    pub fn score(&self, choice: &[usize]) -> f32 {
        self.groups.iter().zip(choice).map(|(scores, &option)| scores[option]).sum()
    }

    /// Rules out one solution, so that the next is the next best.
    pub fn exclude(&mut self, choice: &[usize]) {
        self.cuts
            .push(choice.iter().enumerate().map(|(group, &option)| Literal { group, option, taken: true }).collect());
    }

    /// The best choice for which `broken` finds no cut; `None` if there is none, or none within the limits.
    pub fn solve(&mut self, broken: impl Fn(&[usize]) -> Vec<Cut>) -> Option<Vec<usize>> {
        for _ in 0..MAX_ROUNDS {
            let choice = self.solve_once()?;
            let cuts = broken(&choice);
            if cuts.is_empty() {
                return Some(choice);
            }
            self.cuts.extend(cuts);
        }
        None
    }

    /// Only the groups that some cut names go to the solver. The rest are free to take their best.
    fn solve_once(&self) -> Option<Vec<usize>> {
        let mut choice = self.unconstrained();
        if self.cuts.is_empty() {
            return Some(choice);
        }
        if self.cuts.len() > MAX_CUTS || self.cuts.iter().any(Vec::is_empty) {
            return None;
        }
        let mut active: Vec<usize> = self.cuts.iter().flatten().map(|literal| literal.group).collect();
        active.sort_unstable();
        active.dedup();
        let (mut unknowns, mut objective) = (ProblemVariables::new(), Expression::default());
        let mut options: FxHashMap<usize, Vec<Variable>> = FxHashMap::default();
        for &group in &active {
            for &score in &self.groups[group] {
                let option = unknowns.add(variable().binary());
                objective.add_mul(f64::from(score), option);
                options.entry(group).or_default().push(option);
            }
        }
        let mut problem = unknowns.maximise(objective).using(microlp);
        for group in &active {
            problem.add_constraint(options[group].iter().sum::<Expression>().eq(1));
        }
        for cut in &self.cuts {
            let truth = |literal: &Literal| {
                let option = options[&literal.group][literal.option];
                if literal.taken { Expression::from(option) } else { 1 - option }
            };
            problem.add_constraint(cut.iter().map(truth).sum::<Expression>().leq(cut.len() as f64 - 1.0));
        }
        let solution = problem.solve().ok()?;
        for group in active {
            choice[group] = options[&group].iter().position(|&option| solution.value(option) > 0.5)?;
        }
        Some(choice)
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 50, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn solutions_come_in_the_order_that_enumeration_gives(
            groups in vec(vec(-1.0..0_f32, 3), 4),
            literals in vec([(0..3_usize, any::<bool>()), (0..3_usize, any::<bool>())], 6),
        ) {
            let literal = |group: usize, (option, taken)| Literal { group: group % 4, option, taken };
            let cut = |(group, [first, second]): (usize, [_; 2])| vec![literal(group, first), literal(group + 1, second)];
            let cuts: Vec<Cut> = literals.into_iter().enumerate().map(cut).collect();
            let broken = |choice: &[usize]| -> Vec<Cut> {
                let holds = |literal: &Literal| (choice[literal.group] == literal.option) == literal.taken;
                cuts.iter().filter(|cut| cut.iter().all(holds)).cloned().collect()
            };
            let mut program = Program::new(&groups);
            let all = (0..81).map(|code| vec![code % 3, code / 3 % 3, code / 9 % 3, code / 27]);
            let mut feasible: Vec<_> = all.filter(|choice| broken(choice).is_empty()).collect();
            feasible.sort_by(|a, b| program.score(b).total_cmp(&program.score(a)));
            for rank in 0..3 {
                let found = program.solve(broken);
                assert_eq!(found.as_ref(), feasible.get(rank));
                found.iter().for_each(|choice| program.exclude(choice));
            }
        }
    }
}
