//! Predicates with nested connectives, such as "is either red and a car, or neither red nor a car".
//!
//! Their parts are seldom of one category, so the parser cannot coordinate them. With the copula repeated before each,
//! they are all verb phrases, and the connectives say how to bracket them.

use std::ops::Range;

use starling_grammar::Token;
use starling_input::{Constraints, Sentence};

fn is(token: &Token, words: &[&str]) -> bool {
    words.contains(&token.word.as_str())
}

fn is_copula(token: &Token) -> bool {
    is(token, &["is", "are", "was", "were"])
}

fn without<'t>(tokens: &'t [Token], first: &[&str]) -> &'t [Token] {
    let start = tokens.iter().take_while(|token| is(token, first)).count();
    &tokens[start..tokens.iter().rposition(|token| token.word != ",").map_or(start, |last| (last + 1).max(start))]
}

/// What lies before and after the only `word` in `tokens`.
fn around<'t>(tokens: &'t [Token], word: &str) -> Option<[&'t [Token]; 2]> {
    let mut places = (0..tokens.len()).filter(|at| tokens[*at].word == word);
    let at = places.next().filter(|_| places.next().is_none())?;
    Some([without(&tokens[..at], &[]), &tokens[at + 1..]])
}

/// Alternatives, each of two parts that are both affirmed, or both denied.
type Alternatives<'t> = Vec<(bool, [&'t [Token]; 2])>;

fn alternatives(predicate: &[Token]) -> Option<Alternatives<'_>> {
    let (opener, rest) = predicate.split_first()?;
    if opener.word == "not" {
        let [first, second] = around(rest, "and")?;
        let (not, second) = without(second, &["also"]).split_first()?;
        return (not.word == "not").then(|| vec![(false, [first, second])]);
    }
    let [both, neither] = around(rest, "neither").filter(|_| opener.word == "either")?;
    let or = both.iter().rposition(|token| token.word == "or").filter(|or| both[or + 1..].iter().all(is_copula))?;
    Some(vec![(true, around(without(&both[..or], &["both"]), "and")?), (false, around(neither, "nor")?)])
}

/// The words of a sentence so far, with the runs of them that are constituents.
#[derive(Default)]
struct Spelling {
    words: Vec<String>,
    constituents: Vec<Range<usize>>,
}

impl Spelling {
    fn copy(&mut self, tokens: &[Token]) {
        self.words.extend(tokens.iter().map(|token| token.word.clone()));
    }

    fn bracket(&mut self, fill: impl FnOnce(&mut Self)) {
        let start = self.words.len();
        fill(self);
        self.constituents.push(start..self.words.len());
    }

    /// A part that has its own verb, as in "is a cat and sleeps", needs no copula.
    fn verb_phrase(&mut self, copula: &Token, is_affirmed: bool, part: &[Token]) {
        let (copula, part) = part.split_first().filter(|(first, _)| is_copula(first)).unwrap_or((copula, part));
        match part {
            [verb, ..] if verb.pos == "VBZ" && is_affirmed => self.copy(part),
            [verb, rest @ ..] if verb.pos == "VBZ" => {
                self.words.extend(["does", "not", verb.lemma.as_str()].map(str::to_owned));
                self.copy(rest);
            }
            _ => {
                self.words.push(copula.word.clone());
                self.words.extend((!is_affirmed).then(|| "not".to_owned()));
                self.copy(part);
            }
        }
    }

    fn predicate(&mut self, copula: &Token, alternatives: &Alternatives) {
        for (place, (is_affirmed, [first, second])) in alternatives.iter().enumerate() {
            self.words.extend((place > 0).then(|| "or".to_owned()));
            self.bracket(|spelling| {
                spelling.bracket(|spelling| spelling.verb_phrase(copula, *is_affirmed, first));
                spelling.words.push("and".to_owned());
                spelling.bracket(|spelling| spelling.verb_phrase(copula, *is_affirmed, second));
            });
        }
    }
}

/// The sentence with each such predicate spelled out and bracketed, if it has any.
pub(crate) fn spelled_out(tokens: &[Token]) -> Option<Sentence> {
    let ends_clause = |at: &usize| {
        let is_pause =
            tokens[*at].word == "," && tokens.get(at + 1).is_none_or(|next| !is(next, &["or", "and", "nor"]));
        is_pause || tokens[*at].pos == "." || tokens[*at].word == "then"
    };
    let (mut spelling, mut at) = (Spelling::default(), 0);
    while at < tokens.len() {
        let end = (at + 1..tokens.len()).find(ends_clause).unwrap_or(tokens.len());
        // In a relative clause, the predicate may end sooner.
        let is_main = is_copula(&tokens[at]) && at > 0 && !is(&tokens[at - 1], &["who", "that", "which"]);
        let found = is_main.then(|| alternatives(&tokens[at + 1..end])).flatten();
        match found.filter(|found| found.iter().all(|(_, parts)| parts.iter().all(|part| !part.is_empty()))) {
            Some(found) => {
                spelling.bracket(|spelling| spelling.predicate(&tokens[at], &found));
                at = end;
            }
            None => {
                spelling.copy(&tokens[at..=at]);
                at += 1;
            }
        }
    }
    let Spelling { words, constituents } = spelling;
    constituents.first()?;
    let constraints = constituents.into_iter().fold(Constraints::default(), Constraints::constituent);
    Some(Sentence::from_words(1, words, None).with_constraints(constraints))
}
