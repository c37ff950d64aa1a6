//! What the most trusted part of the treebank uses, as a test of the rest.

use rustc_hash::{FxHashMap, FxHashSet};
use starling_grammar::Category;

use super::{Example, Word};

/// A word seen this often has shown all of its usual categories.
const FAMILIAR: usize = 150;
/// A category that a word has less than once in this many uses is a slip in the trusted examples too.
const SLIP: usize = 500;

/// The categories that trusted examples give to each word and part of speech.
#[derive(Default)]
pub(super) struct Attested {
    categories: FxHashSet<Category>,
    by_pos: FxHashSet<(String, Category)>,
    by_word: FxHashMap<String, FxHashMap<Category, usize>>,
}

impl Attested {
    pub fn add(&mut self, examples: &[Example]) {
        for word in examples.iter().flat_map(|example| &example.words) {
            let Some(category) = &word.category else { continue };
            self.categories.insert(category.clone());
            self.by_pos.extend(word.pos.clone().map(|pos| (pos, category.clone())));
            *self.by_word.entry(word.text.to_lowercase()).or_default().entry(category.clone()).or_default() += 1;
        }
    }

    /// How often the word, in any letter case, has the category.
    pub fn count(&self, word: &str, category: &Category) -> usize {
        self.by_word.get(&word.to_lowercase()).and_then(|seen| seen.get(category)).copied().unwrap_or(0)
    }

    /// Masks the syntax of an example in which some word has a category that is new for it. Such a category is
    /// a mistake or a difference of convention, and either way its neighbours' categories were chosen to fit it.
    pub fn vet(&self, example: &mut Example) {
        if !example.words.iter().all(|word| self.admits(word)) {
            example.mask_syntax();
        }
    }

    fn admits(&self, word: &Word) -> bool {
        let Some(category) = word.category.as_ref().filter(|category| !category.is_punctuation()) else { return true };
        let uses: usize = self.by_word.get(&word.text.to_lowercase()).map_or(0, |seen| seen.values().sum());
        self.categories.contains(category)
            && word.pos.clone().is_none_or(|pos| self.by_pos.contains(&(pos, category.clone())))
            && (uses < FAMILIAR || self.count(&word.text, category) * SLIP >= uses)
    }
}
