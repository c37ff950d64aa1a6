//! Brackets coordination, apposition and clauses that stand side by side.

use starling_grammar::{Category, Side};

use super::phrase::Phrase;
use super::phrase::categories::{atom, np, sentence};
use super::relation::Relation::*;
use super::tree::{NodeId, Tree};
use super::{Cause, Failure};

/// A phrase that is joined to what precedes it.
struct Conjunct {
    node: NodeId,
    coordinator: Option<Phrase>,
    phrase: Phrase,
}

impl Tree<'_> {
    /// The coordinator that opens a conjunct.
    pub fn coordinator(&self, node: NodeId) -> Option<NodeId> {
        let first = self.sides(node).0.first().copied();
        let links = |first: NodeId| {
            matches!(self.form(first), "so" | "then" | "yet")
                && self.children(first).is_empty()
                && self.separator(node).is_none()
        };
        first.filter(|&first| (self.relation(first) == Cc || links(first)) && self.is_joined(node))
    }

    /// Whether a dependent is set beside its head as an equal.
    fn is_joined(&self, node: NodeId) -> bool {
        let Some(head) = self.head(node).filter(|&head| self.precedes(head, node)) else { return false };
        let is_last = || self.sides(head).1.iter().all(|&other| other <= node || !self.relation(other).is_complement());
        let is_equal = match self.relation(node) {
            Conj | FirstRemnant => true,
            Parataxis | Appos => is_last(),
            Dep | Compound | Flat if self.is_nominal(head) => self.is_nominal(node) && self.upos(node) != "NUM",
            Unmarked | Discourse => {
                self.is_nominal(head) && self.is_nominal(node) && self.upos(node) != "NUM" && self.is_set_off(node)
            }
            _ => false,
        };
        is_equal && self.opening_bracket(node).is_none()
    }

    /// Adds dependents from the front of `pending`: all of them or, if `only_alike`, those that fit at this height.
    pub fn add_outer(
        &self,
        mut phrase: Phrase,
        head: NodeId,
        pending: &mut &[NodeId],
        only_alike: bool,
    ) -> Result<Phrase, Failure> {
        let mut is_coordinated = false;
        while let Some(&next) = pending.first() {
            if matches!(self.relation(next), FirstRemnant | Remnant) {
                return Err(self.fail(Cause::Ellipsis, next));
            } else if !self.is_joined(next) {
                let is_high =
                    matches!(self.relation(next), Parataxis | Appos) || phrase.is_sentence() && !is_coordinated;
                if only_alike && is_high {
                    break;
                }
                phrase = if self.is_nominal(head) {
                    phrase.modify(self.adjunct(next)?, Side::Right)
                } else {
                    self.add_right(phrase, head, next)?
                };
                *pending = &pending[1..];
                continue;
            }
            let is_listed = |node: NodeId| {
                self.relation(node) == Conj || self.separator(node).is_some_and(|mark| self.form(mark) != ":")
            };
            let is_peer = |node: NodeId| {
                node == next
                    || self.relation(node) == self.relation(next)
                        && self.is_joined(node)
                        && is_listed(next)
                        && is_listed(node)
            };
            let fits = |node: NodeId| !only_alike || self.fits_inside(&phrase, head, node);
            let count = pending.iter().take_while(|&&node| is_peer(node) && fits(node)).count();
            if count == 0 {
                break;
            }
            let (run, rest) = pending.split_at(count);
            phrase = self.join_all(phrase, run)?;
            (*pending, is_coordinated) = (rest, true);
        }
        Ok(phrase)
    }

    /// Whether a conjunct shares what its head has yet to take on the left: a subject or an operator.
    fn fits_inside(&self, phrase: &Phrase, head: NodeId, conjunct: NodeId) -> bool {
        if self.relation(conjunct) != Conj || self.has(conjunct, Operator) {
            return false;
        }
        if phrase.is_sentence() {
            let has_gap = self.subtree(conjunct).into_iter().any(|node| self.filler(node).is_some());
            return self.has_subject(conjunct)
                && self.is_inverted(conjunct) == self.is_inverted(head)
                && (has_gap || phrase.gap.is_none());
        }
        let is_imperative = self.word(conjunct).is_some_and(|word| word.features.contains("Mood=Imp"));
        !self.has_subject(conjunct) && !is_imperative && self.is_verbal(conjunct) == self.is_verbal(head)
    }

    /// Nests to the right: *A (, B (and C))*.
    pub fn join_all(&self, first: Phrase, nodes: &[NodeId]) -> Result<Phrase, Failure> {
        let mut rest: Option<Conjunct> = None;
        for &node in nodes.iter().rev() {
            let mut phrase = self.phrase(node)?;
            if let Some(rest) = rest {
                phrase = self.join(phrase, rest);
            }
            let coordinator = self.coordinator(node).and_then(|word| self.coordinator_phrase(word));
            rest = Some(Conjunct { node, coordinator, phrase });
        }
        Ok(match rest {
            Some(rest) => self.join(first, rest),
            None => first,
        })
    }

    /// The last word of *as well as* is the coordinator, and the others modify it.
    pub fn coordinator_phrase(&self, node: NodeId) -> Option<Phrase> {
        let mut words = self.subtree(node);
        words.sort_unstable();
        let words = words.into_iter().rev().filter(|&word| word < self.len());
        words.map(|word| Phrase::word(word, atom("conj"))).reduce(|head, word| head.modify(word, Side::Left))
    }

    fn join(&self, left: Phrase, Conjunct { node, coordinator, phrase: right }: Conjunct) -> Phrase {
        if let Some(coordinator) = coordinator {
            return left.coordinate(coordinator, right);
        }
        let declarative = sentence("dcl");
        if self.relation(node) == Parataxis && self.is_report(node) && left.category == declarative {
            return right.take(left, Side::Left).with_category(declarative);
        }
        let Some(mark) = self.separator(node) else {
            let are_nominal = left.category == np() && right.category == np();
            return if are_nominal { left.appose(right) } else { left.modify(right.changeable(), Side::Right) };
        };
        let separator = Phrase::word(mark, self.punctuation(mark));
        // A colon or dash between noun phrases introduces an explanation, and is a functor as in CCGbank.
        let explains = separator.category.as_str() == ":" && self.relation(node) != Conj && !right.is_sentence();
        if explains || !separator.category.is_coordinator() {
            return left.modify(separator.take(right, Side::Right), Side::Right);
        }
        left.coordinate(separator, right)
    }

    /// The nearest mark before the node's words that is not a quote or bracket.
    pub fn separator(&self, node: NodeId) -> Option<usize> {
        let mut before = (0..self.extent(node).0).rev().take_while(|&word| self.is_punctuation(word));
        before.find(|&mark| !matches!(self.punctuation(mark).as_str(), "LQU" | "RQU" | "LRB" | "RRB"))
    }

    /// The category of a mark that is absorbed, or that coordinates.
    pub fn punctuation(&self, mark: usize) -> Category {
        let form = self.form(mark);
        let is_spaced = |word| self.word(word).is_some_and(|word| word.space_after);
        let opens = || match self.tag(mark) {
            "``" => true,
            "''" => false,
            _ if matches!(form, "“" | "‘" | "`" | "``" | "«") => true,
            _ => mark == 0 || is_spaced(mark - 1) && !is_spaced(mark),
        };
        atom(match form {
            "," | ";" => form,
            "(" | "[" | "{" | "<" | "<<" => "LRB",
            ")" | "]" | "}" | ">" | ">>" if mark > 0 => "RRB",
            _ if self.is_quote(mark) && opens() => "LQU",
            _ if self.is_quote(mark) => "RQU",
            _ if form.starts_with("..") || form == "…" => ":",
            _ if form.starts_with(['.', '?', '!']) => ".",
            _ if form.starts_with(',') => ",",
            _ => ":",
        })
    }
}
