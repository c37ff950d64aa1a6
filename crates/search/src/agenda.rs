//! The priority queue of A*.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use starling_grammar::LogProb;

use crate::item::ItemId;

const ID_BITS: u32 = 23;
const LENGTH_BITS: u32 = 16;
const MAX_COST: i32 = (1 << (64 - ID_BITS - LENGTH_BITS)) - 1;
/// The most items that one pass can hold.
pub(crate) const CAPACITY: usize = 1 << ID_BITS;

/// Items by estimated score; among equals, by longer dependencies (the paper's tie-break) and then by age.
/// The three are packed into one integer, so that the heap compares and moves single words.
#[derive(Default)]
pub(crate) struct Agenda(BinaryHeap<Reverse<u64>>);

impl Agenda {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub fn push(&mut self, id: ItemId, estimate: LogProb, arc_length: u16) {
        let cost = estimate.units().saturating_neg().clamp(0, MAX_COST) as u64;
        self.0.push(Reverse((cost << LENGTH_BITS | u64::from(!arc_length)) << ID_BITS | u64::from(id.0)));
    }

    #[inline]
    pub fn pop(&mut self) -> Option<ItemId> {
        self.0.pop().map(|Reverse(key)| ItemId((key % CAPACITY as u64) as u32))
    }
}
