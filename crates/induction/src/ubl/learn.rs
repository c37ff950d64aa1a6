//! The learning algorithm (figure 2).
//!
//! With whole entries, each pass updates the lexicon and then the weights, as in the paper. With the factored lexicon,
//! a few runs of lexical induction come first and are pooled, since each settles on its own analysis of doubtful words.
//! The gradient steps then choose among their entries.

use std::sync::{Mutex, PoisonError};

use rand::SeedableRng;
use rand::rngs::StdRng;
use rand::seq::SliceRandom;
use rayon::prelude::*;
use starling_grammar::Category;

use super::data::Data;
use super::entry::Analysis;
use super::grammar::Workspace;
use super::learner::{Case, Learner};
use super::model::Model;
use super::options::{Options, Report, Stage};
use super::prior::Hyperparameters;
use super::weighting::LEXEME_PRIOR;
use crate::{Optimiser, Schedule, Weights};

/// Examples are worked on in batches of this many, whatever the number of threads, which so changes no result.
const BATCH: usize = 8;
const INDUCTION_PASSES: usize = 3;
/// An example whose meaning is this likely sits out the next pass.
const SURE: f32 = 0.97;

/// Learns a parser, on the threads of the current rayon pool. The result does not depend on their number.
pub fn learn(data: &Data, options: &Options, report: impl FnMut(Report)) -> Model {
    let (learner, cases) = Learner::new(data, options);
    let workspaces = Workspaces { idle: Mutex::default(), roots: learner.model.settings.roots.clone() };
    let mut training = Training { learner, cases, workspaces, random: StdRng::seed_from_u64(options.seed), report };
    if training.learner.model.is_factored() {
        let count = Hyperparameters::RUNS.len();
        let runs: Vec<_> = (1..)
            .zip(Hyperparameters::RUNS)
            .map(|(run, hyperparameters)| training.induce_afresh(hyperparameters, Stage::Lexicon(run, count)))
            .collect();
        training.learner.pool(&mut training.cases, &runs);
    }
    training.fit(options.passes());
    training.learner.finish()
}

struct Training<R> {
    learner: Learner,
    cases: Vec<Case>,
    workspaces: Workspaces,
    random: StdRng,
    report: R,
}

impl<R: FnMut(Report)> Training<R> {
    fn shuffled(&mut self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.cases.len()).collect();
        order.shuffle(&mut self.random);
        order
    }

    /// Step 1 for a batch.
    fn update_lexicon(&mut self, batch: &[usize]) {
        let analyses = self.workspaces.map(batch, |number, space| self.learner.induce(&self.cases[number], space));
        for (&number, analysis) in batch.iter().zip(analyses) {
            self.learner.adopt(&mut self.cases[number], analysis);
        }
    }

    /// Induces a lexicon from nothing, and gives each example's best derivation.
    fn induce_afresh(&mut self, hyperparameters: Hyperparameters, stage: Stage) -> Vec<Analysis> {
        (self.report)(Report::Started { stage, steps: INDUCTION_PASSES * self.cases.len() });
        self.learner.restart(&mut self.cases, hyperparameters);
        for pass in 0..INDUCTION_PASSES {
            let mut order = self.shuffled();
            if pass == 0 {
                // Short examples leave little doubt, and their entries then guide the splitting of long ones.
                order.sort_by_key(|&number| self.cases[number].goal.meaning.constants().count());
            }
            for batch in order.chunks(BATCH) {
                self.update_lexicon(batch);
                (self.report)(Report::Advanced(batch.len()));
            }
            self.learner.rebuild_lexicon(self.cases.iter().map(|case| &case.analysis));
        }
        let lexicon = &self.learner.model.lexicon;
        let summary = format!("{} lexemes, {} templates", lexicon.lexemes().len(), lexicon.templates().len());
        (self.report)(Report::Ended { stage, summary });
        self.cases.iter().map(|case| case.analysis.clone()).collect()
    }

    fn fit(&mut self, passes: usize) {
        let (factored, count) = (self.learner.model.is_factored(), self.cases.len());
        let mut optimiser = Optimiser::new(match factored {
            true => Schedule::AdaGrad { rate: 0.22, damping: 1.0 },
            false => Schedule::Decay { rate: 1.0, cooling: 1e-5 * BATCH as f32 },
        });
        let mut sure = vec![false; count];
        for pass in 0..passes {
            if pass == 1 {
                optimiser.restart_average();
            }
            let (mut due, stage) = (self.shuffled(), Stage::Weights(pass + 1, passes));
            due.retain(|&number| !std::mem::take(&mut sure[number]));
            (self.report)(Report::Started { stage, steps: due.len() });
            let mut right = count - due.len();
            for batch in due.chunks(BATCH) {
                if !factored {
                    self.update_lexicon(batch);
                }
                let results =
                    self.workspaces.map(batch, |number, space| self.learner.gradient(&self.cases[number], space));
                let mut total = Weights::default();
                for (&number, (gradient, probability)) in batch.iter().zip(results) {
                    total.add_scaled(&gradient, 1.0);
                    right += usize::from(probability > 0.5);
                    sure[number] = factored && probability > SURE;
                }
                // In the paper, the initial weights are only where each entry's own weight starts.
                total.retain(|feature, _| factored || feature != LEXEME_PRIOR);
                optimiser.step(&mut self.learner.model.weights, &total);
                (self.report)(Report::Advanced(batch.len()));
            }
            (self.report)(Report::Ended { stage, summary: format!("{right} of {count} examples parsed rightly") });
        }
        if factored {
            self.learner.model.weights = optimiser.averaged(&self.learner.model.weights);
        }
    }
}

/// Lends each task a [`Workspace`].
struct Workspaces {
    idle: Mutex<Vec<Workspace>>,
    roots: Vec<Category>,
}

impl Workspaces {
    fn map<T: Send>(&self, batch: &[usize], work: impl Fn(usize, &mut Workspace) -> T + Sync) -> Vec<T> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let run = |&number: &usize| {
            let spare = idle().pop();
            let mut workspace = spare.unwrap_or_else(|| Workspace::new(&self.roots));
            let result = work(number, &mut workspace);
            idle().push(workspace);
            result
        };
        batch.par_iter().with_max_len(1).map(run).collect()
    }
}
