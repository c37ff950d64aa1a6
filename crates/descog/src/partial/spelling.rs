//! The ways in which a label can be read off a word, which carry over to words never seen.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};
use starling_induction::Feature;
use starling_logic::Symbol;
use starling_text::month;

use super::numbers::Numeral;
use crate::notation::Notation;
use crate::sentence::{Kind, Sentence, Word};

/// The most tokens that a multi-word label takes in on either side of its word.
const REACH: u8 = 3;
/// Endings to try when the tagger's lemma is wrong, each with what replaces it.
const ENDINGS: [(&str, &str); 9] =
    [("s", ""), ("es", ""), ("ies", "y"), ("ed", ""), ("d", ""), ("ing", ""), ("ing", "e"), ("ly", ""), (".", "")];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Spelling {
    Lemma,
    Form,
    /// The lemma and a particle that depends on it: `give_up`.
    Phrasal,
    /// The word with so many tokens before and after it.
    Phrase(Style, u8, u8),
    /// The form, with one of the `ENDINGS` replaced.
    Stem(u8),
    /// The same tokens as a `Phrase`, as they stand in the text: SBN's `New York`.
    Verbatim(u8, u8),
    /// The number of a month, as SBN writes it: `6`.
    Month,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Style {
    /// The word itself as its lemma, and `_` for spaces and hyphens: `traffic_light`.
    Concept,
    /// The forms with this between them: `new~york`.
    Joined(char),
    Numeral(Numeral),
}

/// The numbers of tokens before and after the word that a phrase may have, shortest first.
fn reaches() -> impl Iterator<Item = (u8, u8)> {
    let splits = |length: u8| (0..=length.min(REACH)).rev().map(move |before| (before, length - before));
    (0..=REACH + 1).flat_map(splits).filter(|&(_, after)| after <= REACH)
}

static ALL: LazyLock<Vec<Spelling>> = LazyLock::new(|| {
    let mut all = vec![Spelling::Lemma, Spelling::Form, Spelling::Phrasal];
    let joined = [Style::Concept, Style::Joined('~'), Style::Joined(' '), Style::Joined('_')];
    for (before, after) in reaches() {
        let styles = joined.into_iter().chain(Numeral::ALL.map(Style::Numeral));
        all.extend(styles.map(|style| Spelling::Phrase(style, before, after)));
    }
    all.extend((0..ENDINGS.len() as u8).map(Spelling::Stem));
    all.extend(reaches().map(|(before, after)| Spelling::Verbatim(before, after)).chain([Spelling::Month]));
    all
});

impl Spelling {
    /// Every label that a word spells, from the simplest spelling on.
    pub fn all(sentence: &Sentence, word: usize) -> impl Iterator<Item = (Spelling, Symbol)> {
        ALL.iter().filter_map(move |&spelling| Some((spelling, spelling.apply(sentence, word)?)))
    }

    /// The simplest spelling that gives `label`.
    pub fn find(sentence: &Sentence, word: usize, label: &Symbol) -> Option<Spelling> {
        Self::all(sentence, word).find(|(_, spelled)| spelled == label).map(|(spelling, _)| spelling)
    }

    /// The dependent that is most likely to make a phrasal verb with this word.
    pub fn particle(sentence: &Sentence, word: usize) -> Option<usize> {
        let pos = |other: usize| &*sentence.words[other].pos;
        let after = sentence.words[word].dependents.iter().copied().filter(|&other| other > word);
        after.filter(|&other| matches!(pos(other), "RP" | "RB" | "IN")).min_by_key(|&other| pos(other) != "RP")
    }

    pub fn fingerprint(self) -> Feature {
        let style = |style: Style| match style {
            Style::Concept => Feature::named("concept"),
            Style::Joined(between) => Feature::named("joined").with_number(between.into()),
            Style::Numeral(numeral) => Feature::named("numeral").with_number(numeral as u64),
        };
        match self {
            Spelling::Lemma => Feature::named("lemma"),
            Spelling::Form => Feature::named("form"),
            Spelling::Stem(ending) => Feature::named("stem").with_number(ending.into()),
            Spelling::Phrasal => Feature::named("phrasal"),
            Spelling::Month => Feature::named("month"),
            Spelling::Verbatim(before, after) => {
                Feature::named("verbatim").with_number(before.into()).with_number(after.into())
            }
            Spelling::Phrase(how, before, after) => style(how).with_number(before.into()).with_number(after.into()),
        }
    }

    pub fn apply(self, sentence: &Sentence, index: usize) -> Option<Symbol> {
        let word = Some(&sentence.words[index]).filter(|word| word.kind == Kind::Token)?;
        let phrase = |before: u8, after: u8| {
            sentence.tokens().get(index.checked_sub(before.into())?..=index + usize::from(after))
        };
        match self {
            Spelling::Lemma => Some(word.lemma.clone()),
            Spelling::Form => Some(word.form.clone()),
            Spelling::Stem(ending) => {
                let (ending, replacement) = ENDINGS.get(usize::from(ending))?;
                let stem = word.form.strip_suffix(ending).filter(|stem| stem.len() > 1)?;
                Some(Symbol::new(&[stem, replacement].concat()))
            }
            Spelling::Phrasal => Some(word.lemma.join(&sentence.words[Self::particle(sentence, index)?].form)),
            Spelling::Phrase(style, before, after) => style.write(phrase(before, after)?, index),
            Spelling::Verbatim(..) | Spelling::Month if sentence.notation != Notation::Sbn => None,
            Spelling::Verbatim(before, after) => {
                let tokens = &sentence.analysed.parse.tokens;
                Some(Symbol::new(&joined(phrase(before, after)?, ' ', |word| &tokens[word.token].word)))
            }
            Spelling::Month => month(&word.form).map(|number| Symbol::new(&number.to_string())),
        }
    }

    /// How many tokens it takes in before and after the word.
    pub fn reach(self) -> (usize, usize) {
        match self {
            Spelling::Phrase(_, before, after) | Spelling::Verbatim(before, after) => (before.into(), after.into()),
            _ => (0, 0),
        }
    }
}

impl Style {
    fn write(self, words: &[Word], head: usize) -> Option<Symbol> {
        let between = match self {
            Style::Numeral(numeral) => return numeral.write(words).map(|text| Symbol::new(&text)),
            Style::Joined(between) => between,
            Style::Concept => '_',
        };
        let is_lemma = |word: &Word| self == Style::Concept && word.token == head;
        let text = joined(words, between, |word| if is_lemma(word) { &word.lemma } else { &word.form });
        Some(Symbol::new(&if self == Style::Concept { text.replace('-', "_") } else { text }))
    }
}

fn joined<'a>(words: &'a [Word], between: char, spell: impl Fn(&'a Word) -> &'a str) -> String {
    let mut text = String::new();
    for (place, word) in words.iter().enumerate() {
        // Tokens that touch, as in *McDonald's*, were one word.
        if place > 0 && words[place - 1].characters.end != word.characters.start {
            text.push(between);
        }
        text += spell(word);
    }
    text
}
