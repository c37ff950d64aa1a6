//! GENMAX (section 5.4): the best derivation of a given logical form from some hypothetical lexemes.

use std::ops::Range;

use starling_grammar::Span;
use starling_induction::chart::{Beam, Chart, Grammar, Proposal, Proposals};

use super::meaning::Anchors;
use super::sample::{STEP_COST, Sample, steps};
use crate::guide::{Inventory, Lattice, Pair};
use crate::lexicon::{Lexeme, Role, Template};
use crate::parser::features::{Features, lexeme_and_head_weights};
use crate::parser::grammar::{self, Item, Step};

/// The paper's beam for GENMAX.
const BEAM: usize = 100;
/// Each node that an item covers outweighs any cost, or the beam would keep the items that explain least.
const NODE_REWARD: f32 = 20.0;

/// A set of the nodes of a meaning.
type Nodes = u128;

/// A lexeme that GENLEX proposes.
#[derive(Clone, Debug)]
pub struct Hypothesis {
    pub span: Range<usize>,
    pub nodes: Vec<usize>,
    pub score: f32,
}

impl Hypothesis {
    pub fn with(&self, node: usize, score: f32) -> Self {
        Hypothesis { span: self.span.clone(), nodes: [&self.nodes[..], &[node]].concat(), score: self.score + score }
    }

    fn set(&self) -> Nodes {
        self.nodes.iter().fold(0, |set, node| set | 1 << node)
    }

    /// The node under which the others are written.
    fn root(&self, sample: &Sample) -> usize {
        let is_top = |node: &&usize| sample.meaning.parents[**node].is_none_or(|parent| !self.nodes.contains(&parent));
        *self.nodes.iter().find(is_top).unwrap_or(&self.nodes[0])
    }
}

/// The words of each node in the best right derivation; `None` if these lexemes and templates give none.
pub fn anchors(sample: &Sample, hypotheses: &[Hypothesis], templates: &[Template]) -> Option<Anchors> {
    let Sample { sentence, meaning } = sample;
    if meaning.len() >= Nodes::BITS as usize || hypotheses.len() > 200 {
        return None;
    }
    let mut hypotheses: Vec<_> = hypotheses.iter().collect();
    hypotheses.sort_by_key(|hypothesis| hypothesis.span.start);
    let roots: Vec<_> = hypotheses.iter().map(|hypothesis| hypothesis.root(sample)).collect();
    let mut inventory = Inventory::default();
    inventory.templates = templates.to_vec();
    let mut lattice = Lattice::exact(
        sentence.len(),
        hypotheses.iter().zip(&roots).map(|(hypothesis, &root)| {
            let lexeme = Lexeme::given(hypothesis.span.clone(), meaning.fragment(root, &hypothesis.nodes));
            (lexeme, hypothesis.score + NODE_REWARD * hypothesis.nodes.len() as f32)
        }),
    );
    for (head, (hypothesis, &root)) in hypotheses.iter().zip(&roots).enumerate() {
        let is_written_below = |edge: &&super::meaning::Edge| {
            hypothesis.nodes.contains(&edge.from)
                && !hypothesis.nodes.contains(&edge.to)
                && meaning.parents[edge.to] == Some(edge.from)
        };
        let first_role = inventory.roles.len();
        for edge in meaning.edges.iter().filter(is_written_below) {
            for dependent in
                (0..roots.len()).filter(|&it| roots[it] == edge.to && hypotheses[it].span != hypothesis.span)
            {
                let detour = steps(sentence, &hypothesis.span, &hypotheses[dependent].span) - 1.0;
                *lattice.pair_mut(head, dependent) = Pair::certain(inventory.roles.len(), (-STEP_COST * detour).exp());
            }
            inventory.roles.push(Role::new(&edge.role, edge.from != root));
        }
        let roles = &inventory.roles[first_role..];
        let fits = |template: &Template| {
            let core = roles.iter().filter(|role| !role.fits(None)).count();
            template.arity() >= core
                && template.slots().all(|(_, slot)| roles.iter().any(|role| role.fits(Some(slot))))
                && template.arity() <= roles.iter().filter(|role| role.relation().is_some()).count()
        };
        lattice.sites[head].templates =
            (0..templates.len()).filter(|&it| fits(&templates[it])).map(|it| (it, 1.0)).collect();
    }
    let weights = lexeme_and_head_weights();
    let inner = grammar::Grammar::new(Features { sentence, lattice: &lattice, inventory: &inventory }, &weights, false);
    let (words, covers) = (inner.words.len(), hypotheses.iter().map(|hypothesis| hypothesis.set()).collect());
    let mut beam = Beam::new(BEAM);
    (beam.margin, beam.gap) = (2.0 * NODE_REWARD, words);
    let chart =
        Chart::parse(&mut Constrained { inner, covers, all: (1 << meaning.len()) - 1, made: Vec::new() }, words, beam);
    let mut anchors = vec![None; meaning.len()];
    for leaf in chart.tree(chart.best(chart.roots())?.node).leaves() {
        if let Step::Entry { candidate, .. } = leaf.step {
            let Hypothesis { span, nodes, .. } = hypotheses[usize::from(candidate)];
            nodes.iter().for_each(|&node| anchors[node] = Some(span.clone()));
        }
    }
    Some(anchors)
}

/// The parser's grammar, with items that know which nodes they explain. None may be explained twice, or left out.
struct Constrained<'a> {
    inner: grammar::Grammar<'a>,
    covers: Vec<Nodes>,
    all: Nodes,
    made: Proposals<grammar::Grammar<'a>>,
}

impl Constrained<'_> {
    fn pass_on(&mut self, below: Nodes, out: &mut Proposals<Self>) {
        for Proposal { item, step, score } in self.made.drain(..) {
            let own = if let Step::Entry { candidate, .. } = step { self.covers[usize::from(candidate)] } else { 0 };
            out.push(Proposal { item: (item, below | own), step, score });
        }
    }
}

impl Grammar for Constrained<'_> {
    type Item = (Item, Nodes);
    type Step = Step;

    fn lexical(&mut self, span: Span, out: &mut Proposals<Self>) {
        self.inner.lexical(span, &mut self.made);
        self.pass_on(0, out);
    }

    fn class(&mut self, (item, _): &Self::Item) -> u32 {
        self.inner.class(item)
    }

    fn combines(&mut self, left: u32, right: u32) -> bool {
        self.inner.combines(left, right)
    }

    fn binary(&mut self, left: &Self::Item, right: &Self::Item, spans: [Span; 2], out: &mut Proposals<Self>) {
        if left.1 & right.1 == 0 {
            self.inner.binary(&left.0, &right.0, spans, &mut self.made);
            self.pass_on(left.1 | right.1, out);
        }
    }

    fn unary(&mut self, (item, nodes): &Self::Item, span: Span, out: &mut Proposals<Self>) {
        self.inner.unary(item, span, &mut self.made);
        self.pass_on(*nodes, out);
    }

    fn estimate(&mut self, (item, _): &Self::Item, span: Span) -> Option<f32> {
        self.inner.estimate(item, span)
    }

    fn skip(&mut self, word: usize) -> Option<f32> {
        self.inner.skip(word)
    }

    fn root(&mut self, (item, nodes): &Self::Item, span: Span) -> Option<f32> {
        self.inner.root(item, span).filter(|_| *nodes == self.all)
    }
}
