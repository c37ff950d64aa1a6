//! The members of a list that the parser left outside it.
//!
//! In "inexact, uncertain or vague data" the first adjective is often stacked on the other two, which makes it hold
//! besides. It is taken out of its place, and joined to the list by the list's own conjunction.

use starling_grammar::{Category, Derivation, Rule};

use super::combine::maps;
use super::coordination::conjunction;
use super::pending::Stray;
use super::{Composer, Phrase, Value};
use crate::lexicon::Kind;
use crate::polarity::is_verb_phrase;

impl<'a> Composer<'a> {
    pub(super) fn find_strays(&mut self, trees: &'a [Derivation]) {
        self.strays.clear();
        let words = &self.sentence.words;
        if !words.iter().any(|word| matches!(&*word.form, "or" | "and/or")) {
            return;
        }
        for list in trees.iter().flat_map(Derivation::nodes).filter(|node| can_stack(node.category())) {
            let Derivation::Binary { rule: Rule::BackwardApplication, right, .. } = list else { continue };
            let Some(conjunction) =
                conjunction(right).filter(|at| words.get(*at).is_some_and(|word| &*word.form != "and"))
            else {
                continue;
            };
            let mut start = list.span().start;
            while start > 1 && &*words[start - 1].form == "," {
                let is_member = |node: &&Derivation| {
                    node.category() == list.category()
                        && node.without_punctuation().span().end == start - 1
                        && (maps(node.category(), "N", "N") || words[node.span().start].pos == words[start].pos)
                };
                let Some(node) = trees.iter().flat_map(Derivation::nodes).find(is_member) else { break };
                // A member that a comma joins to the list is in it already.
                if trees.iter().flat_map(Derivation::nodes).any(|parent| joins(parent, node)) {
                    break;
                }
                self.strays.push(Stray { node, list, conjunction, meaning: None });
                start = node.span().start;
            }
        }
    }

    /// Sets `phrase` aside if its node is a stray member, and gives it its strays if that is a list.
    #[inline(never)]
    pub(super) fn gather_strays(&mut self, mut phrase: Phrase<'a>, node: &'a Derivation) -> Option<Phrase<'a>> {
        for place in 0..self.strays.len() {
            let Stray { list, conjunction, meaning, .. } = self.strays[place];
            let entry = self.closed_class(Kind::Conjunction, &self.sentence.words[conjunction], conjunction);
            if let (true, Some(stray), Some(entry)) = (std::ptr::eq(list, node), meaning, entry) {
                let (head, first, category) = (phrase.head, phrase.first, node.category());
                let members = [stray, self.meaning_as(phrase, category)];
                let joiner = self.joiner(&entry.term, category);
                phrase = Phrase { category, value: Value::Whole(self.apply(joiner, &members)), head, first };
            }
        }
        let can_join = |stray: &Stray| {
            self.closed_class(Kind::Conjunction, &self.sentence.words[stray.conjunction], stray.conjunction).is_some()
                && stray
                    .list
                    .leaves()
                    .all(|(at, _)| self.sentence.words.get(at).is_some_and(|word| word.expression.is_none()))
        };
        let Some(place) = self.strays.iter().position(|stray| std::ptr::eq(stray.node, node) && can_join(stray)) else {
            return Some(phrase);
        };
        self.strays[place].meaning = Some(self.meaning_as(phrase, node.category()));
        None
    }
}

/// Whether it modifies a noun from the left or a verb phrase from the right.
fn can_stack(category: &Category) -> bool {
    let is_adverb = category.split().is_some_and(|(result, slash, _)| slash.symbol() == '\\' && is_verb_phrase(result));
    maps(category, "N", "N") || category.is_modifier() && is_adverb
}

/// Whether `parent` has `node` as its first conjunct.
fn joins(parent: &Derivation, node: &Derivation) -> bool {
    let Derivation::Binary { rule: Rule::BackwardApplication, left, right, .. } = parent else { return false };
    std::ptr::eq(&**left, node) && right.without_punctuation().rule() == Some(Rule::Conjunction)
}
