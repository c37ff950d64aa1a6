//! Closed lists of words.

use std::sync::OnceLock;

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
