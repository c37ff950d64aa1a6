//! What happens to sentences that are longer than real ones.

use std::ops::Range;

use starling_grammar::Token;

/// Past this a "sentence" is skipped. Running text is cut well before it.
pub(super) const MAX_TOKENS: usize = 20_000;
/// Longer than any word and nearly any address.
const MAX_TOKEN_CHARACTERS: usize = 4096;

/// The reason to skip a sentence, if there is one.
pub(super) fn exceeded(tokens: &[Token], most_tokens: usize) -> Option<String> {
    if tokens.len() > most_tokens {
        return Some(format!("the sentence has {} tokens, over the limit of {most_tokens}", tokens.len()));
    }
    let length = tokens.iter().map(|token| token.end - token.start).find(|&length| length > MAX_TOKEN_CHARACTERS)?;
    Some(format!("a token has {length} characters, over the limit of {MAX_TOKEN_CHARACTERS}"))
}

/// The whole sentence, or else runs of at most `limit` tokens, each cut at its likeliest clause boundary.
pub(super) fn pieces(tokens: &[Token], limit: usize) -> Vec<Range<usize>> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    while tokens.len() - start > limit {
        let ends = start + limit.div_ceil(4)..=start + limit;
        let end = ends
            .max_by_key(|&end| boundary_strength(&tokens[end - 1].word, &tokens[end].word))
            .unwrap_or(start + limit);
        pieces.push(start..end);
        start = end;
    }
    pieces.push(start..tokens.len());
    pieces
}

fn boundary_strength(before: &str, after: &str) -> u8 {
    let joins_clauses = matches!(after, "and" | "but" | "or" | "so" | "then");
    match before {
        "." | "!" | "?" | "..." | "…" => 5,
        ";" | ":" | "--" | "—" | "–" | "|" => 4,
        "," if joins_clauses => 3,
        "," => 2,
        _ => u8::from(joins_clauses),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_on_is_cut_at_its_strongest_boundaries() {
        let tokens = Token::from_words("a b ; c , d e , and f g h i j k l m".split(' '));
        assert_eq!(pieces(&tokens, 7), [0..3, 3..8, 8..15, 15..17]);
        assert_eq!(pieces(&tokens, 17).len(), 1);
        assert_eq!(pieces(&tokens, 1).len(), 17);
    }
}
