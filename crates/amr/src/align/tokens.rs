//! Tokens for AMR, which are finer than Penn's so that each concept has a word of its own.

use super::cues::unit;
use super::entities::{is_listed, word_class};
use super::stems::PARTICLES;

const GREEK: [&str; 9] = ["alpha", "beta", "gamma", "delta", "epsilon", "zeta", "theta", "kappa", "sigma"];
/// Prefixes that are part of the concept: `co-culture` is `coculture-01`.
const BOUND: [&str; 14] =
    ["auto", "co", "cross", "de", "down", "hyper", "hypo", "inter", "over", "pre", "re", "trans", "under", "up"];
/// Short prefixes that are a concept of their own: `p-Akt` is Akt, phosphorylated.
const FREE: [&str; 6] = ["p", "P", "wt", "WT", "in", "un"];
/// Tags that change only the look of a word, and so do not end it.
const INLINE: [&str; 10] = ["i", "b", "u", "em", "sc", "sub", "bold", "italic", "strong", "underline"];

/// The words of a sentence, without its XML markup.
///
/// ```
/// let words = starling_amr::align::tokenize("EGF-induced <i>YB-1</i> and pAkt rose in 4-24h.");
/// assert_eq!(words.join(" "), "EGF - induced YB-1 and p Akt rose in 4 - 24 h .");
/// ```
pub fn tokenize(sentence: &str) -> Vec<String> {
    let text = without_markup(sentence);
    // A sentence of nothing but tags is taken at its word.
    let text = if text.trim().is_empty() { sentence } else { &text };
    let mut words = Vec::new();
    let tokens = starling_text::tokenize(text);
    let mut rest = &tokens[..];
    while let [first, ..] = rest {
        // A genotype such as `-/-` is one constant.
        let is_genotype = matches!(rest, [one, slash, other, ..] if slash.word == "/"
            && [one, other].iter().all(|sign| matches!(sign.word, "-" | "+" | "−")));
        let is_abbreviation =
            matches!(rest, [word, stop, _, ..] if matches!(word.word, "Fig" | "Figs") && stop.word == ".");
        let length = if is_genotype { 3 } else { 1 + usize::from(is_abbreviation) };
        if length > 1 {
            words.push(rest[..length].iter().map(|token| token.word).collect());
        } else if first.word.eq_ignore_ascii_case("never") {
            // It means two things, `:polarity -` and `:time ever`.
            words.extend([format!("{}ot", &first.word[..1]), "ever".to_owned()]);
        } else {
            split_compound(first.word, &mut words);
        }
        rest = &rest[length..];
    }
    words
}

fn without_markup(sentence: &str) -> String {
    let mut text = String::with_capacity(sentence.len());
    let mut pieces = sentence.split('<');
    text.extend(pieces.next());
    for piece in pieces {
        match piece.split_once('>').and_then(|(tag, after)| Some((tag, tag_name(tag)?, after))) {
            // The letter of "Figure <xref>1</xref>B" belongs to the number.
            Some((tag, name, after)) if INLINE.contains(&name) || tag == "/xref" => text += after,
            Some((_, _, after)) => text.extend([" ", after]),
            None => text.extend(["<", piece]),
        }
    }
    // Journals set hyphens as U+2010 or U+2011.
    text.replace(['\u{2010}', '\u{2011}'], "-").replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")
}

/// The name in `i`, `/i` or `xref rid="F1"`; `None` if what stands between the angle brackets is prose.
fn tag_name(tag: &str) -> Option<&str> {
    let tag = tag.trim_matches('/');
    let (name, attributes) = tag.split_once(' ').unwrap_or((tag, ""));
    let is_name = name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | ':'));
    (is_name && (attributes.is_empty() || attributes.contains("=\""))).then_some(name)
}

/// Splits `word` at the hyphens that join two meanings, and keeps those inside names.
fn split_compound(word: &str, words: &mut Vec<String>) {
    if !word.contains(char::is_alphanumeric) || word == "14-3-3" {
        return words.push(word.to_owned());
    }
    let parts: Vec<_> = word.split('-').collect();
    let mut current = parts[0].to_owned();
    for pair in parts.windows(2) {
        if is_break(&current, pair[0], pair[1]) {
            split_affixes(&std::mem::take(&mut current), words);
            words.push("-".to_owned());
        } else {
            current.push('-');
        }
        current += pair[1];
    }
    split_affixes(&current, words);
}

/// Whether the hyphen between `left` and `right` separates words. `so_far` is the unbroken run that ends in `left`.
fn is_break(so_far: &str, left: &str, right: &str) -> bool {
    let is_greek = |part: &str| GREEK.iter().any(|letter| part.starts_with(letter));
    let is_word =
        |part: &str| part.chars().skip(1).all(|c| c.is_ascii_lowercase()) && part.len() >= 3 && !is_greek(part);
    let is_acronym = |part: &str| part.len() >= 3 && part.chars().filter(char::is_ascii_uppercase).count() >= 2;
    let starts_with_digit = |part: &str| part.starts_with(|c: char| c.is_ascii_digit());
    let is_lower = |part: &str| part.chars().all(|c| c.is_ascii_lowercase());
    if left.is_empty() || right.is_empty() {
        return true;
    }
    if starts_with_digit(so_far) {
        // Ranges (`4-24h`, `7A-D`) and measures (`3-fold`), but not chemicals (`4-OHT`, `4-hydroxytamoxifen`).
        return starts_with_digit(right) || right.len() == 1 || (is_lower(right) && right.len() <= 11);
    }
    if starts_with_digit(right) {
        return false;
    }
    if FREE.contains(&so_far) {
        return true;
    }
    if (BOUND.contains(&so_far.to_lowercase().as_str()) && is_lower(right)) || PARTICLES.contains(&right) {
        return false;
    }
    if is_greek(so_far) || is_greek(right) || so_far.chars().count() == 1 {
        // `beta-actin`, `TNF-alpha`, `E-cadherin`
        return false;
    }
    // A word on either side stands alone, but for the short tail of a name such as `Ha-ras`.
    let ends_in_word = is_lower(right) && (right.len() > 3 || is_lower(left) || (is_word(left) && right.len() > 1));
    let starts_with_word = is_word(left) && right.len() > 1 && (is_lower(left) || left.len() > 4 || is_word(right));
    let joins_two_names = so_far == left && is_acronym(left) && is_acronym(right) && !right.contains(char::is_numeric);
    let is_substance = |part: &str| part.len() >= 3 && !matches!(word_class(part), None | Some("cell-line" | "serial"));
    let is_complex = is_substance(so_far) && is_substance(right);
    (ends_in_word || starts_with_word || joins_two_names || is_complex) && !is_listed(&format!("{so_far}{right}"))
}

/// Splits off what biologists write solid: the unit in `24h`, and the affixes of `pERK`, `MEKi` and `BRAFV600E`.
fn split_affixes(word: &str, words: &mut Vec<String>) {
    let is_capital = |c: char| c.is_ascii_uppercase();
    let number = word.len() - word.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == ',').len();
    let prefix = ["p", "wt"]
        .into_iter()
        .find(|prefix| word.strip_prefix(prefix).is_some_and(|rest| rest.starts_with(is_capital) && rest.len() >= 3));
    let suffixed = ["i", "wt", "mt"].into_iter().find_map(|suffix| {
        word.strip_suffix(suffix).filter(|name| name.chars().rev().take_while(|&c| is_capital(c)).count() >= 3)
    });
    // `1h` is a time, but `1d`, `1g`, `1M` and `1990s` more often a figure's panel or a decade.
    let is_unit = |rest: &str| unit(rest).is_some() && (rest.len() > 1 || rest == "h");
    let cut = if number > 0 && is_unit(&word[number..]) {
        number
    } else if let Some(prefix) = prefix {
        prefix.len()
    } else if let Some(name) = suffixed {
        name.len()
    } else {
        mutation_start(word).unwrap_or(word.len())
    };
    words.extend([&word[..cut], &word[cut..]].into_iter().filter(|part| !part.is_empty()).map(str::to_owned));
}

/// Where a point mutation such as `V600E` starts, if one ends a gene's name.
fn mutation_start(word: &str) -> Option<usize> {
    let numbered = word.strip_suffix(|c: char| c.is_ascii_uppercase())?;
    let before = numbered.trim_end_matches(|c: char| c.is_ascii_digit());
    let name = before.strip_suffix(|c: char| c.is_ascii_uppercase())?;
    (numbered.len() - before.len() >= 2 && name.len() >= 3 && name.ends_with(char::is_alphabetic)).then_some(name.len())
}
