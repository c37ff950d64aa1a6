//! Undoes crossing dependencies, and marks fronted phrases and the gaps that they leave.

use super::classes::Form;
use super::relation::Relation::{self, *};
use super::tree::{Filler, NodeId, Tree};
use super::{Cause, Failure, valency};

/// Where a gap goes.
#[derive(Clone, Copy)]
struct Site {
    head: NodeId,
    relation: Relation,
}

impl Tree<'_> {
    /// An object that the enhanced graph shares between conjuncts belongs to the first of them.
    pub fn share_objects(&mut self) {
        for object in self.bottom_up() {
            if self.relation(object) == Obj
                && let Some(last) = self.head(object).filter(|&last| last < object && self.relation(last) == Conj)
                && let Some(first) = self.head(last).filter(|&first| !self.has(first, Obj))
                && self.edges(object).any(|edge| edge == (first, Obj))
                && self.sides(last).1.first() == Some(&object)
            {
                self.sides(last).1.to_vec().into_iter().for_each(|dependent| self.transfer(dependent, first));
            }
        }
    }

    fn edges(&self, node: NodeId) -> impl Iterator<Item = (NodeId, Relation)> {
        let edges = self.word(node).into_iter().flat_map(|word| &word.enhanced);
        edges.map(|(head, label)| (*head, Relation::from_label(label)))
    }

    /// Moves each dependent up until its arc crosses no other. Fails if that cuts off one that cannot move.
    pub fn lift_crossing(&mut self) -> Result<(), Failure> {
        let mut outcome = Ok(());
        while let Some((node, above)) = self.shortest_crossing() {
            let is_fronted = self.head(node).is_some_and(|head| node < head);
            let can_move = match self.relation(node) {
                Acl | Relcl | Nmod | Obl | Agent | Unmarked | Advmod | Advcl | Appos | Parataxis | Discourse => true,
                Cc | Preconj | Dep | Reparandum => true,
                Csubj => !is_fronted,
                relation if relation.is_complement() => is_fronted || self.follows_conjunct(node),
                _ => is_fronted && self.wh_word(node).is_some(),
            };
            if !can_move {
                outcome = outcome.and(Err(self.fail(Cause::Crossing, node)));
            }
            self.displace(node, above);
        }
        outcome
    }

    /// Whether a conjunct from higher up stands between a complement and its head: *look at and buy it*.
    fn follows_conjunct(&self, complement: NodeId) -> bool {
        let Some(head) = self.head(complement) else { return false };
        let intervenes = |&child: &NodeId| self.relation(child) == Conj && head < child && child < complement;
        self.path(head).skip(1).any(|above| self.is_verbal(above) && self.children(above).iter().any(intervenes))
    }

    /// The dependent of the shortest arc over a word that its head does not dominate, and the head's own head.
    fn shortest_crossing(&self) -> Option<(NodeId, NodeId)> {
        let arcs = self.bottom_up().into_iter().filter_map(|node| {
            let head = self.head(node)?;
            let mut between = node.min(head) + 1..node.max(head);
            let crosses = between.any(|word| !self.is_punctuation(word) && !self.dominates(head, word));
            crosses.then_some((node.abs_diff(head), node, self.head(head)?))
        });
        arcs.min().map(|(_, node, above)| (node, above))
    }

    pub fn mark_extractions(&mut self) {
        for node in self.bottom_up() {
            self.mark_operator(node);
            self.mark_topic(node);
            self.mark_null_operator(node);
            self.mark_shared(node);
            self.mark_interpolation(node);
        }
    }

    /// Finds the wh-phrase that opens a clause, and puts a gap where it would otherwise stand.
    fn mark_operator(&mut self, clause: NodeId) {
        let can_front = |relation: Relation| {
            relation.is_complement() && relation != Ccomp
                || matches!(relation, Nsubj | Outer | Obl | Agent | Unmarked | Advmod | Nmod | Mark)
        };
        let is_operator = |&child: &NodeId| can_front(self.relation(child)) && self.wh_word(child).is_some();
        let Some(phrase) = self.sides(clause).0.iter().copied().find(is_operator) else { return };
        let is_clause = self.is_verbal(clause) || self.relation(clause) == Advcl || self.has_subject(clause);
        if !is_clause || self.tag(clause) == "POS" {
            return;
        }
        let (relation, origin) = (self.relation(phrase), self.origin(phrase));
        let is_adverb = self.tag(phrase) == "WRB";
        let is_adjective = !is_adverb && !self.is_nominal(phrase) && !self.is_preposition(phrase);
        self.relabel(phrase, Operator);
        let site = match relation {
            Nsubj | Outer => match origin {
                Some(inner) => self.head(inner).map(|head| Site { head, relation: Obj }),
                None => self.invert_copula(clause),
            },
            Predicate if self.is_preposition(phrase) || is_adverb && !self.is_inverted(clause) => None,
            Obj => Some(self.deepen(Site { head: origin.unwrap_or(clause), relation })),
            _ if relation.is_complement() => Some(Site { head: origin.unwrap_or(clause), relation }),
            _ if self.is_preposition(phrase) || is_adjective => None,
            _ => self.stranded_preposition(clause),
        };
        if let Some(site) = site {
            self.open_gap(clause, site, if is_adjective { Filler::Adjective } else { Filler::NounPhrase }, phrase);
        }
        if self.conjunct_relation(clause) == Relcl {
            self.mark_pied_piping(clause, phrase);
        }
    }

    /// Finds the object that opens *That one we sold*, and puts a gap in its place.
    fn mark_topic(&mut self, clause: NodeId) {
        let before = self.sides(clause).0;
        let Some(subject) = before.iter().position(|&child| self.relation(child) == Nsubj) else { return };
        let is_object = |&child: &NodeId| matches!(self.relation(child), Obj | Complement) && self.is_nominal(child);
        let Some(topic) = before[..subject].iter().copied().find(is_object) else { return };
        // *The more you post* is no topic, and nor is *many of which they made*.
        let is_operator = |node: NodeId| self.is_wh_word(node) || matches!(self.tag(node), "JJR" | "RBR");
        let is_plain = self.is_free_relative(topic) || !self.subtree(topic).into_iter().any(is_operator);
        let is_main = !matches!(self.conjunct_relation(clause), Relcl | Acl) && !self.has(clause, Operator);
        if is_plain && is_main && self.is_verbal(clause) {
            let site = Site { head: self.origin(topic).unwrap_or(clause), relation: self.relation(topic) };
            self.relabel(topic, Topic);
            self.open_gap(
                clause,
                if site.relation == Obj { self.deepen(site) } else { site },
                Filler::NounPhrase,
                topic,
            );
        }
    }

    /// A direct question that equates two noun phrases is read as inverted: *What is the capital _?*
    fn invert_copula(&mut self, clause: NodeId) -> Option<Site> {
        let predicate = self.child(clause, Predicate).filter(|&predicate| self.is_nominal(predicate))?;
        matches!(self.conjunct_relation(clause), Root | Parataxis).then(|| {
            self.relabel(predicate, Nsubj);
            Site { head: clause, relation: Predicate }
        })
    }

    /// In *in which* and *some of whom*, the pronoun takes the rest of its phrase as an argument.
    fn mark_pied_piping(&mut self, clause: NodeId, phrase: NodeId) {
        if let Some(pronoun) = self.wh_word(phrase).filter(|&pronoun| self.relation(pronoun) == Complement)
            && let Some(preposition) = self.head(pronoun)
            && self.extent(phrase).1 == pronoun
        {
            self.attach(pronoun, clause, Operator);
            self.attach(phrase, pronoun, Piped);
            self.add_gap(preposition, Complement, preposition, Filler::NounPhrase);
        }
    }

    /// Puts a gap in a relative clause without a pronoun, or in the infinitive of *hard to solve*.
    fn mark_null_operator(&mut self, clause: NodeId) {
        let Some(head) = self.head(clause).filter(|&head| head < clause && !self.has(clause, Operator)) else { return };
        let antecedent = self.origin(clause).filter(|&origin| !self.is_verbal(origin)).unwrap_or(head);
        let is_infinitive = self.verb_form(clause) == Some(Form::Infinitive) && self.has(clause, Complement);
        let is_clause = self.has_subject(clause) || is_infinitive || self.is_preposition(clause);
        let site = match self.relation(clause) {
            Relcl if is_clause && self.tag(antecedent) != "WRB" => {
                let inner = self.edges(antecedent).filter(|&(inner, _)| self.dominates(clause, inner));
                let is_unknown = inner.count() == 0 && !valency::is_circumstance(self.lemma(antecedent));
                let is_needed = is_unknown || self.is_wh_word(antecedent);
                self.find_site(clause, antecedent).or_else(|| self.missing_object(clause).filter(|_| is_needed))
            }
            Acl if is_infinitive => self.stranded_preposition(clause).or_else(|| {
                self.missing_transitive_object(clause).filter(|_| !valency::takes_infinitive(self.lemma(antecedent)))
            }),
            Xcomp | Ccomp | Advcl if is_infinitive && valency::is_tough(self.lemma(head)) => {
                self.stranded_preposition(clause).or_else(|| self.missing_transitive_object(clause))
            }
            _ => None,
        };
        if let Some(site) = site {
            self.open_gap(clause, site, Filler::NounPhrase, antecedent);
        }
    }

    /// An argument after a coordination is shared: *washed and dried the dishes*.
    fn mark_shared(&mut self, head: NodeId) {
        let after = self.sides(head).1.to_vec();
        let Some(first) = after.iter().position(|&child| self.relation(child) == Conj) else { return };
        let is_argument = |&child: &NodeId| self.relation(child).is_complement() && self.filler(child).is_none();
        let Some(shared) = after[first..].iter().copied().find(is_argument) else { return };
        let (relation, filler) = (self.relation(shared), Filler::Like(shared));
        self.relabel(shared, Shared);
        let owner = self.origin(shared).filter(|&origin| self.dominates(head, origin)).unwrap_or(head);
        self.add_gap(owner, relation, self.extent(after[first]).0 - 1, filler);
        for &conjunct in after.iter().filter(|&&child| child < shared) {
            if self.relation(conjunct) == Conj {
                let site = self.stranded_preposition(conjunct).or_else(|| self.missing_object(conjunct));
                let site = site.unwrap_or(Site { head: conjunct, relation });
                self.add_gap(site.head, site.relation, self.extent(conjunct).1, filler);
            }
        }
    }

    /// Adds the gap, and one in each conjunct on the way up to the clause.
    fn open_gap(&mut self, clause: NodeId, site: Site, filler: Filler, antecedent: NodeId) {
        let precedes_gap = |&child: &NodeId| match self.relation(child) {
            Iobj | Particle | Nsubj | Expl => true,
            Advmod => matches!(self.form(child), "not" | "n't"),
            Obj => site.relation != Iobj,
            // Only a prepositional phrase or an infinitive can be raised to reach over a gap.
            Xcomp | Ccomp => !self.is_preposition(child) && self.verb_form(child) != Some(Form::Infinitive),
            _ => false,
        };
        let own = self.sides(site.head).1.iter().take_while(|&&child| self.relation(child) != Conj);
        let last = own.copied().filter(precedes_gap).last();
        let gap = self.add_gap(site.head, site.relation, last.map_or(site.head, |last| self.extent(last).1), filler);
        let path: Vec<NodeId> = self.path(gap).take_while(|&node| node != clause).collect();
        for below in path {
            let Some(head) = self.head(below).filter(|_| self.relation(below) != Conj) else { continue };
            for conjunct in self.children_by(head, |relation| relation == Conj) {
                let is_separate = self.has(conjunct, Operator) || head == clause && self.is_inverted(conjunct);
                let site = self.find_site(conjunct, antecedent).or_else(|| self.missing_transitive_object(conjunct));
                if let Some(site) = site.filter(|_| !is_separate && !self.has_gap(conjunct)) {
                    self.open_gap(conjunct, site, filler, antecedent);
                }
            }
        }
    }

    fn has_gap(&self, node: NodeId) -> bool {
        self.subtree(node).into_iter().any(|below| self.filler(below).is_some())
    }

    /// The antecedent's place in a clause, by the enhanced graph or by a preposition left behind.
    fn find_site(&self, clause: NodeId, antecedent: NodeId) -> Option<Site> {
        let reachable = self.reachable(clause);
        let mut edges = self.edges(antecedent).filter(|(head, _)| reachable.contains(head));
        let by_edge = edges.find_map(|(head, relation)| match relation {
            Obj | Iobj | Xcomp if !self.has(head, relation) => Some(self.deepen(Site { head, relation })),
            Nsubj => {
                let top = self.path(head).find(|&above| !matches!(self.relation(above), Complement | Predicate))?;
                let is_embedded = self.relation(top) == Ccomp && top != clause && !self.has_subject(top);
                Some(Site { head: self.head(top).filter(|_| is_embedded)?, relation: Obj })
            }
            _ => None,
        });
        by_edge.or_else(|| self.stranded_preposition(clause))
    }

    /// Treebanks often give the gap of *what I want to do* to *want*. A verb or preposition below it may need it more.
    fn deepen(&self, site: Site) -> Site {
        let has_infinitive = self.child(site.head, Xcomp).is_some_and(|inner| self.is_verbal(inner));
        let lower = self.missing_transitive_object(site.head).filter(|_| has_infinitive);
        self.stranded_preposition(site.head).or(lower).unwrap_or(site)
    }

    /// The nodes that composition can reach from the left edge of a clause, outermost first.
    fn reachable(&self, clause: NodeId) -> Vec<NodeId> {
        let mut nodes = vec![clause];
        let mut next = 0;
        while let Some(&node) = nodes.get(next) {
            let is_open = |&&child: &&NodeId| {
                let relation = self.relation(child);
                (relation.is_complement() || matches!(relation, Obl | Agent | Nmod | Advcl | Acl | Advmod))
                    && !self.has(child, Operator)
            };
            nodes.extend(self.sides(node).1.iter().filter(is_open));
            next += 1;
        }
        nodes
    }

    fn stranded_preposition(&self, clause: NodeId) -> Option<Site> {
        let is_stranded = |&node: &NodeId| {
            self.upos(node) == "ADP"
                && self.relation(node) != Advmod
                && !self.has(node, Complement)
                && self.head(node).is_some_and(|head| head < node)
        };
        self.reachable(clause).into_iter().find(is_stranded).map(|head| Site { head, relation: Complement })
    }

    /// The last verb of a chain of complements, if it has no object.
    fn missing_object(&self, clause: NodeId) -> Option<Site> {
        let next = |&node: &NodeId| {
            let is_link = |&child: &NodeId| {
                matches!(self.relation(child), Complement | Predicate | Xcomp | Ccomp)
                    && (self.is_verbal(child) || self.has(child, Complement) || self.has(child, Xcomp))
                    && self.upos(child) != "ADP"
            };
            self.sides(node).1.iter().copied().find(is_link)
        };
        let head = std::iter::successors(Some(clause), next).last()?;
        let is_full = self.has(head, Obj) || self.has(head, Predicate) || self.has(head, Ccomp);
        (self.is_verbal(head) && !is_full).then_some(Site { head, relation: Obj })
    }

    fn missing_transitive_object(&self, clause: NodeId) -> Option<Site> {
        self.missing_object(clause).filter(|site| {
            let is_passive = self.verb_form(site.head) == Some(Form::Participle);
            let has_argument = self
                .sides(site.head)
                .1
                .iter()
                .any(|&child| self.relation(child).is_complement() || valency::completes(self, site.head, child));
            let is_alone = self
                .children_by(site.head, |relation| relation == Conj)
                .into_iter()
                .all(|conjunct| self.missing_transitive_object(conjunct).is_some());
            !is_passive && !has_argument && is_alone && !valency::is_intransitive(self.lemma(site.head))
        })
    }
}
