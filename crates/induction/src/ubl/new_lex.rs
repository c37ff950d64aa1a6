//! NEW-LEX (section 5): finds entries that improve the best right derivation, by splitting and merging its nodes.
//!
//! Scores here are *gains*: what an entry scores above leaving its words out. So a node may be given an extent wider
//! than its words at no cost.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use starling_grammar::Span;
use starling_logic::Symbol;

use super::entry::{Analysis, Entry, Factoring};
use super::notation::Notation;
use super::prior::Prior;
use super::splitting::{Sign, splits};
use super::typing::Kinds;
use crate::chart::Tree;
use crate::{Expr, Feature, Form, Lexeme, Template, Weights};

/// How many splits of a sign are followed further, and how far they may score below the best.
const TRIED_SPLITS: usize = 3;
const MARGIN: f32 = 5.0;
/// A sign with more constants than this has only its maximal factoring.
const MAX_PARTIAL: usize = 3;
/// The most signs that are split for one example.
const MAX_SEARCHES: usize = 80;

/// A derivation and its gain.
type Scored = (f32, Analysis);

/// For each extent, the best gain of a lexeme within it, and that lexeme's words.
type Table = Vec<(f32, Span)>;

/// The ways to make one entry of a sign, each with the weight of its template.
type Leaves = Vec<(f32, Factoring, Rc<Table>)>;

/// The weight of an entry while the lexicon is being induced.
#[derive(Clone, Copy)]
pub struct Judge<'a> {
    pub prior: Prior<'a>,
    /// What gradient steps have added to the initial weights.
    pub learned: &'a Weights,
}

impl Judge<'_> {
    pub fn lexeme(&self, lexeme: &Lexeme) -> f32 {
        self.prior.lexeme(lexeme) + self.learned.get(lexeme.feature())
    }

    pub fn template(&self, template: &Template) -> f32 {
        self.prior.template(template) + self.learned.get(template.feature())
    }
}

/// The parts of the gold meaning that the lexicon already derives.
pub trait Derived {
    /// Where `sign` has been derived, with each place's score and number.
    fn places(&self, sign: &Sign) -> &[(Span, f32, usize)];
    fn analysis(&self, number: usize) -> Analysis;
}

pub struct NewLex<'a> {
    pub judge: Judge<'a>,
    pub notation: &'a Notation,
    /// With no kinds, entries are not factored, no word is skipped, and one change is made at a time, as in the paper.
    pub kinds: Option<&'a Kinds>,
    pub words: &'a [Symbol],
    pub features: &'a [Feature],
    /// For each word, the score for its meaning nothing.
    pub skips: &'a [f32],
    pub derived: &'a dyn Derived,
    pub memory: Memory,
}

#[derive(Default)]
pub struct Memory {
    tables: FxHashMap<Feature, Rc<Table>>,
    leaves: FxHashMap<Sign, Rc<Leaves>>,
    solved: FxHashMap<(Sign, Span), Option<Scored>>,
    searches: usize,
}

impl NewLex<'_> {
    /// A derivation that scores at least as well as `analysis`.
    pub fn improve(&mut self, analysis: &Analysis) -> Analysis {
        let sentence = Span { start: 0, end: self.words.len() };
        if self.kinds.is_some() {
            return self.improve_all(analysis, sentence).1;
        }
        let mut best: Option<(f32, Span, Analysis)> = None;
        for node in analysis.nodes() {
            let Some((gain, better)) = self.solve(&node.item, node.span) else { continue };
            let difference = gain - self.gain(node);
            if difference > best.as_ref().map_or(1e-4, |best| best.0) {
                best = Some((difference, node.span, better));
            }
        }
        best.map_or_else(|| analysis.clone(), |(_, span, better)| replaced(analysis, span, &better))
    }

    /// The gain of a derivation.
    pub fn gain(&self, analysis: &Analysis) -> f32 {
        let gain = |(span, entry): (Span, &Entry)| {
            self.judge.lexeme(&entry.lexeme) + self.judge.template(&entry.template) - self.skipped(span)
        };
        super::entry::entries(analysis).map(gain).sum()
    }

    fn skipped(&self, span: Span) -> f32 {
        self.skips[span.start..span.end].iter().sum()
    }

    /// Makes the best change at every node, from the leaves up.
    fn improve_all(&mut self, node: &Analysis, extent: Span) -> Scored {
        let kept = match &node.children[..] {
            [left, right] => {
                let left = self.improve_all(left, Span { start: extent.start, end: left.span.end });
                let right = self.improve_all(right, Span { start: left.1.span.end, end: extent.end });
                joined(&node.item, left, right)
            }
            _ => (self.gain(node), node.clone()),
        };
        self.solve(&node.item, extent).filter(|new| new.0 > kept.0 + 1e-3).unwrap_or(kept)
    }

    /// The best of merging `extent` into one entry for `sign` and of splitting it.
    fn solve(&mut self, sign: &Sign, extent: Span) -> Option<Scored> {
        if let Some(known) = self.memory.solved.get(&(sign.clone(), extent)) {
            return known.clone();
        }
        let mut best = self.unsplit(sign, extent);
        if extent.end - extent.start > 1 && self.memory.searches < MAX_SEARCHES {
            self.memory.searches += 1;
            for (halves, cut) in self.promising_splits(sign, extent) {
                let extents = [Span { end: cut, ..extent }, Span { start: cut, ..extent }];
                let [left, right] = [0, 1].map(|side| {
                    let half = self.unsplit(&halves[side], extents[side])?;
                    let is_compound = half
                        .1
                        .step
                        .as_ref()
                        .is_some_and(|entry| entry.lexeme.words().len() > 1 && entry.lexeme.constants().len() > 1);
                    if is_compound { self.solve(&halves[side], extents[side]) } else { Some(half) }
                });
                let split = left.zip(right).map(|(left, right)| joined(sign, left, right));
                best = best.into_iter().chain(split).reduce(|a, b| if b.0 > a.0 { b } else { a });
            }
        }
        self.memory.solved.insert((sign.clone(), extent), best.clone());
        best
    }

    /// The splits of `sign` that gain most if their halves are split no further, each with its best cut in the words.
    fn promising_splits(&mut self, sign: &Sign, extent: Span) -> Vec<([Sign; 2], usize)> {
        let mut ranked = Vec::new();
        for split in splits(self.notation, sign) {
            if self.kinds.is_some() && split.halves.iter().any(|half| is_identity(&half.meaning)) {
                continue;
            }
            let leaves = split.halves.each_ref().map(|half| self.leaves(half));
            let places = split.halves.each_ref().map(|half| self.derived.places(half));
            let value = |side: usize, extent: Span| {
                let of_leaves = leaves[side].iter().map(|(template, _, table)| template + table[self.place(extent)].0);
                of_leaves
                    .chain(self.within(places[side], extent).map(|found| found.0))
                    .fold(f32::NEG_INFINITY, f32::max)
            };
            let cuts = extent.start + 1..extent.end;
            let cuts =
                cuts.map(|cut| (value(0, Span { end: cut, ..extent }) + value(1, Span { start: cut, ..extent }), cut));
            ranked.extend(cuts.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(gain, cut)| (gain, split.halves, cut)));
        }
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (count, best) =
            (if self.kinds.is_some() { TRIED_SPLITS } else { 1 }, ranked.first().map_or(0.0, |it| it.0));
        let close = ranked.into_iter().take(count).filter(|it| it.0 > best - MARGIN);
        close.map(|(_, halves, cut)| (halves, cut)).collect()
    }

    /// The best of the `places` that lie in `extent`, with its gain.
    fn within(&self, places: &[(Span, f32, usize)], extent: Span) -> Option<(f32, usize)> {
        let inside = |span: &Span| {
            *span == extent || (self.kinds.is_some() && extent.start <= span.start && span.end <= extent.end)
        };
        let gains =
            places.iter().filter(|it| inside(&it.0)).map(|&(span, score, number)| (score - self.skipped(span), number));
        gains.max_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// The better of one entry for `sign` and what the lexicon already derives.
    fn unsplit(&mut self, sign: &Sign, extent: Span) -> Option<Scored> {
        let leaves = self.leaves(sign);
        let gains = leaves.iter().map(|(template, factoring, table)| {
            let (gain, span) = table[self.place(extent)];
            (template + gain, span, factoring)
        });
        let (gain, span, factoring) = gains.max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(match self.within(self.derived.places(sign), extent) {
            Some((known, number)) if known > gain => (known, self.derived.analysis(number)),
            _ => {
                let step = Some(factoring.entry(&self.words[span.start..span.end]));
                (gain, Tree { item: sign.clone(), step, span, children: Vec::new() })
            }
        })
    }

    /// The maximal factoring of `sign`, and those that leave one constant in the template.
    fn leaves(&mut self, sign: &Sign) -> Rc<Leaves> {
        if let Some(known) = self.memory.leaves.get(sign) {
            return known.clone();
        }
        let mut factorings =
            vec![self.kinds.map_or_else(|| Factoring::whole(sign), |kinds| Factoring::new(sign, kinds, None))];
        let constants = factorings[0].constants.clone();
        if let Some(kinds) = self.kinds.filter(|_| (2..=MAX_PARTIAL).contains(&constants.len())) {
            factorings.extend(constants.iter().map(|constant| Factoring::new(sign, kinds, Some(constant))));
        }
        let leaves = factorings.into_iter().map(|factoring| {
            let (template, table) = (self.judge.template(&factoring.template), self.table(&factoring));
            (template, factoring, table)
        });
        let leaves = Rc::new(leaves.collect::<Leaves>());
        self.memory.leaves.insert(sign.clone(), leaves.clone());
        leaves
    }

    fn place(&self, span: Span) -> usize {
        span.start * (self.words.len() + 1) + span.end
    }

    fn table(&mut self, factoring: &Factoring) -> Rc<Table> {
        let (constants, sort) = (&factoring.constants, factoring.template.sort());
        if let Some(known) = self.memory.tables.get(&Lexeme::content_of(constants, sort)) {
            return known.clone();
        }
        let (content, count) = (self.judge.prior.content(constants, sort, self.features), self.words.len());
        let mut table = vec![(f32::NEG_INFINITY, Span { start: 0, end: 0 }); (count + 1) * (count + 1)];
        for start in (0..count).rev() {
            let (mut span, mut skipped) = (Span { start, end: start }, 0.0);
            self.judge.prior.lexemes(&content, start, |lexeme, weight| {
                (span.end, skipped) = (span.end + 1, skipped + self.skips[span.end]);
                let mut best = (weight + self.judge.learned.get(lexeme) - skipped, span);
                for narrower in [Span { start: start + 1, ..span }, Span { end: span.end - 1, ..span }] {
                    let other = table[self.place(narrower)];
                    if self.kinds.is_some() && other.0 > best.0 {
                        best = other;
                    }
                }
                table[self.place(span)] = best;
            });
        }
        self.memory.tables.entry(content.feature).or_insert(Rc::new(table)).clone()
    }
}

fn joined(sign: &Sign, left: Scored, right: Scored) -> Scored {
    let span = Span { start: left.1.span.start, end: right.1.span.end };
    (left.0 + right.0, Tree { item: sign.clone(), step: None, span, children: vec![left.1, right.1] })
}

fn replaced(node: &Analysis, span: Span, better: &Analysis) -> Analysis {
    if node.span == span {
        return better.clone();
    }
    let children = node.children.iter().map(|child| replaced(child, span, better)).collect();
    Tree { item: node.item.clone(), step: node.step.clone(), span: node.span, children }
}

/// Whether a meaning only passes its arguments on. A word that has such a meaning is skipped instead.
fn is_identity(meaning: &Expr) -> bool {
    meaning.subterms().all(|term| matches!(term.head().form(), Form::Lambda(_) | Form::Variable(_)))
        && meaning
            .under_lambdas()
            .1
            .parts()
            .iter()
            .all(|part| part.under_lambdas().0 as usize == part.under_lambdas().1.parts().len())
}
