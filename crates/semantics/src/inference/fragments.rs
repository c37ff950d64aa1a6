//! Sentences that lean on the one before for more than a verb phrase: "On Friday.", "And Bob.", "They left."

use starling_grammar::Token;

fn is(token: &Token, words: &[&str]) -> bool {
    words.iter().any(|word| token.word.eq_ignore_ascii_case(word))
}

fn is_finite(token: &Token) -> bool {
    matches!(&*token.pos, "VBD" | "VBZ" | "VBP" | "MD")
}

/// The subject and the predicate of a sentence of one clause, without its stop.
fn clause(sentence: &[Token]) -> Option<(&[Token], &[Token])> {
    let tokens = sentence.split_last().filter(|(last, _)| last.pos == ".").map_or(sentence, |(_, rest)| rest);
    let verb = tokens.iter().position(is_finite).filter(|verb| *verb > 0)?;
    (!tokens[verb + 1..].iter().any(is_finite)).then(|| tokens.split_at(verb))
}

fn words<'t>(tokens: impl IntoIterator<Item = &'t Token>) -> Vec<String> {
    tokens.into_iter().map(|token| token.word.clone()).collect()
}

/// The words of a sentence with no verb, made whole from the `previous` one: a phrase that is added to it, or another
/// subject for it.
pub(super) fn completed(previous: &[Token], fragment: &[Token]) -> Option<Vec<String>> {
    let (subject, predicate) = clause(previous)?;
    if fragment.iter().any(|token| token.pos.starts_with('V') || is_finite(token) || token.word == "?") {
        return None;
    }
    let is_joined = is(fragment.first()?, &["and", "but"]);
    let (rest, stop) = fragment[usize::from(is_joined)..]
        .split_at(fragment.iter().rposition(|token| token.pos != ".")? + 1 - usize::from(is_joined));
    if rest.first()?.pos == "IN" {
        let is_denied = previous.iter().any(|token| is(token, &["not", "n't", "no", "never", "nobody"]));
        return (!is_denied).then(|| words(subject.iter().chain(predicate).chain(rest).chain(stop)));
    }
    // After "Ann met Bob", "And Carl" could be either of them.
    let is_like = |tokens: &[Token]| match rest.iter().any(|token| token.pos == "CD") {
        true => tokens.iter().any(|token| token.pos == "CD"),
        false => tokens.iter().any(|token| Some(&token.pos) == rest.last().map(|head| &head.pos)),
    };
    (is_joined && is_like(subject) && !is_like(predicate)).then(|| words(rest.iter().chain(predicate).chain(stop)))
}

/// The words of `sentence` with its opening "they" spelled out, where the `previous` one has for its subject a
/// conjunction or "every", and has no other plural. Neither of those leaves one referent for a pronoun to pick up.
pub fn fill_plural_pronoun(previous: &[Token], sentence: &[Token]) -> Option<Vec<String>> {
    let (subject, predicate) = clause(previous)?;
    let rest = sentence.split_first().filter(|(first, _)| is(first, &["they"]))?.1;
    let is_group =
        subject.iter().any(|token| token.word == "and") || is(&subject[0], &["every", "each", "all", "both"]);
    let has_rival = predicate.iter().any(|token| matches!(&*token.pos, "NNS" | "NNPS" | "CC"));
    // "A man and a woman" would be new people the second time.
    let is_indefinite = subject.iter().any(|token| is(token, &["a", "an", "some", "no", "not"]) || token.pos == "CD");
    let is_collective = rest.iter().any(|token| is(token, &["together", "other", "another"]));
    (is_group && !has_rival && !is_indefinite && !is_collective).then(|| words(subject.iter().chain(rest)))
}
