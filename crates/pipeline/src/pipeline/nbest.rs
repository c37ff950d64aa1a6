//! Lists of readings that differ in their dependencies.

use std::collections::HashSet;

use starling_grammar::dependencies::dependencies_of;
use starling_grammar::{Analysis, Lattice, Span, Token};
use starling_search::{Choice, Outcome, Reading, Searcher};

/// How many derivations each round searches for each reading wanted. Most repeat an earlier one's dependencies.
const DERIVATIONS_PER_READING: [usize; 3] = [3, 10, 30];
/// No round but the first searches for more derivations than this.
const MOST_DERIVATIONS: usize = 300;

/// A reading, with its choice for each word.
pub(super) type Found = (Reading, Vec<Choice>);

/// What a list of readings is to hold.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    pub readings: usize,
    /// Whether other categories alone make another reading.
    pub by_categories: bool,
}

/// The best readings of `lattice`. There is at least one.
pub(super) fn search(
    searcher: &mut Searcher,
    lattice: &Lattice,
    tokens: &[Token],
    constituents: &[Span],
    Wanted { readings: wanted, by_categories }: Wanted,
) -> Vec<Found> {
    let pairs = |Outcome { readings, choices, .. }: Outcome| readings.into_iter().zip(choices);
    if wanted <= 1 {
        return pairs(searcher.search_with(lattice, 1, constituents)).collect();
    }
    let mut best: Vec<Found> = Vec::new();
    for derivations in DERIVATIONS_PER_READING.map(|factor| wanted.saturating_mul(factor)) {
        if !best.is_empty() && derivations > MOST_DERIVATIONS {
            break;
        }
        let outcome = searcher.search_with(lattice, derivations, constituents);
        let may_have_more = outcome.readings.len() == derivations;
        let mut seen = HashSet::new();
        let is_new = |(reading, choices): &Found| {
            let categories: Vec<usize> = choices.iter().filter(|_| by_categories).map(|choice| choice.rank).collect();
            seen.insert((links(&reading.analysis, tokens), categories))
        };
        let distinct: Vec<Found> = pairs(outcome).filter(is_new).take(wanted).collect();
        // A round that runs out of steps can do worse than the one before.
        if distinct.len() > best.len() && best.first().is_none_or(|(first, _)| distinct[0].0.score >= first.score) {
            best = distinct;
        }
        if best.len() == wanted || !may_have_more {
            break;
        }
    }
    best
}

/// Each head with each of its arguments, in the order of its slots. The slots' numbers are left out, since a category
/// with one more argument shifts them.
fn links(analysis: &Analysis, tokens: &[Token]) -> Vec<(usize, usize)> {
    let dependencies = analysis.derivations().iter().flat_map(|tree| dependencies_of(tree, tokens));
    let mut seen = HashSet::new();
    dependencies.map(|link| (link.head, link.argument)).filter(|&link| seen.insert(link)).collect()
}
