//! The passes that make up a search, and what it returns.

use starling_grammar::{Analysis, Beam, Category, CategoryId, Grammar, Inventory, Lattice, LogProb, Span};

use crate::astar::{Ending, Pass, Workspace};
use crate::cky::Cky;
use crate::effort::Effort;
use crate::fragments;
use crate::item::{Choice, ItemId};
use crate::table::RuleTable;

/// The longest sentence that the search takes.
pub const MAX_WORDS: usize = 1000;
/// Past this length, a sentence's budget of steps grows with it.
const TYPICAL_WORDS: usize = 32;
/// The passes after exact search has run out of steps: what each adds to the cost of a word outside an item, in nats,
/// and how many items it keeps over a span.
const HURRIED_PASSES: [(f32, usize); 2] = [(-0.25, usize::MAX), (-0.75, 8)];

/// Settings of the search.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The tags tried first. If they give no parse, the search tries all that the lattice holds.
    pub beam: Beam,
    /// Whether the first pass applies the grammar's seen rules, if it has any.
    pub seen_rules: bool,
    /// Whether to use the outside estimate. Without it the result is the same, and slower to find.
    pub heuristic: bool,
    /// The work allowed to one pass, for each reading and each 32 words. A step is one pair of neighbours tried; a new
    /// item counts as eight. When exact search runs out of steps, quicker and inexact passes follow.
    pub max_steps: usize,
}

impl Default for Options {
    fn default() -> Self {
        Options { beam: Beam { top_k: 50, beta: 1e-4 }, seen_rules: true, heuristic: true, max_steps: 100_000 }
    }
}

/// One analysis of a sentence.
#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    /// The derivation, or the pieces.
    pub analysis: Analysis,
    /// The sum of its tag, attachment, rule and root scores.
    pub score: LogProb,
}

/// The result of a search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The readings, best first. There is always at least one.
    pub readings: Vec<Reading>,
    /// For each reading, its choice for each word; empty for a sentence that was skipped.
    pub choices: Vec<Vec<Choice>>,
    /// The work that they took.
    pub effort: Effort,
}

/// A grammar with the tables and memory to search under it. Keep one for each thread.
///
/// A result depends on the lattice alone, never on what was searched before.
pub struct Searcher {
    table: RuleTable,
    workspace: Workspace,
    options: Options,
}

impl Searcher {
    /// A searcher for lattices whose ids come from `inventory` or from [`intern`](Self::intern).
    pub fn new(grammar: Grammar, inventory: Inventory, options: Options) -> Self {
        Searcher { table: RuleTable::new(grammar, inventory), workspace: Workspace::default(), options }
    }

    /// The id that this searcher gives to `category`.
    pub fn intern(&mut self, category: &Category) -> CategoryId {
        self.table.intern(category)
    }

    /// The categories behind the ids.
    pub fn inventory(&self) -> &Inventory {
        self.table.inventory()
    }

    /// The best derivation, or else the best fragments.
    pub fn search(&mut self, lattice: &Lattice) -> Outcome {
        self.search_with(lattice, 1, &[])
    }

    /// Up to `nbest` derivations in which each of `constituents` is a constituent, punctuation at its edges aside.
    pub fn search_with(&mut self, lattice: &Lattice, nbest: usize, constituents: &[Span]) -> Outcome {
        if let Some(refusal) = refuse(lattice) {
            return refusal;
        }
        self.table.trim();
        let Options { beam, seen_rules, heuristic, max_steps } = self.options;
        let (top_k, beta, nbest) = (beam.top_k, LogProb::from_probability(beam.beta), nbest.max(1));
        let max_steps = max_steps.saturating_mul(nbest).saturating_mul(lattice.len().div_ceil(TYPICAL_WORDS));
        let first = Pass { top_k, beta, seen_rules, cell_limit: usize::MAX, max_steps, nbest, constituents };
        let wide = Pass { top_k: usize::MAX, beta: LogProb::new(LogProb::FLOOR), seen_rules: false, ..first };

        let (table, workspace, mut effort) = (&mut self.table, &mut self.workspace, Effort::default());
        if heuristic {
            workspace.outside.estimate(lattice);
        } else {
            workspace.outside.clear(lattice.len());
        }
        let mut ending = workspace.run(table, lattice, first, &mut effort);
        if workspace.goals.is_empty() && ending == Ending::Finished {
            ending = workspace.run(table, lattice, wide, &mut effort);
        }
        for (cost, cell_limit) in HURRIED_PASSES {
            if workspace.goals.is_empty() && ending == Ending::OutOfSteps {
                workspace.outside.hurry(LogProb::new(cost));
                ending = workspace.run(table, lattice, Pass { cell_limit, ..wide }, &mut effort);
            }
        }
        self.outcome(lattice, effort)
    }

    /// What the first pass finds, by exhaustive CKY and with no limit on the work. For tests and benchmarks.
    pub fn search_exhaustively(&mut self, lattice: &Lattice, nbest: usize) -> Outcome {
        if let Some(refusal) = refuse(lattice) {
            return refusal;
        }
        let Options { beam, seen_rules, .. } = self.options;
        let mut effort = Effort::default();
        let (table, items) = (&mut self.table, &mut self.workspace.items);
        self.workspace.goals = Cky { table, items, lattice, beam, seen_rules, nbest: nbest.max(1) }.run(&mut effort);
        self.outcome(lattice, effort)
    }

    fn outcome(&mut self, lattice: &Lattice, effort: Effort) -> Outcome {
        let Workspace { items, goals, .. } = &self.workspace;
        let choices_of = |pieces: &[ItemId]| {
            let mut choices = Vec::with_capacity(lattice.len());
            pieces.iter().for_each(|&id| items.choices(id, None, &mut choices));
            choices
        };
        if goals.is_empty() {
            let pieces = fragments::best_cover(items, &mut self.table, lattice.len());
            let trees = pieces.iter().map(|&id| items.derivation(id, self.table.inventory())).collect();
            let score = pieces.iter().map(|&id| items[id].inside).sum();
            let reading = Reading { analysis: Analysis::Fragments(trees), score };
            return Outcome { readings: vec![reading], choices: vec![choices_of(&pieces)], effort };
        }
        let reading = |&id: &ItemId| Reading {
            analysis: Analysis::Complete(items.derivation(id, self.table.inventory())),
            score: items[id].inside,
        };
        let choices = goals.iter().map(|&id| choices_of(&[id])).collect();
        Outcome { readings: goals.iter().map(reading).collect(), choices, effort }
    }
}

fn refuse(lattice: &Lattice) -> Option<Outcome> {
    let reason = match lattice.len() {
        0 => "the sentence has no words".to_owned(),
        1..=MAX_WORDS => return None,
        words => format!("the sentence has {words} words, over the limit of {MAX_WORDS}"),
    };
    let reading = Reading { analysis: Analysis::Skipped(reason), score: LogProb::CERTAIN };
    Some(Outcome { readings: vec![reading], choices: vec![Vec::new()], effort: Effort::default() })
}
