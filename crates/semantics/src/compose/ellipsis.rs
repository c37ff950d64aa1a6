//! Verb phrase ellipsis: an auxiliary with no complement takes the last verb phrase before it that fits.

use starling_grammar::{Category, Span};
use starling_logic::{Caveat, Handle};

use super::{Composer, Phrase, Value};
use crate::lexicon::{Entry, Kind};
use crate::polarity::is_verb_phrase;

impl<'a> Composer<'a> {
    /// Keeps the phrase for later, if it is a verb phrase.
    pub(super) fn remember(&mut self, phrase: &Phrase<'a>) {
        if let Value::Whole(meaning) | Value::Adjoined(meaning, _) = phrase.value
            && is_verb_phrase(phrase.category)
        {
            self.verb_phrases.push((phrase.head, meaning));
        }
    }

    /// The meaning of an auxiliary together with what it leaves out.
    pub(super) fn elliptical_leaf(&mut self, category: &Category, at: usize) -> Option<Handle> {
        let entry = self.choose(self.ellipsis_entries(category, at), at)?;
        if self.is_overridden(entry, Span { start: at, end: at + 1 }) {
            return None;
        }
        let Some(&(head, antecedent)) = self.verb_phrases.iter().rfind(|(head, _)| self.can_fill(*head, at)) else {
            self.caveat(Caveat::UNRESOLVED_ELLIPSIS, [at]);
            return None;
        };
        self.caveat(Caveat::GUESSED_ANTECEDENT, [at, head]);
        let auxiliary = self.load(entry, at);
        Some(self.machine.apply(auxiliary, antecedent))
    }

    fn ellipsis_entries(&self, category: &Category, at: usize) -> impl Iterator<Item = &'a Entry> {
        let entries = self.lexicon.closed_class(&self.sentence.words[at].form);
        entries.filter(move |entry| entry.kind == Kind::Ellipsis && entry.covers(category))
    }

    /// Whether the verb phrase with this `head` can be understood after the `auxiliary`.
    fn can_fill(&self, head: usize, auxiliary: usize) -> bool {
        let (syntax, words) = (self.sentence.syntax(), &self.sentence.words);
        let (Some(feature), Some(category)) = (words[head].clause_feature(), words[head].category) else {
            return false;
        };
        let is_elliptical = is_verb_phrase(category) && self.ellipsis_entries(category, head).next().is_some();
        let follows_be = matches!(feature, "adj" | "ng" | "pss") || &*words[head].symbol == "be";
        let is_in_subject = syntax.above(head).any(|above| above == auxiliary);
        head < auxiliary
            && syntax.main(head) == head
            && follows_be == (&*words[auxiliary].symbol == "be")
            && !is_elliptical
            && !is_in_subject
    }
}
