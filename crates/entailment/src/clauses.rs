//! Splitting a list of whole clauses, such as "Ann left Rome, Bob stayed there, and Carl came home".
//!
//! Edited text seldom has these, so the parser takes "Rome, Bob" for one noun phrase.

use starling_grammar::Token;

/// Words that can reach over a comma into a later clause.
const REACHING: [&str; 22] = [
    "if", "unless", "when", "whenever", "whether", "either", "neither", "that", "because", "although", "though",
    "while", "since", "once", "until", "before", "after", "provided", "suppose", "assuming", "whereas", "where",
];
/// "Ann left, Bob said today" does not say that Ann left.
const REPORTING: [&str; 14] = [
    "say", "tell", "add", "claim", "think", "believe", "report", "write", "note", "argue", "explain", "announce",
    "insist", "suppose",
];

fn is(token: &Token, words: &[&str]) -> bool {
    words.iter().any(|word| token.word.eq_ignore_ascii_case(word))
}

fn is_finite(token: &Token) -> bool {
    matches!(&*token.pos, "VBD" | "VBZ" | "VBP" | "MD") && token.word.starts_with(char::is_lowercase)
}

/// Whether `tokens` open with a name and its verb, which has something after it.
fn opens_clause(tokens: &[Token]) -> bool {
    let is_name = |token: &&Token| token.word.starts_with(char::is_uppercase);
    let subject = tokens.iter().take_while(is_name).count();
    subject > 0 && matches!(&tokens[subject..], [verb, next, ..] if is_finite(verb) && !matches!(&*next.pos, "." | ","))
}

/// Whether `tokens` are one clause, which nothing after it can be a part of.
fn is_closed(tokens: &[Token]) -> bool {
    let reaches = |token: &Token| is(token, &REACHING) || token.pos.starts_with(['W', '`', '\'', ':', '-']);
    let has_list = tokens.iter().any(|token| token.pos == ",");
    let list_is_ended =
        tokens.iter().rfind(|token| matches!(&*token.pos, "," | "CC")).is_some_and(|last| last.pos == "CC");
    tokens.iter().filter(|token| is_finite(token)).count() == 1
        && !tokens.iter().any(reaches)
        && (!has_list || list_is_ended)
}

/// The words of each clause, each with a full stop; or nothing, if the sentence is not such a list.
pub(crate) fn independent_clauses(tokens: &[Token]) -> Vec<Vec<String>> {
    let is_offered = |at: usize| is(&tokens[at], &["or", "nor"]) && opens_clause(&tokens[at + 1..]);
    let is_question = tokens.last().is_some_and(|last| last.word == "?");
    if is_question || (0..tokens.len()).any(is_offered) || tokens.iter().any(|token| REPORTING.contains(&&*token.lemma))
    {
        return Vec::new();
    }
    let (mut clauses, mut start): (Vec<&[Token]>, usize) = (Vec::new(), 0);
    for (at, token) in tokens.iter().enumerate() {
        let rest = &tokens[at + 1..];
        let is_comma = token.word == "," && opens_clause(rest);
        let is_last = !clauses.is_empty()
            && token.word == "and"
            && (opens_clause(rest) || rest.first().is_some_and(|next| next.word == "if"));
        let clause =
            tokens[start..at].split_last().filter(|(last, _)| last.word == ",").map_or(&tokens[start..at], |all| all.1);
        if (is_comma || is_last) && is_closed(clause) {
            clauses.push(clause);
            start = at + 1;
        }
    }
    if clauses.is_empty() {
        return Vec::new();
    }
    clauses.push(&tokens[start..]);
    let words = |clause: &[Token]| {
        let stop = clause.last().is_none_or(|last| last.pos != ".").then(|| ".".to_owned());
        clause.iter().map(|token| token.word.clone()).chain(stop).collect()
    };
    clauses.into_iter().map(words).collect()
}
