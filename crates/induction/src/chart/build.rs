//! Fills the chart.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::ops::Range;

use rustc_hash::FxHashMap;
use starling_grammar::Span;

use super::{Beam, Chart, Edge, Grammar, Node, NodeId, Proposal, Proposals, Root, log_add};

impl<I: Clone + Eq + Hash, S: Clone> Chart<I, S> {
    /// Parses a sentence of `words` words. The time is cubic in their number, so the caller should limit it.
    pub fn parse<G: Grammar<Item = I, Step = S>>(grammar: &mut G, words: usize, beam: Beam) -> Self {
        let cells = vec![Vec::new(); words * (words + 1) / 2];
        let mut builder = Builder {
            skips: (0..words).map(|word| grammar.skip(word)).collect(),
            grammar,
            beam,
            groups: vec![Vec::new(); cells.len()],
            chart: Chart { words, nodes: Vec::new(), edges: Vec::new(), cells, roots: Vec::new() },
            packed: FxHashMap::default(),
            fresh: Vec::new(),
            top: f32::NEG_INFINITY,
            proposals: Vec::new(),
            pairs: BinaryHeap::new(),
        };
        for length in 1..=words {
            (0..=words - length).for_each(|start| builder.fill(Span { start, end: start + length }));
        }
        builder.chart
    }
}

/// The nodes of one class in a cell.
#[derive(Clone)]
struct Group {
    class: u32,
    members: Range<u32>,
    rank: f32,
}

/// A member of a group on each side, and those that are still to come.
struct Pair {
    rank: f32,
    cells: [u32; 2],
    members: [Range<u32>; 2],
    skipped: f32,
    /// Only a pair with the first of the right group moves on in the left one, so each pair is reached once.
    leads_row: bool,
}

impl Ord for Pair {
    fn cmp(&self, other: &Self) -> Ordering {
        self.rank.total_cmp(&other.rank)
    }
}

impl PartialOrd for Pair {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Pair {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Pair {}

struct Builder<'g, G: Grammar> {
    grammar: &'g mut G,
    beam: Beam,
    skips: Vec<Option<f32>>,
    chart: Chart<G::Item, G::Step>,
    groups: Vec<Vec<Group>>,
    /// The items met in this span, pruned ones too; the nodes made for them; and the best rank among those.
    packed: FxHashMap<G::Item, Option<NodeId>>,
    fresh: Vec<NodeId>,
    top: f32,
    proposals: Proposals<G>,
    pairs: BinaryHeap<Pair>,
}

impl<G: Grammar> Builder<'_, G> {
    fn fill(&mut self, span: Span) {
        self.top = f32::NEG_INFINITY;
        self.grammar.lexical(span, &mut self.proposals);
        self.record(span, [None, None], 0.0);
        self.seed_pairs(span);
        self.combine(span);
        let mut kept = self.survivors();
        for &child in &kept {
            self.grammar.unary(&self.chart.node(child).item, span, &mut self.proposals);
            self.record(span, [Some(child), None], 0.0);
        }
        kept.extend(self.survivors());
        if let Some((before, after)) = self.skipped(0..span.start).zip(self.skipped(span.end..self.chart.words)) {
            for &node in &kept {
                let score = self.grammar.root(&self.chart.node(node).item, span);
                self.chart.roots.extend(score.map(|score| Root { node, score: score + before + after }));
            }
        }
        self.store(span, kept);
    }

    fn skipped(&self, words: Range<usize>) -> Option<f32> {
        self.skips[words].iter().copied().sum()
    }

    fn rank(&self, id: NodeId) -> f32 {
        let node = self.chart.node(id);
        node.best + node.estimate
    }

    /// Queues the best pair of every two groups that combine.
    fn seed_pairs(&mut self, span: Span) {
        let mut pairs = std::mem::take(&mut self.pairs).into_vec();
        pairs.clear();
        for end in span.start + 1..span.end {
            let left_cell = self.chart.place(Span { start: span.start, end });
            if self.groups[left_cell].is_empty() {
                continue;
            }
            for start in (end..span.end).take(self.beam.gap.saturating_add(1)) {
                let Some(skipped) = self.skipped(end..start) else { break };
                let right_cell = self.chart.place(Span { start, end: span.end });
                for right in &self.groups[right_cell] {
                    for left in &self.groups[left_cell] {
                        if self.grammar.combines(left.class, right.class) {
                            let cells = [left_cell as u32, right_cell as u32];
                            let members = [left.members.clone(), right.members.clone()];
                            let rank = left.rank + right.rank + skipped;
                            pairs.push(Pair { rank, cells, members, skipped, leads_row: true });
                        }
                    }
                }
            }
        }
        self.pairs = pairs.into();
    }

    fn children(&self, pair: &Pair) -> [NodeId; 2] {
        [0, 1].map(|side| self.chart.cells[pair.cells[side] as usize][pair.members[side].start as usize])
    }

    fn combine(&mut self, span: Span) {
        for _ in 0..self.beam.tries {
            let Some(pair) = self.pairs.pop().filter(|pair| pair.rank >= self.top - self.beam.margin) else { break };
            let children = self.children(&pair);
            let [left, right] = children.map(|child| self.chart.node(child));
            self.grammar.binary(&left.item, &right.item, [left.span, right.span], &mut self.proposals);
            self.record(span, children.map(Some), pair.skipped);
            for side in usize::from(!pair.leads_row)..2 {
                let mut next = Pair { members: pair.members.clone(), leads_row: side == 0, ..pair };
                next.members[side].start += 1;
                if !next.members[side].is_empty() {
                    next.rank = self.children(&next).into_iter().map(|id| self.rank(id)).sum::<f32>() + pair.skipped;
                    self.pairs.push(next);
                }
            }
        }
    }

    /// Turns the waiting proposals into edges from `children`.
    fn record(&mut self, span: Span, children: [Option<NodeId>; 2], skipped: f32) {
        let below = children.into_iter().flatten().map(|child| self.chart.node(child));
        let (best, inside) = below.fold((skipped, skipped), |sums, node| (sums.0 + node.best, sums.1 + node.inside));
        for Proposal { item, step, score } in self.proposals.drain(..) {
            let parent = match self.packed.entry(item) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(place) => {
                    let id = self.grammar.estimate(place.key(), span).map(|estimate| {
                        let (item, nothing) = (place.key().clone(), f32::NEG_INFINITY);
                        let best_edge = self.chart.edges.len() as u32;
                        self.chart.nodes.push(Node { item, span, best: nothing, inside: nothing, estimate, best_edge });
                        NodeId(self.chart.nodes.len() as u32 - 1)
                    });
                    self.fresh.extend(id);
                    *place.insert(id)
                }
            };
            let Some(parent) = parent else { continue };
            let node = &mut self.chart.nodes[parent.0 as usize];
            if best + score > node.best {
                (node.best, node.best_edge) = (best + score, self.chart.edges.len() as u32);
                self.top = self.top.max(node.best + node.estimate);
            }
            node.inside = log_add(node.inside, inside + score);
            self.chart.edges.push(Edge { parent, step, children, score: score + skipped, inside: inside + score });
        }
    }

    /// The new nodes that stay in the beam. They take no more edges, so that none can lead back to itself.
    fn survivors(&mut self) -> Vec<NodeId> {
        if !self.packed.is_empty() {
            self.packed.clear();
        }
        let mut nodes = std::mem::take(&mut self.fresh);
        nodes.retain(|&id| self.rank(id) >= self.top - self.beam.margin);
        nodes.sort_by(|&a, &b| self.rank(b).total_cmp(&self.rank(a)));
        nodes.truncate(self.beam.width);
        nodes
    }

    fn store(&mut self, span: Span, kept: Vec<NodeId>) {
        let mut classes = Vec::new();
        let mut place_of = |class| {
            classes.iter().position(|known| *known == class).unwrap_or_else(|| {
                classes.push(class);
                classes.len() - 1
            })
        };
        let mut nodes: Vec<_> =
            kept.into_iter().map(|id| (place_of(self.grammar.class(&self.chart.node(id).item)), id)).collect();
        nodes.sort_by(|a, b| a.0.cmp(&b.0).then(self.rank(b.1).total_cmp(&self.rank(a.1))));
        let (cell, mut start) = (self.chart.place(span), 0);
        for run in nodes.chunk_by(|a, b| a.0 == b.0) {
            let members = start..start + run.len() as u32;
            start = members.end;
            let group = Group { class: classes[run[0].0], members, rank: self.rank(run[0].1) };
            self.groups[cell].push(group);
        }
        self.chart.cells[cell] = nodes.into_iter().map(|(_, id)| id).collect();
    }
}
