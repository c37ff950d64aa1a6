//! Reading what is not English: code, mathematics, citations and the labels of list items.

use starling_logic::Symbol;

use super::date;
use super::quantity::Read;
use crate::word::Word;

/// The most words in a piece of code or a citation. It keeps an unclosed bracket from being searched for.
const MAX_WORDS: usize = 40;

fn form<'w>(words: &'w [Word], at: usize) -> &'w str {
    words.get(at).map_or("", |word| &word.form)
}

fn is_operator(word: &str) -> bool {
    matches!(word, "=" | "==" | "!=" | "≠" | "≈" | "<" | ">" | "<=" | ">=" | "≤" | "≥" | "+" | "*" | "×" | "^" | "∈")
}

fn closer(opener: &str) -> Option<&'static str> {
    match opener {
        "(" => Some(")"),
        "[" => Some("]"),
        "-lrb-" => Some("-rrb-"),
        "`" => Some("`"),
        _ => None,
    }
}

/// The place of the mark that closes the one at `start`.
fn closing(words: &[Word], start: usize) -> Option<usize> {
    let closer = closer(form(words, start))?;
    (start + 1..words.len().min(start + MAX_WORDS)).find(|at| form(words, *at) == closer)
}

/// A quick test that passes every word at which notation starts.
pub(super) fn may_start(words: &[Word], at: usize) -> bool {
    let (word, next) = (&words[at], form(words, at + 1));
    word.pos == "LS"
        || closer(&word.form).is_some()
        || is_path(word)
        || is_operator(next)
        || word.touches_next && next == "("
}

fn is_path(word: &Word) -> bool {
    let has_mark = word.form.starts_with(['/', '~'])
        || word.form.starts_with("--")
        || word.form.ends_with("()")
        || word.form.contains(['=', '\\']);
    word.pos == "ADD" || has_mark && word.form.contains(char::is_alphabetic)
}

/// A path, `code in backquotes`, a call such as "f(x)" or a formula such as "x + y = 5", spelled as one name.
pub(super) fn literal(words: &[Word], start: usize) -> Read<Symbol> {
    let spelled = |run: &[Word]| Symbol::new(&run.iter().map(|word| &*word.form).collect::<Vec<_>>().join(" "));
    if form(words, start) == "`" {
        let close = closing(words, start).filter(|close| *close > start + 1)?;
        return Some((spelled(&words[start + 1..close]), close + 1));
    }
    let mut end = operand(words, start)?;
    let is_variable = |at: usize| {
        (words[at].form.chars().count() <= 3 || !words[at].form.chars().all(char::is_alphabetic))
            && !matches!(words[at].pos, "VB" | "VBZ" | "VBP" | "VBD" | "IN" | "CC" | "TO")
    };
    while is_operator(form(words, end))
        && let Some(further) = operand(words, end + 1)
    {
        // In "a load < 5 kg", the sign is a bound.
        let is_tight = words[end - 1].touches_next && words[end].touches_next;
        let is_bound = super::quantity::measure(words, end + 1).is_some();
        if is_bound || !(is_tight || (end > start + 1 || is_variable(start)) && is_variable(end + 1)) {
            break;
        }
        end = further;
    }
    let name: String = words[start..end].iter().map(|word| &*word.form).collect();
    (end > start + 1 || is_path(&words[start])).then(|| (Symbol::new(name.replace(['(', ')'], " ").trim_end()), end))
}

/// The end of a word and of the brackets that are written on to it, as in "5(1)(b)". Those of "tenant(s)" are not.
fn operand(words: &[Word], start: usize) -> Option<usize> {
    words.get(start).filter(|word| word.form.contains(char::is_alphanumeric))?;
    let is_code = words[start].form.chars().count() <= 3 || words[start].form.contains(|c: char| !c.is_alphabetic());
    let mut end = start + 1;
    while is_code && words[end - 1].touches_next && form(words, end) == "(" && form(words, end + 1) != "s" {
        let Some(close) = closing(words, end) else { break };
        end = close + 1;
    }
    Some(end)
}

/// The end of "[12]", "[3, 4]", "(see Fig. 2)" or "(Smith et al., 2010; Lee, 2011)".
pub(super) fn citation(words: &[Word], start: usize) -> Option<usize> {
    let close = closing(words, start).filter(|close| *close > start + 1)?;
    let inside = &words[start + 1..close];
    let is_number = |word: &Word| word.form.starts_with(|first: char| first.is_ascii_digit());
    let is_author = |word: &Word| word.written.starts_with(char::is_uppercase) && date::month(word).is_none();
    let is_year = |word: &Word| date::year(word.form.trim_end_matches(char::is_alphabetic)).is_some();
    let is_link = |word: &Word| {
        let links = ["et", "al", "al.", "and", "&", "see", "also", "e.g.", "cf.", "p.", "pp.", "van", "von", "de"];
        word.is_punctuation() || links.contains(&&*word.form)
    };
    let is_numbered = form(words, start) == "[" && inside.iter().all(|word| is_number(word) || word.is_punctuation());
    let is_authored = inside.iter().any(is_author)
        && inside.iter().any(is_year)
        && inside.last().is_some_and(is_number)
        && inside.iter().all(|word| is_author(word) || is_number(word) || is_link(word));
    let is_part = |word: &Word| {
        let parts = ["fig", "figs", "figure", "figures", "table", "tables", "section", "eq", "appendix", "chapter"];
        parts.contains(&word.form.trim_end_matches('.'))
    };
    let is_pointer = inside.iter().any(is_part)
        && inside.iter().all(|word| is_part(word) || is_number(word) || is_link(word) || word.form.len() <= 2);
    (is_numbered || is_authored || is_pointer).then_some(close + 1)
}

/// The end of "(a)", "(iv)" or "2)", where it numbers an item.
pub(super) fn label(words: &[Word], start: usize) -> Option<usize> {
    let is_label = |word: &str| {
        let is_roman = word.len() <= 4 && word.chars().all(|letter| "ivx".contains(letter));
        let is_small = word.len() <= 2 && word.bytes().all(|byte| byte.is_ascii_digit());
        !word.is_empty() && (is_roman || is_small || word.len() == 1 && word.chars().all(char::is_alphabetic))
    };
    if closing(words, start) != Some(start + 2) {
        let end = start + 1 + usize::from(form(words, start + 1) == ")");
        return (words[start].pos == "LS").then_some(end);
    }
    // After "paragraph" it is a name, and after "thirty" the same number again.
    let is_reference = start > 0 && (words[start - 1].pos.starts_with("NN") && words[start + 1].pos != "LS");
    (is_label(form(words, start + 1)) && !is_reference).then_some(start + 3)
}
