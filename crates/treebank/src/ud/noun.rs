//! Brackets noun phrases.

use starling_grammar::{Category, Side};

use super::classes::Form;
use super::phrase::Phrase;
use super::phrase::categories::{atom, np};
use super::relation::Relation::*;
use super::tree::{NodeId, Tree};
use super::{Cause, Failure};

impl Tree<'_> {
    /// Builds outwards: the noun's complement, its attributes, its determiner, then modifiers of the whole.
    pub fn noun_phrase(&self, head: NodeId) -> Result<Phrase, Failure> {
        let before = self.left_dependents(head);
        let mut after = self.sides(head).1;
        if let Some(&subject) = self.children(head).iter().find(|&&child| self.relation(child).is_subject()) {
            return Err(self.fail(Cause::Ellipsis, subject));
        }
        let determiner = before.iter().position(|&child| self.is_determiner(child));
        let attributes = determiner.unwrap_or_else(|| {
            before.iter().rposition(|&child| self.relation(child).is_attribute()).map_or(0, |last| last + 1)
        });
        let is_pronoun = attributes == 0 && determiner.is_none() && self.is_pronoun(head);

        let mut phrase = Phrase::word(head, if is_pronoun { np() } else { atom("N") });
        while let Some((&child, rest)) = after.split_first() {
            phrase = match self.noun_complement(head, child)? {
                Some(argument) => phrase.take(argument, Side::Right),
                None if self.is_part_of_name(child) => phrase.modify(self.adjunct(child)?, Side::Right),
                None => break,
            };
            after = rest;
        }
        for &child in &before[..attributes] {
            phrase = phrase.modify(self.phrase(child)?, Side::Left);
        }

        let mut outer = &before[attributes..];
        if determiner.is_some() {
            // A wh-determiner takes the clause too, so all that modifies its noun must come under it.
            let is_inside = |&&child: &&NodeId| self.wh_word(outer[0]).is_some() || self.shares_determiner(head, child);
            let (mut inside, rest) = after.split_at(after.iter().take_while(is_inside).count());
            let noun = self.add_outer(phrase, head, &mut inside, false)?;
            phrase = self.determiner(outer[0])?.take(noun, Side::Right).with_category(np());
            (outer, after) = (&outer[1..], rest);
        } else if let Some(&how) = outer.first().filter(|&&child| self.form(child) == "how") {
            let amount = self.add_outer(phrase.with_category(np()), head, &mut after, false)?;
            phrase = self.phrase(how)?.take(amount, Side::Right).with_category(np());
            outer = &outer[1..];
        } else if !is_pronoun {
            phrase = phrase.changeable().with_category(np());
        }

        let is_wide = |&child: &NodeId| matches!(self.relation(child), Preconj | Cc | Discourse);
        let (narrow, wide) = outer.split_at(outer.iter().position(is_wide).unwrap_or(outer.len()));
        for &child in narrow {
            phrase = phrase.modify(self.adjunct(child)?, Side::Left);
        }
        phrase = self.add_outer(phrase, head, &mut after, false)?;
        wide.iter().try_fold(phrase, |phrase, &child| Ok(phrase.modify(self.adjunct(child)?, Side::Left)))
    }

    fn is_determiner(&self, node: NodeId) -> bool {
        match self.relation(node) {
            Det | Poss => true,
            _ => self.is_how_many(node),
        }
    }

    fn is_how_many(&self, node: NodeId) -> bool {
        matches!(self.form(node), "many" | "much") && matches!(self.children(node), &[how] if self.form(how) == "how")
    }

    fn determiner(&self, node: NodeId) -> Result<Phrase, Failure> {
        match self.children(node) {
            &[how] if self.is_how_many(node) => {
                Ok(self.phrase(how)?.take(Phrase::word(node, Category::forward(np(), atom("N"))), Side::Right))
            }
            _ => self.phrase(node),
        }
    }

    /// CCGbank has *something* and *most* as nouns, and *this* and *some* as noun phrases.
    fn is_pronoun(&self, node: NodeId) -> bool {
        matches!(self.tag(node), "PRP" | "PRP$" | "DT" | "EX") || self.is_wh_word(node)
    }

    /// Whether this is like the number of *Apollo 11*.
    fn is_part_of_name(&self, node: NodeId) -> bool {
        let is_label = self.upos(node) == "NUM" || self.children(node).is_empty();
        matches!(self.relation(node), Flat | Nummod | Compound | Dep | Fixed) && is_label && !self.is_set_off(node)
    }

    fn noun_complement(&self, noun: NodeId, child: NodeId) -> Result<Option<Phrase>, Failure> {
        let relation = self.relation(child);
        let takes_number = self.tag(noun) == "$" || self.is_month(noun);
        if takes_number && matches!(relation, Nummod | Flat | Compound) && !self.is_set_off(child) {
            return Ok(Some(self.phrase(child)?.with_category(Category::atom("N", Some("num")))));
        }
        let is_clause = matches!(relation, Acl | Relcl | Ccomp) && !self.is_set_off(child);
        if !is_clause && !self.leads_to_gap(child) {
            return Ok(None);
        }
        let phrase = self.phrase(child)?;
        if relation == Relcl && self.is_free_relative(noun) {
            return Ok(Some(phrase.abstracted()));
        }
        let is_selected = match phrase.gap {
            Some(_) => !matches!(relation, Acl | Relcl) || self.is_preposition(child) && relation == Acl,
            None => phrase.is_sentence() && self.verb_form(child).is_none_or(|form| form == Form::Finite),
        };
        Ok(Some(phrase).filter(|phrase| is_selected && phrase.category.feature() != Some("qem")))
    }

    /// Whether this is a preposition with a gap for its object, as in *What is he president of _?*
    fn leads_to_gap(&self, node: NodeId) -> bool {
        self.child(node, Complement).is_some_and(|object| self.filler(object).is_some())
    }

    /// Whether a conjunct is a bare noun under its head's determiner: *the cats and dogs*.
    fn shares_determiner(&self, head: NodeId, node: NodeId) -> bool {
        let (before, after) = self.sides(node);
        self.relation(node) == Conj
            && self.upos(node) == self.upos(head)
            && after.is_empty()
            && before.iter().all(|&child| self.relation(child).is_attribute() || self.relation(child) == Cc)
    }
}
