//! Patterns for the runs of words that spell one measure, date or piece of notation, and the values that they capture.

mod date;
mod notation;
mod quantity;

use starling_grammar::{Category, Span};
use starling_logic::Symbol;

use crate::number;
use crate::units::{Denomination, Unit};
use crate::word::Word;

/// The key under which the patterns that open with a number, a measure or a date are indexed.
pub(crate) const NUMBER: &str = "NUMBER";
/// In a determiner, it stands for a whole expression.
pub(crate) const MEASURE: &str = "MEASURE";

/// The words in capitals that stand for values in a pattern.
const PLACEHOLDERS: [&str; 17] = [
    NUMBER,
    "NUMERAL",
    "COUNT",
    MEASURE,
    "AMOUNT",
    "MEASURE-SCALE",
    "RANGE",
    "UNIT",
    "CURRENCY",
    "YEAR",
    "MONTH",
    "DAY",
    "DATE",
    "CLOCK",
    "LITERAL",
    "CITATION",
    "LABEL",
];

/// The constants that a term takes from its words, in the order of their [slots](starling_logic::Term::Slot).
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Slot {
    Word,
    Head,
    Next,
    Kind,
    First,
    Unit,
    Ratio,
    Scale,
    Year,
    Month,
    Day,
    Hour,
    Minute,
}

impl Slot {
    pub const ALL: [(Slot, &str); 13] = [
        (Slot::Word, "WORD"),
        (Slot::Head, "HEAD"),
        (Slot::Next, "NEXT"),
        (Slot::Kind, "KIND"),
        (Slot::First, "FIRST"),
        (Slot::Unit, "UNIT"),
        (Slot::Ratio, "RATIO"),
        (Slot::Scale, "SCALE"),
        (Slot::Year, "YEAR"),
        (Slot::Month, "MONTH"),
        (Slot::Day, "DAY"),
        (Slot::Hour, "HOUR"),
        (Slot::Minute, "MINUTE"),
    ];
}

/// The values of a pattern's placeholders, each with its words.
#[derive(Clone, Default)]
pub(crate) struct Captures {
    numbers: Vec<(Slot, f64, Span)>,
    names: Vec<(Slot, Symbol, Span)>,
    pub unit: Option<Denomination>,
}

impl Captures {
    pub fn get(&self, slot: Slot) -> Option<(Symbol, Span)> {
        let numeral = |value: f64, words| (Symbol::new(&number::decimal(value)), words);
        if let Some((_, name, words)) = self.names.iter().rfind(|(other, ..)| *other == slot) {
            return Some((name.clone(), *words));
        }
        match slot {
            Slot::Unit => self.number(Slot::Word).map(|(_, words)| (Unit::NONE.into(), words)),
            Slot::Ratio => {
                let factor = self.unit.as_ref().and_then(|unit| unit.unit).map_or(1.0, |unit| unit.factor);
                self.number(Slot::Word).map(|(value, words)| numeral(value * factor, words))
            }
            _ => self.number(slot).map(|(value, words)| numeral(value, words)),
        }
    }

    fn number(&self, slot: Slot) -> Option<(f64, Span)> {
        self.numbers.iter().find(|(other, ..)| *other == slot).map(|(_, value, words)| (*value, *words))
    }

    /// A second number makes the first the lower end of a range, so it must be greater.
    fn add_number(&mut self, value: f64, words: &[Word], numeral: Span) -> Option<()> {
        if let Some((slot, first, _)) = self.numbers.iter_mut().find(|(slot, ..)| *slot == Slot::Word) {
            // "5 to 10 million" starts at five million.
            let scale = number::value(&words[numeral.end - 1].form).filter(|_| numeral.end > numeral.start + 1);
            let scale = scale.filter(|scale| *scale >= 1e3 && *first * scale < value).unwrap_or(1.0);
            (*slot, *first) = (Slot::First, Some(*first * scale).filter(|first| *first < value)?);
        }
        self.numbers.push((Slot::Word, value, numeral));
        Some(())
    }

    /// Both ends of a range must have the same unit.
    fn add_unit(&mut self, unit: Denomination, words: Span) -> Option<()> {
        self.names.push((Slot::Unit, unit.name.clone(), words));
        self.unit.replace(unit.clone()).is_none_or(|first| first.name == unit.name).then_some(())
    }

    fn add_parts<const N: usize>(&mut self, slots: [Slot; N], values: [u16; N], words: Span) {
        self.numbers.extend(slots.into_iter().zip(values).map(|(slot, value)| (slot, value.into(), words)));
    }

    /// Reads what the `placeholder` stands for at the word `start`, and returns where that ends.
    fn read(&mut self, placeholder: &str, words: &[Word], start: usize) -> Option<usize> {
        let word = words.get(start)?;
        let (to, alone) = (|end| Span { start, end }, Span { start, end: start + 1 });
        match placeholder {
            NUMBER => {
                let (value, end) = quantity::number(words, start)?;
                return self.add_number(value, words, to(end)).map(|()| end);
            }
            "NUMERAL" => {
                let last = (start..words.len()).find(|at| !words[*at].absorbed)?;
                number::value(&words[last].symbol).filter(|_| words[last].spelling.start == start)?;
                self.names.push((Slot::Word, words[last].symbol.clone(), to(last + 1)));
                return Some(last + 1);
            }
            "COUNT" => return self.read(NUMBER, words, start).filter(|end| counts(words, *end)),
            "AMOUNT" if quantity::measure(words, start).is_none() => {
                let end = self.read(NUMBER, words, start)?;
                let is_part = words.get(end).is_some_and(|next| &*next.form == "of");
                return (!counts(words, end) && !is_part && date::year(&word.form).is_none()).then_some(end);
            }
            MEASURE | "AMOUNT" => {
                let ((value, unit), end) = quantity::measure(words, start)?;
                let (numeral, sign) = match (quantity::currency(words, start), quantity::number(words, start)) {
                    (Some((_, middle)), _) => (Span { start: middle, end }, to(middle)),
                    (_, Some((_, middle))) if middle < end => (to(middle), Span { start: middle, end }),
                    _ => (to(end), to(end)),
                };
                self.add_number(value, words, numeral)?;
                return self.add_unit(unit, sign).map(|()| end);
            }
            "MEASURE-SCALE" => {
                let (measure, scale) = word.written.rsplit_once('-')?;
                let (value, unit) = quantity::joined_measure(measure)?;
                self.names.push((Slot::Scale, Symbol::lowercase(scale), alone));
                self.numbers.push((Slot::Word, value, alone));
                self.add_unit(unit, alone)?;
            }
            "RANGE" => {
                let (low, high) = quantity::range(&word.form)?;
                self.numbers.extend([(Slot::First, low, alone), (Slot::Word, high, alone)]);
            }
            "UNIT" | "CURRENCY" => {
                let read = if placeholder == "UNIT" { quantity::unit } else { quantity::currency };
                let (unit, end) = read(words, start)?;
                return self.add_unit(unit, to(end)).map(|()| end);
            }
            // "March 3, 2021"
            "YEAR" if &*word.form == "," && !self.numbers.is_empty() => {
                return date::year(&words.get(start + 1)?.form).and_then(|_| self.read("YEAR", words, start + 1));
            }
            "YEAR" => {
                let year = date::year(&word.form).filter(|_| quantity::unit(words, start + 1).is_none())?;
                self.add_parts([Slot::Year], [year], alone);
            }
            "MONTH" => {
                self.add_parts([Slot::Month], [date::month(word)?], alone);
                self.names.push((Slot::Word, word.form.clone(), alone));
            }
            "DAY" => self.add_parts([Slot::Day], [date::day(&word.form)?], alone),
            "DATE" => self.add_parts([Slot::Year, Slot::Month, Slot::Day], date::numeric_date(&word.form)?, alone),
            "CLOCK" => {
                let (time, end) = date::clock(words, start)?;
                self.add_parts([Slot::Hour, Slot::Minute], time, to(end));
                return Some(end);
            }
            "LITERAL" => {
                let (name, end) = notation::literal(words, start)?;
                self.names.push((Slot::Word, name, to(end)));
                return Some(end);
            }
            "CITATION" => return notation::citation(words, start),
            _ => return notation::label(words, start),
        }
        Some(start + 1)
    }
}

/// Whether the numeral that ends before the word at `end` counts a noun.
fn counts(words: &[Word], end: usize) -> bool {
    let is_modifier =
        words[end - 1].category.and_then(Category::split).is_some_and(|(_, slash, _)| slash.symbol() == '/');
    words.get(end).is_some_and(|next| is_modifier || next.pos == "NNS")
}

/// Whether a pattern that opens with a placeholder could match at the word `at`.
pub(crate) fn may_start(words: &[Word], at: usize) -> bool {
    let word = &words[at];
    quantity::may_start(word) || notation::may_start(words, at) || word.pos == "NNP" && date::month(word).is_some()
}

pub(crate) fn is_placeholder(part: &str) -> bool {
    part.starts_with(|first: char| first.is_ascii_uppercase()) && PLACEHOLDERS.contains(&part)
}

/// Whether a part of a pattern, which is a word or `pos=TAG`, is this word.
pub(crate) fn is_word(part: &str, word: &Word) -> bool {
    *word.form == *part || part.strip_prefix("pos=") == Some(word.pos)
}

/// Matches patterns at one word. Many open with the same placeholder, which is read only once.
pub(crate) struct Matcher {
    start: usize,
    openings: Vec<(Symbol, Option<(Captures, usize)>)>,
}

impl Matcher {
    pub fn at(start: usize) -> Self {
        Self { start, openings: Vec::new() }
    }

    /// The values that `pattern` captures, and where it ends.
    pub fn capture(&mut self, pattern: &[Symbol], words: &[Word]) -> Option<(Captures, usize)> {
        let (opening, rest) = pattern.split_first()?;
        if !is_placeholder(opening) {
            return capture(pattern, words, Captures::default(), self.start);
        }
        let place = self.openings.iter().position(|(known, _)| known == opening).unwrap_or_else(|| {
            self.openings.push((opening.clone(), capture(&pattern[..1], words, Captures::default(), self.start)));
            self.openings.len() - 1
        });
        let (captures, end) = self.openings[place].1.as_ref()?;
        let fits = |next: &Symbol| is_placeholder(next) || words.get(*end).is_some_and(|word| is_word(next, word));
        rest.first().is_none_or(fits).then(|| capture(rest, words, captures.clone(), *end))?
    }
}

fn capture(pattern: &[Symbol], words: &[Word], mut captures: Captures, mut at: usize) -> Option<(Captures, usize)> {
    for part in pattern {
        at = if is_placeholder(part) {
            captures.read(part, words, at)?
        } else {
            let word = words.get(at).filter(|word| is_word(part, word))?;
            if part.starts_with("pos=") {
                captures.names.push((Slot::Scale, word.symbol.clone(), Span { start: at, end: at + 1 }));
            }
            at + 1
        };
    }
    Some((captures, at))
}
