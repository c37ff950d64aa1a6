//! COMPUTEGRAD (section 6.2): the features of the best right derivation, less their expectation.

use starling_induction::Weights;
use starling_induction::chart::{Event, Root};

use crate::graph::invert;
use crate::guide::{PRICE, softmax};
use crate::lexicon::{Analysis, Link, Role};
use crate::parser::factor_graph::{Edge, FactorGraph, Form, Value};
use crate::parser::features::{Emit, Features};
use crate::parser::grammar::{Attachment, CandidateId, Chart, Grammar, Item, Step, Tree};
use crate::parser::{CHART_BEAM, FACTOR_GRAPH_BEAM, skipped};

/// Makes a triple outweigh the model's scores, which then only break ties.
const ORACLE: f32 = 100.0;

/// Says which parts of a derivation agree with the right one.
struct Judge<'a> {
    features: Features<'a>,
    gold: &'a Analysis,
    /// For each candidate, the right entry on its words.
    entries: Vec<Option<usize>>,
}

impl<'a> Judge<'a> {
    fn new(features: Features<'a>, gold: &'a Analysis) -> Self {
        let entries = features.lattice.candidates.iter().map(|candidate| {
            let (span, fragment) = (&candidate.lexeme.span, &candidate.lexeme.fragment);
            let word = features.sentence.head(span);
            gold.entries.iter().position(|it| it.span.contains(&word) && it.fragment.is_value() == fragment.is_value())
        });
        Judge { features, gold, entries: entries.collect() }
    }

    fn entity(&self, candidate: CandidateId) -> Option<usize> {
        self.entries[usize::from(candidate)].map(|entry| self.gold.entries[entry].entity)
    }

    /// The right edges from one candidate to another, as roles in that direction.
    fn roles(&self, head: CandidateId, dependent: CandidateId) -> impl Iterator<Item = Role> {
        let ends = [head, dependent].map(|candidate| self.entity(candidate));
        self.gold.links().filter_map(move |Link { head, dependent, role }| {
            match [*head, *dependent].map(|entry| Some(self.gold.entries[entry].entity)) {
                right if right == ends => Some(role.clone()),
                [from, to] if [to, from] == ends => Some(Role::new(&invert(&role.name), false)),
                _ => None,
            }
        })
    }

    fn is_right_edge(&self, edge: &Edge) -> bool {
        self.roles(edge.head, edge.dependent).any(|role| role == edge.role)
    }

    fn is_right(&self, step: Step) -> bool {
        match step {
            Step::Entry { candidate, .. } => self.entries[usize::from(candidate)].is_some_and(|entry| {
                self.gold.entries[entry].fragment.key() == self.features.candidate(candidate).lexeme.key
            }),
            Step::Attach(Attachment { head, dependent, slot }, _) => {
                self.roles(head, dependent).any(|it| it.fits(slot))
            }
            Step::Skolemise => true,
        }
    }

    /// What a step adds to the matched triples, less the price of all its triples.
    fn gain(&self, step: Step) -> f32 {
        match step {
            Step::Entry { candidate, .. } => {
                let (fragment, right) = (self.features.fragment(candidate), self.entries[usize::from(candidate)]);
                let matched = right.map_or(0, |entry| fragment.overlap(&self.gold.entries[entry].fragment));
                matched as f32 - PRICE * fragment.triples().len() as f32
            }
            Step::Attach(..) if self.is_right(step) => 1.0 - PRICE,
            Step::Attach(Attachment { head, dependent, .. }, _) => {
                0.1 * self.roles(head, dependent).take(1).count() as f32 - PRICE
            }
            Step::Skolemise => 0.0,
        }
    }

    fn is_top(&self, item: Item) -> bool {
        let Item::Skolem { candidate, .. } = item else { return false };
        self.entries[usize::from(candidate)].is_some_and(|entry| self.gold.attachment(entry).is_none())
    }

    /// Whether `tree` derives a whole sub-expression of the right form.
    fn is_subexpression(&self, tree: &Tree) -> bool {
        let Item::Skolem { candidate, gap: None } = tree.item else { return false };
        let Some(top) = self.entries[usize::from(candidate)] else { return false };
        let above = |entry| std::iter::successors(Some(entry), |&it| self.gold.attachment(it).map(|link| link.head));
        let size = (0..self.gold.entries.len()).filter(|&entry| above(entry).any(|it| it == top)).count();
        tree.leaves().count() == size && tree.nodes().all(|node| self.is_right(node.step))
    }

    /// For each variable, whether each of its values is right. None is if the right one is not in the domain.
    fn values(&self, graph: &FactorGraph) -> Vec<Vec<bool>> {
        let mut made: Vec<(Option<usize>, Option<usize>)> = Vec::new();
        let domains = graph.variables.iter().map(|domain| {
            let is_right = domain.iter().map(|choice| match &choice.value {
                Value::Relation(edge) => self.is_right_edge(edge),
                Value::Reference(edge) => {
                    let (head, dependent) = (self.entity(edge.head), self.entity(edge.dependent));
                    self.is_right_edge(edge) && !made.contains(&(head, dependent)) && !made.contains(&(dependent, head))
                }
                Value::Antecedent { mention, antecedent } => {
                    self.entity(*mention).is_some() && self.entity(*mention) == self.entity(*antecedent)
                }
                Value::Unresolved => false,
            });
            let mut is_right: Vec<bool> = is_right.collect();
            match &domain[0].value {
                Value::Relation(edge) => made.push((self.entity(edge.head), self.entity(edge.dependent))),
                _ => is_right[0] = !is_right.contains(&true),
            }
            is_right
        });
        domains.collect()
    }
}

/// How a sentence was learned from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Update {
    /// The chart held a right derivation.
    Whole,
    Early,
    None,
}

pub struct Learner<'a> {
    pub weights: &'a Weights,
    pub early_updates: bool,
    pub factor_graph: bool,
}

impl Learner<'_> {
    pub fn gradient(&self, features: Features, gold: &Analysis) -> (Weights, Update) {
        let (judge, mut gradient) = (Judge::new(features, gold), Weights::default());
        let mut grammar = Grammar::new(features, self.weights, false);
        let chart = grammar.parse(CHART_BEAM);
        let reward = |root: &Root| ORACLE * f32::from(u8::from(judge.is_top(chart.node(root.node).item)));
        let roots: Vec<_> =
            chart.roots().iter().map(|root| Root { score: root.score + reward(root), ..*root }).collect();
        let mut gains = rustc_hash::FxHashMap::default();
        let gain = |step: &Step, _: &_| ORACLE * *gains.entry(*step).or_insert_with(|| judge.gain(*step));
        let Some((_, oracle)) = chart.derivations(&roots, 1, gain).pop() else { return (gradient, Update::None) };

        let is_whole = judge.is_top(oracle.item) && judge.is_subexpression(&oracle);
        if !is_whole && !self.early_updates {
            return (gradient, Update::None);
        }
        let mut update = Comparison { features, chart: &chart, words: &grammar.words, gradient: &mut gradient };
        // The derivation that comes closest stands in for the right one, so that the top of the tree is learned too.
        update.add(&oracle, chart.roots(), true);
        // The early update: each largest right sub-expression, against its rivals on the same words.
        let mut pending = Vec::from_iter((!is_whole).then_some(&oracle));
        while let Some(tree) = pending.pop() {
            if judge.is_subexpression(tree) {
                let rivals = chart
                    .cell(tree.span)
                    .iter()
                    .filter(|it| matches!(chart.node(**it).item, Item::Skolem { gap: None, .. }));
                update.add(tree, &rivals.map(|&node| Root { node, score: 0.0 }).collect::<Vec<_>>(), false);
            } else {
                pending.extend(&tree.children);
            }
        }
        if self.factor_graph {
            // Stage two will be given the forms that stage one finds, so it learns from those too.
            let found = chart.best(chart.roots()).map(|root| chart.tree(root.node));
            for tree in found.iter().chain([&oracle]) {
                self.add_mappings(&FactorGraph::new(&Form::of(tree), features), &judge, &mut gradient);
            }
        }
        (gradient, if is_whole { Update::Whole } else { Update::Early })
    }

    fn add_mappings(&self, graph: &FactorGraph, judge: &Judge, gradient: &mut Weights) {
        let is_right = judge.values(graph);
        let is_judged = |variable: &usize| is_right[*variable].contains(&true);
        let allowed = |variable: usize, choice: usize| is_right[variable][choice] || !is_judged(&variable);
        let right = graph.search(self.weights, FACTOR_GRAPH_BEAM, allowed);
        let all = graph.search(self.weights, FACTOR_GRAPH_BEAM, |_, _| true);
        let expected = all.iter().zip(softmax(all.iter().map(|it| it.0))).map(|(it, chance)| (&it.1, -chance));
        for (configuration, weight) in expected.chain([(&right[0].1, 1.0)]).filter(|it| it.1.abs() > 1e-3) {
            for variable in (0..configuration.len()).filter(is_judged).filter(|&it| graph.variables[it].len() > 1) {
                graph
                    .features(configuration, variable)
                    .for_each(|(feature, value)| gradient.add(feature, weight * value));
            }
        }
    }
}

/// Adds the differences between derivations and their rivals in one chart.
struct Comparison<'a> {
    features: Features<'a>,
    chart: &'a Chart,
    words: &'a [usize],
    gradient: &'a mut Weights,
}

impl Comparison<'_> {
    /// If they are not of the whole sentence, nothing outside their span counts.
    fn add(&mut self, right: &Tree, rivals: &[Root], is_sentence: bool) {
        let (features, words) = (self.features, self.words);
        let is_inside =
            |word: usize| is_sentence || (words[right.span.start]..words[right.span.end - 1]).contains(&word);
        let mut note = |weight: f32, event: &dyn Fn(Emit)| {
            event(&mut |feature, value| self.gradient.add(feature, weight * value));
        };
        let top = |item: Item, emit: Emit| {
            if let (Item::Skolem { candidate, .. }, true) = (item, is_sentence) {
                features.top(candidate, emit);
            }
        };
        right.nodes().for_each(|node| note(1.0, &|emit| features.step(node.step, emit)));
        skipped(right, words)
            .filter(|&word| is_inside(word))
            .for_each(|word| note(1.0, &|emit| features.empty(word, emit)));
        note(1.0, &|emit| top(right.item, emit));
        self.chart.expectations(rivals, |event, probability| match event {
            Event::Step { step, .. } => note(-probability, &|emit| features.step(*step, emit)),
            Event::Skip(word) if is_inside(words[word]) => {
                note(-probability, &|emit| features.empty(words[word], emit))
            }
            Event::Skip(_) => {}
            Event::Root(node) => note(-probability, &|emit| top(node.item, emit)),
        });
    }
}
