//! Coordination with the verb left out: argument clusters (*gave Bo a pen and Cy a map*) and gapping (*Bo had tea and
//! Cy coffee*).
//!
//! The phrases that remain of such a conjunct are its remnants. Each but a subject has a correlate after the verb.

use super::classes::Form;
use super::phrase::{Cluster, Phrase, Role};
use super::relation::Relation::*;
use super::tree::{NodeId, Tree};
use super::{Cause, Failure, valency};

/// What a remnant and its correlate have in common.
#[derive(PartialEq)]
enum Kind {
    Nominal,
    Infinitive,
    /// An adjective or a participle.
    Predicate,
    /// A prepositional phrase, an adverb or an adverbial clause.
    Circumstance,
    Clause,
}

impl Tree<'_> {
    /// Treebanks hang all remnants from one of them. Here each becomes a dependent of the verb that it lacks.
    pub fn spread_remnants(&mut self) {
        for promoted in self.bottom_up() {
            let mut remnants = self.children_by(promoted, |relation| relation == Orphan);
            let is_conjunct = matches!(self.relation(promoted), Conj | Parataxis);
            if remnants.is_empty() || !is_conjunct || self.is_verbal(promoted) && self.has_subject(promoted) {
                continue;
            }
            // Some treebanks join the remnant to its correlate, and not to the verb.
            let is_predicate = |&node: &NodeId| self.is_verbal(node) || self.has(node, Cop);
            let Some(verb) = self.path(promoted).skip(1).take(2).find(is_predicate) else { continue };
            remnants.push(promoted);
            remnants.sort_unstable();
            if remnants[0] < verb {
                continue;
            }
            for coordinator in self.children_by(promoted, |relation| relation == Cc) {
                self.transfer(coordinator, remnants[0]);
            }
            remnants.iter().for_each(|&remnant| self.attach(remnant, verb, Remnant));
            self.relabel(remnants[0], FirstRemnant);
        }
    }

    /// The verb with its dependents up to the last remnant, and those that are left. `after` has a remnant.
    pub fn clusters<'n>(
        &self,
        verb: Phrase,
        head: NodeId,
        after: &'n [NodeId],
    ) -> Result<(Phrase, &'n [NodeId]), Failure> {
        let is_remnant = |node: &NodeId| matches!(self.relation(*node), FirstRemnant | Remnant);
        let (own, rest) = after.split_at(after.iter().position(is_remnant).unwrap_or(after.len()));
        let (remnants, rest) = rest.split_at(rest.iter().take_while(|node| is_remnant(node)).count());
        let conjuncts: Vec<&[NodeId]> = remnants.chunk_by(|_, &next| self.relation(next) == Remnant).collect();
        let failure = || self.fail(Cause::Ellipsis, remnants.last().copied().unwrap_or(head));

        let first = *conjuncts.first().ok_or_else(failure)?;
        let width = [first.len(), first.len() - 1].into_iter().find(|&width| self.fits(first, own, width));
        let (before, correlates) = own.split_at(own.len() - width.ok_or_else(failure)?);
        let is_plain = self.first_outer(head, own) == own.len() && verb.predicate_feature().is_some();
        // *There is a shop nearby and a bank across the road* has no second subject.
        let is_existential = self.path(head).any(|above| self.has(above, Expl)) && correlates.len() < first.len();
        if !is_plain || is_existential || !conjuncts.iter().all(|conjunct| self.fits(conjunct, own, correlates.len())) {
            return Err(failure());
        }

        let verb = before.iter().try_fold(verb, |verb, &child| self.add_right(verb, head, child))?;
        let role = |&correlate: &NodeId| {
            let is_argument = self.relation(correlate).is_complement() || valency::completes(self, head, correlate);
            Ok(if is_argument { Role::Argument(self.argument(correlate)?.category) } else { Role::Adjunct })
        };
        let roles: Vec<Role> = correlates.iter().map(role).collect::<Result<_, Failure>>()?;
        let mut clusters = vec![Cluster { coordinator: None, subject: None, parts: self.parts(correlates, &roles)? }];
        for conjunct in conjuncts {
            let (subject, parts) = conjunct.split_at(conjunct.len() - roles.len());
            clusters.push(Cluster {
                coordinator: Some(self.link(conjunct[0]).ok_or_else(failure)?),
                subject: subject.first().map(|&subject| self.argument(subject)).transpose()?,
                parts: self.parts(parts, &roles)?,
            });
        }
        let has_gap = verb.gap.is_some() || clusters.iter().flat_map(Cluster::phrases).any(|part| part.gap.is_some());
        if has_gap { Err(failure()) } else { Ok((verb.with_clusters(roles, clusters), rest)) }
    }

    fn parts(&self, nodes: &[NodeId], roles: &[Role]) -> Result<Vec<Phrase>, Failure> {
        let part = |(&node, role): (&NodeId, &Role)| match role {
            Role::Argument(_) => self.argument(node),
            Role::Adjunct => self.adjunct(node),
        };
        nodes.iter().zip(roles).map(part).collect()
    }

    /// Whether the remnants answer to the last `width` of the verb's dependents, with at most a subject over.
    fn fits(&self, remnants: &[NodeId], dependents: &[NodeId], width: usize) -> bool {
        if width == 0 || width > dependents.len().min(remnants.len()) {
            return false;
        }
        let (subject, parts) = remnants.split_at(remnants.len() - width);
        let correlates = &dependents[dependents.len() - width..];
        let subject_fits = match *subject {
            [] => width > 1 && !self.is_marked_as_subject(parts[0]),
            [subject] => self.is_nominal(subject) && !self.is_marked_as_object(subject),
            _ => false,
        };
        subject_fits && parts.iter().zip(correlates).all(|(&part, &correlate)| self.kind(part) == self.kind(correlate))
    }

    fn is_marked_as_subject(&self, remnant: NodeId) -> bool {
        matches!(self.form(remnant), "i" | "he" | "she" | "we" | "they")
            || self.word(remnant).is_some_and(|word| word.elided_relation.starts_with("nsubj"))
    }

    fn is_marked_as_object(&self, remnant: NodeId) -> bool {
        self.word(remnant).is_some_and(|word| matches!(word.elided_relation.as_str(), "obj" | "iobj"))
    }

    fn kind(&self, node: NodeId) -> Kind {
        match self.verb_form(node) {
            _ if self.is_preposition(node) || self.has(node, Operator) || self.upos(node) == "ADV" => {
                Kind::Circumstance
            }
            _ if self.is_nominal(node) => Kind::Nominal,
            Some(Form::Infinitive) => Kind::Infinitive,
            Some(Form::Finite | Form::Bare) => Kind::Clause,
            _ => Kind::Predicate,
        }
    }

    /// The word or mark that joins a conjunct on.
    fn link(&self, first: NodeId) -> Option<Phrase> {
        let mark = || self.separator(first).map(|mark| Phrase::word(mark, self.punctuation(mark)));
        let link = self.coordinator(first).and_then(|word| self.coordinator_phrase(word)).or_else(mark);
        link.filter(|link| link.category.is_coordinator())
    }
}
