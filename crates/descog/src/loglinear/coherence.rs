//! What only a whole graph shows. The factors choose one word at a time, so nothing in them stops a graph from falling
//! apart, or a number from bordering a state.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use starling_induction::Feature;

use super::view::{NONE, joint, number};
use crate::graph::is_sense;
use crate::notation::Notation;
use crate::partial::{Composition, NodeAt, ReferentAt, Template, sense_class};

/// The penalty, in nats, for a use of a referent that no training graph has.
const NEW_USE: f32 = 2.0;
/// The penalty for each further piece of a query, and for a goal that relates a referent to itself.
const BREAK: f32 = 5.0;

/// The ways in which the training graphs use their referents.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Coherence(FxHashSet<Feature>);

/// The uses of each referent of a graph: two at a time, and all together.
struct Uses {
    pairs: Vec<Feature>,
    wholes: Vec<Feature>,
}

impl Uses {
    fn of(composition: &Composition, templates: &[&Template]) -> Uses {
        let mut by_referent: FxHashMap<ReferentAt, Vec<Feature>> = FxHashMap::default();
        for at in composition.nodes() {
            let node = &templates[at.word].graph.nodes[at.node];
            let is_concept = node.sense.as_deref().is_some_and(is_sense);
            let label = Feature::named(if is_concept { "" } else { &node.name }).with_text(sense_class(node));
            for (place, referent) in composition.arguments(at).enumerate() {
                by_referent
                    .entry(referent)
                    .or_default()
                    .push(label.with(number(place)).with(number(node.arguments.len())));
            }
        }
        let mut uses = Uses { pairs: Vec::new(), wholes: Vec::new() };
        for mut all in by_referent.into_values() {
            all.sort_unstable();
            for (place, &first) in all.iter().enumerate().take(16) {
                uses.pairs.extend(all[..place].iter().map(|&second| joint!("pair", first, second)));
            }
            all.dedup();
            uses.wholes.push(all.into_iter().fold(NONE, Feature::with));
        }
        uses
    }
}

impl Coherence {
    pub fn add(&mut self, gold: &Composition, templates: &[&Template]) {
        let Uses { pairs, wholes } = Uses::of(gold, templates);
        self.0.extend(pairs.into_iter().chain(wholes));
    }

    /// What to take off the log-probability of a bound composition.
    pub fn penalty(&self, composition: &Composition, templates: &[&Template], notation: Notation) -> f32 {
        let Uses { pairs, wholes } = Uses::of(composition, templates);
        let is_new = |all: &[Feature]| all.iter().filter(|feature| !self.0.contains(feature)).count() as f32;
        let is_loop = |&at: &NodeAt| {
            composition.arguments(at).skip(1).any(|other| composition.arguments(at).next() == Some(other))
        };
        let loops = composition.nodes().filter(is_loop).count();
        // A DRS may well say two unrelated things, but a query may not.
        let breaks = if notation == Notation::Prolog { pieces(composition).saturating_sub(1) + loops } else { 0 };
        NEW_USE * (is_new(&pairs) + is_new(&wholes)) + BREAK * breaks as f32
    }
}

/// How many groups of referents there are that no node joins.
fn pieces(composition: &Composition) -> usize {
    let mut groups: Vec<Vec<ReferentAt>> = Vec::new();
    for at in composition.nodes() {
        let mut group: Vec<_> = composition.arguments(at).collect();
        let joined: Vec<_> =
            groups.extract_if(.., |other| other.iter().any(|referent| group.contains(referent))).collect();
        group.extend(joined.into_iter().flatten());
        group.sort_unstable();
        group.dedup();
        groups.extend(Some(group).filter(|group| !group.is_empty()));
    }
    groups.len()
}
