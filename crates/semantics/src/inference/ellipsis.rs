//! Spelling out what a sentence leaves unsaid: verb phrase ellipsis, gapping, sluicing and "one".
//!
//! This works on words and their tags, not on the derivation, which is seldom right for an elliptical sentence.

use starling_grammar::Token;

use super::fragments;

const BE: &[&str] = &["is", "are", "am", "was", "were", "be", "been"];
const HAVE: &[&str] = &["has", "have", "had"];
const DO: &[&str] = &["do", "does", "did"];
const NOT: &[&str] = &["not", "n't", "n’t", "never"];
const FILLERS: &[&str] = &["too", "also", "so", "either", "as", "well"];
const LINKS: &[&str] =
    &[",", ";", "and", "but", "before", "after", "because", "when", "if", "while", "although", "than"];
/// The verbs after which "to" can stand for a whole infinitive.
const BEFORE_TO: &[&str] = &["want", "like", "go", "have", "need", "try", "plan", "hope", "use", "intend", "refuse"];

/// The words of a sentence with each ellipsis filled in, from earlier in it or from the `previous` sentence.
/// There is no result if nothing is missing. The tokens need lemmas and parts of speech.
pub fn fill_ellipsis(previous: &[Token], sentence: &[Token]) -> Option<Vec<String>> {
    if let Some(words) = fragments::completed(previous, sentence) {
        return Some(words);
    }
    let previous = without_stop(previous);
    let (mut tokens, mut changed) = (without_stop(sentence).to_vec(), false);
    // What has been filled in is passed over, so that each step moves on through the sentence.
    let mut at = 0;
    while at < tokens.len() && tokens.len() <= 4 * (previous.len() + sentence.len()) {
        let site = Site { previous, tokens: &tokens, at };
        match site
            .inverted()
            .or_else(|| site.contained())
            .or_else(|| site.stranded())
            .or_else(|| site.gapped())
            .or_else(|| site.clustered())
            .or_else(|| site.stripped())
            .or_else(|| site.sluiced())
            .or_else(|| site.one())
        {
            Some((end, filling)) => {
                let length = filling.len();
                tokens.splice(at..end, filling);
                (at, changed) = (at + length, true);
            }
            None => at += 1,
        }
    }
    let stop = &sentence[without_stop(sentence).len()..];
    changed.then(|| tokens.iter().chain(stop).map(|token| token.word.clone()).collect())
}

fn without_stop(tokens: &[Token]) -> &[Token] {
    tokens.split_last().filter(|(last, _)| last.pos == ".").map_or(tokens, |(_, rest)| rest)
}

fn is(token: &Token, words: &[&str]) -> bool {
    words.iter().any(|word| token.word.eq_ignore_ascii_case(word))
}

fn is_verb(token: &Token) -> bool {
    token.pos.starts_with("VB") || token.pos == "MD"
}

fn is_finite(token: &Token) -> bool {
    matches!(&*token.pos, "VBD" | "VBZ" | "VBP" | "MD")
}

fn is_auxiliary(token: &Token) -> bool {
    token.pos == "MD" || is(token, BE) || is(token, HAVE) || is(token, DO)
}

fn is_preposition(token: &Token) -> bool {
    matches!(&*token.pos, "IN" | "TO")
}

fn word(text: &str) -> Token {
    Token { word: text.to_owned(), ..Token::default() }
}

/// The end of the tokens to be replaced, and what replaces them.
type Filling = Option<(usize, Vec<Token>)>;

/// A place where something may be missing.
struct Site<'t> {
    previous: &'t [Token],
    tokens: &'t [Token],
    at: usize,
}

impl<'t> Site<'t> {
    /// Where the clause of the token at `at` starts.
    fn clause_start(&self) -> usize {
        self.tokens[..self.at].iter().rposition(|token| is(token, LINKS)).map_or(0, |link| link + 1)
    }

    fn clause_end(&self) -> usize {
        (self.at + 1..self.tokens.len()).find(|at| is(&self.tokens[*at], LINKS)).unwrap_or(self.tokens.len())
    }

    /// The clauses before this one, or else the sentence before.
    fn source(&self) -> &'t [Token] {
        let start = self.clause_start();
        let own = self.tokens[..start].iter().rposition(|token| !is(token, LINKS)).map(|last| &self.tokens[..=last]);
        own.filter(|own| own.iter().any(is_finite)).unwrap_or(self.previous)
    }

    /// The predicate to be copied, from its finite verb on.
    fn antecedent(&self) -> Option<&'t [Token]> {
        let (start, source) = (self.clause_start(), self.source());
        let is_main = |at: &usize| is_finite(&source[*at]) && (*at == 0 || !source[at - 1].pos.starts_with('W'));
        let mut verbs = (0..source.len()).filter(is_main);
        // In "Bob said Carl did", what is missing is the innermost predicate.
        let verb = if self.tokens[start..self.at].iter().any(is_finite) { verbs.next_back() } else { verbs.next() }?;
        let rest = &source[verb..];
        let joins_clause = |at: &usize| {
            rest[*at].pos == "CC"
                && rest.get(at + 1).is_some_and(|next| !is_verb(next))
                && rest[*at..].iter().any(is_finite)
        };
        let predicate = &rest[..(0..rest.len()).find(joins_clause).unwrap_or(rest.len())];
        Some(&predicate[..=predicate.iter().rposition(|token| token.pos != "," && !is(token, &["too"]))?])
    }

    /// `auxiliary`, its `negation` if any, and the antecedent in the form that it takes.
    fn completed(&self, auxiliary: &Token, negation: &[Token]) -> Option<Vec<Token>> {
        let opening = || [auxiliary].into_iter().chain(negation);
        let mut rest = self.antecedent()?;
        if is(auxiliary, BE) {
            rest = &rest[rest.iter().take(3).position(|token| is(token, BE))? + 1..];
            return Some(opening().chain(rest.iter().skip_while(|token| is(token, NOT))).cloned().collect());
        }
        // Both "Bob wants to" and "Ann wanted to leave, and she did" take up the infinitive.
        let same_subject =
            self.at > 0 && is(&self.tokens[self.at - 1], &["he", "she", "they"]) && self.at + 1 == self.tokens.len();
        if let Some(to) =
            rest.iter().take(4).position(|token| token.pos == "TO").filter(|_| same_subject || is(auxiliary, &["to"]))
        {
            rest = if rest.get(to + 1).is_some_and(is_verb) { &rest[to + 1..] } else { rest };
        }
        while let [first, after @ ..] = rest
            && (is(first, NOT) || is_auxiliary(first) && !is(first, BE) && after.iter().take(2).any(is_verb))
        {
            rest = after;
        }
        let mut complement = rest.to_vec();
        let verb = complement.first_mut().filter(|verb| !verb.lemma.is_empty())?;
        // Where the verb's own form will do, nothing hangs on its lemma being right.
        if negation.is_empty() && is(auxiliary, DO) && verb.pos == auxiliary.pos {
            return Some(complement);
        }
        if !is(auxiliary, HAVE) {
            (verb.word, verb.pos) = (verb.lemma.clone(), "VB".to_owned());
        }
        Some(opening().cloned().chain(complement).collect())
    }

    /// "So did Bob", "neither will Bob".
    fn inverted(&self) -> Filling {
        let end = self.clause_end();
        let [opener, auxiliary, subject @ ..] = &self.tokens[self.at..end] else { return None };
        let fits = is(opener, &["so", "neither", "nor"]) && is_auxiliary(auxiliary) && self.clause_start() == self.at;
        if !fits || subject.is_empty() || subject.iter().any(is_verb) {
            return None;
        }
        let negation = if is(opener, &["so"]) { vec![] } else { vec![word("not")] };
        Some((end, [subject, &self.completed(auxiliary, &negation)?].concat()))
    }

    /// "Bob did too", "Bob wants to", "Bob did on Monday".
    fn stranded(&self) -> Filling {
        let (start, end) = (self.clause_start(), self.clause_end());
        let (subject, auxiliary) = (&self.tokens[start..self.at], &self.tokens[self.at]);
        let is_infinitive = is(auxiliary, &["to"]) && BEFORE_TO.contains(&&*subject.last()?.lemma);
        // After "what" or "that", the verb's object is a gap and not an ellipsis.
        if !is_auxiliary(auxiliary) && !is_infinitive
            || subject.is_empty()
            || subject.iter().any(|token| token.pos.starts_with('W'))
        {
            return None;
        }
        let negation = self.tokens[self.at + 1..end].iter().take_while(|token| is(token, NOT)).count();
        let (negation, tail) = self.tokens[self.at + 1..end].split_at(negation);
        if tail.iter().all(|token| is(token, FILLERS))
            && self.tokens.get(end).is_none_or(|link| link.pos != "," || !tail.is_empty())
        {
            // "taller than Bob is" only needs its verb taken away.
            let is_standard = start > 0 && is(&self.tokens[start - 1], &["than"]);
            return Some((end, if is_standard { Vec::new() } else { self.completed(auxiliary, negation)? }));
        }
        let predicate = self.completed(auxiliary, negation).filter(|_| is(auxiliary, DO))?;
        Some((end, with_phrase(&predicate, tail)?))
    }

    /// "Ann went to Rome, and Bob to Paris", "Ann bought a hat, and Bob a car".
    fn gapped(&self) -> Filling {
        let (before, remnant) = self.tokens.split_at(self.at);
        let [.., comma, and] = before else { return None };
        if comma.pos != "," || and.pos != "CC" || remnant.iter().any(is_verb) {
            return None;
        }
        let predicate = self.antecedent()?;
        let (verbs, objects) = predicate.split_at(predicate.iter().position(|token| !is_verb(token))?);
        // After a verb with an object, "and Bob to Paris" would be a second object and not a subject.
        let (subject, rest) = if is_preposition(&objects[0]) {
            let (subject, phrase) = remnant.split_at(remnant.iter().position(is_preposition)?);
            (subject, with_phrase(predicate, phrase)?)
        } else {
            let (subject, object) = remnant.split_at(remnant.iter().position(|token| token.pos != "NNP")?);
            (subject, (objects[0].pos == "DT" && object[0].pos == "DT").then(|| [verbs, object].concat())?)
        };
        (!subject.is_empty()).then(|| (self.tokens.len(), [subject, &rest].concat()))
    }

    /// Gapping with no comma to mark it: "Ann ate rice and Bob beans", "Ann gave the boy a book and the girl a pen".
    fn clustered(&self) -> Filling {
        let ([clause @ .., and], remnant) = self.tokens.split_at(self.at) else { return None };
        let verb = clause.iter().position(is_verb).filter(|verb| is(and, &["and"]) && is_finite(&clause[*verb]))?;
        let objects = &clause[verb + 1..];
        let is_nominal = |token: &Token| token.pos.starts_with(['N', 'J']) || token.pos == "DT";
        if objects.is_empty() || remnant.len() < 2 || !objects.iter().chain(remnant).all(is_nominal) {
            return None;
        }
        let is_person = |token: &Token| token.entity.ends_with("PER");
        let has_two =
            |tokens: &[Token]| tokens[0].pos == "DT" && tokens.iter().filter(|token| token.pos == "DT").count() == 2;
        let has_own_subject = is_person(&clause[0])
            && is_person(&remnant[0])
            && !objects.iter().chain(&remnant[1..]).any(|token| token.pos.starts_with("NNP"));
        let subject = match has_own_subject {
            true => 1,
            false => (has_two(objects) && has_two(remnant)).then_some(0)?,
        };
        Some((self.tokens.len(), [&remnant[..subject], &clause[verb..=verb], &remnant[subject..]].concat()))
    }

    /// "Ann spoke to everyone that Bob did": what is missing is the verb that the relative clause hangs from.
    fn contained(&self) -> Filling {
        let (before, [auxiliary]) = self.tokens.split_at(self.at) else { return None };
        let relative = before.iter().rposition(|token| is(token, &["that", "who", "whom", "which"]))?;
        let verb = before[..relative].iter().position(is_finite)?;
        let object = verb + 1 + before[verb + 1..].iter().take_while(|token| is_preposition(token)).count();
        let is_quantified = is(before.get(object)?, &["everyone", "everybody", "everything", "every", "all", "each"]);
        let has_subject = relative + 1 < self.at && !before[relative..].iter().any(is_verb);
        (is(auxiliary, DO) && is_quantified && has_subject).then(|| (self.at + 1, before[verb..object].to_vec()))
    }

    /// "Ann left before Bob", where Bob can only be another subject.
    fn stripped(&self) -> Filling {
        let (before @ [subject, verb, .., link], [name]) = self.tokens.split_at(self.at) else { return None };
        let predicate = &before[1..before.len() - 1];
        let is_person = |token: &Token| token.entity.ends_with("PER");
        let fits = is(link, &["before", "after"]) && is_person(subject) && is_person(name) && verb.pos == "VBD";
        // "Ran after Bob" and "stood before Bob" say where.
        let is_spatial = ["run", "go", "come", "stand", "appear", "kneel", "look", "name", "be", "take", "ask"]
            .contains(&&*verb.lemma);
        (fits && !is_spatial && !predicate.iter().any(is_person))
            .then(|| (self.at + 1, [std::slice::from_ref(name), predicate].concat()))
    }

    /// "Ann left, but nobody knows why".
    fn sluiced(&self) -> Filling {
        let ([.., verb], [question]) = self.tokens.split_at(self.at) else { return None };
        let clause = self.source().iter().filter(|_| is_verb(verb) && question.pos == "WRB");
        let filling: Vec<Token> = [question].into_iter().chain(clause).cloned().collect();
        (filling.len() > 1).then_some((self.at + 1, filling))
    }

    /// "a black one", "Bob owns one too".
    fn one(&self) -> Filling {
        let (before, rest) = self.tokens.split_at(self.at);
        let ends_phrase = rest.get(1).is_none_or(|next| {
            !is(next, &["of", "another"]) && !next.pos.starts_with(['N', 'J', 'C']) || next.pos == "CC"
        });
        if !is(&rest[0], &["one"]) || !ends_phrase {
            return None;
        }
        let earlier = [self.previous, before].concat();
        let is_head = |at: &usize| earlier[*at].pos == "NN" && earlier.get(at + 1).is_none_or(|next| next.pos != "NN");
        let mut heads = (1..earlier.len()).rev().filter(is_head);
        if before.last()?.pos.starts_with("JJ") {
            let head = heads.clone().find(|at| earlier[at - 1].pos.starts_with("JJ")).or_else(|| heads.next())?;
            return Some((self.at + 1, vec![earlier[head].clone()]));
        }
        let head = heads.next().filter(|_| before.last().is_some_and(is_verb))?;
        let article = earlier[..head].iter().rposition(|token| !token.pos.starts_with(['N', 'J']))?;
        let end = self.at + 1 + usize::from(rest.get(1).is_some_and(|next| is(next, &["too"])));
        is(&earlier[article], &["a", "an"]).then(|| (end, earlier[article..=head].to_vec()))
    }
}

/// `predicate` with the prepositional `phrase` in place of its own that has the same preposition.
fn with_phrase(predicate: &[Token], phrase: &[Token]) -> Option<Vec<Token>> {
    let preposition = phrase.first().filter(|first| is_preposition(first))?;
    let start = predicate.iter().rposition(|token| token.word == preposition.word)?;
    let is_kept = |token: &&Token| is_preposition(token) && phrase.iter().all(|new| new.word != token.word);
    let rest = predicate[start + 1..].iter().skip_while(|token| !is_kept(token));
    Some(predicate[..start].iter().chain(phrase).chain(rest).cloned().collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tagged(sentence: &str) -> Vec<Token> {
        let token = |text: &str| {
            let (pos, lemma) = match text {
                "Ann" | "Bob" | "Carl" | "Rome" | "Paris" => ("NNP", text),
                "bought" => ("VBD", "buy"),
                "went" => ("VBD", "go"),
                "said" => ("VBD", "say"),
                "wants" => ("VBZ", "want"),
                "did" => ("VBD", "do"),
                "is" | "has" => ("VBZ", text),
                "buy" | "go" => ("VB", text),
                "will" => ("MD", text),
                "hat" | "car" | "train" | "dog" => ("NN", text),
                "red" | "black" | "tall" | "taller" => ("JJ", text),
                "by" | "before" | "than" | "of" => ("IN", text),
                "to" => ("TO", text),
                "and" | "but" => ("CC", text),
                "what" => ("WP", text),
                "why" => ("WRB", text),
                "a" => ("DT", text),
                "," | "." => (text, text),
                _ => ("RB", text),
            };
            Token { pos: pos.into(), lemma: lemma.into(), ..word(text) }
        };
        sentence.split_whitespace().map(token).collect()
    }

    fn fill(previous: &str, sentence: &str) -> Option<String> {
        fill_ellipsis(&tagged(previous), &tagged(sentence)).map(|words| words.join(" "))
    }

    #[test]
    fn what_is_missing_is_copied() {
        let cases = [
            ("Ann bought a hat .", "Bob did too .", "Bob bought a hat ."),
            ("Ann bought a hat", "Bob will not", "Bob will not buy a hat"),
            ("Ann did not buy a hat", "Neither did Bob", "Bob did not buy a hat"),
            ("", "Ann bought a hat , and so did Bob", "Ann bought a hat , and Bob bought a hat"),
            ("", "Ann went to Rome before Bob did", "Ann went to Rome before Bob went to Rome"),
            ("Ann wants to buy a hat", "Bob wants to", "Bob wants to buy a hat"),
            ("Ann is tall", "Bob is not", "Bob is not tall"),
            ("Ann said Bob bought a hat", "Ann said Carl did too", "Ann said Carl bought a hat"),
            ("Ann went to Rome by car", "Bob did by train", "Bob went to Rome by train"),
            (
                "",
                "Ann went to Rome by car , and Bob to Paris",
                "Ann went to Rome by car , and Bob went to Paris by car",
            ),
            ("", "Ann bought a hat , and Bob a car", "Ann bought a hat , and Bob bought a car"),
            ("Ann went to Rome .", "by train .", "Ann went to Rome by train ."),
            ("Ann bought a hat .", "and Bob .", "Bob bought a hat ."),
            ("", "Ann went to everything that Bob did", "Ann went to everything that Bob went to"),
            ("", "Ann bought a dog a hat and a train a car", "Ann bought a dog a hat and bought a train a car"),
            ("Ann went", "Bob said why", "Bob said why Ann went"),
            ("Ann wants to go", "she will", "she will go"),
            ("", "Ann is taller than Bob is", "Ann is taller than Bob"),
            ("Ann bought a red hat", "Bob bought one too", "Bob bought a red hat"),
            ("", "Ann has a red hat and a black one", "Ann has a red hat and a black hat"),
        ];
        for (previous, sentence, expected) in cases {
            assert_eq!(fill(previous, sentence).as_deref(), Some(expected));
        }
    }

    #[test]
    fn whole_sentences_are_left_alone() {
        for sentence in [
            "Bob has a dog .",
            "Bob said what Carl did",
            "Bob is by Carl",
            "Ann bought a hat by Rome , and a car by Paris",
            "Bob bought one hat",
            "Bob bought one of them",
            "",
        ] {
            assert_eq!(fill("Ann bought a hat by Rome", sentence), None, "{sentence}");
        }
        assert_eq!(fill("", "Bob did too"), None);
        assert_eq!(fill("Ann said Bob", "and Carl"), None);
    }
}
