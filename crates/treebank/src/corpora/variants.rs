//! Ways of writing a sentence that leave its analysis alone. Each corpus has one house style; users have them all.

use rand::Rng;
use starling_grammar::{Derivation, Rule};

use super::{Example, Source, Word};

/// The longest sentence that could be a headline.
const HEADLINE_WORDS: usize = 10;
const MINOR_WORDS: &str = "a an the of in on at to for by and or 's ’s n't n’t";

/// Restyles the example, or more often leaves it. A variant replaces its original, so that an epoch costs no more.
pub(super) fn restyle(example: &mut Example, rng: &mut impl Rng) {
    // Web text already comes in every case, and entities lean on capitals.
    let untidy = match example.source {
        Source::Ud | Source::Gmb => 0.01,
        _ => 0.06,
    };
    match rng.random::<f64>() {
        draw if draw < 0.2 => requote(example, ["“", "”"], "’"),
        draw if draw < 0.25 => requote(example, ["``", "''"], "'"),
        _ => {}
    }
    if rng.random_bool(0.04) && could_be_headline(example) {
        drop_final_stop(example);
        set_headline_case(&mut example.words);
    } else if rng.random_bool(untidy) && example.source != Source::Gmb {
        example.words.iter_mut().for_each(|word| word.text = word.text.to_lowercase());
    }
    if rng.random_bool(2.0 * untidy) {
        drop_final_stop(example);
    }
}

fn requote(example: &mut Example, [opening, closing]: [&str; 2], apostrophe: &str) {
    for word in &mut example.words {
        let is_opening = word.has_category("LQU");
        let text = match word.text.as_str() {
            "\"" if is_opening => opening.to_owned(),
            "\"" if word.has_category("RQU") => closing.to_owned(),
            "'" if is_opening && apostrophe != "'" => "‘".to_owned(),
            text if text.contains('\'') && text != "''" => text.replace('\'', apostrophe),
            _ => continue,
        };
        word.text = text;
    }
}

fn could_be_headline(example: &Example) -> bool {
    example.words.len() <= HEADLINE_WORDS
        && example.source != Source::Gmb
        && !example.words.iter().any(|word| word.is_one_of("I me my you your ?"))
}

pub(super) fn set_headline_case(words: &mut [Word]) {
    words.iter_mut().filter(|word| !word.is_one_of(MINOR_WORDS)).for_each(capitalise);
}

pub(super) fn capitalise(word: &mut Word) {
    let mut letters = word.text.chars();
    word.text = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
}

fn drop_final_stop(example: &mut Example) {
    if example.words.len() < 3 || !example.words.last().is_some_and(|last| last.has_category(".")) {
        return;
    }
    match example.derivation.take().map(Derivation::lift_punctuation) {
        Some(Derivation::Binary { rule: Rule::RightPunctuation, left, right, .. }) if right.rule().is_none() => {
            example.derivation = Some(*left);
        }
        Some(other) => return example.derivation = Some(other),
        None => {}
    }
    example.words.pop();
}
