//! The names of the months.

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// The number of a month, from its English name or the usual abbreviation, in any case.
///
/// ```
/// use starling_text::month;
///
/// assert_eq!(["January", "Sept.", "dec", "Marc"].map(month), [Some(1), Some(9), Some(12), None]);
/// ```
pub fn month(word: &str) -> Option<u8> {
    let word = word.trim_end_matches('.');
    let word = if word.eq_ignore_ascii_case("sept") { &word[..3] } else { word };
    let is_it = |name: &str| name.eq_ignore_ascii_case(word) || name[..3].eq_ignore_ascii_case(word);
    (1..).zip(MONTHS).find(|(_, name)| is_it(name)).map(|(number, _)| number)
}
