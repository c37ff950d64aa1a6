//! Where the parts of one graph stand in its sentence, and the search that chooses among the rules' offers.

use std::ops::Range;

use super::cues::cues;
use super::parts::{Part, cut};
use super::rules::{Offer, offers};
use super::sentence::Sentence;
use super::{Alignment, Kind, Pair, Piece};
use crate::graph::{Graph, NodeId, Target};
use crate::lists::WordLists;

/// The cost of an `:op2` that stands before its `:op1`.
const DISORDER: f32 = 1.5;
/// The cost of a conjunction that does not stand before its last conjunct and after its first.
const OUTSIDE: f32 = 1.0;
/// What an offer must be worth, with its locality, to be better than no span.
const MIN_GAIN: f32 = 2.0;
const MAX_SWEEPS: usize = 8;

const PRONOUNS: [&str; 7] = ["i", "you", "he", "she", "it", "we", "they"];

pub(super) struct Placement<'a> {
    graph: &'a Graph,
    part_of: Vec<usize>,
    pub sentence: Sentence<'a>,
    pub parts: Vec<Part<'a>>,
    /// The words of each part. Two parts have the same span, if they are joined, or spans that do not overlap.
    pub spans: Vec<Option<Range<usize>>>,
}

impl<'a> Placement<'a> {
    pub fn by_rules(pair: &Pair<'a>, lists: &WordLists) -> Self {
        let (parts, part_of) = cut(pair.graph);
        let sentence = Sentence::new(pair, lists);
        let offers: Vec<_> = parts.iter().map(|part| offers(part, &parts, &sentence)).collect();
        let mut placement = Placement { graph: pair.graph, part_of, spans: vec![None; parts.len()], sentence, parts };
        let (scores, owners) = (vec![0.0; placement.parts.len()], vec![None; placement.sentence.len()]);
        Search { placement: &mut placement, offers: &offers, scores, owners }.run();
        placement
    }

    /// How well `span` suits `part`, given where the other parts are. It is the part's share of a sum over pairs.
    pub fn locality(&self, part: usize, span: &Range<usize>) -> f32 {
        let rank = |part: usize| self.parts[part].role().strip_prefix("op")?.parse::<usize>().ok();
        let parent = |part: usize| self.parts[part].parent.map(|(parent, _)| parent);
        // The first conjunct belongs before its conjunction, and the last after it.
        let is_outside = |conjunct: usize, conjunction: usize, is_before: bool| {
            let Part { children, .. } = &self.parts[conjunction];
            let last = children.iter().filter_map(|&child| rank(child)).max().filter(|&last| last > 1);
            last.is_some() && rank(conjunct) == if is_before { last } else { Some(1) }
        };
        let mut total = 0.0;
        for &(other, weight) in &self.parts[part].neighbours {
            let Some(theirs) = &self.spans[other] else { continue };
            total += weight * self.sentence.affinity(span, theirs);
            let is_before = span.start < theirs.start;
            if parent(part) == parent(other) {
                let ranks = rank(part).zip(rank(other));
                total -= if ranks.is_some_and(|(ours, theirs)| (ours < theirs) != is_before) { DISORDER } else { 0.0 };
            } else if (parent(part) == Some(other) && is_outside(part, other, is_before))
                || (parent(other) == Some(part) && is_outside(other, part, !is_before))
            {
                total -= OUTSIDE;
            }
        }
        total
    }

    /// Whether each token is in no part's span.
    pub fn free_tokens(&self) -> Vec<bool> {
        let mut is_free = vec![true; self.sentence.len()];
        self.spans.iter().flatten().for_each(|span| is_free[span.clone()].fill(false));
        is_free
    }

    /// Puts `part` on the words of `host`, which is its parent or its child, so that the piece stays connected.
    pub fn join(&mut self, part: usize, host: usize) {
        self.spans[part] = self.spans[host].clone();
    }

    pub fn alignment(&self) -> Alignment {
        let mut pieces: Vec<Piece> = Vec::new();
        for (part, span) in self.parts.iter().zip(&self.spans) {
            let Some(span) = span else { continue };
            let at = pieces.iter().position(|piece| piece.span == *span).unwrap_or_else(|| {
                pieces.push(Piece { span: span.clone(), nodes: Vec::new(), attributes: Vec::new(), kind: Kind::Word });
                pieces.len() - 1
            });
            pieces[at].nodes.extend(&part.nodes);
            pieces[at].attributes.extend(&part.attributes);
            pieces[at].kind = pieces[at].kind.max(part.kind());
        }
        pieces.sort_by_key(|piece| piece.span.start);
        Alignment { pieces, references: self.references() }
    }

    /// Pairs re-entrancies with the pronouns that are left, the nearest first.
    fn references(&self) -> Vec<(NodeId, usize, usize)> {
        let mut is_free = self.free_tokens();
        let pronoun = |at: usize| {
            let text = self.sentence.words[at].text.as_str();
            let is_form = |pronoun: &str| cues(pronoun).iter().any(|phrase| phrase[..] == [text]);
            PRONOUNS.into_iter().find(|&pronoun| text != "'s" && (pronoun == text || is_form(pronoun)))
        };
        let pronouns: Vec<_> = (0..is_free.len()).filter_map(|at| Some((at, pronoun(at)?))).collect();
        let mut options = Vec::new();
        for node in self.graph.nodes() {
            let Some(span) = &self.spans[self.part_of[node.0]] else { continue };
            for (index, edge) in self.graph.edges(node).iter().enumerate() {
                let Target::Reference(to) = edge.target else { continue };
                let concept = self.graph.concept(to).as_str();
                let agrees = |pronoun| concept == pronoun || !(PRONOUNS.contains(&concept) || pronoun == "i");
                for &(at, _) in pronouns.iter().filter(|(_, pronoun)| agrees(*pronoun)) {
                    options.push((self.sentence.affinity(span, &(at..at + 1)), node, index, at));
                }
            }
        }
        options.sort_by(|one, other| other.0.total_cmp(&one.0));
        let mut references: Vec<(_, _, _)> = Vec::new();
        for (affinity, node, index, at) in options {
            if affinity > 0.0 && is_free[at] && references.iter().all(|taken| (taken.0, taken.1) != (node, index)) {
                is_free[at] = false;
                references.push((node, index, at));
            }
        }
        references
    }
}

/// A local search for the offers, one a part at most, with the best sum of scores and localities.
struct Search<'a, 'b> {
    placement: &'b mut Placement<'a>,
    offers: &'b [Vec<Offer>],
    /// The score of the offer that each part has taken.
    scores: Vec<f32>,
    /// The part that each token is given to.
    owners: Vec<Option<usize>>,
}

impl Search<'_, '_> {
    fn run(&mut self) {
        // The parts that are least in doubt go first, and anchor the rest.
        let margin = |offers: &[Offer]| {
            let mut scores: Vec<f32> = offers.iter().map(|offer| offer.1).chain([0.0, 0.0]).collect();
            scores.sort_by(|one, other| other.total_cmp(one));
            scores[0] - scores[1]
        };
        let mut order: Vec<usize> = (0..self.offers.len()).collect();
        order.sort_by(|&one, &other| margin(&self.offers[other]).total_cmp(&margin(&self.offers[one])));
        for &part in &order {
            self.take_best(part);
        }
        let offers = self.offers;
        for _ in 0..MAX_SWEEPS {
            let mut has_gained = false;
            for &part in &order {
                for offer in &offers[part] {
                    has_gained |= self.try_move(part, offer);
                }
            }
            if !has_gained {
                break;
            }
        }
    }

    /// Gives `offer` to `part`, and lets those that it displaces, and its neighbours, choose again. All is undone
    /// unless the total rises.
    fn try_move(&mut self, part: usize, offer: &Offer) -> bool {
        if self.placement.spans[part].as_ref() == Some(&offer.0) {
            return false;
        }
        let mut moved = vec![part];
        moved.extend(self.owners[offer.0.clone()].iter().flatten());
        // Two like phrases change places only if their modifiers move with them.
        let near = moved.iter().flat_map(|&part| &self.placement.parts[part].neighbours);
        let near: Vec<_> = near.filter(|(other, weight)| *weight == 1.0 && self.offers[*other].len() > 1).collect();
        moved.extend(near.iter().map(|(other, _)| *other));
        let before: Vec<_> =
            moved.iter().map(|&part| self.placement.spans[part].clone().zip(Some(self.scores[part]))).collect();

        let mut gain: f32 = -moved.iter().map(|&part| self.release(part)).sum::<f32>();
        gain += self.take(part, offer);
        gain += moved.iter().map(|&part| self.take_best(part)).sum::<f32>();
        if gain > 1e-3 {
            return true;
        }
        moved.iter().for_each(|&part| _ = self.release(part));
        for (&part, offer) in moved.iter().zip(&before) {
            if let Some(offer) = offer {
                self.take(part, offer);
            }
        }
        false
    }

    /// Gives a part that has no span its best free offer, if that gains. Returns the gain.
    fn take_best(&mut self, part: usize) -> f32 {
        if self.placement.spans[part].is_some() {
            return 0.0;
        }
        let offers = self.offers;
        let free = offers[part].iter().filter(|(span, _)| self.owners[span.clone()].iter().all(Option::is_none));
        let valued = free.map(|offer| (offer, offer.1 + self.placement.locality(part, &offer.0)));
        match valued.rev().max_by(|one, other| one.1.total_cmp(&other.1)) {
            Some((offer, gain)) if gain > MIN_GAIN => self.take(part, offer),
            _ => 0.0,
        }
    }

    fn take(&mut self, part: usize, (span, score): &Offer) -> f32 {
        self.owners[span.clone()].fill(Some(part));
        (self.placement.spans[part], self.scores[part]) = (Some(span.clone()), *score);
        score + self.placement.locality(part, span) - MIN_GAIN
    }

    /// Frees the words of `part`, and returns what it had gained.
    fn release(&mut self, part: usize) -> f32 {
        let Some(span) = self.placement.spans[part].take() else { return 0.0 };
        self.owners[span.clone()].fill(None);
        self.scores[part] + self.placement.locality(part, &span) - MIN_GAIN
    }
}
