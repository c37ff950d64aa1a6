//! Closed lists of words.

use std::sync::OnceLock;

use crate::characters::run;

/// Words that have a capital letter only at the start of a sentence or in a title.
static STARTERS: WordList = WordList::new(
    "a about according after again all also although an and another any anyone are as at because before both but by \
     can could despite did do does don during each even every everyone finally for from had has have he her here his \
     how however if in instead is it its just later let many maybe meanwhile more most much my never no nobody not \
     nothing now of on once one only or other others our perhaps please several she should since so some someone \
     sometimes still such thank thanks that the their then there therefore these they this those though thus to today \
     under unfortunately unlike was we well were what when where whether which while who why with would yes yet you \
     your",
);

/// A set of short words, written as one string with spaces between them.
pub(crate) struct WordList {
    source: &'static str,
    keys: OnceLock<Vec<u128>>,
}

impl WordList {
    pub(crate) const fn new(source: &'static str) -> Self {
        Self { source, keys: OnceLock::new() }
    }

    /// Whether `word` is in the list, whatever its letter case.
    pub(crate) fn contains(&self, word: &str) -> bool {
        let keys = self.keys.get_or_init(|| {
            let mut keys: Vec<_> = self.source.split_whitespace().filter_map(key).collect();
            keys.sort_unstable();
            keys
        });
        key(word).is_some_and(|key| keys.binary_search(&key).is_ok())
    }
}

/// A word's length and lower-case bytes as one number, which is quicker to compare than a string.
fn key(word: &str) -> Option<u128> {
    let push = |key: u128, byte: u8| key << 8 | u128::from(byte.to_ascii_lowercase());
    (word.len() < size_of::<u128>()).then(|| word.bytes().fold(word.len() as u128, push))
}

pub(crate) fn first_word(text: &str) -> &str {
    &text[..run(text, char::is_alphanumeric)]
}

/// Whether `text` starts with a capitalised word that is no name.
pub(crate) fn is_starter(text: &str) -> bool {
    let word = first_word(text);
    let is_initial = word.len() == 1 && text[1..].starts_with(['.', '&', '-']);
    let is_acronym = word.len() > 1 && word.ends_with(char::is_uppercase);
    let is_name = word == "Don" && !text[3..].starts_with(['\'', '’']);
    word.starts_with(char::is_uppercase) && !is_initial && !is_acronym && !is_name && STARTERS.contains(word)
}
