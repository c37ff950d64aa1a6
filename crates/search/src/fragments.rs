//! The best pieces of a sentence that has no complete derivation.

use starling_grammar::{LogProb, Origin};

use crate::item::{ItemId, Items};
use crate::table::RuleTable;

/// The price of each piece, in nats: a join is worth a tag that is about fifty times less likely.
const PIECE: f32 = -4.0;
/// The further price of a piece that could not stand as a sentence.
const NOT_A_ROOT: f32 = -2.0;

/// The best sequence of items that covers the sentence. There is one, since `items` holds every word's best tag.
pub(crate) fn best_cover(items: &Items, table: &mut RuleTable, words: usize) -> Vec<ItemId> {
    let mut by_end: Vec<ItemId> =
        items.iter().filter(|(_, item)| item.origin != Origin::Raised).map(|(id, _)| id).collect();
    by_end.sort_by_key(|&id| items[id].end);

    // For each position, the best cover of the words before it: its score and its last piece.
    let mut best: Vec<Option<(LogProb, ItemId)>> = vec![None; words + 1];
    for id in by_end {
        let (item, span) = (&items[id], items[id].span());
        let before = best[span.start].map_or(LogProb::CERTAIN, |(score, _)| score);
        let root = table.facts(item.category).root.unwrap_or(LogProb::new(NOT_A_ROOT));
        let score = before + item.inside + root + LogProb::new(PIECE);
        if best[span.end].is_none_or(|(rival, _)| score > rival) {
            best[span.end] = Some((score, id));
        }
    }
    let last_piece = |end: usize| best[end].map(|(_, id)| id);
    let mut pieces: Vec<_> =
        std::iter::successors(last_piece(words), |&id| last_piece(items[id].start.into())).collect();
    pieces.reverse();
    pieces
}
