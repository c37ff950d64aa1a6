//! A check on the lemmas of inflected English words.
//!
//! The network sees subwords, not letters, so it can tell that "chased" is a past form but not whether its stem ends
//! in "e". Spelling rules supply the possible stems, and the model's vocabulary says which of them is a word.
//! Only Penn tags trigger this, so models of other languages are left alone.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// What may stand before an irregular word: "misunderstood", "spokesmen".
const PREFIXES: [&str; 16] = [
    "", "un", "re", "mis", "out", "over", "under", "misunder", "with", "fore", "up", "grand", "school", "spokes",
    "police", "business",
];

/// By kind (`V` or `N`) and form.
static IRREGULAR: LazyLock<FxHashMap<(&str, &str), &str>> = LazyLock::new(|| {
    let mut lemmas = FxHashMap::default();
    for line in include_str!("irregular.txt").lines().filter(|line| !line.starts_with('#')) {
        if let [kind, lemma, forms @ ..] = &line.split(' ').collect::<Vec<_>>()[..] {
            lemmas.extend(forms.iter().map(|form| ((*kind, *form), *lemma)));
        }
    }
    lemmas
});

/// A better lemma than the `predicted` one, if there is one.
pub(crate) fn correct(word: &str, pos: &str, predicted: &str, is_word: impl Fn(&str) -> bool) -> Option<String> {
    let (kind, suffix) = match pos {
        "NNS" => ("N", "s"),
        "VBZ" => ("", "s"),
        "VBD" | "VBN" => ("V", "ed"),
        "VBG" => ("", "ing"),
        "JJR" => ("", "er"),
        "JJS" => ("", "est"),
        _ => return None,
    };
    // A lemma that keeps a capital is a name or an acronym.
    if predicted.contains(char::is_uppercase) {
        return None;
    }
    let word = word.to_lowercase();
    let (front, last) = word.split_at(word.rfind('-').map_or(0, |hyphen| hyphen + 1));
    if !last.bytes().all(|byte| byte.is_ascii_lowercase()) {
        return None;
    }
    let predicted = predicted.strip_prefix(front).unwrap_or(predicted);
    let lemma = irregular(kind, last).or_else(|| regular(last, suffix, predicted, is_word))?;
    Some(format!("{front}{lemma}"))
}

fn irregular(kind: &str, form: &str) -> Option<String> {
    PREFIXES.iter().find_map(|prefix| Some(format!("{prefix}{}", IRREGULAR.get(&(kind, form.strip_prefix(prefix)?))?)))
}

fn regular(form: &str, suffix: &str, predicted: &str, is_word: impl Fn(&str) -> bool) -> Option<String> {
    let stem = form.strip_suffix(suffix).filter(|stem| stem.len() >= 2)?;
    // "hoped" is not from "hop", which would double its last letter, and any vocabulary holds the "li" of "lied".
    let lacks_e = would_double(stem) || (stem.len() == 2 && stem.ends_with(['i', 'u', 'y']));
    let is_suspect = suffix != "s" && (predicted == form || (predicted == stem && lacks_e));
    if !is_suspect && is_word(predicted) {
        return None;
    }
    let mut stems = if suffix == "s" { before_s(stem) } else { before_vowel(stem, suffix) };
    let known = stems.iter().position(|stem| is_word(stem));
    // With no evidence, an invariant word such as "rabies" stays as the network has it.
    (known.is_some() || predicted != form || matches!(suffix, "ed" | "ing"))
        .then(|| stems.swap_remove(known.unwrap_or(0)))
}

/// What a word that ends in `stem` and "s" may be from, likeliest first.
fn before_s(stem: &str) -> Vec<String> {
    let Some(short) = stem.strip_suffix('e') else { return vec![stem.to_owned()] };
    let ends = |endings: &[&str]| endings.iter().any(|ending| short.ends_with(ending));
    match short.strip_suffix('i') {
        Some(root) if root.len() > 1 => vec![format!("{root}y"), stem.to_owned()],
        _ if ends(&["ss", "x", "ch", "sh", "zz", "o"]) => vec![short.to_owned(), stem.to_owned()],
        _ if ends(&["s"]) => vec![stem.to_owned(), short.to_owned()],
        _ => vec![stem.to_owned()],
    }
}

/// The same for a suffix that starts with a vowel.
fn before_vowel(stem: &str, suffix: &str) -> Vec<String> {
    let (bare, with_e, short) = (stem.to_owned(), format!("{stem}e"), &stem[..stem.len() - 1]);
    let ends = |endings: &[&str]| endings.iter().any(|ending| stem.ends_with(ending));
    match stem.as_bytes() {
        [_, b'i' | b'u'] => vec![with_e],
        [_, b'y'] if suffix == "ing" => vec![format!("{short}ie")],
        [_, _, .., b'i'] if suffix != "ing" => vec![format!("{short}y"), bare],
        [.., a, b] if a == b && b"lsfz".contains(b) => vec![bare, short.to_owned()],
        [_, _, .., a, b] if a == b && !is_vowel(*b) => vec![short.to_owned(), bare],
        [.., a, b'l'] if !is_vowel(*a) && !b"rw".contains(a) => vec![with_e, bare],
        _ if would_double(stem) || ends(&["c", "v", "u", "z", "s", "at", "dg", "rg", "ur", "ir"]) => vec![with_e, bare],
        [.., a, b, b'd' | b'g' | b'k'] if !is_vowel(*a) && is_vowel(*b) => vec![with_e, bare],
        _ => vec![bare, with_e],
    }
}

/// Whether `stem` is one syllable that ends in a single vowel and a single consonant.
fn would_double(stem: &str) -> bool {
    matches!(stem.as_bytes(), [onset @ .., vowel, last]
        if !onset.iter().any(|&letter| is_vowel(letter)) && is_vowel(*vowel) && !is_vowel(*last) && !b"wxy".contains(last))
}

fn is_vowel(letter: u8) -> bool {
    b"aeiou".contains(&letter)
}

#[cfg(test)]
mod tests {
    use super::correct;

    #[test]
    fn spelling_and_vocabulary_mend_a_lemma() {
        let vocabulary =
            "chase company study ban travel class gas movie hop hope big simple die series help add close li";
        let is_word = |word: &str| vocabulary.split(' ').any(|known| known == word);
        // The word, its tag, the network's lemma and the right one.
        let cases = "chased VBD chas chase; companies NNS companie company; Studied VBD studi study; banned VBN bann ban
            ; travelled VBD travell travel; classes NNS classe class; gases NNS gase gas; movies NNS movy movie
            ; hoped VBD hop hope; hopped VBD hop hop; biggest JJS bigge big; simpler JJR simpl simple; dying VBG dy die
            ; series NNS series series; helped VBD helpe help; added VBD adde add; closed VBD closed close
            ; drew VBD drew draw; misunderstood VBN misunderstoo misunderstand; leaves NNS leave leaf
            ; leaves VBZ leave leave; blogged VBD blogg blog; vaped VBD vap vape; creepy-crawlies NNS creepy-crawlie creepy-crawly
            ; lied VBD li lie; encoded VBN encod encode; further JJR further further
            ; Mayans NNS Mayan Mayan; 30s NNS 30 30; rabies NNS rabies rabies; Häuser NN Haus Haus";
        for case in cases.split(';') {
            let [word, pos, predicted, right] = case.split_whitespace().collect::<Vec<_>>()[..] else {
                panic!("{case}")
            };
            assert_eq!(correct(word, pos, predicted, is_word).as_deref().unwrap_or(predicted), right, "{case}");
        }
    }
}
