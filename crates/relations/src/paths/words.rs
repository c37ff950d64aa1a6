//! Where there is no parse, a predicate is the words between two entities.

use std::ops::Range;

use super::language::Vocabulary;
use super::pieces::Piece;

/// Entities further apart than this many pieces are seldom arguments of one predicate.
const MAX_BETWEEN: usize = 12;
/// The most pieces that are taken from either side.
const MAX_MARGIN: usize = 8;

/// The pattern that joins the neighbouring entities at `first` and `second`, such as `X écrit par Y`.
///
/// Only the pieces of `clause` are looked at. In *la capitale de X est Y* and *X et Y sont jumelées* the words between
/// say too little, so those around are taken too. There is no pattern without a content word, or under a denial.
pub(crate) fn pattern(
    vocabulary: &Vocabulary,
    pieces: &[Piece],
    clause: Range<usize>,
    [first, second]: [&Range<usize>; 2],
) -> Option<String> {
    let between = &pieces[first.end..second.start];
    let breaks_clause = |piece: &Piece| matches!(piece.text.as_str(), "." | ";" | ":" | "!" | "?");
    if between.len() > MAX_BETWEEN || between.iter().any(breaks_clause) {
        return None;
    }
    let in_phrase = |piece: &&Piece| piece.is_word() || matches!(piece.text.as_str(), "'" | "-");
    let before = pieces[clause.start..first.start].iter().rev().take(MAX_MARGIN).take_while(in_phrase).count();
    let after = pieces[second.end..clause.end].iter().take(MAX_MARGIN).take_while(in_phrase).count();
    let [mut before, between, mut after] =
        [&pieces[first.start - before..first.start], between, &pieces[second.end..second.end + after]]
            .map(|pieces| words(vocabulary, pieces));

    let has_content = |words: &[&str]| words.iter().any(|word| vocabulary.is_content(word));
    let is_denied = |words: &[&str]| words.iter().any(|word| vocabulary.is_denial(word));
    if is_denied(&before) {
        return None;
    }
    if has_content(&between) && !before.last().is_some_and(|word| vocabulary.is_genitive(word)) || !has_content(&before)
    {
        before.clear();
    }
    if has_content(&between) || has_content(&before) {
        after.clear();
    }
    let all = [&before[..], &between, &after].concat();
    (has_content(&all) && !is_denied(&all)).then(|| [&before[..], &["X"], &between, &["Y"], &after].concat().join(" "))
}

fn words<'p>(vocabulary: &Vocabulary, pieces: &'p [Piece]) -> Vec<&'p str> {
    let words = pieces.iter().filter(|piece| piece.is_word()).map(|piece| piece.lowercase.as_str());
    words.filter(|word| !vocabulary.is_silent(word)).map(|word| vocabulary.expand(word)).collect()
}
