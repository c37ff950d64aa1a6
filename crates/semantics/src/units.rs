//! Units of measure: how they are spelled, and how they convert.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use starling_logic::Symbol;

/// The longest spelling whose case matters: `mW` is not `MW`, but `Miles` is `miles`.
const MAX_ABBREVIATION: usize = 3;

/// A unit that formulas name, as in `amount(x,50,milligram)`.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct Unit {
    /// Its constant.
    pub name: &'static str,
    /// What it measures. Units convert just if they share this, so each currency has its own.
    pub dimension: &'static str,
    /// `n` of it is `n * factor + offset` in the base unit of its dimension.
    pub factor: f64,
    /// Zero but for scales of temperature.
    pub offset: f64,
}

impl Unit {
    /// The constant of a number that has no unit, as in "older than 18".
    pub const NONE: &str = "unit";

    /// The unit that has this constant.
    pub fn named(name: &str) -> Option<&'static Unit> {
        TABLE.units.iter().find(|unit| unit.name == name)
    }

    /// The unit that is written so, with a space between its words.
    pub(crate) fn spelled(written: &str) -> Option<&'static Unit> {
        let find = |spelling: &str| TABLE.spellings.get(spelling).map(|place| &TABLE.units[*place]);
        find(written).or_else(|| (written.len() > MAX_ABBREVIATION).then(|| find(&Symbol::lowercase(written)))?)
    }

    pub(crate) fn is_currency(&self) -> bool {
        matches!(self.dimension, "dollar" | "pound_sterling" | "euro" | "yen" | "yuan" | "rupee" | "franc")
    }
}

/// A unit as a formula names it. It need not be in the table: `milligram_per_kilogram` is not.
#[derive(Clone)]
pub(crate) struct Denomination {
    pub name: Symbol,
    pub unit: Option<&'static Unit>,
}

impl Denomination {
    pub fn of(unit: &'static Unit) -> Self {
        Self { name: unit.name.into(), unit: Some(unit) }
    }

    pub fn named(name: &str) -> Self {
        Self { name: name.into(), unit: Unit::named(name) }
    }

    /// Whether `kind` is its name or its dimension.
    pub fn is(&self, kind: &str) -> bool {
        *self.name == *kind || self.unit.is_some_and(|unit| unit.dimension == kind)
    }
}

#[derive(Default)]
struct Table {
    units: Vec<Unit>,
    spellings: FxHashMap<Symbol, usize>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let (mut table, mut dimension) = (Table::default(), "");
    for line in include_str!("../data/units.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        if line.starts_with('[') {
            dimension = line.trim_matches(['[', ']']);
            continue;
        }
        let (definition, others) = line.split_once(" | ").unwrap_or((line, ""));
        let (name, numbers) = definition.split_once(' ').expect("a unit has a size");
        let mut numbers = numbers.split(' ').map(|number| number.parse().expect("a unit's size is a number"));
        let (factor, offset) = (numbers.next().unwrap_or(1.0), numbers.next().unwrap_or(0.0));
        let spaced = name.replace('_', " ");
        for spelling in others.split(", ").filter(|other| !other.is_empty()).chain([&*spaced]) {
            let place = table.units.len();
            table.spellings.insert(spelling.into(), place);
            if spelling.len() > 1 && spelling.bytes().all(|byte| byte.is_ascii_lowercase() || b" -".contains(&byte)) {
                table.spellings.entry(Symbol::new(&format!("{spelling}s"))).or_insert(place);
            }
        }
        table.units.push(Unit { name, dimension, factor, offset });
    }
    table
});

#[cfg(test)]
mod tests {
    use super::Unit;

    fn in_base(value: f64, spelling: &str) -> (&'static str, f64) {
        let unit = Unit::spelled(spelling).unwrap();
        (unit.dimension, ((value * unit.factor + unit.offset) * 1e6).round())
    }

    #[test]
    fn equal_measures_convert_to_the_same() {
        assert_eq!(in_base(2.0, "kg"), in_base(2000.0, "Grams"));
        assert_eq!(in_base(1.0, "mile"), in_base(5280.0, "feet"));
        assert_eq!(in_base(100.0, "°C"), in_base(212.0, "degrees Fahrenheit"));
        assert_eq!(in_base(1.0, "year"), in_base(12.0, "months"));
        assert_ne!(in_base(1.0, "$"), in_base(1.0, "€"));
    }

    #[test]
    fn the_case_of_an_abbreviation_matters() {
        assert_ne!(Unit::spelled("mW"), Unit::spelled("MW"));
        assert_eq!(Unit::spelled("M"), None);
    }
}
