//! Chart items, which live in one arena that is reused between sentences.

use std::ops::Index;

use starling_grammar::{CategoryId, Derivation, Inventory, Lattice, LogProb, Origin, Rule, Side, Span, Tag};

use crate::table::Step;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ItemId(pub u32);

/// What a reading takes from the lattice for one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// The place of its tag among the word's tags, from 0.
    pub rank: usize,
    /// The earlier word that it attaches to; none for the first word of a derivation or a fragment.
    pub head: Option<usize>,
}

/// How an item was built.
#[derive(Clone, Copy)]
pub(crate) enum Source {
    /// From the word's tag of this rank.
    Word {
        rank: u32,
    },
    Unary(Rule, ItemId),
    Binary(Rule, ItemId, ItemId),
    /// A spanning item taken as the root. It is an item of its own because roots have scores.
    Goal(ItemId),
}

/// A derivation over a span.
#[derive(Clone, Copy)]
pub(crate) struct Item {
    pub category: CategoryId,
    pub inside: LogProb,
    pub start: u16,
    pub end: u16,
    pub head: u16,
    /// The summed length of its dependencies, which breaks ties.
    pub arc_length: u16,
    pub origin: Origin,
    pub source: Source,
}

impl Item {
    #[inline]
    pub fn word(position: usize, rank: usize, tag: Tag, origin: Origin) -> Item {
        let start = position as u16;
        let source = Source::Word { rank: rank as u32 };
        Item {
            category: tag.category,
            inside: tag.score,
            start,
            end: start + 1,
            head: start,
            arc_length: 0,
            origin,
            source,
        }
    }

    #[inline]
    pub fn span(&self) -> Span {
        Span { start: self.start.into(), end: self.end.into() }
    }
}

#[derive(Default)]
pub(crate) struct Items(Vec<Item>);

impl Items {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn add(&mut self, item: Item) -> ItemId {
        self.0.push(item);
        ItemId(self.0.len() as u32 - 1)
    }

    pub fn iter(&self) -> impl Iterator<Item = (ItemId, &Item)> {
        (0..).map(ItemId).zip(&self.0)
    }

    #[inline]
    pub fn unary(&self, step: Step, origin: Origin, child: ItemId) -> Item {
        let source = Source::Unary(step.rule, child);
        Item { category: step.category, inside: self[child].inside + step.score, origin, source, ..self[child] }
    }

    #[inline]
    pub fn binary(&self, step: Step, origin: Origin, [left_id, right_id]: [ItemId; 2], lattice: &Lattice) -> Item {
        let (left, right) = (&self[left_id], &self[right_id]);
        let attachment = lattice.attachment(right.start.into(), left.start.into());
        Item {
            category: step.category,
            inside: left.inside + right.inside + step.score + attachment,
            start: left.start,
            end: right.end,
            head: if step.head == Side::Left { left.head } else { right.head },
            arc_length: left.arc_length.saturating_add(right.arc_length).saturating_add(right.head - left.head),
            origin,
            source: Source::Binary(step.rule, left_id, right_id),
        }
    }

    /// Whether `item` rules out `constituent`. Punctuation absorbed at its edges may count as in or out.
    pub fn crosses(&self, item: &Item, constituent: Span) -> bool {
        let words = Span { start: self.edge_word(item, Side::Left), end: self.edge_word(item, Side::Right) + 1 };
        let (full, start, end) = (item.span(), constituent.start, constituent.end);
        (words.start < start && start < words.end && full.end < end)
            || (start < full.start && words.start < end && end < words.end)
    }

    fn edge_word<'a>(&'a self, mut item: &'a Item, side: Side) -> usize {
        loop {
            item = &self[match item.source {
                Source::Word { .. } => return item.start.into(),
                Source::Unary(_, child) | Source::Goal(child) => child,
                Source::Binary(Rule::LeftPunctuation, _, right) => right,
                Source::Binary(rule, left, _) if rule == Rule::RightPunctuation || side == Side::Left => left,
                Source::Binary(_, _, right) => right,
            }];
        }
    }

    /// Appends the choice that the item makes for each of its words. The first of them attaches to `head`.
    pub fn choices(&self, id: ItemId, head: Option<usize>, choices: &mut Vec<Choice>) {
        match self[id].source {
            Source::Word { rank } => choices.push(Choice { rank: rank as usize, head }),
            Source::Unary(_, child) | Source::Goal(child) => self.choices(child, head, choices),
            Source::Binary(_, left, right) => {
                self.choices(left, head, choices);
                self.choices(right, Some(self[left].start.into()), choices);
            }
        }
    }

    /// The item as a tree, with its punctuation where readers expect it.
    pub fn derivation(&self, id: ItemId, inventory: &Inventory) -> Derivation {
        self.tree(id, inventory).lift_punctuation()
    }

    fn tree(&self, id: ItemId, inventory: &Inventory) -> Derivation {
        let item = &self[id];
        let category = inventory[item.category].clone();
        match item.source {
            Source::Word { .. } => Derivation::leaf(category, item.start.into()),
            Source::Unary(rule, child) => Derivation::unary(category, rule, self.tree(child, inventory)),
            Source::Binary(rule, left, right) => {
                Derivation::binary(category, rule, self.tree(left, inventory), self.tree(right, inventory))
            }
            Source::Goal(child) => self.tree(child, inventory),
        }
    }
}

impl Index<ItemId> for Items {
    type Output = Item;

    #[inline]
    fn index(&self, id: ItemId) -> &Item {
        &self.0[id.0 as usize]
    }
}
