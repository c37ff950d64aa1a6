//! Fixed phrases such as "as long as", which have one meaning however the parser joins their words.

use std::cmp::Reverse;

use starling_grammar::{Category, Derivation, Rule, Span};
use starling_logic::Symbol;

use super::pending::FixedPhrase;
use super::{Composer, Phrase, Value};
use crate::lexicon::{Entry, Kind};

impl<'a> Composer<'a> {
    /// Notes the longest fixed phrase that starts at `start`, and returns where it ends.
    pub(super) fn absorb_phrase(&mut self, start: usize, trees: &'a [Derivation]) -> Option<usize> {
        let attachment = self
            .spelled_at(start, Kind::Attached)
            .find_map(|(entry, words)| trees.iter().find_map(|tree| self.attachment(tree, entry, words)));
        let words = if let Some(attachment) = attachment {
            self.attachments.push(attachment);
            attachment.words
        } else {
            let found = self.spelled_at(start, Kind::Phrase);
            let found = found.filter_map(|(entry, words)| trees.iter().find_map(|tree| find(tree, entry, words)));
            let longest = found.min_by_key(|phrase| Reverse(phrase.words.end))?;
            self.phrases.push(longest);
            longest.words
        };
        let (first, rest) = self.sentence.words[start..words.end].split_first_mut()?;
        first.symbol = rest.iter().fold(first.form.clone(), |joined, word| joined.join(&word.form));
        first.spelling.end = start + 1 + rest.len();
        rest.iter_mut().for_each(|word| word.absorbed = true);
        Some(words.end)
    }

    /// The entries of this `kind` that may be used at `start`, each with the words that spell one of its phrases.
    fn spelled_at(&self, start: usize, kind: Kind) -> impl Iterator<Item = (&'a Entry, Span)> {
        let words = &self.sentence.words[start..];
        let is_there = move |phrase: &&Vec<Symbol>| words.iter().take(phrase.len()).map(|word| &word.form).eq(*phrase);
        let spans = move |entry: &'a Entry| {
            entry.phrases.iter().filter(is_there).map(move |phrase| (entry, Span { start, end: start + phrase.len() }))
        };
        let entries = self.lexicon.closed_class(&words[0].form).filter(move |entry| entry.kind == kind);
        entries.flat_map(spans).filter(move |(entry, words)| {
            !self.is_overridden(entry, *words) && self.choose(std::iter::once(*entry), start).is_some()
        })
    }

    /// Whether an extending lexicon has its own meaning for one of the `words`, which `entry` must not hide.
    pub(super) fn is_overridden(&self, entry: &Entry, words: Span) -> bool {
        let mut words = self.sentence.words[words.start..words.end].iter();
        self.lexicon.inherits(entry)
            && words.any(|word| self.lexicon.redefines(&word.form) || self.lexicon.redefines(&word.symbol))
    }

    pub(super) fn phrase_at(&self, node: &Derivation) -> Option<FixedPhrase<'a>> {
        self.phrases.iter().find(|phrase| std::ptr::eq(phrase.node, node)).copied()
    }

    #[inline(never)]
    pub(super) fn fixed_phrase(&mut self, phrase: FixedPhrase<'a>) -> Option<Phrase<'a>> {
        let FixedPhrase { node, complement, entry, words } = phrase;
        let mut meaning = self.load(entry, words.start);
        if let Some(complement) = complement {
            let composed = self.compose_part(node, complement)?;
            let argument = self.meaning_as(composed, complement.category());
            meaning = self.machine.apply(meaning, argument);
        }
        Some(Phrase { category: node.category(), value: Value::Whole(meaning), head: words.start, first: words.start })
    }
}

/// The largest constituent in `node` that starts with `words` and has a category that `entry` gives them.
fn find<'a>(node: &'a Derivation, entry: &'a Entry, words: Span) -> Option<FixedPhrase<'a>> {
    let span = node.span();
    if span.start > words.start || span.end < words.end {
        return None;
    }
    if span == words && entry.covers(node.category()) {
        return Some(FixedPhrase { node, complement: None, entry, words });
    }
    if span.start == words.start {
        let is_complement = |part: &&Derivation| {
            part.span().start == words.end
                && entry.covers(&Category::forward(node.category().clone(), part.category().clone()))
        };
        let complement = std::iter::successors(Some(node), |part| last_child(part)).find(is_complement);
        if complement.is_some() {
            return Some(FixedPhrase { node, complement, entry, words });
        }
    }
    node.children().find_map(|child| find(child, entry, words))
}

pub(super) fn last_child(node: &Derivation) -> Option<&Derivation> {
    match node {
        Derivation::Binary { rule: Rule::RightPunctuation | Rule::RightTypeChange, left, .. } => Some(left),
        _ => node.children().next_back(),
    }
}
