//! The values of numerals.

/// The value of a numeral in lower case, with `_` or `-` between its words: `3`, `1,500`, `twenty-one`, `2.5_million`.
pub fn value(numeral: &str) -> Option<f64> {
    let (mut total, mut group) = (0.0, 0.0_f64);
    let mut last_addend = f64::INFINITY;
    for word in numeral.split(['_', '-']) {
        let scale = match word {
            "dozen" => 12.0,
            "hundred" => 1e2,
            "thousand" => 1e3,
            "million" => 1e6,
            "billion" => 1e9,
            "trillion" => 1e12,
            _ => {
                // "twenty one" is a sum, but "3-4" and "one two" are not.
                let addend = plain(word).filter(|addend| last_addend >= 20.0 && *addend < last_addend)?;
                last_addend = if word.starts_with(char::is_alphabetic) { addend } else { 0.0 };
                group += addend;
                continue;
            }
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
    const UNITS: &str = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen \
                         fifteen sixteen seventeen eighteen nineteen";
    const TENS: &str = "twenty thirty forty fifty sixty seventy eighty ninety";
    if word.starts_with(|first: char| first.is_ascii_digit()) {
        let digits = word.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b',' | b'.'));
        return word.replace(',', "").parse().ok().filter(|_| digits);
    }
    let place = |names: &str| names.split(' ').position(|name| name == word).map(|place| place as f64);
    place(UNITS).or_else(|| place(TENS).map(|tens| (tens + 2.0) * 10.0))
}

#[cfg(test)]
mod tests {
    use super::value;

    #[test]
    fn numerals_have_their_values() {
        let cases = [
            ("three", 3.0),
            ("1,500", 1500.0),
            ("twenty-one", 21.0),
            ("two_hundred_five", 205.0),
            ("2.5_million", 2.5e6),
            ("dozen", 12.0),
            ("six_thousand_two_hundred", 6200.0),
        ];
        for (numeral, expected) in cases {
            assert_eq!(value(numeral), Some(expected), "{numeral}");
        }
    }

    #[test]
    fn other_words_have_none() {
        for word in ["few", "3-4", "1990-91", "one_two", "1e5", "", "-", "3rd"] {
            assert_eq!(value(word), None, "{word}");
        }
    }
}
