//! Kinds of mention, and one spelling for each name, date and number, so that mentions of the same pair of things meet.

use serde::{Deserialize, Serialize};
use starling_logic::Symbol;
use starling_logic::number::SCALES;
use starling_text::month;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// What the form of a phrase shows of the thing that it mentions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    /// A name tagged as a person's.
    Person,
    /// A name tagged as a place's.
    Place,
    /// A name tagged as an organisation's.
    Organisation,
    /// Any other name.
    Name,
    /// A common noun with its modifiers.
    Noun,
    /// A year or a day.
    Date,
    /// A number, with any unit.
    Number,
    /// A pronoun whose antecedent is not known.
    Pronoun,
    /// What a question asks for.
    Asked,
}

impl Kind {
    /// Whether it is a proper name.
    pub fn is_name(self) -> bool {
        matches!(self, Kind::Person | Kind::Place | Kind::Organisation | Kind::Name)
    }

    /// Whether it is a date or a number.
    pub fn is_value(self) -> bool {
        matches!(self, Kind::Date | Kind::Number)
    }

    /// Whether it picks out the same thing in any sentence.
    pub fn is_rigid(self) -> bool {
        self.is_name() || self.is_value()
    }
}

/// The countries that are as often abbreviated as not.
const ABBREVIATIONS: [(&str, &str); 6] = [
    ("us", "united states"),
    ("usa", "united states"),
    ("united states of america", "united states"),
    ("uk", "united kingdom"),
    ("uae", "united arab emirates"),
    ("ussr", "soviet union"),
];

/// Words that are part of a number's value, as a unit is not. Stored keys leave out "dozen".
pub(crate) fn multipliers() -> impl Iterator<Item = &'static str> {
    SCALES[1..].iter().map(|&(word, _)| word)
}

pub(crate) fn of(text: &str, kind: Kind) -> Symbol {
    let key = match kind {
        Kind::Date => date(text),
        Kind::Number => number(text),
        _ => None,
    };
    let key = key.unwrap_or_else(|| words(text));
    let is_abbreviated = |(short, _): &&(&str, &str)| *short == key && kind.is_name();
    Symbol::new(ABBREVIATIONS.iter().find(is_abbreviated).map_or(&*key, |(_, full)| full))
}

/// The number of a day of the month, written as `3` or `3rd`.
pub(crate) fn day(word: &str) -> Option<usize> {
    let digits = ["st", "nd", "rd", "th"].iter().find_map(|end| word.strip_suffix(end)).unwrap_or(word);
    digits.parse().ok().filter(|day| digits.len() <= 2 && (1..=31).contains(day))
}

/// Lower case, without accents, punctuation or a leading article.
fn words(text: &str) -> String {
    let mut key = String::with_capacity(text.len());
    for character in text.nfd().filter(|mark| !is_combining_mark(*mark) && !matches!(mark, '.' | '\'' | '’')) {
        if character.is_alphanumeric() || matches!(character, '+' | '#') {
            key.extend(character.to_lowercase());
        } else if !key.is_empty() && !key.ends_with(' ') {
            key.push(' ');
        }
    }
    let key = key.trim_end();
    if key.is_empty() {
        text.to_owned()
    } else {
        ["the ", "a "].iter().find_map(|article| key.strip_prefix(article)).unwrap_or(key).to_owned()
    }
}

/// ISO 8601, for a date that names its month.
fn date(text: &str) -> Option<String> {
    let parts = || text.split(|character: char| !character.is_alphanumeric());
    let is_year = |part: &&str| part.len() > 2 && part.bytes().all(|byte| byte.is_ascii_digit());
    let Some(month) = parts().find_map(month) else { return Some(text.replace('/', "-")) };
    let year = parts().find(is_year).unwrap_or("-");
    Some(match parts().find_map(day) {
        Some(day) => format!("{year}-{month:02}-{day:02}"),
        None => format!("{year}-{month:02}"),
    })
}

/// The digits, without separators, trailing zeros or a unit.
fn number(text: &str) -> Option<String> {
    let start = text.find(|character: char| character.is_ascii_digit())?;
    let is_part = |character: &char| character.is_ascii_digit() || matches!(character, '.' | ',' | '-' | '/' | ':');
    let digits: String = text[start..].chars().take_while(is_part).filter(|character| *character != ',').collect();
    let digits = if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { &digits };
    let sign = if text.starts_with(['-', '−']) { "-" } else { "" };
    let multiplier = multipliers().find(|word| text.contains(word)).unwrap_or("");
    Some([sign, digits, multiplier].concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_thing_share_a_key() {
        let same = |kind, texts: &[&str]| texts.iter().all(|text| of(text, kind) == of(texts[0], kind));
        assert!(same(Kind::Place, &["the U.S.", "US", "U.S"]));
        assert!(same(Kind::Name, &["São Paulo", "Sao  Paulo", "sao-paulo"]));
        assert!(same(Kind::Date, &["1 May 1990", "May 1st, 1990", "1990-05-01", "1st of May 1990"]));
        assert!(same(Kind::Number, &["2,700", "2700.0", "2700 metres"]));
        assert!(!same(Kind::Number, &["27", "270"]));
        assert!(!same(Kind::Number, &["3 million", "3"]));
        assert!(!same(Kind::Name, &["C++", "C"]));
    }
}
