//! Classes of characters, and small steps over strings.

use unicode_normalization::char::is_combining_mark;

/// Whether `c` separates tokens. These are the characters at which Python's `str.split` splits.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{1c}'..='\u{1f}')
}

/// Whether `c` has no shape of its own, and so belongs with its neighbour: an accent, a soft hyphen, a joiner,
/// a direction mark, a variation selector, a skin tone or an emoji tag.
pub(crate) fn is_attached(c: char) -> bool {
    !c.is_ascii()
        && (matches!(
            c,
            '\u{ad}'
                | '\u{200b}'..='\u{200f}'
                | '\u{202a}'..='\u{202e}'
                | '\u{2060}'..='\u{2069}'
                | '\u{feff}'
                | '\u{1f3fb}'..='\u{1f3ff}'
                | '\u{e0020}'..='\u{e007f}'
        ) || is_combining_mark(c))
}

/// Whether `c` is an apostrophe, or is typed for one. U+0092 is Windows' apostrophe read as Latin-1.
pub(crate) fn is_apostrophe(c: char) -> bool {
    matches!(c, '\'' | '’' | '‘' | '`' | '´' | 'ʼ' | 'ʻ' | 'ʹ' | '‛' | '′' | '＇' | 'ꞌ' | '\u{92}')
}

pub(crate) fn is_hyphen(c: char) -> bool {
    matches!(c, '-' | '\u{2010}' | '\u{2011}')
}

/// Whether `c` can end a sentence.
pub(crate) fn is_stop(c: char) -> bool {
    matches!(c, '.' | '!' | '?' | '…' | '‼' | '⁇' | '⁈' | '⁉' | '。' | '！' | '？')
}

/// Whether `c` can open a quotation or a bracket.
pub(crate) fn is_opener(c: char) -> bool {
    matches!(c, '"' | '\'' | '`' | '“' | '‘' | '„' | '«' | '‹' | '(' | '[' | '{')
}

/// Whether `c` can close a quotation or a bracket.
pub(crate) fn is_closer(c: char) -> bool {
    matches!(c, '"' | '\'' | '”' | '’' | '»' | '›' | ')' | ']' | '}')
}

pub(crate) fn is_pictograph(c: char) -> bool {
    matches!(c, '\u{2600}'..='\u{27bf}' | '\u{2b00}'..='\u{2bff}' | '\u{1f000}'..='\u{1faff}')
}

/// The length in bytes of the longest prefix of `text` whose characters all pass `test`.
pub(crate) fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

/// At most the first `bytes` bytes of `text`. Looking no further ahead than a constant keeps scanning linear.
pub(crate) fn window(text: &str, bytes: usize) -> &str {
    &text[..text.floor_char_boundary(bytes)]
}

/// The pieces of `text` between spaces, each with its byte offset.
pub(crate) fn chunks(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + run(&text[end..], is_space);
        end = start + run(&text[start..], |c| !is_space(c));
        (start < end).then(|| (start, &text[start..end]))
    })
}
