//! The N best choices of partial graphs and bindings: equations 3 and 4, and the beam search over them.

use starling_induction::Feature;

use super::backoff::uniform;
use super::{Choice, KNOWN_LEVELS, Model, lexical_contexts, listed_kinds};
use crate::lexicon::Resources;
use crate::partial::{Composition, PartialGraph, ReferentAt, Template};
use crate::sentence::{Kind, Sentence};

/// How many of a word's partial graphs are tried, and how many ways of binding each.
const GRAPHS_PER_WORD: usize = 8;
const BINDINGS_PER_WORD: usize = 2;
/// The beam is this much wider than the list that it must end with.
const BEAM_FACTOR: usize = 4;
/// The outcome of a dependency whose words share no referent.
const UNBOUND: u32 = 0;

fn outcome(u: usize, v: usize) -> u32 {
    ((u as u32 + 1) << 16) | v as u32
}

/// The dependencies between words that have referents. A word that has none hands its place to a dependent.
#[derive(Clone)]
struct Skeleton {
    /// For each word that is done, the word with referents that heads its phrase.
    heads: Vec<Option<usize>>,
}

impl Skeleton {
    /// The dependencies, head first, that are complete once `word` is done. All its dependents must be.
    fn add(&mut self, sentence: &Sentence, word: usize, graph: &PartialGraph) -> Vec<(usize, usize)> {
        let dependents = &sentence.words[word].dependents;
        let tokens = || dependents.iter().filter(|&&other| sentence.words[other].kind == Kind::Token);
        let heirs = tokens().filter(|&&other| other > word).chain(tokens().rev()).chain(dependents);
        self.heads[word] =
            if !graph.open.is_empty() { Some(word) } else { heirs.filter_map(|&other| self.heads[other]).next() };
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
    /// Each bound referent with the one that it gave way to.
    bindings: Vec<(ReferentAt, ReferentAt)>,
    score: f32,
}

impl Hypothesis {
    fn resolve(&self, mut referent: ReferentAt) -> ReferentAt {
        while let Some(&(_, next)) = self.bindings.iter().find(|(bound, _)| *bound == referent) {
            referent = next;
        }
        referent
    }

    /// This with one more binding, or none. Two referents that their words both introduce are never one in training,
    /// so a binding that would join them, directly or not, gives no hypothesis.
    fn with(&self, binding: Binding, score: f32, is_open: impl Fn(ReferentAt) -> bool) -> Option<Hypothesis> {
        let pair = binding.map(|(u, v)| (self.resolve(u), self.resolve(v))).filter(|(u, v)| u != v);
        let pair = pair.map(|(u, v)| if is_open(u) { (u, v) } else { (v, u) });
        pair.is_none_or(|(u, _)| is_open(u)).then(|| {
            let mut next = self.clone();
            next.bindings.extend(pair);
            next.score += score;
            next
        })
    }
}

/// Two referents, or none for a dependency that binds nothing.
type Binding = Option<(ReferentAt, ReferentAt)>;

/// An entry for a word.
struct Offer {
    entry: u32,
    graph: PartialGraph,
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
            for (head, dependent) in skeleton.add(sentence, word, &gold.graphs[word]) {
                let resolve = |word, referent| gold.resolve(ReferentAt { word, referent });
                let bound = pairs(&gold.graphs[head], &gold.graphs[dependent])
                    .find(|&(u, v)| resolve(head, u) == resolve(dependent, v));
                let [head, dependent] = [head, dependent].map(|word| Choice { word, entry: entries[word] });
                let contexts = self.binding_contexts(sentence, head, dependent);
                self.dependencies += 1;
                self.unbound += u32::from(bound.is_none());
                self.binding.count(&contexts, bound.map_or(UNBOUND, |(u, v)| outcome(u, v)));
            }
        }
    }

    /// How often a dependency binds nothing, by Laplace's rule.
    fn unbound_rate(&self) -> f32 {
        (self.unbound as f32 + 1.0) / (self.dependencies as f32 + 2.0)
    }

    /// A word's likeliest entries.
    fn offers(&self, sentence: &Sentence, word: usize, kinds: Feature, templates: &[Template]) -> Vec<Offer> {
        let contexts = lexical_contexts(sentence, word, kinds);
        let is_known = !self.lexical.outcomes(&contexts[..KNOWN_LEVELS], KNOWN_LEVELS).is_empty();
        let entries = self.lexical.outcomes(&contexts, if is_known { KNOWN_LEVELS } else { KNOWN_LEVELS + 2 });
        let scores = self.lexical.log_probabilities(&contexts, &entries, uniform(entries.len()));
        let mut scored: Vec<_> = entries.into_iter().zip(scores).collect();
        scored.sort_by(|a, b| b.1.total_cmp(&a.1));
        let offer = |(entry, score)| {
            Some(Offer { entry, graph: self.graph(Choice { word, entry }, sentence, templates)?, score })
        };
        let offers: Vec<_> = scored.into_iter().filter_map(offer).take(GRAPHS_PER_WORD).collect();
        // The entry of an empty graph is never looked at.
        if offers.is_empty() { vec![Offer { entry: 0, graph: PartialGraph::default(), score: 0.0 }] } else { offers }
    }

    /// The best (G_c, B), best first, each with its words' entries and its log-probability.
    pub(super) fn stage_one(
        &self,
        sentence: &Sentence,
        resources: Resources,
        width: usize,
    ) -> Vec<(Composition, Vec<u32>, f32)> {
        let (length, kinds) = (sentence.words.len(), listed_kinds(sentence, resources.names));
        let offers: Vec<_> =
            (0..length).map(|word| self.offers(sentence, word, kinds[word], resources.templates)).collect();
        let skeleton = Skeleton { heads: vec![None; length] };
        let mut beam = vec![Hypothesis { chosen: vec![0; length], skeleton, bindings: Vec::new(), score: 0.0 }];
        for word in sentence.bottom_up() {
            let extend = |before| (0..offers[word].len()).map(move |place| (before, place));
            let next = beam
                .iter()
                .flat_map(extend)
                .flat_map(|(before, place)| self.extend(sentence, &offers, before, word, place));
            beam = best(next.collect(), width * BEAM_FACTOR);
        }
        // A referent that is still open is as unusual as a dependency that binds nothing.
        for hypothesis in &mut beam {
            let open: usize = offers
                .iter()
                .zip(&hypothesis.chosen)
                .map(|(all, &place)| all[place].graph.referents(true).count())
                .sum();
            hypothesis.score += (open - hypothesis.bindings.len()) as f32 * self.unbound_rate().ln();
        }
        let finish = |Hypothesis { chosen, bindings, score, .. }| {
            let chosen = offers.iter().zip(chosen).map(|(all, place): (&Vec<Offer>, usize)| &all[place]);
            let (entries, graphs) = chosen.map(|offer| (offer.entry, offer.graph.clone())).unzip();
            let mut composition = Composition::new(graphs);
            bindings.into_iter().for_each(|(u, v)| composition.bind(u, v));
            (composition, entries, score)
        };
        best(beam, width).into_iter().map(finish).collect()
    }

    /// The best ways to give `word` one of its offers, and bind it to the words that are done.
    fn extend(
        &self,
        sentence: &Sentence,
        offers: &[Vec<Offer>],
        before: &Hypothesis,
        word: usize,
        place: usize,
    ) -> Vec<Hypothesis> {
        let offer = |other: usize| &offers[other][if other == word { place } else { before.chosen[other] }];
        let is_open = |at: ReferentAt| offer(at.word).graph.open[at.referent];
        let mut first = before.clone();
        (first.chosen[word], first.score) = (place, first.score + offer(word).score);
        let links = first.skeleton.add(sentence, word, &offer(word).graph);
        links.into_iter().fold(vec![first], |bound, (head, dependent)| {
            let bindings = self.bindings(sentence, (head, offer(head)), (dependent, offer(dependent)));
            let extend = |one: &Hypothesis| -> Vec<_> {
                bindings
                    .iter()
                    .filter_map(|&(binding, score)| one.with(binding, score, is_open))
                    .take(BINDINGS_PER_WORD)
                    .collect()
            };
            best(bound.iter().flat_map(extend).collect(), BINDINGS_PER_WORD)
        })
    }

    /// The bindings of one dependency with their log-probabilities, best first.
    fn bindings(
        &self,
        sentence: &Sentence,
        (head, first): (usize, &Offer),
        (dependent, second): (usize, &Offer),
    ) -> Vec<(Binding, f32)> {
        let possible: Vec<_> = pairs(&first.graph, &second.graph).map(Some).chain([None]).collect();
        let outcomes: Vec<u32> = possible.iter().map(|pair| pair.map_or(UNBOUND, |(u, v)| outcome(u, v))).collect();
        let (unbound, pairs) = (self.unbound_rate(), possible.len() as f32 - 1.0);
        let base = possible.iter().map(|pair| if pair.is_some() { (1.0 - unbound) / pairs } else { unbound }).collect();
        let [from, to] = [(head, first), (dependent, second)].map(|(word, offer)| Choice { word, entry: offer.entry });
        let scores = self.binding.log_probabilities(&self.binding_contexts(sentence, from, to), &outcomes, base);
        let binding = |(u, v)| (ReferentAt { word: head, referent: u }, ReferentAt { word: dependent, referent: v });
        let mut bindings: Vec<_> = possible.into_iter().map(|pair| pair.map(binding)).zip(scores).collect();
        bindings.sort_by(|a, b| b.1.total_cmp(&a.1));
        bindings
    }
}

fn best(mut hypotheses: Vec<Hypothesis>, width: usize) -> Vec<Hypothesis> {
    hypotheses.sort_by(|a, b| b.score.total_cmp(&a.score));
    hypotheses.truncate(width);
    hypotheses
}

fn pairs(first: &PartialGraph, second: &PartialGraph) -> impl Iterator<Item = (usize, usize)> + use<> {
    let others = second.open.len();
    (0..first.open.len()).flat_map(move |u| (0..others).map(move |v| (u, v)))
}
