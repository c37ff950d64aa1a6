//! Words that a typesetter broke across lines, as text copied from a PDF has them.
//!
//! Such a word is one token that is kept as written, with a space for the line break: "experi- ment".

use std::borrow::Cow;

use crate::characters::{chunks, is_hyphen, is_space, run};
use crate::words::WordList;

/// Words that are never the rest of a broken one. The hyphen before them is a dash, or hangs as in "pre- and post-war".
static WHOLE: WordList = WordList::new("a i and or nor the that this these those they you she we but which was were");
/// First parts that keep their hyphen, unless an ending follows.
static HEADS: WordList = WordList::new(
    "well self half cross high low long short full large small wide two three four five six seven eight nine twenty \
     thirty forty fifty sixty seventy eighty ninety first second third real open world user year vice semi quasi",
);
static ENDINGS: WordList = WordList::new(
    "er ers est ed en ened ening ing ings ly ness ish less age ages ary teen teenth ty fold way ways light lights \
     lighted land lands hand fall come wide nar nars nal ity ities ize ized izes izing ise ised ism ist istic ization",
);
/// Last parts that keep their hyphen, unless a prefix comes before.
static TAILS: WordList = WordList::new(
    "based known called related specific dependent driven oriented induced owned led free term scale level year old \
     sized shaped friendly making looking dimensional",
);
static PREFIXES: WordList = WordList::new("un re de in up mid inter cor be ab em mis over under care cap fil cal pul");

fn is_break_mark(c: char) -> bool {
    is_hyphen(c) || matches!(c, '\u{ad}' | '¬')
}

/// Whether a word runs on from the end of `before`, over a line break, to the start of `after`.
pub(crate) fn is_broken(before: &str, after: &str) -> bool {
    let Some(stem) = before.strip_suffix(is_break_mark).filter(|stem| stem.ends_with(char::is_alphanumeric)) else {
        return false;
    };
    let (head, tail) = (last_letters(stem), &after[..run(after, char::is_alphanumeric)]);
    let is_compound = after[tail.len()..].starts_with(is_hyphen);
    // "two- to three-year"
    let hangs = tail == "to" && chunks(after).nth(1).is_some_and(|(_, next)| next.contains(is_hyphen));
    let is_separate = hangs || WHOLE.contains(tail) && !is_compound;
    let is_shouted = |part: &str| part.len() > 1 && part.chars().all(char::is_uppercase);
    let goes_on = tail.starts_with(char::is_lowercase) || is_shouted(head) && is_shouted(tail);
    goes_on && !is_separate
}

/// `word` without its line breaks, nor the hyphens that only they needed.
pub(crate) fn mended(word: &str) -> Cow<'_, str> {
    let Some((mut whole, mut rest)) = word.split_once(is_space).map(|(first, rest)| (first.to_owned(), rest)) else {
        // "can- not" is two tokens.
        return word.strip_suffix(is_break_mark).filter(|stem| stem.eq_ignore_ascii_case("can")).unwrap_or(word).into();
    };
    while !rest.is_empty() {
        let after = rest.trim_start_matches(is_space);
        let Some(stem) = whole.strip_suffix(is_break_mark) else { return word.into() };
        if !whole.ends_with(is_hyphen) || !is_compound(stem, after) {
            whole.truncate(stem.len());
        }
        let (part, more) = after.split_at(run(after, |c| !is_space(c)));
        whole.push_str(part);
        rest = more;
    }
    whole.into()
}

/// Whether the hyphen between `stem` and `after` is the word's own.
fn is_compound(stem: &str, after: &str) -> bool {
    let (head, tail) = (last_letters(stem), &after[..run(after, char::is_alphanumeric)]);
    let is_code = head.chars().count() == 1
        || head.contains(char::is_numeric)
        || head.ends_with(char::is_uppercase) && tail.starts_with(char::is_lowercase);
    // Typesetters break a compound at its hyphens, and nowhere else.
    let more = after[tail.len()..].strip_prefix(is_hyphen);
    let has_more_parts = stem[..stem.len() - head.len()].ends_with(is_hyphen)
        || more.is_some_and(|more| more.starts_with(char::is_alphanumeric));
    let is_listed = HEADS.contains(head) && !ENDINGS.contains(tail)
        || TAILS.contains(tail) && !PREFIXES.contains(head) && (tail.len() > 3 || head.len() > 4);
    is_code || has_more_parts || is_listed
}

fn last_letters(text: &str) -> &str {
    &text[text.trim_end_matches(char::is_alphanumeric).len()..]
}
