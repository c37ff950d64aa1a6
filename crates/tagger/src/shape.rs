//! What the network is told about a word's spelling besides its subwords.

use std::borrow::Cow;

/// The rows of a shape embedding: one for `[CLS]` and `[SEP]`, then every kind of word at every place in a word.
pub const SHAPES: usize = 1 + KINDS * PLACES;

const KINDS: usize = Kind::Symbols as usize + 1;
const PLACES: usize = 4;

/// The shape of `[CLS]` and `[SEP]`.
pub(crate) const SPECIAL: u8 = 0;

/// A word's letter case, which an uncased vocabulary loses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Lower,
    Capitalised,
    Upper,
    Mixed,
    Number,
    Alphanumeric,
    Symbols,
}

impl Kind {
    pub(crate) fn of(word: &str) -> Self {
        let (mut letters, mut capitals, mut digits) = (0, 0, 0);
        for c in word.chars() {
            letters += usize::from(c.is_alphabetic());
            capitals += usize::from(c.is_uppercase());
            digits += usize::from(c.is_numeric());
        }
        match (letters, digits) {
            (0, 0) => Self::Symbols,
            (0, _) => Self::Number,
            (_, 1..) => Self::Alphanumeric,
            _ if capitals == 0 => Self::Lower,
            _ if capitals == letters && letters > 1 => Self::Upper,
            _ if word.starts_with(char::is_uppercase) => Self::Capitalised,
            _ => Self::Mixed,
        }
    }

    /// The shape of subword `index` of `count`. The place matters because subwords do not show it: "well-known" has
    /// the same three as "well - known".
    pub(crate) fn shape(self, index: usize, count: usize) -> u8 {
        let place = usize::from(index > 0) * 2 + usize::from(index + 1 < count);
        (1 + self as usize * PLACES + place) as u8
    }
}

/// One spelling for each quote, apostrophe, dash and bracket, however a corpus or a user writes it.
pub(crate) fn normalise(word: &str) -> Cow<'_, str> {
    let whole = match word {
        "-LRB-" | "-lrb-" => "(",
        "-RRB-" | "-rrb-" => ")",
        "-LSB-" | "-lsb-" => "[",
        "-RSB-" | "-rsb-" => "]",
        "-LCB-" | "-lcb-" => "{",
        "-RCB-" | "-rcb-" => "}",
        "``" | "''" => "\"",
        "--" | "---" | "–" | "—" | "―" => "—",
        "…" => "...",
        _ if word.is_ascii() && !word.contains(['`', '\\']) => word,
        _ => {
            let plain = |c| match c {
                '‘' | '’' | '‚' | '‛' | '`' | '´' | 'ʼ' => '\'',
                '“' | '”' | '„' | '‟' | '«' | '»' => '"',
                '‐' | '‑' | '‒' | '–' | '—' | '−' => '-',
                _ => c,
            };
            return word.replace("\\/", "/").replace("\\*", "*").chars().map(plain).collect();
        }
    };
    Cow::Borrowed(whole)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kinds() {
        use Kind::*;
        let words = ["dog", "I", "Anglo-Saxon", "U.S.", "iPhone", "3.14", "B52", "?!"];
        let kinds = [Lower, Capitalised, Capitalised, Upper, Mixed, Number, Alphanumeric, Symbols];
        assert_eq!(words.map(Kind::of), kinds);
    }

    #[test]
    fn every_place_in_a_word_has_its_own_row() {
        let rows = [(0, 1), (0, 3), (2, 3), (1, 3)].map(|(index, count)| Kind::Symbols.shape(index, count) as usize);
        assert_eq!(rows, [SHAPES - 4, SHAPES - 3, SHAPES - 2, SHAPES - 1]);
    }

    #[test]
    fn spellings_of_one_mark_become_one() {
        for (a, b) in [("“", "``"), ("”", "\""), ("n’t", "n't"), ("-LRB-", "("), ("--", "–"), ("1\\/2", "1/2")]
        {
            assert_eq!(normalise(a), normalise(b));
        }
        assert_ne!(normalise("-"), normalise("--"));
    }
}
