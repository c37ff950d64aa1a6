//! What the aligner knows of English beyond spelling: function words, irregular derivations and units.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

static CUES: LazyLock<FxHashMap<&str, Vec<Vec<&str>>>> = LazyLock::new(|| {
    let entries = include_str!("cues.txt").lines().filter(|line| !line.starts_with('#'));
    let phrases = |list: &'static str| list.split(", ").map(|phrase| phrase.split(' ').collect()).collect();
    entries.filter_map(|line| line.split_once(": ")).map(|(key, list)| (key, phrases(list))).collect()
});

/// The phrases that evoke a concept's stem, or a role and its constant such as `polarity -`.
pub(super) fn cues(key: &str) -> &'static [Vec<&'static str>] {
    CUES.get(key).map_or(&[], Vec::as_slice)
}

/// For each kind of quantity, its units, each followed by its abbreviations.
const UNITS: [(&str, &[&[&str]]); 10] = [
    (
        "temporal-quantity",
        &[
            &["second", "s", "sec"],
            &["minute", "min", "mins"],
            &["hour", "h", "hr", "hrs"],
            &["day", "d"],
            &["week", "wk", "wks"],
            &["month", "mo"],
            &["year", "yr", "yrs"],
        ],
    ),
    (
        "concentration-quantity",
        &[
            &["molar", "M"],
            &["millimolar", "mM"],
            &["micromolar", "μM", "uM", "μℳ"],
            &["nanomolar", "nM", "nℳ"],
            &["picomolar", "pM"],
        ],
    ),
    (
        "mass-quantity",
        &[
            &["kilogram", "kg"],
            &["gram", "g"],
            &["milligram", "mg"],
            &["microgram", "μg", "ug"],
            &["nanogram", "ng"],
            &["picogram", "pg"],
            &["kilodalton", "kDa", "kD", "kd", "KDa"],
        ],
    ),
    ("volume-quantity", &[&["liter", "l", "L"], &["milliliter", "ml", "mL"], &["microliter", "μl", "μL", "ul"]]),
    (
        "distance-quantity",
        &[
            &["kilometer", "km"],
            &["meter", "m"],
            &["centimeter", "cm"],
            &["millimeter", "mm"],
            &["micrometer", "μm", "um"],
            &["nanometer", "nm"],
            &["mile"],
            &["inch", "inches"],
            &["base-pair", "bp"],
            &["kilo-base-pair", "kb"],
        ],
    ),
    ("temperature-quantity", &[&["celsius", "°C"], &["fahrenheit", "°F"]]),
    ("radiation-quantity", &[&["gray", "Gy"]]),
    ("monetary-quantity", &[&["dollar", "$"], &["euro", "€"], &["pound", "£"]]),
    ("area-quantity", &[&["hectare", "ha"], &["acre"]]),
    ("frequency-quantity", &[&["hertz", "Hz"]]),
];

/// The kind of quantity and the unit that a word names: `temporal-quantity` and `hour` for `hrs`.
pub fn unit(word: &str) -> Option<(&'static str, &'static str)> {
    // The micro sign and the Greek letter look alike.
    let word = word.trim_end_matches('.').replace('µ', "μ");
    let is_it = |names: &&&[&str]| names.contains(&word.as_str()) || word.strip_suffix('s') == Some(names[0]);
    UNITS.iter().find_map(|(quantity, units)| Some((*quantity, units.iter().find(is_it)?[0])))
}
