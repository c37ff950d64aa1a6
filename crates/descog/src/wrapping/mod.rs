//! The second stage of the search: which wrapper each node goes into, under the wrapping constraint.

mod program;

use rustc_hash::FxHashMap;

use crate::graph::WrapperId;
use crate::partial::{Composition, NodeAt, WrapperAt};
use crate::sentence::Sentence;
pub(crate) use program::{Cut, Literal, Program};

/// A node chooses among this many wrappers, the nearest in the sentence.
const MAX_WRAPPERS: usize = 24;

/// A wrapper other than `GLOBAL`.
pub(crate) struct Wrapper {
    pub at: WrapperAt,
    /// The operator that takes it. A presupposition box has none.
    pub holder: Option<usize>,
    /// The wrapper before it in that operator, if it sees that one's referents, as a consequent does.
    pub antecedent: Option<usize>,
}

/// Where a node lies: in one of [`Scopes::wrappers`], or in `GLOBAL`.
pub(crate) type Place = Option<usize>;

/// The nodes and wrappers of a bound composition, numbered through the sentence.
pub(crate) struct Scopes {
    pub nodes: Vec<NodeAt>,
    pub wrappers: Vec<Wrapper>,
    /// The place of each node that its own partial graph wraps.
    pub fixed: Vec<Place>,
    /// For each node, the node that introduces each of its referents.
    pub introducers: Vec<Vec<usize>>,
    /// The token of each word.
    tokens: Vec<usize>,
    /// Whether the wrapping constraint applies.
    constrained: bool,
}

impl Scopes {
    pub fn new(sentence: &Sentence, composition: &Composition, constrained: bool) -> Self {
        let nodes: Vec<NodeAt> = composition.nodes().collect();
        let numbers: FxHashMap<NodeAt, usize> = nodes.iter().copied().zip(0..).collect();
        let (mut wrappers, mut fixed) = (Vec::new(), Vec::new());
        for (word, graph) in composition.graphs.iter().enumerate() {
            let first = wrappers.len();
            let place = |id: WrapperId| (id.0 as usize).checked_sub(1).map(|index| first + index);
            fixed.extend(graph.nodes.iter().map(|node| place(node.wrapper)));
            for wrapper in 1..=graph.wrappers {
                let holder = graph.holder(wrapper).filter(|&(node, _)| !graph.nodes[node].is_presupposition());
                let sequence = holder.filter(|&(node, _)| &*graph.nodes[node].name != "DIS");
                let before = sequence.and_then(|(node, k)| graph.nodes[node].wrappers().nth(k.checked_sub(1)?));
                let holder = holder.map(|(node, _)| numbers[&NodeAt { word, node }]);
                wrappers.push(Wrapper { at: WrapperAt { word, wrapper }, holder, antecedent: before.and_then(place) });
            }
        }
        let introducers = |&at: &NodeAt| {
            composition.arguments(at).map(|referent| numbers[&composition.introducer(referent)]).collect()
        };
        let tokens = sentence.words.iter().map(|word| word.token).collect();
        Scopes { tokens, introducers: nodes.iter().map(introducers).collect(), nodes, wrappers, fixed, constrained }
    }

    /// The nodes that wrapping has to place.
    pub fn free(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&node| self.fixed[node].is_none())
    }

    /// The places open to a free node. Its own word's wrappers are not: the partial graph would have said so.
    pub fn options(&self, node: usize) -> Vec<Place> {
        let word = self.nodes[node].word;
        let mut others: Vec<usize> =
            (0..self.wrappers.len()).filter(|&other| self.wrappers[other].at.word != word).collect();
        others.sort_by_key(|&other| self.tokens[self.wrappers[other].at.word].abs_diff(self.tokens[word]));
        others.truncate(MAX_WRAPPERS);
        std::iter::once(None).chain(others.into_iter().map(Some)).collect()
    }

    /// Each node that takes a referent from another word, with the node that introduces the referent.
    pub fn needs(&self) -> impl Iterator<Item = (usize, usize)> {
        let users = (0..self.nodes.len()).filter(|_| self.constrained);
        let pairs = users.flat_map(|user| self.introducers[user].iter().map(move |&source| (user, source)));
        pairs.filter(|&(user, source)| self.nodes[user].word != self.nodes[source].word)
    }

    /// Where a composition has put each node.
    pub fn places(&self, composition: &Composition) -> Vec<Place> {
        let number = |at| self.wrappers.iter().position(|wrapper| wrapper.at == at);
        self.nodes.iter().map(|&node| composition.wrapper_of(node).and_then(number)).collect()
    }

    pub fn apply(&self, places: &[Place], composition: &mut Composition) {
        for node in self.free() {
            if let Some(wrapper) = places[node] {
                composition.wrap(self.nodes[node], self.wrappers[wrapper].at);
            }
        }
    }

    /// A place and the wrappers around it, from the inside out. It ends even if they form a cycle.
    pub fn enclosing(&self, place: Place, places: &[Place]) -> impl Iterator<Item = usize> {
        std::iter::successors(place, |&wrapper| places[self.wrappers[wrapper].holder?]).take(self.wrappers.len())
    }

    /// Whether a node in `place` has access to the referents that are introduced in `source`.
    pub fn has_access(&self, place: Place, source: Place, places: &[Place]) -> bool {
        let sees = |wrapper: usize| Some(wrapper) == source || self.wrappers[wrapper].antecedent == source;
        source.is_none_or(|source| self.wrappers[source].holder.is_none()) || self.enclosing(place, places).any(sees)
    }

    /// The sets of nodes that cannot all stay in their places: an operator is inside itself, or a referent is used
    /// where it is not accessible.
    pub fn conflicts(&self, places: &[Place]) -> Vec<Vec<usize>> {
        let around =
            |node: usize| self.enclosing(places[node], places).filter_map(|wrapper| self.wrappers[wrapper].holder);
        let cycles = (0..self.nodes.len()).filter(|&node| around(node).any(|holder| holder == node));
        let cycles = cycles.map(|node| around(node).collect::<Vec<_>>());
        let hidden = self.needs().filter(|&(user, source)| !self.has_access(places[user], places[source], places));
        let hidden = hidden.map(|(user, source)| around(user).chain([user, source]).collect());
        let mut conflicts: Vec<Vec<usize>> = cycles.chain(hidden).collect();
        for nodes in &mut conflicts {
            nodes.retain(|&node| self.fixed[node].is_none());
            nodes.sort_unstable();
            nodes.dedup();
        }
        // No wrapping mends a conflict between fixed nodes; the repair of the output does.
        conflicts.retain(|nodes| !nodes.is_empty());
        conflicts.sort();
        conflicts.dedup();
        conflicts
    }

    /// The best places that have no conflict, and their score, given a score for each option of each free node.
    pub fn best(&self, scores: &[Vec<f32>]) -> (Vec<Place>, f32) {
        let free: Vec<(usize, Vec<Place>)> = self.free().map(|node| (node, self.options(node))).collect();
        let places = |choice: &[usize]| {
            let mut places = self.fixed.clone();
            free.iter().zip(choice).for_each(|((node, options), &option)| places[*node] = options[option]);
            places
        };
        let broken = |choice: &[usize]| {
            let literal = |node: usize| {
                let group = free.partition_point(|(other, _)| *other < node);
                Literal { group, option: choice[group], taken: true }
            };
            self.conflicts(&places(choice)).into_iter().map(|nodes| nodes.into_iter().map(literal).collect()).collect()
        };
        let mut program = Program::new(scores);
        let choice = program.solve(broken).unwrap_or_else(|| program.unconstrained());
        (places(&choice), program.score(&choice))
    }
}
