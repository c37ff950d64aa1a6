//! Small ids for categories, so that the search never touches a string.

use std::ops::Index;

use rustc_hash::FxHashMap;

use crate::Category;

/// The place of a category in an [`Inventory`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CategoryId(u32);

impl CategoryId {
    /// The id of the category at `index` in a model's list.
    pub const fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// Its place in the list.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// Interned categories. Ids count from 0 in order of arrival.
#[derive(Clone, Debug, Default)]
pub struct Inventory {
    categories: Vec<Category>,
    ids: FxHashMap<Category, CategoryId>,
}

impl Inventory {
    /// The id of `category`, which is added if it is new.
    pub fn intern(&mut self, category: &Category) -> CategoryId {
        self.id(category).unwrap_or_else(|| {
            let id = CategoryId::new(self.categories.len());
            self.categories.push(category.clone());
            self.ids.insert(category.clone(), id);
            id
        })
    }

    /// The id of `category`, if it has one.
    pub fn id(&self, category: &Category) -> Option<CategoryId> {
        self.ids.get(category).copied()
    }

    /// The categories in order of id.
    pub fn categories(&self) -> &[Category] {
        &self.categories
    }

    /// The number of categories.
    pub fn len(&self) -> usize {
        self.categories.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.categories.is_empty()
    }
}

impl Index<CategoryId> for Inventory {
    type Output = Category;

    fn index(&self, id: CategoryId) -> &Category {
        &self.categories[id.index()]
    }
}

impl FromIterator<Category> for Inventory {
    fn from_iter<I: IntoIterator<Item = Category>>(categories: I) -> Self {
        let mut inventory = Inventory::default();
        for category in categories {
            inventory.intern(&category);
        }
        inventory
    }
}
