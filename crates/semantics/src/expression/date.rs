//! Reading the parts of dates and the times of day.

use std::ops::RangeInclusive;

use super::quantity::Read;
use crate::number;
use crate::word::Word;

/// A number of four digits that is outside these is seldom a year.
const YEARS: RangeInclusive<u16> = 1000..=2199;

fn digits(text: &str, lengths: RangeInclusive<usize>) -> Option<u16> {
    (lengths.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit())).then(|| text.parse().ok())?
}

pub(super) fn year(word: &str) -> Option<u16> {
    digits(word, 4..=4).filter(|year| YEARS.contains(year))
}

pub(super) fn month(word: &Word) -> Option<u16> {
    let is_noun = word.written.starts_with(char::is_uppercase) && !word.pos.starts_with(['M', 'V']);
    is_noun.then(|| starling_text::month(word.written))?.map(u16::from)
}

/// "3" or "3rd".
pub(super) fn day(word: &str) -> Option<u16> {
    let number = ["st", "nd", "rd", "th"].iter().find_map(|ending| word.strip_suffix(ending)).unwrap_or(word);
    digits(number, 1..=2).filter(|day| (1..=31).contains(day))
}

/// The year, month and day of "2021-03-25", "25/3/2021" or "03/25/2021". There is no telling those of "3/4/2021".
pub(super) fn numeric_date(word: &str) -> Option<[u16; 3]> {
    let mut parts = word.split(['-', '/', '.']);
    let (first, second, third) = (parts.next()?, digits(parts.next()?, 1..=2)?, parts.next()?);
    let [year, month, day] = match (year(first), year(third)) {
        (Some(year), _) => [year, second, digits(third, 1..=2)?],
        (_, Some(year)) => {
            let first = digits(first, 1..=2).filter(|first| *first == second || *first.max(&second) > 12)?;
            [year, first.min(second), first.max(second)]
        }
        _ => return None,
    };
    (parts.next().is_none() && (1..=12).contains(&month) && (1..=31).contains(&day)).then_some([year, month, day])
}

/// The hour, of 24, and the minute of "15:30", "3:30 pm", "3pm" or "five o'clock".
pub(super) fn clock(words: &[Word], start: usize) -> Read<[u16; 2]> {
    let form = |at: usize| words.get(at).map_or("", |word| &*word.form);
    let first = form(start);
    let glued = first.find(['a', 'p']).filter(|_| first.starts_with(|first: char| first.is_ascii_digit()));
    let (time, mut suffix, mut end) = match glued {
        Some(place) => (&first[..place], &first[place..], start + 1),
        None => (first, form(start + 1), start + 2),
    };
    let is_afternoon = |suffix: &str| match suffix {
        "am" | "a.m." | "a.m" => Some(false),
        "pm" | "p.m." | "p.m" => Some(true),
        _ => None,
    };
    let is_marked = suffix == "o'clock" || is_afternoon(suffix).is_some();
    if suffix == "o'clock" && is_afternoon(form(end)).is_some() {
        (suffix, end) = (form(end), end + 1);
    }
    let (hour, minute) = match time.split_once([':', '.']) {
        Some((hour, minute)) if is_marked || time.contains(':') => (digits(hour, 1..=2)?, digits(minute, 2..=2)?),
        None if is_marked => (number::value(time).filter(|hour| (0.0..=24.0).contains(hour))? as u16, 0),
        _ => return None,
    };
    let hour = match is_afternoon(suffix) {
        Some(is_afternoon) if hour <= 12 => hour % 12 + 12 * u16::from(is_afternoon),
        _ => hour,
    };
    let is_time = hour <= 24 && minute < 60 && (is_marked || glued.is_none());
    is_time.then_some(([hour, minute], if is_marked { end } else { start + 1 }))
}
