//! The tense and aspect of a verb, from its tag and its auxiliaries.

use starling_grammar::Token;

/// When an event is, beside the time of the text. The variants are in order of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Time {
    /// "Had arrived".
    Earlier,
    /// "Arrived", "has arrived".
    Past,
    /// "Lives", "is visiting".
    Present,
    /// "Will leave", "is going to leave".
    Future,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Tense {
    pub time: Time,
    pub is_progressive: bool,
}

/// The words before a verb that are not adverbs, nearest first, in lower case.
pub(super) fn words_before(tokens: &[Token], verb: usize) -> impl Iterator<Item = String> {
    let words = tokens[..verb.min(tokens.len())].iter().rev().filter(|token| !token.pos.starts_with("RB"));
    words.map(|token| token.word.to_lowercase().replace('’', "'"))
}

/// The tense of the verb at `verb`. A participle or an infinitive without a finite auxiliary has none.
pub(super) fn of(tokens: &[Token], verb: usize) -> Option<Tense> {
    let tag = tokens.get(verb)?.pos.as_str();
    let mut is_progressive = tag == "VBG";
    let mut words = words_before(tokens, verb);
    let mut is_perfect = false;
    let time = loop {
        match words.next().as_deref() {
            Some("being") => is_progressive = true,
            Some("be" | "been") => {}
            Some("to") if matches!(words.next().as_deref(), Some("going" | "about")) => {
                break words
                    .next()
                    .filter(|word| matches!(word.as_str(), "is" | "are" | "am"))
                    .map(|_| Time::Future)?;
            }
            Some("will" | "shall" | "'ll" | "wo") => break Time::Future,
            Some("have") if !is_perfect => is_perfect = true,
            Some("has" | "'ve") => break if is_progressive { Time::Present } else { Time::Past },
            _ if is_perfect => break if is_progressive { Time::Present } else { Time::Past },
            Some("had") => break Time::Earlier,
            Some("was" | "were" | "did") => break Time::Past,
            Some("is" | "are" | "am" | "'re" | "'m" | "does" | "do") => break Time::Present,
            _ if tag == "VBD" => break Time::Past,
            _ if tag == "VBZ" || tag == "VBP" => break Time::Present,
            _ => return None,
        }
    };
    Some(Tense { time, is_progressive })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn auxiliaries_give_tense_and_aspect() {
        let examples = [
            ("visited/VBD", Some((Time::Past, false))),
            ("has just/RB arrived/VBN", Some((Time::Past, false))),
            ("have arrived/VBN", Some((Time::Past, false))),
            ("had been invaded/VBN", Some((Time::Earlier, false))),
            ("lives/VBZ", Some((Time::Present, false))),
            ("is visiting/VBG", Some((Time::Present, true))),
            ("has been visiting/VBG", Some((Time::Present, true))),
            ("is being built/VBN", Some((Time::Present, true))),
            ("will have left/VBN", Some((Time::Future, false))),
            ("is going to leave/VB", Some((Time::Future, false))),
            ("was going to leave/VB", None),
            ("wants to leave/VB", None),
            ("visiting/VBG", None),
        ];
        for (words, expected) in examples {
            let token = |word: &str| {
                let (word, pos) = word.split_once('/').unwrap_or((word, ""));
                Token { word: word.into(), pos: pos.into(), ..Token::default() }
            };
            let tokens: Vec<Token> = ["They"].into_iter().chain(words.split(' ')).map(token).collect();
            assert_eq!(
                of(&tokens, tokens.len() - 1).map(|tense| (tense.time, tense.is_progressive)),
                expected,
                "{words}"
            );
        }
    }
}
