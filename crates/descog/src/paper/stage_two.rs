//! The best in-wrapper relations for a choice of graphs and bindings: equation 5, as an integer program.

use rustc_hash::FxHashMap;
use starling_induction::Feature;

use super::backoff::uniform;
use super::{Choice, Model};
use crate::loglinear::normalise;
use crate::partial::Composition;
use crate::sentence::Sentence;
use crate::wrapping::{Cut, Literal, Place, Program, Scopes};

/// M: how many of the best wrappings stand for all of them in the normalising factor Z.
const WRAPPINGS_IN_Z: usize = 3;
/// With more relations than this, Z is taken over the best wrapping alone: the next best takes the solver too long.
const MAX_RELATIONS_IN_Z: usize = 150;

/// The unknowns f ⊙_k o. A presupposition box counts as an operator that lies in `GLOBAL`.
struct Relations<'a> {
    scopes: &'a Scopes,
    /// The wrappers of each operator.
    operators: Vec<Vec<usize>>,
    /// The operator of each wrapper, and its k.
    owners: Vec<(usize, usize)>,
    /// A free node and an operator of another word. Each is a group, whose options are the values of k.
    pairs: Vec<(usize, usize)>,
    groups: FxHashMap<(usize, usize), usize>,
}

/// Whether a node is within a wrapper, directly or not.
#[derive(Clone, Copy)]
enum Within {
    Known(bool),
    Unknown(Literal),
}

impl std::ops::Not for Within {
    type Output = Within;

    fn not(self) -> Within {
        match self {
            Within::Known(truth) => Within::Known(!truth),
            Within::Unknown(literal) => Within::Unknown(Literal { taken: !literal.taken, ..literal }),
        }
    }
}

impl Within {
    fn holds(self, choice: &[usize]) -> bool {
        match self {
            Within::Known(truth) => truth,
            Within::Unknown(Literal { group, option, taken }) => (choice[group] == option) == taken,
        }
    }
}

impl<'a> Relations<'a> {
    fn new(scopes: &'a Scopes) -> Self {
        let (mut operators, mut owners) = (Vec::<Vec<usize>>::new(), Vec::new());
        for (index, wrapper) in scopes.wrappers.iter().enumerate() {
            let is_its = |wrappers: &Vec<usize>| {
                wrapper.holder.is_some() && scopes.wrappers[wrappers[0]].holder == wrapper.holder
            };
            let operator = operators.iter().position(is_its).unwrap_or(operators.len());
            operators.resize(operators.len().max(operator + 1), Vec::new());
            operators[operator].push(index);
            owners.push((operator, operators[operator].len()));
        }
        let firsts =
            |node| scopes.options(node).into_iter().flatten().map(|wrapper| owners[wrapper]).filter(|&(_, k)| k == 1);
        let pairs: Vec<_> =
            scopes.free().flat_map(|node| firsts(node).map(move |(operator, _)| (node, operator))).collect();
        Relations { scopes, groups: pairs.iter().copied().zip(0..).collect(), operators, owners, pairs }
    }

    /// A node that its own graph wraps is wherever its operator is.
    fn within(&self, mut node: Option<usize>, wrapper: usize) -> Within {
        for _ in 0..=self.scopes.wrappers.len() {
            let Some(inner) = node else { break };
            match self.scopes.fixed[inner] {
                Some(own) if own == wrapper => return Within::Known(true),
                Some(own) => node = self.scopes.wrappers[own].holder,
                None => {
                    let (operator, option) = self.owners[wrapper];
                    let literal = |&group: &usize| Within::Unknown(Literal { group, option, taken: true });
                    return self.groups.get(&(inner, operator)).map_or(Within::Known(false), literal);
                }
            }
        }
        Within::Known(false)
    }

    fn around(&self, node: Option<usize>, choice: &[usize]) -> Vec<usize> {
        (0..self.scopes.wrappers.len()).filter(|&wrapper| self.within(node, wrapper).holds(choice)).collect()
    }

    /// The ways in which the relations fail to form a tree of boxes that meets the wrapping constraint.
    fn broken(&self, choice: &[usize]) -> Vec<Cut> {
        let (wrappers, mut cuts) = (&self.scopes.wrappers, Vec::new());
        let mut forbid = |claims: &[Within]| {
            let unknown = claims
                .iter()
                .filter_map(|claim| if let Within::Unknown(literal) = claim { Some(*literal) } else { None });
            if claims.iter().all(|claim| claim.holds(choice)) {
                cuts.extend(Some(unknown.collect::<Cut>()).filter(|cut| !cut.is_empty() && !cuts.contains(cut)));
            }
        };
        for node in self.scopes.free().map(Some) {
            for inner in self.around(node, choice) {
                for outer in (0..wrappers.len()).filter(|&outer| outer != inner) {
                    let (in_inner, in_outer) = (self.within(node, inner), self.within(node, outer));
                    let nested = self.within(wrappers[inner].holder, outer);
                    forbid(&[in_inner, nested, !in_outer]);
                    if inner < outer {
                        forbid(&[in_inner, in_outer, !nested, !self.within(wrappers[outer].holder, inner)]);
                    }
                }
            }
        }
        for (user, source) in self.scopes.needs() {
            let around = self.around(Some(source), choice);
            for wrapper in around.into_iter().filter(|&wrapper| wrappers[wrapper].holder.is_some()) {
                let seeing = (0..wrappers.len())
                    .filter(|&other| other == wrapper || wrappers[other].antecedent == Some(wrapper));
                let outside = seeing.map(|other| !self.within(Some(user), other));
                forbid(&outside.chain([self.within(Some(source), wrapper)]).collect::<Vec<_>>());
            }
        }
        cuts
    }

    /// Each free node lies directly in the deepest wrapper around it.
    fn places(&self, choice: &[usize]) -> Vec<Place> {
        let depth = |&wrapper: &usize| self.around(self.scopes.wrappers[wrapper].holder, choice).len();
        let place = |node: usize| {
            self.scopes.fixed[node].or_else(|| self.around(Some(node), choice).into_iter().max_by_key(depth))
        };
        (0..self.scopes.nodes.len()).map(place).collect()
    }
}

impl Model {
    /// Table 1's two levels, then the same two with templates for partial graphs, and last the operator's alone.
    fn wrapping_contexts(
        &self,
        sentence: &Sentence,
        entries: &[u32],
        relations: &Relations,
        pair: usize,
    ) -> [Feature; 5] {
        let (node, operator) = relations.pairs[pair];
        let (node, wrapper) =
            (relations.scopes.nodes[node], relations.scopes.wrappers[relations.operators[operator][0]].at);
        let [inner, outer] =
            [node.word, wrapper.word].map(|word| self.identities(Choice { word, entry: entries[word] }, sentence));
        let [graphs, templates] = [0, 2].map(|level| {
            inner[level].with_number(node.node as u64).with(outer[level]).with_number(wrapper.wrapper as u64)
        });
        let tag = |print: Feature, &word: &usize| print.with_text(&sentence.words[word].pos);
        let (up, top, down) = sentence.path(node.word, wrapper.word);
        let path = up.iter().chain([&top]).chain(&down).fold(Feature::named("path").with_number(up.len() as u64), tag);
        let ends = [node.word, wrapper.word].iter().fold(Feature::named("ends"), tag);
        let shape = outer[2]
            .with_number(wrapper.wrapper as u64)
            .with_number(up.len().min(2) as u64)
            .with_number(down.len().min(3) as u64);
        [graphs.with(path), graphs.with(ends), templates.with(path), templates.with(ends).with(shape), shape]
    }

    pub(super) fn count_wrappings(&mut self, sentence: &Sentence, gold: &Composition, entries: &[u32]) {
        let scopes = Scopes::new(sentence, gold, false);
        let (relations, places) = (Relations::new(&scopes), scopes.places(gold));
        for (pair, &(node, operator)) in relations.pairs.iter().enumerate() {
            let owners = scopes.enclosing(places[node], &places).map(|wrapper| relations.owners[wrapper]);
            let k = owners.into_iter().find(|&(owner, _)| owner == operator).map_or(0, |(_, k)| k);
            self.wrapping.count(&self.wrapping_contexts(sentence, entries, &relations, pair), k as u32);
        }
    }

    /// Wraps the composition's nodes, and returns the log of Pr(W | G_c, B).
    pub(super) fn stage_two(
        &self,
        sentence: &Sentence,
        entries: &[u32],
        constrained: bool,
        composition: &mut Composition,
    ) -> f32 {
        let scopes = Scopes::new(sentence, composition, constrained);
        let relations = Relations::new(&scopes);
        let scores = |(pair, &(_, operator)): (usize, &(usize, usize))| {
            let values: Vec<u32> = (0..=relations.operators[operator].len() as u32).collect();
            self.wrapping.log_probabilities(
                &self.wrapping_contexts(sentence, entries, &relations, pair),
                &values,
                uniform(values.len()),
            )
        };
        let groups: Vec<Vec<f32>> = relations.pairs.iter().enumerate().map(scores).collect();
        let mut program = Program::new(&groups);
        let (mut best, mut found) = (None, Vec::new());
        for _ in 0..if groups.len() <= MAX_RELATIONS_IN_Z { WRAPPINGS_IN_Z } else { 1 } {
            let Some(choice) = program.solve(|choice| relations.broken(choice)) else { break };
            found.push(program.score(&choice));
            program.exclude(&choice);
            best.get_or_insert(choice);
        }
        scopes.apply(&relations.places(&best.unwrap_or_else(|| program.unconstrained())), composition);
        normalise(&mut found);
        // With no solution, the output is left to be repaired, and the reading counts as the least sure of M.
        found.first().copied().unwrap_or(-(WRAPPINGS_IN_Z as f32).ln())
    }
}
