//! Tokens whose attributes are listed by name, as in later versions of Boxer and in the Parallel Meaning Bank.

use starling_grammar::Token;

use crate::builder;
use crate::syntax::prolog::Term;

/// The token of `t(Cat, Word, [lemma:'dog', pos:'NNS', ...])`.
pub(super) fn token(word: &Term, attributes: &[Term]) -> Token {
    let pairs: Vec<String> = attributes.iter().map(Term::spelling).collect();
    let value = |wanted: &str| {
        let mut pairs = pairs.iter().filter_map(|pair| pair.split_once(':'));
        pairs.find(|(key, _)| key.eq_ignore_ascii_case(wanted)).map_or("", |(_, value)| value)
    };
    let (word, lemma, pos) = (word.spelling(), value("lemma"), value("pos"));
    // Only the PMB has semantic tags and offsets.
    if value("sem").is_empty() && value("from").is_empty() {
        return builder::token(&word, lemma, pos, value("namex"));
    }
    let (word, symbol) = (unjoined(&word), unjoined(lemma));
    let lemma = if is_lemma(&symbol, &word, pos) { symbol } else { word.to_lowercase() };
    builder::token(&word, &lemma, pos, entity(value("sem")).unwrap_or(value("namex")))
}

/// `New~York` with its space.
fn unjoined(token: &str) -> String {
    if token.split('~').any(str::is_empty) { token.to_owned() } else { token.replace('~', " ") }
}

/// Whether the PMB's symbol is a form of the word. Many say what it means: `male` for "he", `time` for "never".
fn is_lemma(symbol: &str, word: &str, pos: &str) -> bool {
    let word = word.to_lowercase();
    match pos {
        "MD" | "JJR" | "JJS" | "RBR" | "RBS" => true,
        "NNS" | "" => word.chars().next() == symbol.chars().next() || symbol == "be",
        _ => pos.starts_with("VB") || word.starts_with(symbol),
    }
}

/// The entity tag that a semantic tag stands for.
fn entity(semantic_tag: &str) -> Option<&'static str> {
    match semantic_tag {
        "PER" => Some("I-PER"),
        "GPE" | "GEO" => Some("I-LOC"),
        "ORG" => Some("I-ORG"),
        _ => None,
    }
}
