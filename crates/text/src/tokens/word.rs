//! Words and numbers: which punctuation inside or after them is their own.

use super::addresses::SUFFIXES;
use super::place::Place;
use crate::abbreviations::Abbreviation;
use crate::characters::{is_apostrophe, is_attached, is_closer, is_hyphen, is_space, run, window};
use crate::clippings::{is_clipped, looks_clipped};
use crate::words::WordList;

/// What is split from a number before it. "s", "st" and "d" are not here: "1990s", "1st" and "3D" are words.
static UNITS: WordList = WordList::new(
    "am pm a.m p.m k m bn mn mm cm km kg mg ml lb lbs oz ft mi mph kph km/h kmh sec secs min mins hr hrs yr yrs kb mb \
     gb tb hz khz mhz ghz kw mw gw kwh million billion minutes hours days weeks months years miles",
);
static SLASHED: WordList = WordList::new("and/or w/o b/c c/o n/a a/c i/o km/h m/s s/he");
static DOLLARS: WordList = WordList::new("us u a au c ca hk nz nt s r");
static EXCLAIMED: WordList = WordList::new("yahoo jeopardy");
static COORDINATORS: WordList = WordList::new("and or");

/// The length of the word or number at the start of `text`, clitics included.
pub(super) fn length(text: &str, in_single_quotes: bool) -> usize {
    let mut end = 0;
    loop {
        let part = run(&text[end..], is_word_character);
        let last = &text[end..end + part];
        end += part;
        match link(&text[..end], last, &text[end..]) {
            0 => break,
            link => end += link,
        }
    }
    let (word, after) = text.split_at(end);
    if word.starts_with(|c: char| c.is_ascii_digit()) {
        let number = run(word, |c| c.is_ascii_digit() || matches!(c, '.' | ',' | ':' | '-'));
        // "5-year" is a hyphenated word, and "4K" a name.
        if word[..number].ends_with(|c: char| c.is_ascii_digit()) && UNITS.contains(&word[number..]) && word != "4K" {
            return number;
        }
    }
    end + ending(word, after, in_single_quotes)
}

/// The length of a number or name that starts with punctuation: "-5", "+44", ".25", ".com".
pub(super) fn with_leading_sign(place: Place) -> Option<usize> {
    let after = place.rest.strip_prefix(['-', '−', '+', '.']).filter(|_| place.is_free())?;
    let is_suffix = || {
        let name = &after[..run(after, |c| c.is_ascii_alphabetic())];
        let is_quoted = place.before.is_some_and(|c| matches!(c, '“' | '‘'));
        place.rest.starts_with('.') && (SUFFIXES.contains(name) || is_quoted && !name.is_empty())
    };
    (after.starts_with(|c: char| c.is_ascii_digit()) || is_suffix())
        .then(|| place.rest.len() - after.len() + length(after, true))
}

fn is_word_character(c: char) -> bool {
    // The modifier apostrophe counts as a letter in Unicode, which does no harm: clitics are found afterwards.
    c.is_alphanumeric() || is_attached(c)
}

/// The length of the punctuation at the start of `after` that joins `word`, whose last run of letters and digits is
/// `last`, to more of the same word; or 0.
fn link(word: &str, last: &str, after: &str) -> usize {
    let Some(mark) = after.chars().next() else { return 0 };
    let beyond = &after[mark.len_utf8()..];
    let next = &beyond[..run(window(beyond, 32), is_word_character)];
    let is_digit = |c: char| c.is_ascii_digit();
    if !next.starts_with(char::is_alphanumeric) {
        // "U.S.-led" and "50%-owned" are hyphenated words too.
        let is_hyphenated = beyond.strip_prefix('-').is_some_and(|rest| rest.starts_with(char::is_alphabetic))
            && (mark == '%' || mark == '.' && word.len() < 16 && Abbreviation::of(word).is_some());
        return if is_hyphenated { 2 } else { 0 };
    }
    let between_digits = last.ends_with(is_digit) && next.starts_with(is_digit);
    let joins = match mark {
        '_' => true,
        '.' => between_digits || joins_at_dot(word, last, next, &beyond[next.len()..]),
        ',' => between_digits && is_digit_group(beyond),
        ':' | '⁄' => between_digits,
        '/' => between_digits || SLASHED.contains(&[last, "/", next].concat()),
        '&' => {
            last.ends_with(char::is_uppercase) && next.starts_with(char::is_uppercase) || last.len() + next.len() == 2
        }
        '*' => last.len() <= 2 && last.ends_with(char::is_alphabetic) && next.starts_with(char::is_lowercase),
        _ => is_hyphen(mark) || is_apostrophe(mark) && (next.starts_with(char::is_alphabetic) || between_digits),
    };
    if joins { mark.len_utf8() } else { 0 }
}

/// Thousands, or the pairs of "1,00,000".
fn is_digit_group(text: &str) -> bool {
    let digits = |text: &str| run(window(text, 4), |c| c.is_ascii_digit());
    digits(text) == 3 || digits(text) == 2 && text[2..].strip_prefix(',').is_some_and(|rest| digits(rest) == 3)
}

/// Tells "U.S", "Ph.D", "example.com" and "alt.animals.cat" from a full stop that lacks its space.
fn joins_at_dot(word: &str, last: &str, next: &str, after_next: &str) -> bool {
    let is_letter = |part: &str| part.len() == 1 && part.starts_with(char::is_alphabetic);
    let is_lower = |text: &str| text.starts_with(char::is_lowercase);
    let suffix = next.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_capitalised = !is_lower(suffix) && suffix.ends_with(char::is_lowercase);
    let has_more_dots = word[..word.len() - last.len()].ends_with('.') && !is_letter(last)
        || after_next.strip_prefix('.').is_some_and(is_lower);
    is_letter(next) && (is_letter(last) || is_letter(last.trim_start_matches(|c: char| c.is_ascii_digit())))
        || SUFFIXES.contains(suffix) && !is_capitalised
        || is_lower(next) && has_more_dots
        || last.len() <= 2 && Abbreviation::of(&[last, ".", next].concat()).is_some()
}

/// The length of the punctuation at the start of `after` that ends `word` and belongs to it; or 0.
fn ending(word: &str, after: &str, in_single_quotes: bool) -> usize {
    let Some(mark) = after.chars().next() else { return 0 };
    let beyond = &after[mark.len_utf8()..];
    let ahead = window(beyond, 32).trim_start_matches(is_space);
    let is_final = || ahead.chars().all(|c| is_closer(c) || is_space(c));
    let belongs = match mark {
        '.' if beyond.starts_with("..") && !beyond.starts_with("...") => false,
        '.' => match Abbreviation::of(word) {
            Some(Abbreviation::Leading | Abbreviation::Ordinary) => true,
            Some(Abbreviation::Initial | Abbreviation::Ambiguous) => !is_final() && !beyond.starts_with('.'),
            Some(Abbreviation::Numbering) => ahead.starts_with(|c: char| c.is_ascii_digit()),
            None => looks_clipped(word) && !is_final() || beyond.starts_with(is_space) && is_clipped(word, beyond),
        },
        '$' => word.starts_with(char::is_uppercase) && DOLLARS.contains(word),
        '!' => word.starts_with(char::is_uppercase) && EXCLAIMED.contains(word) && !is_final(),
        '#' => matches!(word, "C" | "F"),
        '+' if matches!(word, "C" | "c" | "g") && beyond.starts_with('+') => return 2,
        '+' => matches!(word, "A" | "B") && !beyond.starts_with(char::is_alphanumeric),
        '/' => matches!(word, "w" | "W"),
        // "pre- and post-war"
        '-' => beyond.starts_with(' ') && COORDINATORS.contains(&ahead[..run(ahead, char::is_alphabetic)]),
        // "goin'"
        '\'' | '’' => !in_single_quotes && word.len() > 3 && word.ends_with("in") && !beyond.starts_with(mark),
        _ => false,
    };
    if belongs { mark.len_utf8() } else { 0 }
}
