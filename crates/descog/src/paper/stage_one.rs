//! The N best choices of partial graphs and bindings: equations 3 and 4, and the beam search over them.

use starling_induction::Feature;

use super::{Choice, KNOWN_LEVELS, Model, lexical_contexts};
use crate::partial::{Composition, PartialGraph, ReferentAt, Template};
use crate::sentence::{Kind, Sentence};

/// How many of a word's partial graphs, and of a dependency's bindings, are tried.
const GRAPHS_PER_WORD: usize = 8;
const BINDINGS_PER_DEPENDENCY: usize = 2;
/// The beam is this much wider than the list that it must end with.
const BEAM_FACTOR: usize = 4;
/// The outcome of a dependency whose words share no referent.
const UNBOUND: u32 = 0;

fn outcome(u: usize, v: usize) -> u32 {
    ((u as u32 + 1) << 16) | v as u32
}

/// The dependencies between words that have a meaning. A word that has none hands its place to a dependent.
#[derive(Clone)]
struct Skeleton {
    /// For each word that is done, the word with a meaning that heads its phrase.
    heads: Vec<Option<usize>>,
}

impl Skeleton {
    /// The dependencies, head first, that are complete once `word` is done. All its dependents must be.
    fn add(&mut self, sentence: &Sentence, word: usize, has_meaning: bool) -> Vec<(usize, usize)> {
        let dependents = &sentence.words[word].dependents;
        let tokens = || dependents.iter().filter(|&&other| sentence.words[other].kind == Kind::Token);
        let heirs = tokens().filter(|&&other| other > word).chain(tokens().rev()).chain(dependents);
        self.heads[word] = if has_meaning { Some(word) } else { heirs.filter_map(|&other| self.heads[other]).next() };
        let Some(head) = self.heads[word] else { return Vec::new() };
        let below = dependents.iter().filter_map(|&other| self.heads[other]).filter(|&other| other != head);
        let mut links: Vec<_> = below.map(|other| (head, other)).collect();
        // Control, coordination and extraction give a word arguments that the tree does not.
        for link in sentence.analysed.dependencies.iter().filter(|link| link.head == word || link.argument == word) {
            let (functor, argument) = (link.head, link.argument);
            let is_new = !links.contains(&(functor, argument)) && !links.contains(&(argument, functor));
            if is_new && functor != argument && [functor, argument].iter().all(|&end| self.heads[end] == Some(end)) {
                links.push((functor, argument));
            }
        }
        links
    }
}

#[derive(Clone)]
struct Hypothesis {
    /// For each word that is done, its place among the word's options.
    chosen: Vec<usize>,
    skeleton: Skeleton,
    bindings: Vec<(ReferentAt, ReferentAt)>,
    score: f32,
}

impl Model {
    /// Table 1's two levels, then two more in which partial graphs are told apart less finely.
    fn binding_contexts(&self, sentence: &Sentence, head: Choice, dependent: Choice) -> [Feature; 4] {
        let (first, second) = (self.identities(head, sentence), self.identities(dependent, sentence));
        let [graphs, entries, templates] = [0, 1, 2].map(|level| first[level].with(second[level]));
        let (from, to) = (&sentence.words[head.word], &sentence.words[dependent.word]);
        // Tags alone do not tell a subject from an object.
        let side = Feature::named("side").with_number((to.token < from.token).into());
        let tags = side.with_text(&from.pos).with_text(&to.pos);
        [graphs.with(tags), graphs.with(side), entries.with(tags), templates.with(side)]
    }

    pub(super) fn count_bindings(&mut self, sentence: &Sentence, gold: &Composition, entries: &[u32]) {
        let mut skeleton = Skeleton { heads: vec![None; entries.len()] };
        for word in sentence.bottom_up() {
            for (head, dependent) in skeleton.add(sentence, word, !gold.graphs[word].is_empty()) {
                let resolve = |word, referent| gold.resolve(ReferentAt { word, referent });
                let bound = pairs(&gold.graphs[head], &gold.graphs[dependent])
                    .find(|&(u, v)| resolve(head, u) == resolve(dependent, v));
                let [head, dependent] = [head, dependent].map(|word| Choice { word, entry: entries[word] });
                let contexts = self.binding_contexts(sentence, head, dependent);
                self.binding.count(&contexts, bound.map_or(UNBOUND, |(u, v)| outcome(u, v)));
            }
        }
    }

    /// A word's likeliest entries, each with its partial graph and log-probability.
    fn options(&self, sentence: &Sentence, word: usize, templates: &[Template]) -> Vec<(u32, PartialGraph, f32)> {
        let contexts = lexical_contexts(sentence, word);
        let is_known = !self.lexical.outcomes(&contexts[..KNOWN_LEVELS], KNOWN_LEVELS).is_empty();
        let entries = self.lexical.outcomes(&contexts, if is_known { KNOWN_LEVELS } else { KNOWN_LEVELS + 2 });
        let mut scored: Vec<_> =
            entries.iter().copied().zip(self.lexical.log_probabilities(&contexts, &entries)).collect();
        scored.sort_by(|a, b| b.1.total_cmp(&a.1));
        let option = |(entry, score)| Some((entry, self.graph(Choice { word, entry }, sentence, templates)?, score));
        let options: Vec<_> = scored.into_iter().filter_map(option).take(GRAPHS_PER_WORD).collect();
        // The entry of an empty graph is never looked at.
        if options.is_empty() { vec![(0, PartialGraph::default(), 0.0)] } else { options }
    }

    /// The best (G_c, B), best first, each with its words' entries and its log-probability.
    pub(super) fn stage_one(
        &self,
        sentence: &Sentence,
        templates: &[Template],
        width: usize,
    ) -> Vec<(Composition, Vec<u32>, f32)> {
        let length = sentence.words.len();
        let options: Vec<_> = (0..length).map(|word| self.options(sentence, word, templates)).collect();
        let skeleton = Skeleton { heads: vec![None; length] };
        let mut beam = vec![Hypothesis { chosen: vec![0; length], skeleton, bindings: Vec::new(), score: 0.0 }];
        let prune = |beam: &mut Vec<Hypothesis>, width: usize| {
            beam.sort_by(|a, b| b.score.total_cmp(&a.score));
            beam.truncate(width);
        };
        for word in sentence.bottom_up() {
            let mut next = Vec::new();
            for (hypothesis, (place, (_, graph, score))) in
                beam.iter().flat_map(|item| std::iter::repeat(item).zip(options[word].iter().enumerate()))
            {
                let mut first = hypothesis.clone();
                (first.chosen[word], first.score) = (place, first.score + score);
                let links = first.skeleton.add(sentence, word, !graph.is_empty());
                let (chosen, mut bound) = (first.chosen.clone(), vec![first]);
                for (head, dependent) in links {
                    let side = |word: usize| {
                        (Choice { word, entry: options[word][chosen[word]].0 }, &options[word][chosen[word]].1)
                    };
                    let bindings = self.bindings(sentence, side(head), side(dependent));
                    let extend = |before: &Hypothesis, &(binding, score): &(Option<_>, f32)| {
                        let mut after = before.clone();
                        after.bindings.extend(binding);
                        after.score += score;
                        after
                    };
                    bound = bound
                        .iter()
                        .flat_map(|before| bindings.iter().map(|binding| extend(before, binding)))
                        .collect();
                    prune(&mut bound, BINDINGS_PER_DEPENDENCY);
                }
                next.extend(bound);
            }
            prune(&mut next, width.saturating_mul(BEAM_FACTOR));
            beam = next;
        }
        let finish = |Hypothesis { chosen, bindings, score, .. }| {
            let chosen = chosen
                .iter()
                .zip(&options)
                .map(|(&place, options): (&usize, &Vec<(u32, PartialGraph, f32)>)| &options[place]);
            let (entries, graphs) = chosen.map(|(entry, graph, _)| (*entry, graph.clone())).unzip();
            let mut composition = Composition::new(graphs);
            bindings.into_iter().for_each(|(u, v)| composition.bind(u, v));
            (composition, entries, score)
        };
        beam.into_iter().take(width).map(finish).collect()
    }

    /// The likeliest bindings for one dependency.
    fn bindings(
        &self,
        sentence: &Sentence,
        (head, first): (Choice, &PartialGraph),
        (dependent, second): (Choice, &PartialGraph),
    ) -> Vec<(Option<(ReferentAt, ReferentAt)>, f32)> {
        // Two referents that their words both introduce were never one in training.
        let possible: Vec<_> =
            pairs(first, second).filter(|&(u, v)| first.open[u] || second.open[v]).map(Some).chain([None]).collect();
        let outcomes: Vec<u32> = possible.iter().map(|pair| pair.map_or(UNBOUND, |(u, v)| outcome(u, v))).collect();
        let scores = self.binding.log_probabilities(&self.binding_contexts(sentence, head, dependent), &outcomes);
        let binding =
            |(u, v)| (ReferentAt { word: head.word, referent: u }, ReferentAt { word: dependent.word, referent: v });
        let mut bindings: Vec<_> = possible.into_iter().map(|pair| pair.map(binding)).zip(scores).collect();
        bindings.sort_by(|a, b| b.1.total_cmp(&a.1));
        bindings.truncate(BINDINGS_PER_DEPENDENCY);
        bindings
    }
}

fn pairs(first: &PartialGraph, second: &PartialGraph) -> impl Iterator<Item = (usize, usize)> + use<> {
    let others = second.open.len();
    (0..first.open.len()).flat_map(move |u| (0..others).map(move |v| (u, v)))
}
