//! References that follow a stop, and belong to the sentence before it.

use crate::characters::{is_stop, window};

/// The longest reference in brackets.
const LONGEST: usize = 80;

/// Drops the reference marks of "died.[2][3]".
pub(super) fn without_citations(mut chunk: &str) -> &str {
    while let Some(inside) = chunk.strip_suffix(']') {
        let digits = inside.trim_end_matches(|c: char| c.is_ascii_digit());
        match digits.strip_suffix('[') {
            Some(before) if digits.len() < inside.len() => chunk = before,
            _ => break,
        }
    }
    chunk
}

/// Whether `rest` starts with a source in brackets, such as "(Lee 12)", rather than with an aside or a list's label.
pub(super) fn starts_with_source(rest: &str, follows_quotation: bool) -> bool {
    let closer = match rest.as_bytes().first() {
        Some(b'(') => ')',
        Some(b'[') => ']',
        _ => return false,
    };
    let Some((inside, after)) = window(&rest[1..], LONGEST).split_once(closer) else { return false };
    let is_punctuated = after.starts_with(['.', ',', ';']);
    let has_number = inside.contains(|c: char| c.is_ascii_digit());
    let is_label = inside.len() <= 3 && !is_punctuated;
    let is_sentence = inside.ends_with(is_stop) && !is_punctuated;
    let is_evident = if follows_quotation { has_number || is_punctuated } else { has_number && is_punctuated };
    is_evident && !is_label && !is_sentence
}
