//! The choice of a wrapper for each free node, in place of equation 5.

use starling_induction::Feature;

use super::classifier::Candidate;
use super::outline::Outline;
use super::view::{NONE, View, joint, number};
use crate::partial::{Composition, NodeAt};
use crate::wrapping::{Place, Scopes};

pub(super) struct Placer<'a> {
    pub view: &'a View<'a>,
    /// Of each word's template.
    pub outlines: &'a [&'a Outline],
    pub composition: &'a Composition,
    pub scopes: &'a Scopes,
}

/// The places decided so far.
struct Decided {
    places: Vec<Place>,
    known: Vec<bool>,
}

/// A placed node that may tell where another goes, and how it is related to that one.
type Neighbour = (usize, Feature);

impl Placer<'_> {
    /// Goes through the free nodes: operators, then the nodes that introduce referents, then the rest, each from the
    /// top of the tree down. `choose` is given a node with its places and their features, and says which it takes.
    pub fn walk(&self, mut choose: impl FnMut(usize, &[Place], &[Candidate]) -> usize) {
        let scopes = self.scopes;
        let mut decided =
            Decided { places: scopes.fixed.clone(), known: scopes.fixed.iter().map(Option::is_some).collect() };
        let mut order: Vec<usize> = scopes.free().collect();
        order.sort_by_key(|&node| {
            let at = scopes.nodes[node];
            let depth = self.view.sentence.words[at.word].depth;
            (!self.composition.node(at).is_operator(), !scopes.introducers[node].contains(&node), depth)
        });
        for node in order {
            let (places, neighbours) = (scopes.options(node), self.neighbours(node, &decided));
            let option = |&place: &Place| Candidate {
                classes: Vec::new(),
                features: self.features(node, place, &neighbours, &decided),
            };
            let options: Vec<_> =
                if places.len() > 1 { places.iter().map(option).collect() } else { vec![Candidate::default()] };
            (decided.places[node], decided.known[node]) = (places[choose(node, &places, &options)], true);
        }
    }

    fn outline(&self, node: usize) -> Feature {
        let NodeAt { word, node } = self.scopes.nodes[node];
        self.outlines[word].nodes[node]
    }

    fn kind(&self, place: Place) -> Feature {
        place.map_or(NONE, |wrapper| {
            let at = self.scopes.wrappers[wrapper].at;
            self.outlines[at.word].wrappers[at.wrapper - 1]
        })
    }

    fn neighbours(&self, node: usize, decided: &Decided) -> Vec<Neighbour> {
        let (scopes, words) = (self.scopes, &self.view.sentence.words);
        let word = scopes.nodes[node].word;
        let known = || (0..scopes.nodes.len()).filter(|&other| decided.known[other]);
        let of_word = |word: usize| known().find(|&other| scopes.nodes[other].word == word);
        let mut neighbours = Vec::new();
        let sources = scopes.introducers[node].iter().enumerate().filter(|&(_, &source)| decided.known[source]);
        neighbours
            .extend(sources.map(|(place, &source)| (source, joint!("argument", number(place), self.outline(source)))));
        neighbours
            .extend(known().rfind(|&other| scopes.nodes[other].word == word).map(|other| (other, joint!("own word"))));
        let above = std::iter::successors(words[word].head, |&head| words[head].head).find_map(of_word);
        let relations = |other: usize| self.view.route(word, scopes.nodes[other].word).relations;
        neighbours.extend(above.map(|other| (other, joint!("above", relations(other)))));
        neighbours.extend(above.map(|other| (other, joint!("above kind", self.outline(other)))));
        let left = (0..words[word].token).rev().find_map(of_word);
        neighbours.extend(left.map(|other| (other, joint!("left", self.outline(other)))));
        // Nodes that are related to this one through a third, as a verb is to its object through a role.
        let shares = |sources: &&Vec<usize>| sources.len() == 2 && sources.contains(&node);
        for sources in scopes.introducers.iter().filter(shares).take(4) {
            let other = sources.iter().copied().find(|&other| other != node && decided.known[other]);
            neighbours
                .extend(other.map(|other| (other, joint!("linked", number(sources[0] == node), self.outline(other)))));
        }
        neighbours
    }

    fn features(&self, node: usize, place: Place, neighbours: &[Neighbour], decided: &Decided) -> Vec<Feature> {
        let (view, scopes, word) = (self.view, self.scopes, self.scopes.nodes[node].word);
        let (this, own, kind) = (&view.words[word], self.outline(node), self.kind(place));
        let determiner = view.sentence.words[word].dependents.first().map_or(NONE, |&first| view.words[first].gist);
        let mut features = vec![
            joint!("kinds", own, kind),
            joint!("tag", own, kind, this.gist, this.relation),
            joint!("determiner", own, kind, determiner),
        ];
        for &(neighbour, link) in neighbours {
            let there = decided.places[neighbour];
            let within = || scopes.enclosing(place, &decided.places).any(|wrapper| Some(wrapper) == there);
            let standing = number(if place == there {
                0u8
            } else if there.is_none() || within() {
                1
            } else {
                2
            });
            features.push(joint!("witness", own, link, standing));
            features.push(joint!("witness kinds", link, standing, kind, self.kind(there)));
        }
        let placed = scopes.introducers[node].iter().filter(|&&source| decided.known[source]);
        let hidden = placed.filter(|&&source| !scopes.has_access(place, decided.places[source], &decided.places));
        features.push(joint!("hidden", number(hidden.count())));
        let Some(wrapper) = place.map(|wrapper| &scopes.wrappers[wrapper]) else { return features };

        let (holder, route) = (&view.words[wrapper.at.word], view.route(word, wrapper.at.word));
        let (start, end) = (view.token(word), view.token(wrapper.at.word));
        let is_between = |token: usize| start.min(end) < token && token < start.max(end);
        let others =
            scopes.wrappers.iter().filter(|other| other.holder.is_some() && is_between(view.token(other.at.word)));
        let rank = route.side.with(number(others.take(2).count()));
        let reach = number(route.down.min(4)).with(number(route.up.min(1))).with(route.side);
        let last_step =
            view.sentence.path(word, wrapper.at.word).0.last().map_or(NONE, |&top| view.words[top].relation);
        features.extend([
            joint!("relations", kind, route.relations),
            joint!("own relations", own, kind, route.relations),
            joint!("slots", own, kind, route.slots),
            joint!("shape", own, kind, route.shape),
            joint!("reach", kind, holder.lemma, reach),
            joint!("own reach", own, kind, reach),
            joint!("branch", kind, holder.gist, reach, last_step),
            joint!("own branch", own, kind, reach, last_step),
            joint!("distance", kind, route.distance),
            joint!("rank", kind, rank),
            joint!("own rank", own, kind, rank),
            joint!("lemmas", own, kind, holder.lemma, this.gist, route.side),
        ]);
        if let Some(operator) = wrapper.holder {
            let ties = self.ties(node, operator);
            features.extend([
                joint!("ties", ties, route.side),
                joint!("kind ties", kind, ties, rank),
                joint!("own ties", own, ties),
            ]);
        }
        features
    }

    /// How a node's referents stand to an operator's: the same, one node apart, or further.
    fn ties(&self, node: usize, operator: usize) -> Feature {
        let arguments = |node: usize| self.composition.arguments(self.scopes.nodes[node]);
        let tie = |referent| match arguments(operator).position(|other| other == referent) {
            Some(place) => number(place),
            None => {
                let joins = |&third: &usize| {
                    third != operator
                        && arguments(third).any(|other| other == referent)
                        && arguments(third).any(|other| arguments(operator).any(|own| own == other))
                };
                let mut joints = (0..self.scopes.nodes.len()).filter(joins);
                joints.next().map_or(NONE, |third| {
                    let side = self.view.route(self.scopes.nodes[third].word, self.scopes.nodes[operator].word).side;
                    joint!("joined", side, number(arguments(third).next() == Some(referent)))
                })
            }
        };
        match arguments(operator).next() {
            Some(_) => arguments(node).map(tie).fold(NONE, Feature::with),
            None => NONE,
        }
    }
}
