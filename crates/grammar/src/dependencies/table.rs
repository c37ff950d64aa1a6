//! The exceptions in `table.txt`.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::Reach;
use crate::{Category, Token};

/// A statement that the atom at `gap` has the head of the atom at `filler`. Atoms count from 0.
pub(super) struct Link {
    pub gap: usize,
    pub filler: usize,
    pub reach: Reach,
}

#[derive(Default)]
struct Table {
    links: FxHashMap<&'static str, Vec<Link>>,
    subject_control: Vec<&'static str>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut table = Table::default();
    let entries = include_str!("table.txt").lines().filter(|line| !line.starts_with('#'));
    for (key, values) in entries.filter_map(|line| line.split_once('\t')) {
        if key == "subject-control" {
            table.subject_control.extend(values.split(' '));
        } else {
            let links = values.split(' ').map(|link| read_link(link).expect("the built-in table is valid"));
            table.links.insert(key, links.collect());
        }
    }
    table
});

fn read_link(text: &str) -> Option<Link> {
    let (atoms, reach) = match text.split_once(':') {
        None => (text, Reach::Local),
        Some((atoms, "B")) => (atoms, Reach::Bounded),
        Some((atoms, "U")) => (atoms, Reach::Unbounded),
        Some(_) => return None,
    };
    let (gap, filler) = atoms.split_once('<')?;
    let place = |number: &str| number.parse::<usize>().ok()?.checked_sub(1);
    Some(Link { gap: place(gap)?, filler: place(filler)?, reach })
}

/// The links of a category, if it is an exception.
pub(super) fn links(category: &Category) -> Option<&'static [Link]> {
    TABLE.links.get(category.as_str()).map(Vec::as_slice)
}

/// Whether this verb keeps control of an infinitive even when it has an object.
pub(super) fn has_subject_control(verb: &Token) -> bool {
    TABLE.subject_control.iter().any(|form| verb.lemma == *form || verb.word.eq_ignore_ascii_case(form))
}

#[cfg(test)]
pub(super) fn categories() -> impl Iterator<Item = &'static str> {
    TABLE.links.keys().copied()
}
