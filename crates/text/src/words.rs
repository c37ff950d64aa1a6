//! Closed lists of words.

use std::sync::OnceLock;

use crate::characters::Lowercase;

/// A set of lower-case words, written as one string with spaces between them.
pub(crate) struct WordList {
    source: &'static str,
    sorted: OnceLock<Vec<&'static str>>,
}

impl WordList {
    pub(crate) const fn new(source: &'static str) -> Self {
        Self { source, sorted: OnceLock::new() }
    }

    /// Whether `word` is in the list, whatever its letter case.
    pub(crate) fn contains(&self, word: &str) -> bool {
        let sorted = self.sorted.get_or_init(|| {
            let mut words: Vec<_> = self.source.split_whitespace().collect();
            words.sort_unstable();
            words
        });
        sorted.binary_search(&Lowercase::new(word).as_str()).is_ok()
    }
}
