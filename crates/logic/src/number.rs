//! English number words, and the values of numerals.

const UNITS: &str = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen \
                     sixteen seventeen eighteen nineteen";
const TENS: &str = "twenty thirty forty fifty sixty seventy eighty ninety";
const IRREGULAR_ORDINALS: [(&str, i64); 7] =
    [("first", 1), ("second", 2), ("third", 3), ("fifth", 5), ("eighth", 8), ("ninth", 9), ("twelfth", 12)];

/// The words that multiply the number before them, in rising order. All but the first are powers of ten.
pub const SCALES: [(&str, f64); 6] =
    [("dozen", 12.0), ("hundred", 1e2), ("thousand", 1e3), ("million", 1e6), ("billion", 1e9), ("trillion", 1e12)];

/// The value of one word from `zero` to `nineteen`, or from `twenty` to `ninety`.
pub fn small(word: &str) -> Option<f64> {
    let place = |names: &str| names.split(' ').position(|name| name == word).map(|place| place as f64);
    place(UNITS).or_else(|| place(TENS).map(|tens| (tens + 2.0) * 10.0))
}

/// The value of one of the [`SCALES`].
pub fn scale(word: &str) -> Option<f64> {
    SCALES.iter().find(|(name, _)| *name == word).map(|&(_, scale)| scale)
}

/// The rank that an ordinal in lower case gives: `fifth`, `5th`, `twentieth`, `twenty-first`.
pub fn ordinal(word: &str) -> Option<i64> {
    if let Some((tens, unit)) = word.rsplit_once('-') {
        let tens = small(tens).filter(|&tens| tens >= 20.0)?;
        return ordinal(unit).filter(|unit| (1..10).contains(unit)).map(|unit| tens as i64 + unit);
    }
    if let Some(&(_, rank)) = IRREGULAR_ORDINALS.iter().find(|(name, _)| *name == word) {
        return Some(rank);
    }
    let stem = ["st", "nd", "rd", "th"].iter().find_map(|suffix| word.strip_suffix(suffix))?;
    let cardinal = stem.strip_suffix("ie").map_or_else(|| stem.to_owned(), |tens| format!("{tens}y"));
    value(&cardinal).filter(|rank| rank.fract() == 0.0).map(|rank| rank as i64)
}

/// The value of a numeral in lower case, with `_` or `-` between its words: `3`, `1,500`, `twenty-one`, `2.5_million`.
/// It may have a sign.
pub fn value(numeral: &str) -> Option<f64> {
    match numeral.strip_prefix(['-', '−']) {
        Some(magnitude) => unsigned(magnitude).map(|magnitude| -magnitude),
        None => unsigned(numeral.strip_prefix('+').unwrap_or(numeral)),
    }
}

/// The plain decimal numeral for `value`, to twelve significant digits, so that `1.1` million is `1100000`.
pub fn decimal(value: f64) -> String {
    let is_whole = value.fract() == 0.0;
    let rounded = if is_whole { value } else { format!("{value:.11e}").parse().unwrap_or(value) };
    // Adding zero turns -0 into 0.
    (rounded + 0.0).to_string()
}

fn unsigned(numeral: &str) -> Option<f64> {
    // Spaces may part the thousands, as in "20 000".
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    if let Some((first, rest)) = numeral.split_once('_')
        && (1..=3).contains(&first.len())
        && is_digits(first)
        && rest.split('_').all(|group| group.len() == 3 && is_digits(group))
    {
        return plain(&numeral.replace('_', ","));
    }
    let (mut total, mut group) = (0.0, 0.0_f64);
    let mut last_addend = f64::INFINITY;
    for word in numeral.split(['_', '-']) {
        let Some(scale) = scale(word) else {
            // "twenty one" is a sum, but "3-4" and "one two" are not.
            let addend = plain(word).filter(|addend| last_addend >= 20.0 && *addend < last_addend)?;
            last_addend = if word.starts_with(char::is_alphabetic) { addend } else { 0.0 };
            group += addend;
            continue;
        };
        group = if group == 0.0 { scale } else { group * scale };
        last_addend = scale.max(20.0);
        if scale >= 1e3 {
            total += std::mem::take(&mut group);
        }
    }
    Some(total + group)
}

fn plain(word: &str) -> Option<f64> {
    if word.trim_start_matches('.').starts_with(|first: char| first.is_ascii_digit()) {
        let digits = word.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b',' | b'.'));
        // A comma before fewer than three digits is a decimal mark or parts a list: "2,5" is not 25.
        let is_grouped = word.rsplit_once(',').is_none_or(|(_, last)| last.find('.').unwrap_or(last.len()) == 3);
        return word.replace(',', "").parse().ok().filter(|value: &f64| digits && is_grouped && value.is_finite());
    }
    small(word)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numerals_have_their_values() {
        let cases = [
            ("three", 3.0),
            ("1,500", 1500.0),
            ("twenty-one", 21.0),
            ("two_hundred_five", 205.0),
            ("2.5_million", 2.5e6),
            ("dozen", 12.0),
            ("-5", -5.0),
            ("20_000_000", 2e7),
            (".5", 0.5),
            ("six_thousand_two_hundred", 6200.0),
        ];
        for (numeral, expected) in cases {
            assert_eq!(value(numeral), Some(expected), "{numeral}");
        }
    }

    #[test]
    fn ordinals_have_their_ranks() {
        let words = ["twelfth", "fourth", "23rd", "fortieth", "twenty-first", "hundredth", "month", "one-third", "two"];
        assert_eq!(words.map(ordinal), [Some(12), Some(4), Some(23), Some(40), Some(21), Some(100), None, None, None]);
    }

    #[test]
    fn other_words_have_none() {
        for word in ["few", "3-4", "1990-91", "one_two", "1e5", "", "-", "3rd", "2,5", "--5"] {
            assert_eq!(value(word), None, "{word}");
        }
    }

    #[test]
    fn decimals_have_no_rounding_noise_and_read_back() {
        for (number, text) in
            [(1.1 * 1e6, "1100000"), (0.1 + 0.2, "0.3"), (-2.5, "-2.5"), (-0.0, "0"), (1e-7, "0.0000001")]
        {
            assert_eq!(decimal(number), text);
            assert_eq!(value(text).map(decimal).as_deref(), Some(text));
        }
    }
}
