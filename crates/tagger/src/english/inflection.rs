//! The lemmas of inflected English words: spelling rules, and a list of their exceptions.

use rustc_hash::FxHashMap;

/// What may stand before a listed word: "misunderstood", "submatrices".
const PREFIXES: [&str; 19] = [
    "", "un", "re", "mis", "out", "over", "under", "misunder", "with", "fore", "up", "pre", "co", "sub", "super",
    "hyper", "meta", "micro", "non",
];

/// The endings of plurals, each with the singular's. The first that fits is taken.
const PLURAL_ENDINGS: [(&str, &str); 16] = [
    ("men", "man"),
    ("children", "child"),
    ("people", "person"),
    ("feet", "foot"),
    ("teeth", "tooth"),
    ("geese", "goose"),
    ("wives", "wife"),
    ("knives", "knife"),
    ("wolves", "wolf"),
    ("shelves", "shelf"),
    ("yses", "ysis"),
    ("theses", "thesis"),
    ("geneses", "genesis"),
    ("trices", "trix"),
    ("eaux", "eau"),
    ("ae", "a"),
];

/// A class of words that inflect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Class {
    Noun,
    Verb,
    Adjective,
}

impl Class {
    pub const ALL: [Class; 3] = [Class::Noun, Class::Verb, Class::Adjective];

    /// How a list of exceptions names it.
    pub fn letter(self) -> &'static str {
        match self {
            Class::Noun => "N",
            Class::Verb => "V",
            Class::Adjective => "A",
        }
    }
}

/// Finds lemmas. It holds the forms that the spelling rules get wrong.
#[derive(Default)]
pub struct Lemmatiser<'a> {
    exceptions: FxHashMap<(Class, &'a str), &'a str>,
}

impl<'a> Lemmatiser<'a> {
    /// Adds a list of exceptions. A line has a class's letter, a lemma and its forms.
    pub fn read(&mut self, list: &'a str) {
        for mut fields in list.lines().map(str::split_whitespace) {
            let (letter, lemma) = (fields.next(), fields.next());
            let class = Class::ALL.into_iter().find(|class| Some(class.letter()) == letter);
            if let Some((class, lemma)) = class.zip(lemma) {
                fields.for_each(|form| self.insert(class, form, lemma));
            }
        }
    }

    pub fn insert(&mut self, class: Class, form: &'a str, lemma: &'a str) {
        self.exceptions.insert((class, form), lemma);
    }

    /// The lemma of a listed form. An ambiguous form has several, between slashes.
    pub fn listed(&self, class: Class, form: &str) -> Option<&'a str> {
        self.exceptions.get(&(class, form)).copied()
    }

    /// The lemma of a `form` in lower-case letters; none if it shows no inflection.
    /// Of an ambiguous form's lemmas, it is the `preferred` one, or else the first.
    pub fn lemma(&self, class: Class, form: &str, preferred: &str) -> Option<String> {
        // A short noun is found inside others by chance: "reaches" is not from "ache".
        let shortest = if class == Class::Noun { 6 } else { 3 };
        let after = |prefix: &'static str| {
            let base = form.strip_prefix(prefix).filter(|base| prefix.is_empty() || base.len() >= shortest)?;
            Some((prefix, self.listed(class, base)?))
        };
        let Some((prefix, lemmas)) = PREFIXES.into_iter().find_map(after) else {
            return by_spelling(class, form);
        };
        let chosen = lemmas.split('/').find(|&lemma| preferred.strip_prefix(prefix) == Some(lemma));
        Some(format!("{prefix}{}", chosen.or(lemmas.split('/').next())?))
    }
}

fn by_spelling(class: Class, form: &str) -> Option<String> {
    let stem = |suffix: &str| form.strip_suffix(suffix).filter(|stem| stem.len() >= 2);
    let without = |suffix: &str| stem(suffix).map(|stem| before_vowel(stem, suffix));
    match class {
        Class::Noun => {
            let swap = |(plural, singular): (&str, &str)| Some(format!("{}{singular}", form.strip_suffix(plural)?));
            PLURAL_ENDINGS.into_iter().find_map(swap).or_else(|| stem("s").map(before_s))
        }
        Class::Verb => stem("s").map(before_s).or_else(|| without("ed")).or_else(|| without("ing")),
        Class::Adjective => without("er").or_else(|| without("est")),
    }
}

/// The lemma of the word that is `stem` and "s".
fn before_s(stem: &str) -> String {
    let ends = |endings: &[&str]| endings.iter().any(|ending| stem.ends_with(ending));
    let cut = |letters: usize| &stem[..stem.len() - letters];
    match stem.as_bytes() {
        // "boss", "cactus" and "basis" are no plurals.
        [.., b's' | b'u'] if !ends(&["eau"]) => format!("{stem}s"),
        _ if ends(&["si", "iti"]) => format!("{stem}s"),
        [_, _, .., b'i', b'e'] => format!("{}y", cut(2)),
        [.., before, b'u', b's', b'e'] if !b"ao".contains(before) => cut(1).to_owned(),
        _ if ends(&["sse", "xe", "che", "she", "zze", "tze", "oe"]) => cut(1).to_owned(),
        _ => stem.to_owned(),
    }
}

/// The lemma of the word that is `stem` and a `suffix` that starts with a vowel.
fn before_vowel(stem: &str, suffix: &str) -> String {
    let short = &stem[..stem.len() - 1];
    match stem.as_bytes() {
        [_, b'i' | b'u'] => format!("{stem}e"),
        [_, b'y'] if suffix == "ing" => format!("{short}ie"),
        [_, _, .., b'i'] if suffix != "ing" => format!("{short}y"),
        [_, _, .., a, b] if a == b && !is_vowel(*b) && !b"lsfz".contains(b) => short.to_owned(),
        [.., b'e'] if suffix != "ing" => format!("{stem}e"),
        _ if has_lost_e(stem) => format!("{stem}e"),
        _ => stem.to_owned(),
    }
}

/// Whether English words end in `stem` and a silent "e" more often than in `stem` alone.
fn has_lost_e(stem: &str) -> bool {
    let is_consonant = |letter: &u8| !is_vowel(*letter);
    match stem.as_bytes() {
        [.., a, b] if a == b => false,
        [.., b'c' | b'v' | b'u' | b'z' | b's'] | [.., b'd' | b'r' | b'l', b'g'] | [.., b'i' | b'u', b'a', b't'] => true,
        [.., before, b'l'] if is_consonant(before) => !b"rw".contains(before),
        [.., b'w' | b'x' | b'y'] => false,
        // One syllable would double its consonant: "hoped" is not from "hop".
        [onset @ .., vowel, last] if onset.iter().all(is_consonant) => is_vowel(*vowel) && is_consonant(last),
        [.., before, vowel, last] if is_consonant(before) && is_vowel(*vowel) => match last {
            b'b' | b'd' | b'g' | b'k' | b'm' => true,
            b'n' | b'l' => b"iu".contains(vowel),
            b'p' => b"aio".contains(vowel),
            b'r' => b"aiu".contains(vowel),
            b't' => b"aou".contains(vowel),
            _ => false,
        },
        _ => false,
    }
}

fn is_vowel(letter: u8) -> bool {
    b"aeiou".contains(&letter)
}
