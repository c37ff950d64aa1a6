//! The choice of a referent for each open referent to bind, in place of equation 4.

use starling_induction::Feature;

use super::classifier::Candidate;
use super::outline::{Outline, ReferentOutline};
use super::view::{NONE, View, joint, number};
use crate::partial::{Composition, ReferentAt};

/// An open referent chooses among this many, the nearest in the tree.
const MAX_TARGETS: usize = 24;

pub(super) struct Binder<'a> {
    pub view: &'a View<'a>,
    /// Of each word's template.
    pub outlines: &'a [&'a Outline],
}

impl Binder<'_> {
    /// Goes through the open referents from left to right. `choose` is given one with its targets and their features,
    /// and says which it binds.
    pub fn walk(
        &self,
        composition: &Composition,
        mut choose: impl FnMut(ReferentAt, &[ReferentAt], &[Candidate]) -> Option<usize>,
    ) -> Vec<(ReferentAt, ReferentAt)> {
        let all = |open: bool| {
            let graphs = composition.graphs.iter().enumerate();
            let referents = graphs
                .flat_map(|(word, graph)| graph.referents(open).map(move |referent| ReferentAt { word, referent }));
            let mut referents: Vec<_> = referents.collect();
            referents.sort_by_key(|at| self.view.token(at.word));
            referents
        };
        let (own, mut bindings) = (all(false), Vec::new());
        for open in all(true) {
            let mut targets: Vec<_> = own.iter().copied().filter(|target| target.word != open.word).collect();
            let distance = |target: &ReferentAt| self.view.token(target.word).abs_diff(self.view.token(open.word));
            if targets.len() > MAX_TARGETS {
                targets.sort_by_key(|target| {
                    let route = self.view.route(open.word, target.word);
                    (route.up + route.down).min(distance(target))
                });
                targets.truncate(MAX_TARGETS);
            }
            targets.sort_by_key(distance);
            let option = |(index, &target): (usize, &ReferentAt)| {
                let mut features = self.features(open, target, &targets[..index]);
                self.add_history(open, target, &bindings, &mut features);
                Candidate { classes: Vec::new(), features }
            };
            let options: Vec<_> = targets.iter().enumerate().map(option).collect();
            bindings.extend(choose(open, &targets, &options).map(|choice| (open, targets[choice])));
        }
        bindings
    }

    fn outline(&self, at: ReferentAt) -> ReferentOutline {
        self.outlines[at.word].referents[at.referent]
    }

    fn features(&self, open: ReferentAt, target: ReferentAt, nearer: &[ReferentAt]) -> Vec<Feature> {
        let (view, route) = (self.view, self.view.route(open.word, target.word));
        let (from, to) = (&view.words[open.word], &view.words[target.word]);
        let ReferentOutline { coarse: slot, fine: exact } = self.outline(open);
        let ReferentOutline { coarse: kind, fine: exact_kind } = self.outline(target);
        let same_side = || nearer.iter().filter(|other| view.route(open.word, other.word).side == route.side);
        let rank = route.side.with(number(same_side().count().min(4)));
        let alike = same_side().filter(|&&other| self.outline(other).coarse == kind).count();
        let rank_alike = route.side.with(number(alike.min(3)));
        let (before, after) = (view.neighbour(open.word, -1), view.neighbour(open.word, 1));
        let mut features = Vec::with_capacity(40);
        features.extend([
            joint!("kinds", slot, kind),
            joint!("exact kinds", exact, exact_kind, route.side),
            joint!("lemma kind", exact, from.lemma, kind),
            joint!("lemmas", exact, from.lemma, to.lemma),
            joint!("target lemma", exact, to.lemma),
            joint!("target tag", exact, from.pos, to.pos, to.entity, route.side),
            joint!("relations", route.relations),
            joint!("slot relations", exact, route.relations),
            joint!("kind relations", slot, kind, route.relations),
            joint!("category relations", exact, from.category, route.relations),
            joint!("lemma relations", exact, from.lemma, route.relations),
            joint!("between", exact, route.between, route.side),
            joint!("kind between", slot, kind, route.between, route.shape),
            joint!("shape", exact, route.shape, route.side),
            joint!("kind shape", slot, kind, route.shape),
            joint!("tags shape", exact, from.gist, to.pos, route.shape),
            joint!("slots", route.slots),
            joint!("slot slots", exact, route.slots),
            joint!("kind slots", slot, kind, route.slots),
            joint!("bare slots", exact, route.bare_slots, route.side),
            joint!("lemma slots", exact, from.lemma, route.bare_slots),
            joint!("distance", exact, route.distance),
            joint!("rank", exact, rank),
            joint!("rank alike", exact, kind, rank_alike),
            joint!("lemma rank", exact, from.lemma, rank),
            joint!("category rank", exact, from.category, rank),
            joint!("rank after", exact, rank, before.gist),
            joint!("rank before", exact, rank, after.gist),
            joint!("target role", exact, from.gist, to.relation, route.side),
            joint!("target after", exact, view.neighbour(target.word, -1).gist, route.side),
            joint!("target before", exact, view.neighbour(target.word, 1).gist, route.side),
        ]);
        features
    }

    /// Features of the bindings made so far.
    fn add_history(
        &self,
        open: ReferentAt,
        target: ReferentAt,
        made: &[(ReferentAt, ReferentAt)],
        features: &mut Vec<Feature>,
    ) {
        let (view, slot, kind) = (self.view, self.outline(open), self.outline(target));
        let mut users = 0;
        for &(earlier, bound) in made {
            if earlier.word == open.word {
                let (side, relations) =
                    (view.route(bound.word, target.word).side, view.route(bound.word, target.word).relations);
                features.push(joint!("sibling", slot.fine, number(bound == target), side));
                features.push(joint!("sibling relations", slot.coarse, relations));
                features.push(joint!("sibling kinds", slot.coarse, self.outline(bound).coarse, kind.coarse));
            } else if bound == target && users < 4 {
                let (other, route) = (self.outline(earlier), view.route(open.word, earlier.word));
                features.push(joint!("shared", slot.coarse, other.coarse));
                features.push(joint!("shared shape", slot.fine, other.fine, route.shape));
                features.push(joint!("shared relations", slot.coarse, route.relations));
                users += 1;
            } else if earlier.word == target.word && bound.word == open.word {
                features.push(joint!("mutual", slot.coarse, kind.coarse));
            }
        }
        let previous = made.last().map_or(NONE, |&(_, bound)| number(bound == target));
        features.push(joint!("users", slot.coarse, kind.coarse, number(users.min(2u8))));
        features.push(joint!("as the last", slot.fine, previous));
    }
}
