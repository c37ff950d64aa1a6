//! Corrections to the labels of an English model with Penn tags.
//!
//! The network sees subwords, not letters, so it can tell that "chased" is a past form but not whether its stem ends
//! in "e". The lemma of an inflected word is therefore found from its tag and its spelling.

mod inflection;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use inflection::{Class, Lemmatiser};

use crate::Labels;

const NO_ENTITY: &str = "O";

static LEMMATISER: LazyLock<Lemmatiser> = LazyLock::new(|| {
    let mut lemmatiser = Lemmatiser::default();
    lemmatiser.read(include_str!("lemminflect.txt"));
    lemmatiser.read(include_str!("irregular.txt"));
    lemmatiser
});

/// Corrects the labels of a sentence. `is_known` says whether the model's vocabulary holds a word whole.
pub(crate) fn correct<W: AsRef<str>>(words: &[W], labels: &mut [Labels], is_known: impl Fn(&str) -> bool) {
    if let ([word, ..], [first, second, ..]) = (words, &mut *labels) {
        retag_plural_subject(word.as_ref(), first, second, is_known);
    }
    let mut continues_name = false;
    for (word, labels) in words.iter().map(AsRef::as_ref).zip(labels) {
        if let Some(lemma) = lemma(word, &labels.pos, &labels.lemma) {
            labels.lemma = lemma;
        }
        // "I" can be a numeral in a name, as in "World War I".
        if is_never_in_a_name(&labels.pos) || (word == "I" && !continues_name) {
            clear_entity(labels);
        }
        continues_name = labels.pos.starts_with("NNP");
    }
}

/// Pronouns, finite verbs and interjections, which the network often marks in text that is unlike news.
fn is_never_in_a_name(pos: &str) -> bool {
    matches!(pos, "PRP" | "PRP$" | "EX" | "WP" | "WP$" | "WDT" | "WRB" | "MD" | "VB" | "VBD" | "VBP" | "VBZ" | "UH")
}

fn clear_entity(labels: &mut Labels) {
    if !labels.entity.is_empty() {
        NO_ENTITY.clone_into(&mut labels.entity);
    }
}

/// A sentence's first capital can make an unknown plural look like a name, but a plural verb gives it away:
/// "Blickets glow".
fn retag_plural_subject(word: &str, labels: &mut Labels, next: &Labels, is_known: impl Fn(&str) -> bool) {
    let looks_like_name = matches!(&*labels.pos, "NNP" | "NNPS" | "FW");
    if !looks_like_name || next.pos != "VBP" || labels.lemma.is_empty() || !is_plain(word) {
        return;
    }
    let form = word.to_ascii_lowercase();
    if let Some(singular) = LEMMATISER.lemma(Class::Noun, &form, "").filter(|singular| *singular != form)
        && !is_known(&form)
    {
        (labels.pos, labels.lemma) = ("NNS".into(), singular);
        clear_entity(labels);
    }
}

/// Whether `word` is made of English letters, all in lower case but perhaps the first.
fn is_plain(word: &str) -> bool {
    matches!(word.as_bytes(), [first, rest @ ..] if first.is_ascii_alphabetic() && rest.iter().all(u8::is_ascii_lowercase))
}

/// The lemma of `word`, unless the network's `predicted` one is to stand.
fn lemma(word: &str, pos: &str, predicted: &str) -> Option<String> {
    let class = match pos {
        _ if predicted.is_empty() => return None,
        // An acronym, such as "AIDS".
        "NN" if !word.contains(char::is_lowercase) => return None,
        "NN" | "NNS" => Class::Noun,
        "VBD" | "VBG" | "VBN" | "VBZ" => Class::Verb,
        "JJR" | "JJS" => Class::Adjective,
        // Whether "Wales" or "need" has an ending at all is the network's to say.
        _ if predicted.eq_ignore_ascii_case(word) => return None,
        "NNPS" => Class::Noun,
        "VB" | "VBP" => Class::Verb,
        _ => return None,
    };
    // The network decides the letter case. The last part of a hyphenated word is the one that inflects.
    let is_lowered = !predicted.contains(char::is_uppercase);
    let word = if is_lowered { word.to_lowercase() } else { word.to_owned() };
    let (front, last) = word.split_at(word.rfind('-').map_or(0, |hyphen| hyphen + 1));
    if class == Class::Noun
        && pos != "NN"
        && let Some(singular) = inner_plural(&word)
    {
        return Some(singular);
    }
    if !is_plain(last) {
        return None;
    }
    let form = last.to_ascii_lowercase();
    let preferred = predicted.strip_prefix(front).unwrap_or(predicted);
    if pos == "NN" && preferred == last && !is_surely_plural(&form) {
        return None;
    }
    let mut lemma = LEMMATISER.lemma(class, &form, preferred)?;
    if last != form {
        lemma[..1].make_ascii_uppercase();
    }
    lemma.insert_str(0, front);
    Some(lemma)
}

/// Whether a noun is plural whatever its tag. Unknown singulars end like "thermos", "robotics" or "ramen".
fn is_surely_plural(form: &str) -> bool {
    let has_plural_ending = form.ends_with('s') && !["as", "is", "os", "ics"].iter().any(|end| form.ends_with(end));
    has_plural_ending
        || form.ends_with("ae")
        || form.ends_with("eaux")
        || LEMMATISER.listed(Class::Noun, form).is_some()
}

/// The singular of a compound whose first part inflects: "mothers-in-law", "passers-by".
fn inner_plural(word: &str) -> Option<String> {
    let (head, rest) = word.split_once('-')?;
    let link = rest.split('-').next()?;
    let is_headed_first = matches!(link, "in" | "of" | "at" | "by" | "on" | "up" | "general") && !rest.ends_with('s');
    if !is_headed_first || !head.bytes().all(|letter| letter.is_ascii_lowercase()) {
        return None;
    }
    Some(format!("{}-{rest}", LEMMATISER.lemma(Class::Noun, head, "")?))
}
