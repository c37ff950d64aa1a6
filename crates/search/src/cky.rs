//! Exhaustive CKY: the oracle for A*, and the baseline in its benchmark.

use std::cmp::Reverse;

use starling_grammar::{Beam, Lattice, Origin};

use crate::Effort;
use crate::item::{Item, ItemId, Items, Source};
use crate::table::RuleTable;

/// Fills every cell with the `nbest` best items of each category and origin.
pub(crate) struct Cky<'a> {
    pub table: &'a mut RuleTable,
    pub items: &'a mut Items,
    pub lattice: &'a Lattice,
    pub beam: Beam,
    pub seen_rules: bool,
    pub nbest: usize,
}

impl Cky<'_> {
    /// The best complete parses, best first.
    pub fn run(mut self, effort: &mut Effort) -> Vec<ItemId> {
        self.items.clear();
        let words = self.lattice.len();
        // By start and end.
        let mut cells = vec![vec![Vec::new(); words + 1]; words];
        for length in 1..=words {
            for start in 0..=words - length {
                let end = start + length;
                let mut candidates = if length == 1 { self.words(start) } else { Vec::new() };
                for (left, from_split) in cells[start][start + 1..end].iter().zip(&cells[start + 1..]) {
                    self.combine(left, &from_split[end], &mut candidates);
                    effort.steps += left.len() * from_split[end].len();
                }
                cells[start][end] = self.close(candidates);
                effort.explored += cells[start][end].len();
            }
        }
        effort.passes += 1;
        self.goals(&cells[0][words])
    }

    fn words(&self, position: usize) -> Vec<Item> {
        let origin = |category| Origin::of_word(position, &self.table.inventory()[category]);
        let tags = self.beam.prune(self.lattice.tags(position)).iter().enumerate();
        tags.map(|(rank, &tag)| Item::word(position, rank, tag, origin(tag.category))).collect()
    }

    fn combine(&mut self, lefts: &[ItemId], rights: &[ItemId], candidates: &mut Vec<Item>) {
        for &left in lefts {
            for &right in rights {
                for index in self.table.binary(self.items[left].category, self.items[right].category) {
                    let step = self.table.step(index);
                    let origin = Origin::after_binary(step.rule, self.items[left].origin, self.items[right].origin);
                    if let Some(origin) = origin.filter(|_| step.seen || !self.seen_rules) {
                        candidates.push(self.items.binary(step, origin, [left, right], self.lattice));
                    }
                }
            }
        }
    }

    /// Keeps the best candidates, then the best of what unary rules make of those, until nothing is new.
    fn close(&mut self, mut candidates: Vec<Item>) -> Vec<ItemId> {
        let mut cell = Vec::new();
        while !candidates.is_empty() {
            let state = |item: &Item| (item.category, item.origin as u8);
            candidates.sort_by_key(|item| (state(item), Reverse((item.inside, item.arc_length))));
            let kept = candidates.chunk_by(|a, b| state(a) == state(b)).flat_map(|same| same.iter().take(self.nbest));
            let mut changed = Vec::new();
            for item in kept {
                let id = self.items.add(*item);
                cell.push(id);
                for step in self.table.unary(item.category).map(|index| self.table.step(index)) {
                    changed.extend(item.origin.after_unary(step.rule).map(|origin| self.items.unary(step, origin, id)));
                }
            }
            candidates = changed;
        }
        cell
    }

    fn goals(&mut self, spanning: &[ItemId]) -> Vec<ItemId> {
        let mut goals = Vec::new();
        for &id in spanning {
            let item = self.items[id];
            if let Some(score) = self.table.facts(item.category).root {
                goals.push(self.items.add(Item { inside: item.inside + score, source: Source::Goal(id), ..item }));
            }
        }
        goals.sort_by_key(|&id| Reverse((self.items[id].inside, self.items[id].arc_length)));
        goals.truncate(self.nbest);
        goals
    }
}
