//! The items that have come off the agenda, indexed for finding neighbours and duplicates.

use starling_grammar::{CategoryId, Origin};

use crate::item::{Item, ItemId};

/// What the inner loop needs of a neighbour, kept contiguous.
#[derive(Clone, Copy)]
pub(crate) struct Neighbour {
    pub id: ItemId,
    pub category: CategoryId,
    pub origin: Origin,
}

/// A link in the list of one cell's items.
#[derive(Clone, Copy)]
struct Link {
    category: CategoryId,
    origin: Origin,
    next: u32,
}

const END: u32 = u32::MAX;

#[derive(Default)]
pub(crate) struct Chart {
    words: usize,
    cells: Vec<u32>,
    links: Vec<Link>,
    starting_at: Vec<Vec<Neighbour>>,
    ending_at: Vec<Vec<Neighbour>>,
}

impl Chart {
    pub fn reset(&mut self, words: usize) {
        self.words = words;
        self.cells.clear();
        self.cells.resize(words * words, END);
        self.links.clear();
        for lists in [&mut self.starting_at, &mut self.ending_at] {
            lists.resize_with(lists.len().max(words + 1), Vec::new);
            lists[..=words].iter_mut().for_each(Vec::clear);
        }
    }

    /// How many items the cell of `item` holds: in all, and with its category and origin.
    #[inline]
    pub fn rivals(&self, item: &Item) -> (usize, usize) {
        let (mut all, mut equivalent) = (0, 0);
        let mut next = self.cells[self.cell(item)];
        while let Some(link) = self.links.get(next as usize) {
            all += 1;
            equivalent += usize::from(link.category == item.category && link.origin == item.origin);
            next = link.next;
        }
        (all, equivalent)
    }

    #[inline]
    pub fn add(&mut self, id: ItemId, item: &Item) {
        let (category, origin, cell) = (item.category, item.origin, self.cell(item));
        let next = std::mem::replace(&mut self.cells[cell], self.links.len() as u32);
        self.links.push(Link { category, origin, next });
        self.starting_at[usize::from(item.start)].push(Neighbour { id, category, origin });
        self.ending_at[usize::from(item.end)].push(Neighbour { id, category, origin });
    }

    #[inline]
    pub fn after(&self, item: &Item) -> &[Neighbour] {
        &self.starting_at[usize::from(item.end)]
    }

    #[inline]
    pub fn before(&self, item: &Item) -> &[Neighbour] {
        &self.ending_at[usize::from(item.start)]
    }

    #[inline]
    fn cell(&self, item: &Item) -> usize {
        usize::from(item.start) * self.words + usize::from(item.end) - 1
    }
}
