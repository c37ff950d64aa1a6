//! From cues to labelled edges.
//!
//! A cue says that two events came in some order, and an edge says more: that each source event has a target event. So
//! the cues give the label, and the entity pairs give the direction. Every visit has an arrival, but not the reverse.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};
use starling_logic::Symbol;

use super::cues::{Cue, Cues, Order};
use super::edges::{Edges, Evidence, Label};
use super::nodes::{Nodes, is_evidence};
use super::settings::Settings;
use crate::{Corpus, Predicate, Type, ordered};

/// The share of the cues about two predicates that must agree on their order in time.
const AGREEMENT: f32 = 0.75;

type Pairs<'c> = BTreeSet<[&'c Symbol; 2]>;

/// What the cues establish. They are rare, so they are pooled over the types of a predicate.
pub(super) struct Timeline {
    edges: Vec<(Predicate, Label, Predicate, f32)>,
    /// Sources with targets that are other events, and so not entailed.
    separate: FxHashSet<(Predicate, Predicate)>,
}

impl Timeline {
    pub fn new(cues: &Cues, corpus: &Corpus, settings: &Settings) -> Self {
        let ordered_pairs = tally(cues);
        let mut stated: FxHashMap<Predicate, Pairs> = ordered_pairs
            .keys()
            .flat_map(|(first, _, second)| [first, second])
            .map(|own| (own.clone(), Pairs::new()))
            .collect();
        for fact in corpus.passages().iter().flat_map(|passage| &passage.facts).filter(|fact| is_evidence(fact)) {
            for (predicate, reversed) in [(&fact.predicate, false), (&fact.predicate.reversed(), true)] {
                if let Some(pairs) = stated.get_mut(predicate) {
                    pairs.insert(ordered(fact.arguments.each_ref().map(|mention| &mention.key), reversed));
                }
            }
        }

        // A cue may have its pair only through a pronoun, which the corpus then lacks.
        for ((first, order, second), pairs) in &ordered_pairs {
            for predicate in [first].into_iter().chain((*order != Order::AimsAt).then_some(second)) {
                stated.entry(predicate.clone()).or_default().extend(pairs);
            }
        }

        let mut timeline = Timeline { edges: Vec::new(), separate: FxHashSet::default() };
        for ((first, order, second), pairs) in &ordered_pairs {
            let count = |one: &Predicate, order, other: &Predicate| {
                ordered_pairs.get(&(one.clone(), order, other.clone())).map_or(0, Pairs::len)
            };
            let rivals = match order {
                Order::AimsAt => count(second, Order::AimsAt, first),
                Order::Precedes => count(second, Order::Precedes, first) + count(first, Order::Overlaps, second),
                Order::Overlaps => count(first, Order::Precedes, second) + count(second, Order::Precedes, first),
            };
            // One subject with a list of objects is one case, not several.
            let cases = |side: usize| pairs.iter().map(|pair| pair[side]).collect::<BTreeSet<_>>().len();
            if cases(0).min(cases(1)) < settings.min_pairs
                || (pairs.len() as f32) < AGREEMENT * (pairs.len() + rivals) as f32
            {
                continue;
            }
            let directions: &[(Label, bool)] = match order {
                Order::Precedes => &[(Label::After, false), (Label::Before, true)],
                Order::Overlaps => &[(Label::During, false)],
                Order::AimsAt => &[(Label::Goal, false)],
            };
            for &(label, backwards) in directions {
                let [source, target] = ordered([first, second], backwards);
                let covered =
                    stated[source].iter().filter(|pair| pairs.contains(*pair) || stated[target].contains(*pair));
                let coverage = covered.count() as f32 / stated[source].len().max(1) as f32;
                if coverage >= settings.min_coverage {
                    timeline.edges.push((source.clone(), label, target.clone(), coverage));
                }
                timeline.separate.insert((source.clone(), target.clone()));
            }
        }
        timeline
    }

    /// Whether the cues show that `target` is another event than `source`.
    pub fn separates(&self, source: &Predicate, target: &Predicate) -> bool {
        self.separate.contains(&(source.clone(), target.clone()))
    }

    /// The edges, at each signature of their sources that has no date or number which the target never takes.
    pub fn edges(&self, nodes: &mut Nodes) -> Edges {
        let mut edges = Edges::new();
        for (source, label, target, coverage) in &self.edges {
            let mut takes: Vec<_> =
                nodes.of(target).into_iter().map(|node| nodes.types(node).map(Type::coarse)).collect();
            takes.push([Type::FIRST_INDUCED; 2]);
            for node in nodes.of(source) {
                let types = nodes.types(node);
                if takes.contains(&types.map(Type::coarse)) {
                    let other = nodes.node(target, types);
                    edges.insert((node, *label, other), (*coverage, Evidence::Cues));
                    edges.insert((node.mirror(), *label, other.mirror()), (*coverage, Evidence::Cues));
                }
            }
        }
        edges
    }
}

/// The entity pairs for which each two predicates are ordered, under both orders of their roles.
fn tally(cues: &Cues) -> BTreeMap<(Predicate, Order, Predicate), Pairs<'_>> {
    let mut tally: BTreeMap<_, Pairs> = BTreeMap::new();
    for Cue { first, order, second, pair } in &cues.cues {
        for reversed in [false, true] {
            let [first, second] = [first, second].map(|own| if reversed { own.reversed() } else { own.clone() });
            let pair = ordered(pair.each_ref(), reversed);
            if *order == Order::Overlaps {
                tally.entry((second.clone(), *order, first.clone())).or_default().insert(pair);
            }
            tally.entry((first, *order, second)).or_default().insert(pair);
        }
    }
    tally
}
