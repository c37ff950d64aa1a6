//! Clauses that report or label another: *she said*, *Note:*.

use super::relation::Relation::*;
use super::tree::{Filler, NodeId, Tree};
use super::valency;

/// The most words in a label before its colon.
const MAX_HEADING: usize = 4;

impl Tree<'_> {
    /// Settles which of two clauses side by side heads the sentence.
    pub fn choose_main_clause(&mut self) {
        let root = self.root();
        let (before, after) = self.sides(root);
        let (first, last) = (before.first().copied(), after.last().copied());
        if let Some(first) = first.filter(|&first| self.leads(first, root)) {
            self.invert(root, first, Parataxis);
        } else if let Some(clause) = last.filter(|&last| self.is_labelled_by(last, root)) {
            self.invert(root, clause, Discourse);
        }
    }

    /// Whether the clause is the first of two, or a quotation that an auxiliary cuts off from its verb.
    fn leads(&self, clause: NodeId, root: NodeId) -> bool {
        match self.relation(clause) {
            Parataxis => self.is_verbal(clause) && !self.is_report(clause),
            Ccomp => self.is_verbal(clause) && self.has(root, Complement) && self.reporting_verb(root).is_some(),
            _ => false,
        }
    }

    fn is_labelled_by(&self, clause: NodeId, label: NodeId) -> bool {
        self.is_nominal(label)
            && !self.has(label, Det)
            && matches!(self.relation(clause), Parataxis | Appos)
            && self.is_verbal(clause)
            && self.has_subject(clause)
            && self.separator(clause).is_some_and(|mark| mark <= MAX_HEADING && self.form(mark) == ":")
    }

    /// Whether this is a parenthetical such as *she said* or *you know*, with no auxiliary.
    pub fn is_report(&self, node: NodeId) -> bool {
        self.reporting_verb(node) == Some(node)
    }

    /// The clause's verb, if it is one of saying or thinking that lacks its complement.
    fn reporting_verb(&self, clause: NodeId) -> Option<NodeId> {
        let verb = std::iter::successors(Some(clause), |&node| self.child(node, Complement)).last()?;
        let is_saturated = self.has(verb, Ccomp) || self.has(verb, Xcomp) || self.has(verb, Obj);
        let is_simple = self.has(clause, Nsubj) && !self.has(clause, Conj) && !self.has(clause, Operator);
        (valency::is_reporting(self.lemma(verb)) && is_simple && !is_saturated).then_some(verb)
    }

    /// A report that interrupts a clause keeps its verb's usual category, with a gap for the clause.
    pub fn mark_interpolation(&mut self, report: NodeId) {
        let Some(head) = self.head(report).filter(|&head| self.is_verbal(head)) else { return };
        let Some(verb) = self.reporting_verb(report).filter(|_| self.relation(report) == Parataxis) else { return };
        let interrupts = if report < head {
            self.child(head, Nsubj).is_some_and(|subject| subject < report)
        } else {
            verb != report || self.sides(head).1.last() != Some(&report)
        };
        if interrupts && self.has_subject_before(report) && self.inner_comma(report).is_some() {
            let last = self.sides(verb).1.iter().rfind(|&&child| self.relation(child) == Iobj);
            self.add_gap(verb, Ccomp, last.map_or(verb, |&last| self.extent(last).1), Filler::Clause);
            self.relabel(report, Interpolation);
        }
    }

    /// The comma on the side of a dependent that faces its head.
    pub fn inner_comma(&self, node: NodeId) -> Option<usize> {
        let mark = if node < self.head(node)? { self.extent(node).1 + 1 } else { self.separator(node)? };
        (self.is_punctuation(mark) && self.form(mark) == ",").then_some(mark)
    }
}
