//! One pass of A* over a lattice.

use starling_grammar::{Lattice, LogProb, Origin, Span};

use crate::Effort;
use crate::agenda::{self, Agenda};
use crate::chart::{Chart, Neighbour};
use crate::item::{Item, ItemId, Items, Source};
use crate::outside::Outside;
use crate::table::RuleTable;

/// Building an item takes about as long as looking up this many pairs.
const STEPS_PER_ITEM: usize = 8;

/// The settings of one pass.
#[derive(Clone, Copy)]
pub(crate) struct Pass<'a> {
    pub top_k: usize,
    /// The lowest score of a tag, relative to its word's best.
    pub beta: LogProb,
    pub seen_rules: bool,
    /// The most items over one span. Any limit gives up exactness.
    pub cell_limit: usize,
    pub max_steps: usize,
    pub nbest: usize,
    pub constituents: &'a [Span],
}

/// How a pass ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    /// It found all that was asked for, or all that there is.
    Finished,
    OutOfSteps,
}

/// Memory that is reused between passes and sentences.
#[derive(Default)]
pub(crate) struct Workspace {
    pub items: Items,
    /// The complete parses found, best first.
    pub goals: Vec<ItemId>,
    pub outside: Outside,
    agenda: Agenda,
    chart: Chart,
}

impl Workspace {
    pub fn run(&mut self, table: &mut RuleTable, lattice: &Lattice, pass: Pass, effort: &mut Effort) -> Ending {
        self.items.clear();
        self.goals.clear();
        self.agenda.clear();
        self.chart.reset(lattice.len());
        let Workspace { items, goals, outside, agenda, chart } = self;
        let mut frontier = Frontier { items, agenda, outside, table, lattice, pass };
        (0..lattice.len()).for_each(|word| frontier.offer_tag(word, 0));

        let mut pairs = 0;
        let mut ending = Ending::Finished;
        while let Some(id) = frontier.agenda.pop() {
            let item = frontier.items[id];
            match item.source {
                Source::Goal(_) => {
                    goals.push(id);
                    if goals.len() == pass.nbest {
                        break;
                    }
                    continue;
                }
                // A word's next tag cannot be wanted before this one, so it waits off the agenda until now.
                Source::Word { rank } => frontier.offer_tag(item.start.into(), rank as usize + 1),
                _ => {}
            }
            if frontier.is_needless(chart, &item) {
                continue;
            }
            effort.explored += 1;
            chart.add(id, &item);
            pairs += frontier.expand(chart, id, &item);
            let built = frontier.items.len();
            if pairs + built * STEPS_PER_ITEM > pass.max_steps || built >= agenda::CAPACITY {
                ending = Ending::OutOfSteps;
                break;
            }
        }
        // A hurried pass may find them out of order.
        goals.sort_by_key(|&goal| std::cmp::Reverse(frontier.items[goal].inside));
        effort.passes += 1;
        effort.steps += pairs + frontier.items.len() * STEPS_PER_ITEM;
        ending
    }
}

/// Builds new items and puts them on the agenda.
struct Frontier<'a> {
    items: &'a mut Items,
    agenda: &'a mut Agenda,
    outside: &'a Outside,
    table: &'a mut RuleTable,
    lattice: &'a Lattice,
    pass: Pass<'a>,
}

impl Frontier<'_> {
    fn offer_tag(&mut self, word: usize, rank: usize) {
        let tags = self.lattice.tags(word);
        let in_beam = |score| rank == 0 || (rank < self.pass.top_k && score >= tags[0].score + self.pass.beta);
        if let Some(&tag) = tags.get(rank).filter(|tag| in_beam(tag.score)) {
            let opens = word == 0 && self.table.facts(tag.category).is_punctuation;
            self.offer(Item::word(word, rank, tag, if opens { Origin::Opening } else { Origin::Word }));
        }
    }

    /// Whether the chart already holds enough items that are at least as good.
    #[inline]
    fn is_needless(&self, chart: &Chart, item: &Item) -> bool {
        let (all, equivalent) = chart.rivals(item);
        equivalent >= self.pass.nbest || (all >= self.pass.cell_limit && item.end - item.start > 1)
    }

    /// Offers all that follows from a new chart item, and returns the number of pairs tried.
    #[inline]
    fn expand(&mut self, chart: &Chart, id: ItemId, item: &Item) -> usize {
        if self.spans_sentence(item)
            && let Some(score) = self.table.facts(item.category).root
        {
            self.offer(Item { inside: item.inside + score, source: Source::Goal(id), ..*item });
        }
        for index in self.table.unary(item.category) {
            let step = self.table.step(index);
            if let Some(origin) = item.origin.after_unary(step.rule) {
                self.offer(self.items.unary(step, origin, id));
            }
        }
        let this = Neighbour { id, category: item.category, origin: item.origin };
        let (before, after) = (chart.before(item), chart.after(item));
        before.iter().for_each(|&left| self.combine(left, this));
        after.iter().for_each(|&right| self.combine(this, right));
        before.len() + after.len()
    }

    #[inline(always)]
    fn combine(&mut self, left: Neighbour, right: Neighbour) {
        for index in self.table.binary(left.category, right.category) {
            let step = self.table.step(index);
            if let Some(origin) = self.table.origin(step.rule, left.origin, right.origin)
                && (step.seen || !self.pass.seen_rules)
            {
                let item = self.items.binary(step, origin, [left.id, right.id], self.lattice);
                let breaks_constraint = self.pass.constituents.iter().any(|&span| self.items.crosses(&item, span));
                if !breaks_constraint && !self.is_dead_end(&item) {
                    self.offer(item);
                }
            }
        }
    }

    /// Whether `item` spans the sentence and can never become a root.
    #[inline]
    fn is_dead_end(&mut self, item: &Item) -> bool {
        self.spans_sentence(item)
            && self.table.facts(item.category).root.is_none()
            && self.table.unary(item.category).is_empty()
    }

    #[inline]
    fn spans_sentence(&self, item: &Item) -> bool {
        usize::from(item.end - item.start) == self.lattice.len()
    }

    #[inline]
    fn offer(&mut self, item: Item) {
        if self.items.len() < agenda::CAPACITY {
            self.agenda.push(self.items.add(item), item.inside + self.outside.of(item.span()), item.arc_length);
        }
    }
}
