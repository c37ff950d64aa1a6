//! URLs, e-mail addresses, handles and hashtags; paths, flags and names in code.

use super::place::Place;
use crate::characters::{is_attached, is_closer, is_space, is_stop, run, window};
use crate::words::WordList;

/// Top-level domains and file extensions, less those that often start a sentence, such as "it" and "in".
pub(super) static SUFFIXES: WordList = WordList::new(
    "com org net edu gov mil int info biz io ai co uk ca au nz de fr eu nl ch ru cn jp br es se tv ly gl fm dev app \
     htm html php asp aspx pdf doc docx xls xlsx ppt pptx txt rtf csv tsv json xml yaml toml md jpg jpeg png gif svg \
     bmp mp mov wav zip gz tar exe dll js ts py rs cpp java sh url wpd dat log",
);

/// The longest part before the `@` that mail allows; also as far as a bare host name is looked for.
const LONGEST_NAME: usize = 64;
/// How far a path is looked into to tell it from words with slashes between them.
const LONGEST_PATH: usize = 128;

/// The length of the address that starts here, if one does.
pub(super) fn length(place: Place) -> Option<usize> {
    let text = place.rest;
    if let Some(name) = text.strip_prefix(['@', '#']) {
        let is_handle = name.starts_with(char::is_alphabetic) && !place.before.is_some_and(char::is_alphanumeric);
        return is_handle.then(|| 1 + run(name, |c| c.is_alphanumeric() || c == '_' || is_attached(c)));
    }
    if place.is_free() && (opens_path_or_flag(text) || is_formula(text)) {
        return Some(url_length(text));
    }
    if !text.starts_with(char::is_alphanumeric) {
        return None;
    }
    let name = run(window(text, LONGEST_NAME), |c| c.is_alphanumeric() || matches!(c, '.' | '-' | '_' | '+'));
    let (name, after) = text.split_at(name);
    if let Some(host) = after.strip_prefix('@') {
        return host.starts_with(char::is_alphanumeric).then(|| name.len() + 1 + host_length(host));
    }
    let has_scheme = after.starts_with("://") && name.bytes().all(|b| b.is_ascii_alphabetic())
        || after.starts_with(':') && name.eq_ignore_ascii_case("mailto");
    let is_web = name.len() > 4 && window(name, 4).eq_ignore_ascii_case("www.");
    let has_path = after.starts_with('/') && name.rsplit_once('.').is_some_and(|(_, last)| SUFFIXES.contains(last));
    let is_code =
        after.starts_with("()") || after.strip_prefix("::").is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    let is_file =
        || after.starts_with('/') && place.is_free() && has_suffix(&text[..url_length(window(text, LONGEST_PATH))]);
    (has_scheme || is_web || has_path || is_code || is_file()).then(|| url_length(text))
}

/// Whether mathematics that is written without spaces starts here, as in "x=y^2" or "∂H∂t".
fn is_formula(text: &str) -> bool {
    let is_sign = |c: char| matches!(c, '=' | '^' | '→' | '∂'..='∑' | '∫'..='∮' | '⋅');
    let chunk = &text[..url_length(window(text, LONGEST_PATH))];
    let inner = chunk.trim_start_matches(is_sign).trim_end_matches(is_sign);
    text.starts_with(|c: char| c.is_alphanumeric() || !c.is_ascii() && is_sign(c))
        && inner.contains(is_sign)
        && chunk.ends_with(|c: char| c.is_alphanumeric() || c == ')')
        && !chunk.contains(['/', '@'])
}

fn has_suffix(path: &str) -> bool {
    path.rsplit_once('.').is_some_and(|(_, last)| SUFFIXES.contains(last))
}

/// Whether `text` starts as `/etc/hosts`, `~/.profile`, `C:\Users`, `$HOME` or `--force` does.
fn opens_path_or_flag(text: &str) -> bool {
    let is_name = |rest: &str| rest.trim_start_matches('.').starts_with(|c: char| c.is_ascii_alphabetic());
    match text.as_bytes() {
        // One slash before one word more often parts alternatives, or lines of verse.
        [b'/', ..] => {
            let path = &text[1..1 + run(window(&text[1..], LONGEST_PATH), |c| !is_space(c))];
            is_name(path) && (path.contains('/') || matches!(&path[..url_length(path)], "etc" | "tmp" | "usr" | "var"))
        }
        [b'~' | b'.', b'/', ..] | [b'.', b'.', b'/', ..] | [b'A'..=b'Z', b':', b'\\', ..] => true,
        [b'$', b'A'..=b'Z', b'A'..=b'Z', b'A'..=b'Z' | b'_', rest @ ..] => {
            !rest.first().is_some_and(u8::is_ascii_digit)
        }
        [b'-', b'-', b'a'..=b'z', ..] => true,
        _ => false,
    }
}

fn host_length(text: &str) -> usize {
    let mut end = 0;
    loop {
        end += run(&text[end..], |c| c.is_alphanumeric() || matches!(c, '-' | '_'));
        match text[end..].strip_prefix('.') {
            Some(label) if label.starts_with(char::is_alphanumeric) => end += 1,
            _ => return end,
        }
    }
}

/// A URL runs to the next space, less the punctuation of the sentence around it. Brackets that it opens are its own.
fn url_length(text: &str) -> usize {
    let (mut depth, mut end) = (0_usize, 0);
    for (at, c) in text.char_indices() {
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' if depth > 0 => {
                depth -= 1;
                end = at + 1;
            }
            ')' | ']' | '<' | '>' | '"' | '“' | '”' | '’' | '—' => break,
            _ if is_space(c) => break,
            _ if is_stop(c) || is_closer(c) || matches!(c, ',' | ';' | ':' | '*') => {}
            _ => end = at + c.len_utf8(),
        }
    }
    end
}
