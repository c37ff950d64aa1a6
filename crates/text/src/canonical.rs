//! One spelling for words that differ only in how they were saved.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

/// `word` without soft hyphens, zero-width characters or direction marks, and with its accents composed
/// and its ligatures spelled out.
/// This is what the models read; outputs keep the word as written.
pub fn canonical(word: &str) -> Cow<'_, str> {
    let is_invisible = |c| matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}');
    let is_ligature = |c| matches!(c, 'ﬀ'..='ﬆ');
    if word.is_ascii()
        || (!word.contains(|c| is_invisible(c) || is_ligature(c)) && is_nfc(word))
        || word.chars().all(is_invisible)
    {
        return Cow::Borrowed(word);
    }
    let visible = word.chars().filter(|&c| !is_invisible(c));
    if word.contains(is_ligature) { visible.nfkc().collect() } else { visible.nfc().collect() }
}

#[cfg(test)]
mod tests {
    use super::canonical;

    #[test]
    fn invisible_differences_vanish() {
        let words = ["café", "cafe\u{301}", "ca\u{ad}fé", "\u{200b}cafe\u{2060}\u{301}"];
        assert_eq!(words.map(canonical), ["café"; 4]);
        assert_eq!(canonical("ﬁrst"), "first");
        assert_eq!(canonical("\u{200b}"), "\u{200b}");
    }
}
