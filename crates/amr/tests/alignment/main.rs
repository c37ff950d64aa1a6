//! The aligner, the recognisers and the word lists.

mod lists;
mod pieces;
mod words;

use starling_grammar::Token;

/// The tokens of `text`, in which a word may have its part of speech after a `|`.
fn tokens(text: &str) -> Vec<Token> {
    let token = |item: &str| {
        let (word, pos) = item.split_once('|').unwrap_or((item, ""));
        Token { word: word.into(), pos: pos.into(), ..Token::default() }
    };
    text.split_whitespace().map(token).collect()
}
