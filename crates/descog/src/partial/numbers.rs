//! Numbers, dates and times of day, as the meaning banks write them.

use serde::{Deserialize, Serialize};
use starling_logic::number;
use starling_text::month;

use crate::sentence::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Numeral {
    /// `2500`
    Number,
    /// A month, or a day of one: `06`.
    TwoDigits,
    /// `197X`
    Decade,
    /// `07:30`
    Morning,
    /// `19:30`
    Evening,
    /// A year, a month or a day in GMB's pattern: `+XXXX06XX`.
    Date,
}

impl Numeral {
    pub const ALL: [Numeral; 6] =
        [Numeral::Number, Numeral::TwoDigits, Numeral::Decade, Numeral::Morning, Numeral::Evening, Numeral::Date];

    pub fn write(self, words: &[Word]) -> Option<String> {
        let single = || words.first().filter(|_| words.len() == 1).map(|word| &*word.form);
        match self {
            Numeral::Number => number(words).map(|value| value.to_string()),
            Numeral::TwoDigits => {
                month(single()?).map(u32::from).or_else(|| day(words)).map(|value| format!("{value:02}"))
            }
            Numeral::Decade => {
                let century = single()?.strip_suffix("0s")?;
                century.bytes().all(|byte| byte.is_ascii_digit()).then(|| format!("{century}X"))
            }
            Numeral::Morning | Numeral::Evening => {
                let (hour, minute) = clock(words)?;
                let hour = if self == Numeral::Evening { (hour + 12) % 24 } else { hour };
                Some(format!("{hour:02}:{minute:02}"))
            }
            Numeral::Date => {
                let month = month(single()?).map(|month| format!("+XXXX{month:02}XX"));
                let year = || whole(words).filter(|year| (1000..3000).contains(year));
                let day = || day(words).map(|day| format!("+XXXXXX{day:02}"));
                month.or_else(day).or_else(|| year().map(|year| format!("+{year}XXXX")))
            }
        }
    }
}

fn number(words: &[Word]) -> Option<f64> {
    if let [word] = words
        && let Some(rank) = number::ordinal(&word.form)
    {
        return Some(rank as f64);
    }
    words.iter().any(|word| &*word.pos == "CD" || words.len() == 1).then_some(())?;
    let forms: Vec<&str> = words.iter().map(|word| &*word.form).collect();
    // Rounding undoes the error in a product such as 4.1 million.
    number::value(&forms.join("_")).map(|value| if value > 1e5 { value.round() } else { value })
}

fn whole(words: &[Word]) -> Option<u32> {
    number(words).filter(|value| value.fract() == 0.0).map(|value| value as u32)
}

fn day(words: &[Word]) -> Option<u32> {
    whole(words).filter(|day| (1..=31).contains(day))
}

/// *7*, *7:30*, *seven thirty* or *half past seven*, before any *o'clock* or *p.m.*
fn clock(mut words: &[Word]) -> Option<(u32, u32)> {
    if matches!(&*words.last()?.form.replace('.', ""), "o'clock" | "am" | "pm") {
        words = &words[..words.len() - 1];
    }
    let minutes = |word: &Word| match &*word.form {
        "half" => Some(30),
        "quarter" => Some(15),
        _ => whole(std::slice::from_ref(word)),
    };
    let (hour, minute) = match words {
        [word] => match word.form.split_once([':', '.']) {
            Some((hour, minute)) => (hour.parse().ok()?, minute.parse().ok()?),
            None => (whole(words)?, 0),
        },
        [_, minute] => (whole(&words[..1])?, minutes(minute)?),
        [minute, link, _] if matches!(&*link.form, "past" | "after") => (whole(&words[2..])?, minutes(minute)?),
        [minute, link, _] if &*link.form == "to" => {
            (whole(&words[2..])?.checked_sub(1)?, 60u32.checked_sub(minutes(minute)?)?)
        }
        _ => return None,
    };
    (hour <= 24 && minute < 60).then_some((hour, minute))
}
