//! Dates and times of day.

use starling_grammar::Token;

use super::numbers::{number, ordinal};
use crate::graph::{Graph, Value};

const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
const DAY_PERIODS: [&str; 4] = ["morning", "afternoon", "evening", "night"];
const SEASONS: [&str; 4] = ["spring", "summer", "autumn", "winter"];

/// The longest date or time that `tokens` begin with: how many of them it takes, and its `date-entity`.
///
/// A bare number from 1500 to 2099 is offered as a year; whether it is one, only its context can tell.
///
/// ```
/// let tokens = starling_grammar::Token::from_words("June 6 , 1944 was wet".split(' '));
/// let (length, date) = starling_amr::align::date(&tokens).unwrap();
/// assert_eq!((length, format!("{date:#}").as_str()), (4, "(d / date-entity :month 6 :day 6 :year 1944)"));
/// ```
pub fn date(tokens: &[Token]) -> Option<(usize, Graph)> {
    let mut graph = Graph::new("date-entity");
    let first = tokens.first()?.word.to_lowercase();
    let singular = first.strip_suffix('s').unwrap_or(&first);
    let named = [("weekday", &WEEKDAYS[..]), ("dayperiod", &DAY_PERIODS), ("season", &SEASONS)];
    if let Some((role, _)) = named.iter().find(|(_, names)| names.contains(&singular)) {
        graph.add_child(Graph::ROOT, role, singular);
        return Some((1, graph));
    }
    if let Some((length, time)) = time(tokens) {
        graph.add_attribute(Graph::ROOT, "time", Value::Text(time.as_str().into()));
        return Some((length, graph));
    }
    let (length, fields) = calendar(tokens)?;
    for (role, value) in fields {
        graph.add_attribute(Graph::ROOT, role, Value::Symbol(value.to_string().as_str().into()));
    }
    Some((length, graph))
}

/// The number of a month, written with its capital, in full or in three letters.
pub(super) fn month(word: &str) -> Option<i64> {
    starling_text::month(word).filter(|_| word.starts_with(char::is_uppercase)).map(i64::from)
}

fn calendar(tokens: &[Token]) -> Option<(usize, Vec<(&'static str, i64)>)> {
    let word = |index: usize| tokens.get(index).map_or("", |token| token.word.as_str());
    let within = |value: Option<i64>, low, high| value.filter(|value| (low..=high).contains(value));
    let day = |index| within(word(index).parse().ok().or_else(|| ordinal(word(index))), 1, 31);
    let year = |index| within(word(index).parse().ok(), 1500, 2099);

    if let (Some(year), "-", Some(month), "-", Some(day)) = (year(0), word(1), within(day(2), 1, 12), word(3), day(4)) {
        return Some((5, vec![("year", year), ("month", month), ("day", day)]));
    }
    if let Some(decade) = within(word(0).strip_suffix('s').and_then(|digits| digits.parse().ok()), 1500, 2099) {
        return Some((1, vec![("decade", decade)]));
    }
    let after_day = if word(1) == "of" { 2 } else { 1 };
    let (mut length, mut fields) = match (month(word(0)), day(0).zip(month(word(after_day)))) {
        (Some(month), _) => day(1).map_or((1, vec![("month", month)]), |day| (2, vec![("month", month), ("day", day)])),
        (None, Some((day, month))) => (after_day + 1, vec![("day", day), ("month", month)]),
        (None, None) => (0, Vec::new()),
    };
    let at = length + usize::from(length > 0 && word(length) == ",");
    if let Some(year) = year(at) {
        fields.push(("year", year));
        length = at + 1;
    }
    (length > 0).then_some((length, fields))
}

/// `four o'clock`, `4 pm`, `16:00` or `noon`, as hours and minutes.
fn time(tokens: &[Token]) -> Option<(usize, String)> {
    let first = tokens.first()?.word.to_lowercase();
    let (hour, minute, mut length): (u32, u32, _) = match (first.as_str(), first.split_once(':')) {
        ("noon" | "midday", _) => (12, 0, Some(1)),
        ("midnight", _) => (0, 0, Some(1)),
        (_, Some((hour, minute))) if minute.len() == 2 => (hour.parse().ok()?, minute.parse().ok()?, Some(1)),
        _ => (number(&tokens[..1])?.1.parse().ok()?, 0, None),
    };
    let next = tokens.get(1).map(|token| token.word.to_lowercase().replace('.', "")).unwrap_or_default();
    let hour = match next.as_str() {
        "am" if hour <= 12 => hour % 12,
        "pm" if hour <= 12 => hour % 12 + 12,
        _ => hour,
    };
    if matches!(next.as_str(), "am" | "pm" | "o'clock" | "o’clock") {
        length = Some(2);
    }
    length.filter(|_| hour < 24 && minute < 60).map(|length| (length, format!("{hour}:{minute:02}")))
}
