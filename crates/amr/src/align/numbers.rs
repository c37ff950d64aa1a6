//! Numbers, in digits or in words.

use starling_grammar::Token;
use starling_logic::number;

/// The longest number that `tokens` begin with: how many of them it takes, and its value as AMR writes it.
///
/// ```
/// let tokens = starling_grammar::Token::from_words("two hundred and forty - four times".split(' '));
/// assert_eq!(starling_amr::align::number(&tokens), Some((6, "244".to_owned())));
/// ```
pub fn number(tokens: &[Token]) -> Option<(usize, String)> {
    let first = &tokens.first()?.word;
    let mut sum = Sum { total: 0.0, group: 0.0, room: 1e2, scale: f64::INFINITY };
    let mut found = None;
    if let Some(digits) = digits(first) {
        (sum.group, sum.room) = (digits.parse().ok()?, 0.0);
        found = Some((1, digits));
    }
    let mut previous = String::new();
    for (index, token) in tokens.iter().enumerate().skip(usize::from(found.is_some())) {
        let word = token.word.to_lowercase();
        let follows_scale = sum.room >= 1e2 && index > 0 && previous != "and" && previous != ",";
        let is_joint = match word.as_str() {
            "-" => index > 0 && previous != "-",
            "and" | "," => follows_scale,
            _ => false,
        };
        if !is_joint {
            if !word.split('-').all(|part| sum.add(part)) {
                break;
            }
            found = Some((index + 1, (sum.total + sum.group).round().to_string()));
        }
        previous = word;
    }
    found
}

/// A number that is being read from words.
struct Sum {
    total: f64,
    /// What has been read since the last "thousand" or the like.
    group: f64,
    /// The next small number must be under this.
    room: f64,
    /// The next "thousand" or the like must be under this.
    scale: f64,
}

impl Sum {
    fn add(&mut self, word: &str) -> bool {
        if let Some(value) = number::small(word).filter(|&value| value < self.room) {
            self.group += value;
            self.room = if value >= 20.0 { 10.0 } else { 0.0 };
            return true;
        }
        let singular = word.strip_suffix('s').unwrap_or(word);
        let Some(scale) = number::scale(singular) else { return false };
        if scale >= self.scale || (scale < 1e3 && self.group >= 1e2) {
            return false;
        }
        self.group = scale * if self.group == 0.0 { 1.0 } else { self.group };
        if scale >= 1e3 {
            (self.total, self.group, self.scale) = (self.total + self.group, 0.0, scale);
        }
        self.room = 1e2;
        true
    }
}

/// A word in digits, without its commas and with a 0 before a bare point.
fn digits(word: &str) -> Option<String> {
    let plain = word.replace(',', "").replace('−', "-");
    let unsigned = plain.strip_prefix('-').unwrap_or(&plain);
    let is_number = unsigned.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') && plain.parse::<f64>().is_ok();
    is_number.then(|| if plain.starts_with('.') { format!("0{plain}") } else { plain.trim_end_matches('.').to_owned() })
}

/// The rank that a word gives: 5 for `fifth` or `5th`, and -1, as in AMR, for `last`.
pub fn ordinal(word: &str) -> Option<i64> {
    let word = word.to_lowercase();
    match word.strip_suffix("ly").unwrap_or(&word) {
        "last" => Some(-1),
        word => number::ordinal(word),
    }
}
