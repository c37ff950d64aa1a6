//! A map that only grows, so that threads read it without locking and keep references into it.

use std::hash::{BuildHasher, Hash};
use std::sync::OnceLock;

use rustc_hash::FxBuildHasher;

const BUCKETS: usize = 1024;

pub(super) struct Cache<T>(Box<[Link<T>]>);

type Link<T> = OnceLock<Box<Node<T>>>;

struct Node<T> {
    value: T,
    next: Link<T>,
}

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self((0..BUCKETS).map(|_| OnceLock::new()).collect())
    }
}

impl<T> Cache<T> {
    /// The value under `key` that `is_wanted`, made now if there is none. `make` must not use this cache.
    pub(super) fn get(&self, key: impl Hash, is_wanted: impl Fn(&T) -> bool, make: impl Fn() -> T) -> &T {
        let mut link = &self.0[FxBuildHasher.hash_one(key) as usize % BUCKETS];
        loop {
            let node = link.get_or_init(|| Box::new(Node { value: make(), next: OnceLock::new() }));
            if is_wanted(&node.value) {
                return &node.value;
            }
            link = &node.next;
        }
    }
}
