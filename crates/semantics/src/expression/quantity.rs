//! Reading numbers and measures: "2.5 million", "two thirds", "£12m", "60 km/h", "a 10-day".

use starling_logic::Symbol;

use crate::number;
use crate::units::{Denomination, Unit};
use crate::word::Word;

/// The most words that spell a unit.
const MAX_UNIT_WORDS: usize = 3;

/// Something that was read, and the place of the word after it.
pub(super) type Read<T> = Option<(T, usize)>;

pub(super) type Measure = (f64, Denomination);

fn form<'w>(words: &'w [Word], at: usize) -> &'w str {
    words.get(at).map_or("", |word| &word.form)
}

/// A quick test that passes every word at which a number, a measure or a date starts, but for "a" and "an".
pub(super) fn may_start(word: &Word) -> bool {
    word.is_number()
        || matches!(word.pos, "$" | "#" | "SYM")
        || word.form.bytes().take(2).any(|byte| byte.is_ascii_digit())
        || matches!(&*word.form, "half" | "once" | "twice" | "thrice" | "minus" | "£" | "€" | "usd" | "eur" | "gbp")
        || word.form.split_once('-').is_some_and(|(first, _)| number::value(first).is_some())
}

fn is_scale(word: &str) -> bool {
    matches!(word, "dozen" | "hundred" | "thousand" | "million" | "billion" | "trillion")
}

pub(super) fn number(words: &[Word], start: usize) -> Read<f64> {
    if form(words, start) == "minus" {
        return whole_number(words, start + 1).map(|(value, end)| (-value, end));
    }
    let Some((whole, end)) = whole_number(words, start) else {
        return written_fraction(form(words, start)).map(|value| (value, start + 1));
    };
    // "thirty (30) days"
    if [form(words, end), form(words, end + 2)] == ["(", ")"] && number::value(form(words, end + 1)) == Some(whole) {
        return Some((whole, end + 3));
    }
    // "4.2m tonnes" is no length.
    let counts_next = words.get(end + 1).is_some_and(|next| next.pos == "NNS") && words[end - 1].touches_next;
    if let Some(scale) = abbreviated_scale(form(words, end))
        .filter(|_| counts_next && form(words, end) != "mm" || form(words, end) == "bn")
    {
        return Some((whole * scale, end + 1));
    }
    if [0, 1, 2].map(|ahead| form(words, end + ahead)) == ["and", "a", "half"] {
        return Some((whole + 0.5, end + 3));
    }
    Some(written_fraction(form(words, end)).map_or((whole, end), |fraction| (whole + fraction, end + 1)))
}

/// The longest run of words that is one numeral.
fn whole_number(words: &[Word], start: usize) -> Read<f64> {
    let first = start + usize::from(form(words, start) == "a" && is_scale(form(words, start + 1)));
    let mut numeral = words.get(first)?.form.clone();
    let mut read = (number::value(&numeral)?, first + 1);
    loop {
        let has_and = form(words, read.1) == "and" && form(words, read.1 - 1) == "hundred";
        let next = read.1 + usize::from(has_and);
        let Some(word) = words.get(next) else { break };
        // Digits go on only from digits, as in "20 000".
        let is_digits = |word: &str| word.starts_with(|first: char| first.is_ascii_digit());
        if !word.is_number() && !is_scale(&word.form) || is_digits(&word.form) && !is_digits(form(words, next - 1)) {
            break;
        }
        numeral = numeral.join(&word.form);
        let Some(value) = number::value(&numeral) else { break };
        read = (value, next + 1);
    }
    Some(read)
}

/// "3/4" or "½". A larger denominator is more likely a date or a score.
fn written_fraction(word: &str) -> Option<f64> {
    let digits = match word {
        "½" => "1/2",
        "¼" => "1/4",
        "¾" => "3/4",
        other => other,
    };
    let (above, below) = digits.split_once('/')?;
    let (above, below) = (above.parse::<u8>().ok()?, below.parse::<u8>().ok()?);
    (above < below && matches!(below, 2..=5 | 8 | 10 | 16)).then(|| f64::from(above) / f64::from(below))
}

/// "half", "a third", "two thirds" or "three-quarters", as a share of one.
fn spelled_fraction(words: &[Word], start: usize) -> Read<f64> {
    let denominator = |word: &str| {
        let parts = ["half", "third", "quarter", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];
        parts.iter().zip(2_u8..).find(|(part, _)| **part == word.trim_end_matches('s')).map(|(_, by)| f64::from(by))
    };
    let first = form(words, start);
    if first == "half" {
        return Some((0.5, start + 1));
    }
    let (above, below, end) = match first.split_once('-') {
        Some((above, below)) => (above, below, start + 1),
        None => (first, form(words, start + 1), start + 2),
    };
    // "A third" and "two quarters" are more often an attempt and a time.
    let is_share = matches!(form(words, end), "of" | "as") || first.contains('-');
    let by = denominator(below).filter(|_| is_share)?;
    let share = if above == "a" { 1.0 } else { number::value(above)? } / by;
    (share < 1.0).then_some((share, end))
}

/// "3-5", as one word.
pub(super) fn range(word: &str) -> Option<(f64, f64)> {
    let (low, high) = word.split_once(['-', '–'])?;
    let is_digits = high.starts_with(|first: char| first.is_ascii_digit());
    number::value(low).zip(number::value(high)).filter(|(low, high)| is_digits && low < high)
}

fn spelled_unit(written: &str) -> Option<Denomination> {
    Unit::spelled(written).map(Denomination::of).or_else(|| {
        let (above, below) = written.split_once('/')?;
        let (above, below) = (Unit::spelled(above)?, Unit::spelled(below)?);
        Some(Denomination::named(&format!("{}_per_{}", above.name, below.name)))
    })
}

pub(super) fn unit(words: &[Word], start: usize) -> Read<Denomination> {
    let first = words.get(start)?;
    // "Two second attempts", "one bit me".
    let is_other_word =
        first.pos.starts_with(['V', 'I', 'D', 'P', 'C']) || first.pos == "JJ" && &*first.form == "second";
    if is_other_word && first.form.len() > 2 && first.form.chars().all(char::is_alphabetic) && &*first.form != "per" {
        return None;
    }
    let (mut written, mut longest) = (String::new(), None);
    for (word, end) in words[start..].iter().take(MAX_UNIT_WORDS).zip(start + 1..) {
        let is_joined = written.is_empty() || written.ends_with('/') || word.written == "/";
        written.extend([if is_joined { "" } else { " " }, word.written]);
        longest = spelled_unit(&written).map(|unit| (unit, end)).or(longest);
    }
    longest
}

/// A sign or a code that stands before a sum of money.
pub(super) fn currency(words: &[Word], start: usize) -> Read<Denomination> {
    let word = words.get(start).filter(|word| !word.written.chars().all(char::is_lowercase))?;
    let unit = Unit::spelled(word.written).filter(|unit| unit.is_currency() && word.written.len() <= 3)?;
    Some((Denomination::of(unit), start + 1))
}

pub(super) fn measure(words: &[Word], start: usize) -> Read<Measure> {
    if let Some((currency, first)) = currency(words, start) {
        return sum_of_money(words, first).map(|(value, end)| ((value, currency), end));
    }
    let times = |count| Some(((count, Denomination::named("times")), start + 1));
    match form(words, start) {
        "once" => return times(1.0),
        "twice" => return times(2.0),
        "thrice" => return times(3.0),
        _ => {}
    }
    if let Some((share, end)) = spelled_fraction(words, start) {
        let (value, after) = match form(words, end) {
            "a" | "an" if is_scale(form(words, end + 1)) => return scaled(words, share, end),
            "a" | "an" => (share, unit(words, end + 1)),
            _ => (share, None),
        };
        let percent = (((share * 1e6).round() / 1e4, Denomination::named("percent")), end);
        return Some(after.map_or(percent, |(unit, end)| ((value, unit), end)));
    }
    match number(words, start) {
        Some((value, end)) => unit(words, end).map(|(unit, end)| ((value, unit), end)),
        None => joined_measure(words.get(start)?.written).map(|measure| (measure, start + 1)),
    }
}

/// The rest of "half a million dollars".
fn scaled(words: &[Word], share: f64, start: usize) -> Read<Measure> {
    let (value, end) = number(words, start)?;
    unit(words, end).map(|(unit, end)| ((share * value, unit), end))
}

fn abbreviated_scale(suffix: &str) -> Option<f64> {
    match suffix {
        "k" => Some(1e3),
        "m" | "mn" | "mm" | "mln" => Some(1e6),
        "b" | "bn" | "bln" => Some(1e9),
        "tn" | "trn" => Some(1e12),
        _ => None,
    }
}

/// After a currency sign, "m" is a million and no metre.
fn sum_of_money(words: &[Word], start: usize) -> Read<f64> {
    if let Some((value, end)) = number(words, start) {
        return Some(abbreviated_scale(form(words, end)).map_or((value, end), |scale| (value * scale, end + 1)));
    }
    let (digits, suffix) = form(words, start).split_at(form(words, start).find(char::is_alphabetic)?);
    Some((number::value(digits)? * abbreviated_scale(suffix)?, start + 1))
}

/// "10-day" or "50mg", as one word.
pub(super) fn joined_measure(written: &str) -> Option<Measure> {
    let (numeral, unit) = written.rsplit_once('-').filter(|(numeral, _)| !numeral.is_empty()).or_else(|| {
        let digits = written.find(|next: char| !next.is_ascii_digit() && !",.-".contains(next))?;
        // "The 1990s" are no seconds.
        Some(written.split_at(digits)).filter(|(_, unit)| *unit != "s")
    })?;
    Some((number::value(&Symbol::lowercase(numeral))?, spelled_unit(unit)?))
}
