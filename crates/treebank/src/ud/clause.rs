//! Brackets the phrases of verbs, adjectives, adverbs and prepositions.

use starling_grammar::{Category, Side};

use super::classes::Form;
use super::phrase::Phrase;
use super::phrase::categories::{atom, np, postmodifier, predicate, sentence};
use super::relation::Relation::*;
use super::tree::{Filler, NodeId, Tree};
use super::{Cause, Failure, valency};

impl Tree<'_> {
    /// The phrase that a node heads, less the coordinator that may open it.
    pub fn phrase(&self, node: NodeId) -> Result<Phrase, Failure> {
        if let Some(filler) = self.filler(node) {
            return Ok(Phrase::gap(match filler {
                Filler::NounPhrase => np(),
                Filler::Adjective => predicate("adj"),
                Filler::Clause => sentence("dcl"),
                Filler::Like(shared) => self.argument(shared)?.category,
            }));
        }
        for &child in self.children(node) {
            match self.relation(child) {
                FirstRemnant | Remnant if !self.is_verbal(node) => return Err(self.fail(Cause::Ellipsis, child)),
                Orphan => return Err(self.fail(Cause::Ellipsis, child)),
                Reparandum if self.subtree(child).len() > 2 => return Err(self.fail(Cause::Disfluency, child)),
                _ => {}
            }
        }
        if self.is_nominal(node) { self.noun_phrase(node) } else { self.clause(node) }
    }

    /// The dependents before a node, nearest first.
    pub fn left_dependents(&self, node: NodeId) -> Vec<NodeId> {
        let coordinator = self.coordinator(node);
        self.sides(node).0.iter().rev().copied().filter(|&child| Some(child) != coordinator).collect()
    }

    /// Builds outwards: complements and adjuncts, conjoined verb phrases, the subject, the operator, other clauses.
    fn clause(&self, head: NodeId) -> Result<Phrase, Failure> {
        let before = self.left_dependents(head);
        let (mut phrase, mut after) = (Phrase::word(head, self.projection(head)), self.sides(head).1);
        if self.has(head, FirstRemnant) || self.has(head, Remnant) {
            (phrase, after) = self.clusters(phrase, head, after)?;
        }
        let (inner, mut outer) = after.split_at(self.first_outer(head, after));
        for &child in inner {
            phrase = self.add_right(phrase, head, child)?;
        }

        let is_major = |&child: &NodeId| {
            let relation = self.relation(child);
            relation.is_subject() || matches!(relation, Operator | Topic | Preconj | Cc | Ccomp)
        };
        let (near, far) = before.split_at(before.iter().position(is_major).unwrap_or(before.len()));
        for &child in near {
            phrase = self.add_left(phrase, head, child)?;
        }
        for &child in far {
            let relation = self.relation(child);
            if relation.is_subject() || matches!(relation, Operator | Topic | Preconj | Ccomp) {
                phrase = self.add_outer(phrase, head, &mut outer, true)?;
            }
            phrase = self.add_left(phrase, head, child)?;
        }
        self.add_outer(phrase, head, &mut outer, false)
    }

    /// Where the dependents after a head stop being part of its own phrase.
    pub fn first_outer(&self, head: NodeId, after: &[NodeId]) -> usize {
        let last_complement = after.iter().rposition(|&child| self.relation(child).is_complement());
        let start = last_complement.map_or(0, |last| last + 1);
        // What follows the gap of *How old was he _* modifies the question.
        if start > 0 && self.is_inverted(head) && self.filler(after[start - 1]).is_some() && self.has(head, Operator) {
            return start;
        }
        let is_outer =
            |&child: &NodeId| matches!(self.relation(child), Conj | Parataxis | Appos | FirstRemnant | Remnant);
        start + after[start..].iter().position(is_outer).unwrap_or(after.len() - start)
    }

    /// The category of a head with its complements, before it takes a subject on its left.
    fn projection(&self, head: NodeId) -> Category {
        if self.tag(head) == "POS" {
            return np();
        }
        if self.is_preposition(head) {
            return self.marker_projection(head);
        }
        let feature = match self.verb_form(head) {
            None if self.is_free_relative(head) => return sentence("qem"),
            None if self.upos(head) == "INTJ" && !self.has_subject(head) => return sentence("intj"),
            None => "adj",
            Some(_) if self.is_inverted(head) && self.is_question(head) => return sentence("q"),
            Some(_) if self.is_inverted(head) => return sentence("dcl"),
            Some(Form::Finite) => "dcl",
            Some(Form::Bare) if self.has_subject_before(head) && !self.is_mandative(head) => "dcl",
            Some(Form::Bare) => "b",
            Some(Form::Infinitive) => "to",
            Some(Form::Gerund) => "ng",
            Some(Form::Participle) if self.is_perfect(head) => "pt",
            Some(Form::Participle) => "pss",
        };
        predicate(feature)
    }

    fn marker_projection(&self, head: NodeId) -> Category {
        let inner = self.child(head, Complement).and_then(|inner| self.verb_form(inner));
        let governor = self.head(head).filter(|_| self.relation(head) == Complement).map(|above| self.form(above));
        match (self.form(head), inner) {
            ("if" | "though", _) if governor == Some("as") => sentence("poss"),
            ("whether", _) => sentence("qem"),
            ("if", _) if matches!(self.conjunct_relation(head), Ccomp | Csubj | Complement) => sentence("qem"),
            ("for", Some(Form::Infinitive)) => sentence("for"),
            ("that", _) => sentence("em"),
            ("due", _) => predicate("adj"),
            _ => atom("PP"),
        }
    }

    /// Whether an inverted clause is a question, and not *said Ann*, *here is one* or *never have I*.
    fn is_question(&self, head: NodeId) -> bool {
        let is_fronted = |&child: &NodeId| self.relation(child).is_complement();
        let mut marks = (head..self.len()).filter(|&word| self.is_punctuation(word));
        let is_auxiliary = self.upos(head) == "AUX" || matches!(self.lemma(head), "be" | "have" | "do");
        let is_triggered = self.sides(head).0.last().is_some_and(|&child| {
            matches!(self.form(child), "nor" | "neither" | "never" | "only" | "here" | "there")
                || self.form(child) == "so" && !self.has(head, Complement)
                || self.relation(child) == Obl
        });
        self.has(head, Operator)
            || is_auxiliary
                && !self.sides(head).0.iter().any(is_fronted)
                && (!is_triggered || marks.any(|mark| self.form(mark).contains('?')))
    }

    /// Whether a bare verb with a subject is a subjunctive, as in *that he be told*.
    fn is_mandative(&self, verb: NodeId) -> bool {
        self.relation(verb) == Complement && self.head(verb).is_some_and(|marker| self.form(marker) == "that")
    }

    /// Whether a past participle follows *have*, or is active with the *have* left out.
    fn is_perfect(&self, verb: NodeId) -> bool {
        let first = self.path(verb).find(|&above| self.relation(above) != Conj).unwrap_or(verb);
        match self.head(first) {
            Some(above) if self.relation(first) == Complement && self.is_verbal(above) => self.lemma(above) == "have",
            _ => self.lemma(verb) == "be",
        }
    }

    pub fn add_right(&self, phrase: Phrase, head: NodeId, child: NodeId) -> Result<Phrase, Failure> {
        let relation = self.relation(child);
        if relation == Shared {
            let category = phrase.category.clone();
            return Ok(phrase.abstracted().take(self.argument(child)?, Side::Right).with_category(category));
        }
        if relation == Relcl && self.is_free_relative(head) && self.child(head, Relcl) == Some(child) {
            return Ok(phrase.take(self.phrase(child)?.abstracted(), Side::Right));
        }
        let is_stranded = relation == Obl && self.upos(child) == "ADP" && self.children(child).is_empty();
        if is_stranded && phrase.predicate_feature() == Some("pss") {
            return Ok(phrase.take(Phrase::word(child, Category::forward(atom("PP"), np())), Side::Right));
        }
        if relation.is_complement() || relation.is_subject() || valency::completes(self, head, child) {
            let is_tough = valency::is_tough(self.lemma(head)) && self.verb_form(child) == Some(Form::Infinitive);
            let argument = self.argument(child)?;
            return Ok(phrase.take(if is_tough { argument.abstracted() } else { argument }, Side::Right));
        }
        let adjunct = self.adjunct(child)?;
        // Nothing is extracted from an adjunct, so a phrase with a gap is an argument.
        Ok(if adjunct.gap.is_some() { phrase.take(adjunct, Side::Right) } else { phrase.modify(adjunct, Side::Right) })
    }

    fn add_left(&self, phrase: Phrase, head: NodeId, child: NodeId) -> Result<Phrase, Failure> {
        let is_gradable = matches!(self.upos(head), "ADJ" | "ADV" | "ADP") && !self.has(head, Complement);
        let takes_measure = is_gradable && !self.relation(head).is_attribute() || self.is_preposition(head);
        Ok(match self.relation(child) {
            Operator => {
                let result = self.operator_result(head, &phrase);
                self.operator(child)?.take(phrase.abstracted(), Side::Right).with_category(result)
            }
            Topic => {
                let clause = phrase.category.clone();
                self.argument(child)?.topicalised().take(phrase.abstracted(), Side::Right).with_category(clause)
            }
            relation if relation.is_subject() && !phrase.is_sentence() => {
                let clause = sentence(phrase.predicate_feature().ok_or_else(|| self.fail(Cause::Ellipsis, head))?);
                phrase.take(self.subject(child)?, Side::Left).with_category(clause)
            }
            Predicate if self.form(head) == "than" => phrase.take(Phrase::word(child, predicate("adj")), Side::Left),
            relation if relation.is_complement() => {
                let is_postposition = self.tag(head) == "POS" || self.form(head) == "ago";
                let is_quotation =
                    relation == Ccomp || self.is_inverted(head) && valency::is_reporting(self.lemma(head));
                let is_in_place = self.origin(child).is_none()
                    && (is_quotation || is_postposition || phrase.is_sentence() && relation != Obj);
                if !is_in_place {
                    return Err(self.fail(Cause::Topicalisation, child));
                }
                phrase.take(self.argument(child)?, Side::Left)
            }
            Unmarked if takes_measure && self.is_nominal(child) && !self.is_punctuation(head - 1) => {
                phrase.take(self.argument(child)?, Side::Left)
            }
            Advmod if self.form(child) == "how" && is_gradable => {
                let category = phrase.category.clone();
                self.phrase(child)?.take(phrase, Side::Right).with_category(category)
            }
            _ => phrase.modify(self.adjunct(child)?, Side::Left),
        })
    }

    /// What a wh-phrase makes of its clause: a relative clause, or a direct or embedded question.
    fn operator_result(&self, head: NodeId, clause: &Phrase) -> Category {
        match self.conjunct_relation(head) {
            Relcl => postmodifier(),
            _ if clause.category.feature() == Some("q") => sentence("wq"),
            Root | Parataxis if clause.predicate_feature() == Some("dcl") => sentence("wq"),
            _ => sentence("qem"),
        }
    }

    fn operator(&self, node: NodeId) -> Result<Phrase, Failure> {
        if let Some(piped) = self.child(node, Piped) {
            let phrase = self.phrase(piped)?;
            let phrase = if self.is_preposition(piped) { phrase.with_category(postmodifier()) } else { phrase };
            return Ok(Phrase::word(node, np()).take(phrase.abstracted(), Side::Left));
        }
        match self.children(node) {
            &[inner] if self.is_preposition(node) && self.relation(inner) == Complement => {
                let question = Category::forward(sentence("wq"), Category::forward(sentence("q"), np()));
                Ok(Phrase::word(node, atom("PP")).take(self.phrase(inner)?.with_category(question), Side::Right))
            }
            _ => self.phrase(node),
        }
    }

    /// A subject is a noun phrase, whatever heads it.
    fn subject(&self, node: NodeId) -> Result<Phrase, Failure> {
        let phrase = self.argument(node)?;
        Ok(if phrase.category.name() == Some("NP") { phrase } else { phrase.changeable().with_category(np()) })
    }

    pub fn argument(&self, node: NodeId) -> Result<Phrase, Failure> {
        let is_superlative = matches!(self.form(node), "least" | "most" | "best" | "worst")
            && self.children(node).is_empty()
            && self.head(node).is_some_and(|head| self.form(head) == "at");
        if is_superlative {
            return Ok(Phrase::word(node, predicate("asup")));
        }
        let phrase = self.phrase(node)?;
        Ok(match self.relation(node) {
            Expl if self.is_nominal(node) => {
                phrase.with_category(Category::atom("NP", Some(if self.form(node) == "it" { "expl" } else { "thr" })))
            }
            _ => phrase,
        })
    }

    pub fn adjunct(&self, node: NodeId) -> Result<Phrase, Failure> {
        let mut phrase = self.phrase(node)?;
        let relation = self.relation(node);
        let follows_head = self.head(node).is_some_and(|head| head < node);
        if let Some(comma) = self.inner_comma(node).filter(|_| relation == Interpolation) {
            return Ok(phrase.abstracted().interpolated(comma));
        }
        if matches!(relation, Relcl | Acl) {
            phrase = phrase.abstracted();
        }
        // A preposition or an adverb is a modifier with or without brackets, which are then absorbed.
        let needs_bracket = follows_head && !self.is_preposition(node) && relation != Advmod;
        if let Some(bracket) = self.opening_bracket(node).filter(|_| needs_bracket && self.coordinator(node).is_none())
        {
            return Ok(phrase.in_brackets(bracket));
        }
        let is_clause = phrase.is_sentence() || matches!(phrase.predicate_feature(), Some("dcl" | "b"));
        let is_unmarked = self.is_verbal(node) && !self.is_preposition(node) && !self.has(node, Operator);
        if follows_head
            && is_clause
            && is_unmarked
            && !self.is_report(node)
            && let Some(mark) = self.separator(node)
        {
            return Ok(Phrase::word(mark, self.punctuation(mark)).take(phrase, Side::Right));
        }
        let is_predicate = self.is_verbal(node) && !self.is_preposition(node) || self.upos(node) == "ADJ";
        let is_lexical = relation == Advmod || self.has(node, Operator) || self.is_nominal(node);
        Ok(if is_predicate && !is_lexical { phrase.changeable() } else { phrase })
    }
}
