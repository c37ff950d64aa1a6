//! The entries that every lexicon starts with.

use std::sync::LazyLock;

use super::{Fragment, Label};
use crate::graph::Graph;

pub struct SeedEntry {
    pub word: &'static str,
    pub fragment: Fragment,
    pub is_pronoun: bool,
}

/// The entries of `seed.txt`.
pub static SEED: LazyLock<Vec<SeedEntry>> = LazyLock::new(|| {
    let (mut entries, mut is_pronoun) = (Vec::new(), false);
    for line in include_str!("seed.txt").lines().filter(|line| !line.starts_with('#')) {
        let Some((words, meaning)) = line.split_once(" = ") else {
            is_pronoun = line == "[pronouns]";
            continue;
        };
        let fragment = match meaning.starts_with('(') {
            true => Fragment::from_graph(&meaning.parse::<Graph>().expect("the seed lexicon is well formed")),
            false => Fragment::leaf(Label::Symbol(meaning.to_owned())),
        };
        entries.extend(words.split(", ").map(|word| SeedEntry { word, fragment: fragment.clone(), is_pronoun }));
    }
    entries
});

fn pronouns() -> impl Iterator<Item = &'static SeedEntry> {
    SEED.iter().take_while(|entry| entry.is_pronoun)
}

/// What a pronoun in lower case means where it refers to nothing else in the sentence.
pub fn pronoun(word: &str) -> Option<&'static Fragment> {
    pronouns().find(|entry| entry.word == word).map(|entry| &entry.fragment)
}

pub fn is_pronoun(fragment: &Fragment) -> bool {
    pronouns().any(|entry| entry.fragment == *fragment)
}
