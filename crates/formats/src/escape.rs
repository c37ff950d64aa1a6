//! Keeps users' text from turning into markup.

use std::borrow::Cow;

use starling_grammar::Token;

/// What depccg writes for a field that it does not know.
pub(crate) const UNKNOWN: &str = "XX";

/// The Penn Treebank's names for tokens that are brackets.
const BRACKETS: [(&str, &str); 6] =
    [("(", "-LRB-"), (")", "-RRB-"), ("{", "-LCB-"), ("}", "-RCB-"), ("[", "-LSB-"), ("]", "-RSB-")];

/// Stands for `|` in the formats that it delimits.
const BAR: &str = "-BAR-";

/// `text` with each character replaced for which `escape` gives something.
pub(crate) fn replace<S: AsRef<str>>(text: &str, escape: impl Fn(char) -> Option<S>) -> Cow<'_, str> {
    let Some(first) = text.find(|c| escape(c).is_some()) else { return Cow::Borrowed(text) };
    let mut replaced = String::from(&text[..first]);
    for c in text[first..].chars() {
        match escape(c) {
            Some(escaped) => replaced.push_str(escaped.as_ref()),
            None => replaced.push(c),
        }
    }
    Cow::Owned(replaced)
}

/// Whether some reader splits fields or lines at `c`. Python's also splits at the four ASCII separators.
fn separates(c: char) -> bool {
    c.is_whitespace() || ('\x1c'..='\x1f').contains(&c)
}

/// One field of a format that white space delimits and that has no way to escape it.
fn field_with(text: &str, escape: impl Fn(char) -> Option<&'static str>) -> Cow<'_, str> {
    replace(or(text, "_"), |c| if separates(c) { Some("_") } else { escape(c) })
}

/// A field among others that white space separates.
pub(crate) fn field(text: &str) -> Cow<'_, str> {
    field_with(text, |_| None)
}

/// A field of a tagged token.
pub(crate) fn barred(text: &str) -> Cow<'_, str> {
    field_with(text, |c| (c == '|').then_some(BAR))
}

/// Undoes [`barred`].
pub(crate) fn unbarred(text: &str) -> String {
    text.replace(BAR, "|")
}

/// A word of an AUTO leaf, with depccg's escapes.
pub(crate) fn auto(word: &str) -> Cow<'_, str> {
    match BRACKETS.iter().find(|(bracket, _)| *bracket == word) {
        Some((_, name)) => Cow::Borrowed(name),
        None => field_with(word, |c| match c {
            '<' => Some("-LAB-"),
            '>' => Some("-RAB-"),
            _ => None,
        }),
    }
}

/// Undoes [`auto`].
pub(crate) fn from_auto(word: &str) -> String {
    match BRACKETS.iter().find(|(_, name)| *name == word) {
        Some((bracket, _)) => (*bracket).into(),
        None => word.replace("-LAB-", "<").replace("-RAB-", ">"),
    }
}

/// A word in a format whose readers count round brackets.
pub(crate) fn penn(word: &str) -> Cow<'_, str> {
    field_with(word, |c| match c {
        '(' => Some("-LRB-"),
        ')' => Some("-RRB-"),
        _ => None,
    })
}

/// Undoes [`penn`], and the Penn Treebank's names for other brackets.
pub(crate) fn from_penn(word: &str) -> String {
    from_auto(word).replace("-LRB-", "(").replace("-RRB-", ")")
}

/// The visible symbol that Unicode has for an ASCII control character, such as ␛.
pub(crate) fn control_picture(c: char) -> Option<char> {
    (c < ' ').then(|| char::from_u32(0x2400 + c as u32)).flatten()
}

/// Text on one line, safe to show on a terminal: nothing in it moves the cursor or reorders its neighbours.
pub fn visible(text: &str) -> Cow<'_, str> {
    replace(text, |c| if c.is_whitespace() && c != ' ' { Some(" ".into()) } else { stand_in(c) })
}

/// Like [`visible`], but tabs and line feeds stay.
pub fn visible_lines(text: &str) -> Cow<'_, str> {
    replace(text, |c| if matches!(c, '\t' | '\n') { None } else { stand_in(c) })
}

/// What is shown in place of a character that a terminal would obey.
fn stand_in(c: char) -> Option<String> {
    match c {
        '\x7f' => Some("␡".into()),
        '\u{80}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => {
            Some("\u{fffd}".into())
        }
        _ => control_picture(c).map(String::from),
    }
}

/// Text or an attribute's value in XML. XML 1.0 cannot spell most control characters, so they become pictures.
pub(crate) fn xml(text: &str) -> Cow<'_, str> {
    replace(text, |c| match c {
        '&' => Some("&amp;".into()),
        '<' => Some("&lt;".into()),
        '>' => Some("&gt;".into()),
        '"' => Some("&quot;".into()),
        '\t' | '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some(format!("&#{};", c as u32)),
        '\u{fffe}' | '\u{ffff}' => Some("\u{fffd}".into()),
        _ => control_picture(c).map(String::from),
    })
}

/// Text for a person to read in a page or a picture.
pub(crate) fn markup(text: &str) -> String {
    xml(&visible(text)).into_owned()
}

/// `text`, or `fallback` if it is empty.
pub(crate) fn or<'a>(text: &'a str, fallback: &'a str) -> &'a str {
    if text.is_empty() { fallback } else { text }
}

/// The word, lemma, part of speech and entity, for formats whose readers want a value in each.
pub(crate) fn columns(token: &Token) -> [&str; 4] {
    [&token.word, or(&token.lemma, &token.word), or(&token.pos, UNKNOWN), or(&token.entity, "O")]
}
