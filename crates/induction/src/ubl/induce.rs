//! Step 1 of the algorithm: updates the lexicon for one example.

use rustc_hash::FxHashMap;
use starling_grammar::Span;

use super::entry::{Analysis, Entry, entries};
use super::features::{lexemes, templates};
use super::grammar::{Choice, Choices, Item, Parser, Step, Workspace};
use super::learner::{Case, Learner};
use super::new_lex::{Derived, Judge, Memory, NewLex};
use super::splitting::Sign;
use crate::chart::{Chart, NodeId, Tree};

/// NEW-LEX is not tried when other examples use every template this often, and every lexeme twice.
const COMMON_TEMPLATE: f32 = 5.0;

impl Learner {
    /// The example's best right derivation, after NEW-LEX.
    pub fn induce(&self, case: &Case, workspace: &mut Workspace) -> Analysis {
        let (model, prior) = (&self.model, self.prior(&case.counts));
        let factored = model.is_factored();
        let judge = Judge { prior, learned: &model.weights };
        let skips: Vec<_> =
            case.features.iter().map(|&word| if factored { prior.vacuous(word) } else { 0.0 }).collect();
        let mut choices =
            Choices { entries: Vec::new(), skips: skips.iter().map(|&it| factored.then_some(it)).collect() };
        let (is_relevant, mut weights) = (|term| case.goal.has_constants_of(term), FxHashMap::default());
        for (span, lexeme) in lexemes(&model.lexicon, &case.words).filter(|it| it.1.constants().iter().all(is_relevant))
        {
            let own = judge.lexeme(lexeme);
            for template in templates(&model.lexicon, lexeme) {
                let weigh = || is_relevant(template.body()).then(|| judge.template(template));
                let weight = *weights.entry(template.feature()).or_insert_with(weigh);
                choices.entries.extend(weight.map(|weight| Choice { span, lexeme, template, score: own + weight }));
            }
        }
        let mut beam = model.beam();
        (beam.tries, beam.margin) = (beam.width.saturating_mul(5), beam.margin + 8.0);
        let (semantics, goal) = (&model.semantics, Some(&case.goal));
        let chart = Parser { choices: &choices, semantics, scorer: None, goal, workspace }.parse(beam);

        let parsed = Parsed::new(&chart, &choices, workspace);
        let best = chart.best(chart.roots()).map(|root| parsed.convert(chart.tree(root.node)));
        let kinds = factored.then_some(&self.kinds);
        let (words, features, notation) = (&case.words, &case.features, &model.settings.notation);
        let mut new_lex = NewLex {
            judge,
            notation,
            kinds,
            words,
            features,
            skips: &skips,
            derived: &parsed,
            memory: Memory::default(),
        };
        // The beam may have lost the derivation of the pass before.
        let best = best.filter(|best| new_lex.gain(best) >= new_lex.gain(&case.analysis) - 1e-3);
        let best = best.unwrap_or_else(|| case.analysis.clone());
        let is_settled = |(_, entry): (Span, &Entry)| {
            let is_listed = self.evidence.listed.contains(&entry.lexeme.feature());
            (is_listed || prior.count(entry.lexeme.feature()) >= 2.0)
                && prior.count(entry.template.feature()) >= COMMON_TEMPLATE
        };
        if factored && entries(&best).all(is_settled) { best } else { new_lex.improve(&best) }
    }
}

/// A chart of parts of the gold meaning.
struct Parsed<'a> {
    chart: &'a Chart<Item, Step>,
    choices: &'a Choices<'a>,
    workspace: &'a Workspace,
    nodes: Vec<NodeId>,
    places: FxHashMap<Sign, Vec<(Span, f32, usize)>>,
}

impl<'a> Parsed<'a> {
    fn new(chart: &'a Chart<Item, Step>, choices: &'a Choices<'a>, workspace: &'a Workspace) -> Self {
        let mut parsed = Self { chart, choices, workspace, nodes: Vec::new(), places: FxHashMap::default() };
        let words = choices.skips.len();
        for span in (0..words).flat_map(|start| (start + 1..=words).map(move |end| Span { start, end })) {
            for &id in chart.cell(span) {
                let (node, number) = (chart.node(id), parsed.nodes.len());
                parsed.places.entry(parsed.sign(&node.item)).or_default().push((span, node.best, number));
                parsed.nodes.push(id);
            }
        }
        parsed
    }

    fn sign(&self, item: &Item) -> Sign {
        Sign { category: self.workspace.combinators.category(item.category).clone(), meaning: item.meaning.clone() }
    }

    fn convert(&self, tree: Tree<Item, Step>) -> Analysis {
        let step = match tree.step {
            Step::Entry(place) => {
                let choice = &self.choices.entries[place];
                Some(Entry { lexeme: choice.lexeme.clone(), template: choice.template.clone() })
            }
            Step::Rule(_) => None,
        };
        let children = tree.children.into_iter().map(|child| self.convert(child)).collect();
        Tree { item: self.sign(&tree.item), step, span: tree.span, children }
    }
}

impl Derived for Parsed<'_> {
    fn places(&self, sign: &Sign) -> &[(Span, f32, usize)] {
        self.places.get(sign).map_or(&[], Vec::as_slice)
    }

    fn analysis(&self, number: usize) -> Analysis {
        self.convert(self.chart.tree(self.nodes[number]))
    }
}
