//! Names: the strings of a `name` node, and the words that they come from.

use starling_grammar::Token;

/// The `:op` strings of the name that `tokens` spell. Words joined by a hyphen or a slash are one string, and an
/// acronym loses its plural.
pub fn name_parts(tokens: &[Token]) -> Vec<String> {
    let is_joint = |word: &str| matches!(word, "-" | "/" | "–" | "−" | ":");
    let mut parts: Vec<String> = Vec::new();
    let mut previous = "";
    for word in tokens.iter().map(|token| token.word.as_str()) {
        match parts.last_mut() {
            Some(part) if is_joint(word) || is_joint(previous) || matches!(word, "'s" | "+") => *part += word,
            Some(part) if matches!(previous, "p" | "wt") || word == "i" => *part += word,
            _ => parts.push(word.to_owned()),
        }
        previous = word;
    }
    if let Some(last) = parts.last_mut()
        && last
            .strip_suffix('s')
            .is_some_and(|singular| singular.chars().rev().take_while(char::is_ascii_uppercase).count() >= 2)
    {
        last.pop();
    }
    parts
}

/// The letters and digits of `text` in lower case, with Greek letters spelled out and common accents dropped, so that
/// the ways of writing one name come out equal.
pub(super) fn squashed(text: &str) -> String {
    let mut letters = String::with_capacity(text.len());
    for c in text.chars().flat_map(char::to_lowercase).filter(|c| c.is_alphanumeric()) {
        match c {
            'α' => letters += "alpha",
            'β' => letters += "beta",
            'γ' => letters += "gamma",
            'δ' => letters += "delta",
            'ε' => letters += "epsilon",
            'κ' => letters += "kappa",
            'ï' => letters.push('i'),
            'é' | 'è' | 'ê' => letters.push('e'),
            _ => letters.push(c),
        }
    }
    letters
}
