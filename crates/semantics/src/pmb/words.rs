//! The word behind a symbol, and its concept.

use std::borrow::Cow;
use std::ops::Range;

use starling_grammar::{Category, Parse, Token};

use super::vocabulary::{KINDS_OF_PERSON, PLACES, PRONOUNS};
use crate::discourse::gender_of_name;
use crate::inference::{Class, WordNet};

/// The most tokens in a name that is looked for.
const LONGEST_NAME: usize = 12;
/// Ends the lemma of a noun that is spelled as a pronoun's predicate is.
const NOUN_MARK: char = '\u{b7}';

/// The parse with lemmas that keep *the speaker* apart from *I*, which the lexicon calls `speaker` too.
pub(super) fn with_nouns_apart_from_pronouns(parse: &Parse) -> Cow<'_, Parse> {
    let is_homonym = |token: &Token| {
        let is_its_predicate = |predicate: &str| lemma(token).eq_ignore_ascii_case(predicate);
        class(token) == Some(Class::Noun)
            && PRONOUNS
                .iter()
                .any(|(predicate, concept, _)| is_its_predicate(predicate) && !concept.starts_with(predicate))
    };
    let mut parse = Cow::Borrowed(parse);
    for at in 0..parse.tokens.len() {
        if is_homonym(&parse.tokens[at]) {
            parse.to_mut().tokens[at].lemma = format!("{}{NOUN_MARK}", lemma(&parse.tokens[at]));
        }
    }
    parse
}

pub(super) struct Words<'a> {
    tokens: &'a [Token],
    /// The [`letters`] of each token's form and of its lemma.
    spellings: Vec<[String; 2]>,
    wordnet: Option<&'a WordNet>,
}

/// A symbol, with what the sentence says of it.
pub(super) struct Word<'a> {
    pub symbol: &'a str,
    /// Empty if it is the lexicon's own.
    pub tokens: &'a [Token],
    /// Where it stands in the sentence.
    pub place: Option<usize>,
}

impl<'a> Words<'a> {
    pub fn new(tokens: &'a [Token], wordnet: Option<&'a WordNet>) -> Self {
        let spellings = tokens.iter().map(|token| [letters(&token.word), letters(lemma(token))]).collect();
        Words { tokens, spellings, wordnet }
    }

    /// The words that spell `symbol`. If a verb and another word both do, `is_verb` chooses.
    pub fn find<'s>(&self, symbol: &'s str, is_verb: bool) -> Word<'s>
    where
        'a: 's,
    {
        let wanted = letters(symbol);
        let spans = (0..self.tokens.len()).filter_map(|start| self.span_from(start, &wanted));
        let span = spans.min_by_key(|span| (class(&self.tokens[span.end - 1]) == Some(Class::Verb)) != is_verb);
        let place = span.as_ref().map(|span| span.start);
        Word { symbol: symbol.trim_end_matches(NOUN_MARK), tokens: &self.tokens[span.unwrap_or(0..0)], place }
    }

    fn span_from(&self, start: usize, mut wanted: &str) -> Option<Range<usize>> {
        for (at, [form, lemma]) in self.spellings.iter().enumerate().skip(start).take(LONGEST_NAME) {
            if form.is_empty() && at == start {
                return None;
            } else if wanted == form || wanted == lemma {
                return Some(start..at + 1);
            }
            wanted = wanted.strip_prefix(form.as_str())?;
        }
        None
    }

    /// The first sense of a word in the first of these classes that WordNet has it in, or else in the first of all.
    pub fn concept(&self, word: &Word, classes: &[Class]) -> String {
        let forms = [word.symbol.to_owned(), word.text().to_lowercase()];
        let known = classes.iter().find_map(|&class| forms.iter().find_map(|form| self.listed(form, class)));
        known.unwrap_or_else(|| first_sense(word.symbol, classes[0]))
    }

    /// The first sense of `lemma`, if WordNet has it with its parts joined in either way.
    pub fn listed(&self, lemma: &str, class: Class) -> Option<String> {
        let wordnet = self.wordnet?;
        let spellings = [lemma.to_owned(), lemma.replace([' ', '-'], "_"), lemma.replace([' ', '_'], "-")];
        let spelling = spellings.iter().find(|spelling| !wordnet.senses(spelling, class).is_empty())?;
        Some(first_sense(spelling, class))
    }

    /// Whether a noun says what a person does or is to others, as *teacher* and *sister* do.
    pub fn is_role(&self, noun: &str) -> bool {
        !KINDS_OF_PERSON.contains(&noun)
            && self.wordnet.is_some_and(|wordnet| wordnet.is_kind_of(noun, "person", 1) && !wordnet.is_name(noun))
    }

    /// Whether the last verb before a word is *be* in the present, which leaves no trace in the logical form.
    pub fn follows_present_copula(&self, word: &Word) -> bool {
        let verb = self.tokens[..word.place.unwrap_or(0)].iter().rfind(|token| class(token) == Some(Class::Verb));
        verb.is_some_and(|verb| matches!(&*verb.pos, "VBZ" | "VBP") && lemma(verb) == "be")
    }

    /// The concept for the bearer of a name.
    pub fn bearer(&self, name: &Word) -> String {
        let lemma = name.text().to_lowercase().replace(' ', "_");
        let is_one = |&&(kind, sense): &&(&str, usize)| {
            self.wordnet.is_some_and(|wordnet| wordnet.is_kind_of(&lemma, kind, sense))
        };
        let place = PLACES.iter().find(is_one);
        let is_only_first_name = name.tokens.len() == 1 && place.is_none();
        match (name.entity(), gender_of_name(name.symbol)) {
            (entity, Some(gender)) if is_only_first_name || matches!(entity, "PER" | "PERSON" | "") => {
                format!("{gender}.n.02")
            }
            ("PER" | "PERSON", _) => "person.n.01".to_owned(),
            ("ORG", _) => "organization.n.01".to_owned(),
            (entity, _) => match place {
                Some((kind, sense)) => format!("{kind}.n.{sense:02}"),
                None if matches!(entity, "LOC" | "GPE" | "GEO") => "location.n.01".to_owned(),
                None => "entity.n.01".to_owned(),
            },
        }
    }
}

impl Word<'_> {
    pub fn class(&self) -> Option<Class> {
        class(self.tokens.last()?)
    }

    pub fn is_name(&self) -> bool {
        self.tokens.last().is_some_and(|token| match token.pos.as_str() {
            "" => {
                self.class() == Some(Class::Noun) && self.place != Some(0) && token.word.starts_with(char::is_uppercase)
            }
            pos => pos.starts_with("NNP"),
        })
    }

    /// Whether it may be the complement of a copula, as a modifier may not.
    pub fn may_be_predicate(&self) -> bool {
        let Some(category) = self.tokens.last().and_then(|token| token.category.as_ref()) else { return false };
        let is_adjective = category.target().feature() == Some("adj") && !category.is_modifier();
        is_adjective || category.name() == Some("N") || category.target().name() == Some("PP")
    }

    pub fn is_time(&self) -> bool {
        matches!(self.entity(), "DAT" | "TIM" | "DATE" | "TIME")
    }

    /// As it is written.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for (at, token) in self.tokens.iter().enumerate() {
            text.extend((at > 0 && self.tokens[at - 1].end != token.start).then_some(' '));
            text += &token.word;
        }
        text
    }

    fn entity(&self) -> &str {
        self.tokens.last().and_then(|token| token.entity.split_once('-')).map_or("", |(_, kind)| kind)
    }
}

pub(super) fn first_sense(lemma: &str, class: Class) -> String {
    let letter = match class {
        Class::Noun => 'n',
        Class::Verb => 'v',
        Class::Adjective => 'a',
        Class::Adverb => 'r',
    };
    format!("{lemma}.{letter}.01")
}

fn lemma(token: &Token) -> &str {
    if matches!(&*token.lemma, "" | "_" | "*" | "XX") { &token.word } else { &token.lemma }
}

/// Other parsers' trees may have no parts of speech, and then the category decides.
fn class(token: &Token) -> Option<Class> {
    let by_category = |category: &Category| match (category.target().name()?, category.target().feature()) {
        ("N", _) if !category.is_modifier() => Some(Class::Noun),
        ("N", _) | ("S", Some("adj")) => Some(Class::Adjective),
        ("S", _) if category.is_modifier() => Some(Class::Adverb),
        ("S", _) => Some(Class::Verb),
        _ => None,
    };
    if token.pos.is_empty() { token.category.as_ref().and_then(by_category) } else { Class::of(&token.pos) }
}

/// What a word and its symbol have in common, however their parts are joined.
fn letters(text: &str) -> String {
    text.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
