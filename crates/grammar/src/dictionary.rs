//! The tag dictionary of Lewis and Steedman (2014).

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::{Category, Inventory, Lattice};

/// The categories that frequent words may take. A word without an entry may take any.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct TagDictionary(BTreeMap<String, BTreeSet<Category>>);

impl TagDictionary {
    /// A dictionary of the words that occur at least `min_count` times in `tagged`.
    pub fn from_corpus<'a>(tagged: impl IntoIterator<Item = (&'a str, &'a Category)>, min_count: usize) -> Self {
        let mut seen: BTreeMap<&str, (usize, BTreeSet<Category>)> = BTreeMap::new();
        for (word, category) in tagged {
            let (count, categories) = seen.entry(word).or_default();
            *count += 1;
            categories.insert(category.clone());
        }
        let frequent = seen.into_iter().filter(|(_, (count, _))| *count >= min_count);
        Self(frequent.map(|(word, (_, categories))| (word.to_owned(), categories)).collect())
    }

    /// `lattice` without the tags that the dictionary rules out. A word that would lose them all keeps them all.
    pub fn restrict(&self, words: &[impl AsRef<str>], lattice: &Lattice, inventory: &Inventory) -> Lattice {
        lattice.map_tags(|word, tags| {
            if let Some(allowed) = self.0.get(words[word].as_ref()) {
                tags.retain(|tag| allowed.contains(&inventory[tag.category]));
            }
        })
    }
}
