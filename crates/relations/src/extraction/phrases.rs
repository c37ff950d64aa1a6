//! The runs of tokens that are one name, date, number or compound noun, however the parser brackets them.

use std::ops::Range;

use starling_grammar::{Category, Token};

use super::words::{BEFORE_YEAR, CLASSES, CURRENCIES, NAME_PARTICLES, QUESTION_WORDS, TITLES, UNITS};
use crate::Kind;
use crate::key;

/// A quotation that is longer than this is speech, and not a title.
const MAX_TITLE: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Phrase {
    pub tokens: Range<usize>,
    pub kind: Kind,
}

/// The phrases of a sentence, in order. They do not overlap.
pub(super) fn phrases(tokens: &[Token]) -> Vec<Phrase> {
    let words = Words(tokens);
    let (mut phrases, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        let named = |tokens: Range<usize>| Phrase { kind: words.kind_of_name(tokens.clone()), tokens };
        let phrase = |kind| move |end| Phrase { tokens: at..end, kind };
        let found = (words.quotation(at).map(|end| named(at + 1..end)))
            .or_else(|| words.date(at).map(phrase(Kind::Date)))
            .or_else(|| words.name(at).map(|end| named(at..end)))
            .or_else(|| words.year(at).map(phrase(Kind::Date)))
            .or_else(|| words.number(at).map(phrase(Kind::Number)))
            .or_else(|| words.noun(at).map(phrase(Kind::Noun)));
        at = found.as_ref().map_or(at + 1, |phrase| phrase.tokens.end);
        phrases.extend(found);
    }
    phrases
}

/// Each method that is named for a kind of phrase gives the end of the one that starts at a token, if one does.
struct Words<'a>(&'a [Token]);

impl Words<'_> {
    fn word(&self, at: usize) -> &str {
        self.0.get(at).map_or("", |token| &token.word)
    }

    fn pos(&self, at: usize) -> &str {
        self.0.get(at).map_or("", |token| &token.pos)
    }

    /// `PER`, `LOC` and so on, or the empty string.
    fn entity(&self, at: usize) -> &str {
        self.0.get(at).and_then(|token| token.entity.split_once('-')).map_or("", |(_, kind)| kind)
    }

    fn is_tagged_as_name(&self, at: usize) -> bool {
        matches!(self.entity(at), "PER" | "LOC" | "ORG")
    }

    fn has_category(&self, at: usize, test: impl Fn(&Category) -> bool) -> bool {
        self.0.get(at).and_then(|token| token.category.as_ref()).is_some_and(test)
    }

    fn is_nominal(&self, at: usize) -> bool {
        self.has_category(at, |category| category.target().name() == Some("N"))
    }

    fn touches_next(&self, at: usize) -> bool {
        self.0.get(at + 1).is_some_and(|next| next.start == self.0[at].end)
    }

    fn is_capitalised(&self, at: usize) -> bool {
        self.word(at).starts_with(char::is_uppercase)
    }

    fn is_numeral(&self, at: usize) -> bool {
        let word = self.word(at);
        let suffix = word.trim_start_matches(|character: char| !character.is_alphabetic());
        let is_digits = word.starts_with(|first: char| first.is_ascii_digit())
            && (suffix.is_empty() || suffix != "s" && UNITS.has(suffix));
        is_digits
            || self.pos(at) == "CD"
                && !QUESTION_WORDS.has(word)
                && (self.word(at + 1) != "of" || word.contains(char::is_numeric))
    }

    fn is_integer(&self, at: usize) -> bool {
        !self.word(at).is_empty() && self.word(at).bytes().all(|byte| byte.is_ascii_digit())
    }

    fn is_year(&self, at: usize) -> bool {
        self.is_integer(at) && self.word(at).parse().is_ok_and(|year: u32| (1000..2100).contains(&year))
    }

    fn is_unit(&self, at: usize) -> bool {
        self.0.get(at).is_some_and(|token| UNITS.has(&token.lemma) || UNITS.has(&token.word))
    }

    fn skip(&self, at: usize, word: &str) -> usize {
        at + usize::from(self.word(at) == word)
    }

    /// The place of the closing mark of a short capitalised quotation.
    fn quotation(&self, at: usize) -> Option<usize> {
        let is_mark = |at| matches!(self.word(at), "\"" | "“" | "”" | "``" | "''");
        let opens = is_mark(at) && self.pos(at) != "''" && self.is_capitalised(at + 1);
        let mut end = (at + 2..at + 2 + MAX_TITLE).take_while(|_| opens).find(|at| is_mark(*at))?;
        end -= usize::from(matches!(self.word(end - 1), "," | "."));
        let is_clause = |at| !self.is_capitalised(at) && matches!(self.pos(at), "VBD" | "VBZ" | "VBP" | "MD");
        (!(at + 1..end).any(is_clause)).then_some(end)
    }

    fn date(&self, at: usize) -> Option<usize> {
        let is_day = |at| key::day(self.word(at)).is_some();
        let is_month = |at| self.is_capitalised(at) && starling_text::month(self.word(at)).is_some();
        let with_year = |end: usize| {
            let year = self.skip(self.skip(end, ","), "of");
            if self.is_integer(year) && (3..=4).contains(&self.word(year).len()) { year + 1 } else { end }
        };
        if is_day(at) && is_month(self.skip(at + 1, "of")) {
            return Some(with_year(self.skip(at + 1, "of") + 1));
        }
        if is_month(at) {
            let day = self.skip(at + 1, "the");
            let end = with_year(if is_day(day) { day + 1 } else { at + 1 });
            return (end > at + 1 || self.entity(at) == "DAT" && self.pos(at) == "NNP").then_some(end);
        }
        let lengths: Vec<usize> = self.word(at).split(['-', '/', '.']).map(str::len).collect();
        let is_numeric = matches!(lengths[..], [4, 1..=2, 1..=2] | [1..=2, 1..=2, 2 | 4]) && self.is_numeral(at);
        let is_weekday = self.word(at).ends_with("day") && self.is_capitalised(at) && self.entity(at) == "DAT";
        (is_numeric || is_weekday && self.pos(at) == "NNP").then_some(at + 1)
    }

    fn year(&self, at: usize) -> Option<usize> {
        let is_decade = self.word(at).len() == 5 && self.word(at).ends_with("0s");
        let counts = self.is_unit(at + 1) || self.pos(at + 1) == "NNS" && self.entity(at) != "DAT";
        (is_decade || self.is_year(at) && !counts).then_some(at + 1)
    }

    fn number(&self, at: usize) -> Option<usize> {
        let first = at + usize::from(CURRENCIES.has(self.word(at)));
        let mut end = self.is_numeral(first).then_some(first + 1)?;
        loop {
            let is_per = |at| matches!(self.word(at), "per" | "/") && self.is_unit(at + 1);
            let is_rate = is_per(end) || self.pos(end) == "NNS" && is_per(end + 1);
            if !(is_rate || self.is_unit(end) || key::multipliers().any(|word| word == self.word(end))) {
                return Some(end);
            }
            end += 1;
        }
    }

    /// Whether the word is an office that stands alone or before the name of a person.
    fn is_title(&self, at: usize) -> bool {
        let end = (at..)
            .find(|at| {
                !TITLES.has(self.word(*at))
                    && !self
                        .word(*at)
                        .strip_suffix('s')
                        .is_some_and(|one| self.entity(*at).is_empty() && TITLES.has(one))
            })
            .unwrap_or(at);
        let stands_alone = !self.pos(end).starts_with("NNP") && !self.is_tagged_as_name(at);
        end > at && (stands_alone || self.entity(end) == "PER" && self.is_capitalised(end))
    }

    fn is_name_word(&self, at: usize) -> bool {
        if self.pos(at).starts_with("NNP") {
            return self.word(at).contains(char::is_alphanumeric);
        }
        let is_code = self.word(at).contains(char::is_numeric) && self.word(at).contains(char::is_uppercase);
        let is_first = !self.0.iter().take(at).any(|token| token.word.contains(char::is_alphanumeric));
        let is_open = self.pos(at).starts_with(['N', 'J', 'F']) || self.pos(at).is_empty();
        let is_acronym = self.word(at).len() > 1 && !self.word(at).contains(char::is_lowercase);
        let is_proper = match (is_first, self.word(at)) {
            (_, "I" | "A" | "An" | "The") => false,
            (true, _) => is_acronym || self.is_tagged_as_name(at) && (is_open || self.is_nominal(at)),
            (false, _) => {
                let is_beside_name = self.pos(at + 1).starts_with("NNP") || self.pos(at - 1).starts_with("NNP");
                is_acronym || self.is_tagged_as_name(at) || self.pos(at) == "JJ" || is_beside_name
            }
        };
        is_code || self.is_capitalised(at) && is_proper
    }

    /// The first word of a name that starts with a number or an article, such as "200 Public Square".
    fn after_prefix(&self, at: usize) -> usize {
        let previous = at.checked_sub(1).map_or("", |at| self.word(at));
        if self.word(at) == "(" && self.is_integer(at + 1) && self.word(at + 2) == ")" && matches!(previous, "" | ",") {
            return at + 3 + usize::from(self.is_integer(at + 3));
        }
        let is_count = self.pos(at + 1) != "NNP" && !self.is_tagged_as_name(at) || self.is_unit(at + 1);
        let is_time = self.is_year(at) && BEFORE_YEAR.has(previous);
        let is_label =
            self.is_integer(at) && !is_count && !is_time && starling_text::month(self.word(at + 1)).is_none();
        let is_initial = self.word(at) == "A" && self.word(at + 1).trim_end_matches('.').len() == 1;
        at + usize::from(is_label || is_initial || at > 0 && matches!(self.word(at), "A" | "The") && previous != "\"")
    }

    fn name(&self, at: usize) -> Option<usize> {
        let first = self.after_prefix(at);
        if !self.is_name_word(first) || first == at && self.is_title(at) {
            return None;
        }
        let mut end = first + 1;
        while let Some(next) = self.continuation(first, end) {
            end = next;
        }
        Some(self.tail(at, end).unwrap_or(end))
    }

    /// The end of a name that has a capital on its first word alone, as "Ayam penyet" has. A common noun in its place
    /// would have a determiner, or be a role that somebody has: "a Microsoft employee", "is Microsoft chairman".
    fn tail(&self, start: usize, end: usize) -> Option<usize> {
        let before = start.checked_sub(1).map(|at| &self.0[at]);
        let is_bare = before.is_none_or(|token| {
            !token.pos.starts_with(['D', 'J', 'P', 'N'])
                && token.pos != "CD"
                && token.lemma != "be"
                && token.word != "as"
        });
        let is_word = end == start + 1 && self.pos(start) != "JJ" && self.word(start).contains(char::is_lowercase);
        let is_noun = |at: &usize| self.pos(*at).starts_with(['N', 'F']) && !self.is_capitalised(*at);
        let last = (end..)
            .take_while(is_noun)
            .last()
            .filter(|_| is_bare && is_word && self.has_category(start, Category::is_modifier))?;
        (!CLASSES.has(self.word(last)) && !self.is_name_word(last + 1)).then_some(last + 1)
    }

    /// The new end of the name from `start` to `end`, if it goes on.
    fn continuation(&self, start: usize, end: usize) -> Option<usize> {
        let last = end - 1;
        let goes_on = |at| self.is_name_word(at) && self.date(at).is_none();
        if goes_on(end) {
            // "American Karl Kesel" and "US President Obama" are two things each.
            let is_origin = self.pos(last) == "JJ" && last == start && self.entity(last) != "PER";
            let is_new = is_origin && self.entity(end) == "PER" && self.pos(end) == "NNP"
                || self.is_title(end) && self.entity(last) != "PER";
            return (!is_new).then_some(end + 1);
        }
        if self.is_integer(end) && self.word(end).len() <= 4 && self.date(end).is_none() && !self.is_unit(end + 1) {
            let is_time = self.is_year(end) && !self.is_tagged_as_name(end) && !self.is_name_word(end + 1);
            let is_count = self.pos(end + 1) == "NNS";
            return (!is_time && !is_count).then_some(end + 1);
        }
        let is_inside = |at| self.is_tagged_as_name(at) && self.entity(at) == self.entity(last);
        let next = match self.word(end) {
            "-" | "–" | "/" if self.touches_next(last) && self.touches_next(end) => {
                return (self.is_integer(end + 1) || goes_on(end + 1)).then_some(end + 2);
            }
            "of" if self.entity(last) != "PER" && self.pos(last) != "JJ" => self.skip(end + 1, "the"),
            // The tagger often runs two names of one kind together, so only a name that has a preposition takes "and".
            "and" if is_inside(end) && (self.entity(end) == "LOC" || (start..end).any(|at| self.pos(at) == "IN")) => {
                end + 1
            }
            "'s" | "’s" | "for" | "on" | "the" | "in" | "to" if is_inside(end) => self.skip(end + 1, "the"),
            "the" if self.is_capitalised(last) && !self.pos(last).starts_with('N') => end + 1,
            _ => (end..).find(|at| !NAME_PARTICLES.has(self.word(*at)))?,
        };
        (next > end && goes_on(next)).then_some(next + 1)
    }

    fn kind_of_name(&self, tokens: Range<usize>) -> Kind {
        let votes = |tag| tokens.clone().filter(|at| self.entity(*at) == tag).count();
        let kinds = [(Kind::Person, votes("PER")), (Kind::Place, votes("LOC")), (Kind::Organisation, votes("ORG"))];
        kinds
            .into_iter()
            .filter(|(_, votes)| *votes > 0)
            .max_by_key(|(_, votes)| *votes)
            .map_or(Kind::Name, |best| best.0)
    }

    /// A noun with the adjectives and nouns before it.
    fn noun(&self, at: usize) -> Option<usize> {
        let is_head = |at| {
            let is_bare = self.has_category(at, |category| category.name() == Some("N"));
            self.pos(at).starts_with('N') || is_bare && self.pos(at).starts_with(['J', 'F', 'V', 'C'])
        };
        let is_part = |next: &usize| {
            let is_modifier = self.pos(*next).starts_with(['J', 'V', 'F']) && self.is_nominal(*next);
            let is_other =
                *next > at && (self.name(*next).is_some() || self.date(*next).is_some() || self.is_numeral(*next));
            (is_head(*next) || is_modifier) && !is_other && self.word(*next).contains(char::is_alphabetic)
        };
        let mut end = None;
        for next in (at..self.0.len()).take_while(is_part).filter(|next| is_head(*next)) {
            end = Some(next + 1);
            // Two phrases may stand side by side, as in "gave the dog food".
            if self.has_category(next, Category::is_atom) {
                break;
            }
        }
        end
    }
}
