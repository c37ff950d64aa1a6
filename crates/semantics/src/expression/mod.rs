//! Patterns for the runs of words that spell one measure, date or piece of notation, and the values that they capture.

mod date;
mod notation;
mod quantity;

use starling_grammar::{Category, Span};
use starling_logic::Symbol;

use crate::number;
use crate::sentence::Word;
use crate::units::Unit;
pub(crate) use quantity::Denomination;

/// The key under which the patterns that open with a number, a measure or a date are indexed.
pub(crate) const NUMBER: &str = "NUMBER";
/// In a determiner, it stands for a whole expression.
pub(crate) const MEASURE: &str = "MEASURE";

/// The words in capitals that stand for values in a pattern.
const PLACEHOLDERS: [&str; 16] = [
    NUMBER,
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

/// What the conditions of entries can see of an expression.
#[derive(Clone)]
pub(crate) struct Expression {
    /// The lexicon's name for its kind, such as `measure` or `date`.
    pub class: Symbol,
    pub words: Span,
    pub unit: Option<Denomination>,
}

/// The values of a pattern's placeholders, each with the place of its first word.
#[derive(Clone, Default)]
pub(crate) struct Captures {
    numbers: Vec<(Slot, f64, usize)>,
    names: Vec<(Slot, Symbol, usize)>,
    pub unit: Option<Denomination>,
}

impl Captures {
    pub fn get(&self, slot: Slot) -> Option<(Symbol, usize)> {
        let numeral = |value: f64, at| (Symbol::new(&number::decimal(value)), at);
        if let Some((_, name, at)) = self.names.iter().rfind(|(other, ..)| *other == slot) {
            return Some((name.clone(), *at));
        }
        match slot {
            Slot::Unit => self.number(Slot::Word).map(|(_, at)| (Unit::NONE.into(), at)),
            Slot::Ratio => {
                let factor = self.unit.as_ref().and_then(|unit| unit.unit).map_or(1.0, |unit| unit.factor);
                self.number(Slot::Word).map(|(value, at)| numeral(value * factor, at))
            }
            _ => self.number(slot).map(|(value, at)| numeral(value, at)),
        }
    }

    fn number(&self, slot: Slot) -> Option<(f64, usize)> {
        self.numbers.iter().find(|(other, ..)| *other == slot).map(|(_, value, at)| (*value, *at))
    }

    /// A second number makes the first the lower end of a range, so it must be greater.
    fn add_number(&mut self, value: f64, words: &[Word], Span { start, end }: Span) -> Option<()> {
        if let Some((slot, first, _)) = self.numbers.iter_mut().find(|(slot, ..)| *slot == Slot::Word) {
            // "5 to 10 million" starts at five million.
            let scale = number::value(&words[end - 1].form).filter(|scale| *scale >= 1e3 && end > start + 1);
            let scale = scale.filter(|scale| *first * scale < value).unwrap_or(1.0);
            (*slot, *first) = (Slot::First, Some(*first * scale).filter(|first| *first < value)?);
        }
        self.numbers.push((Slot::Word, value, start));
        Some(())
    }

    /// Both ends of a range must have the same unit.
    fn add_unit(&mut self, unit: Denomination, at: usize) -> Option<()> {
        self.names.push((Slot::Unit, unit.name.clone(), at));
        self.unit.replace(unit.clone()).is_none_or(|first| first.name == unit.name).then_some(())
    }

    fn add_parts<const N: usize>(&mut self, slots: [Slot; N], values: [u16; N], at: usize) {
        self.numbers.extend(slots.into_iter().zip(values).map(|(slot, value)| (slot, value.into(), at)));
    }

    /// Reads what the `placeholder` stands for at the word `start`, and returns where that ends.
    fn read(&mut self, placeholder: &str, words: &[Word], start: usize) -> Option<usize> {
        let (word, next) = (words.get(start)?, start + 1);
        match placeholder {
            NUMBER => {
                let (value, end) = quantity::number(words, start)?;
                return self.add_number(value, words, Span { start, end }).map(|()| end);
            }
            "COUNT" => return self.read(NUMBER, words, start).filter(|end| counts(words, *end)),
            "AMOUNT" if quantity::measure(words, start).is_none() => {
                let is_alone =
                    |end: &usize| !counts(words, *end) && words.get(*end).is_none_or(|next| &*next.form != "of");
                return self.read(NUMBER, words, start).filter(is_alone).filter(|_| date::year(&word.form).is_none());
            }
            MEASURE | "AMOUNT" => {
                let ((value, unit), end) = quantity::measure(words, start)?;
                let sign = quantity::currency(words, start).map(|_| start);
                let unit_words = usize::from(sign.is_none() && end > next);
                let numeral = Span { start: start + usize::from(sign.is_some()), end: end - unit_words };
                self.add_number(value, words, numeral)?;
                return self.add_unit(unit, sign.unwrap_or(end - 1)).map(|()| end);
            }
            "MEASURE-SCALE" => {
                let (measure, scale) = word.written.rsplit_once('-')?;
                let (value, unit) = quantity::joined_measure(measure)?;
                self.names.push((Slot::Scale, Symbol::lowercase(scale), start));
                self.numbers.push((Slot::Word, value, start));
                self.add_unit(unit, start)?;
            }
            "RANGE" => {
                let (low, high) = quantity::range(&word.form)?;
                self.numbers.extend([(Slot::First, low, start), (Slot::Word, high, start)]);
            }
            "UNIT" | "CURRENCY" => {
                let read = if placeholder == "UNIT" { quantity::unit } else { quantity::currency };
                let (unit, end) = read(words, start)?;
                return self.add_unit(unit, start).map(|()| end);
            }
            "YEAR" => {
                // "March 3, 2021"
                let at = start + usize::from(&*word.form == "," && !self.numbers.is_empty());
                self.add_parts([Slot::Year], [date::year(&words.get(at)?.form)?], at);
                return quantity::unit(words, at + 1).is_none().then_some(at + 1);
            }
            "MONTH" => {
                self.add_parts([Slot::Month], [date::month(word)?], start);
                self.names.push((Slot::Word, word.symbol.clone(), start));
            }
            "DAY" => self.add_parts([Slot::Day], [date::day(&word.form)?], start),
            "DATE" => self.add_parts([Slot::Year, Slot::Month, Slot::Day], date::numeric_date(&word.form)?, start),
            "LITERAL" => {
                let (name, end) = notation::literal(words, start)?;
                self.names.push((Slot::Word, name, start));
                return Some(end);
            }
            "CITATION" => return notation::citation(words, start),
            "LABEL" => return notation::label(words, start),
            _ => {
                let (time, end) = date::clock(words, start)?;
                self.add_parts([Slot::Hour, Slot::Minute], time, start);
                return Some(end);
            }
        }
        Some(next)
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

/// The values that `pattern` captures from the words at `start`, and where it ends.
pub(crate) fn capture(pattern: &[Symbol], words: &[Word], start: usize) -> Option<(Captures, usize)> {
    let (mut captures, mut at) = (Captures::default(), start);
    for part in pattern {
        at = if is_placeholder(part) {
            captures.read(part, words, at)?
        } else {
            let word = words.get(at).filter(|word| is_word(part, word))?;
            if part.starts_with("pos=") {
                captures.names.push((Slot::Scale, word.symbol.clone(), at));
            }
            at + 1
        };
    }
    Some((captures, at))
}
