//! Phrases such as "instead of Bob" and "except Bob", which belong to a noun phrase wherever the parser hangs them.

use starling_grammar::{Derivation, Span};

use super::combine::is;
use super::pending::Attachment;
use super::phrases::last_child;
use super::{BASICS, Composer, Phrase, Value};
use crate::lexicon::Entry;

impl<'a> Composer<'a> {
    /// How the `words` of `entry` attach, if they open a modifier and a noun phrase before them will have it.
    pub(super) fn attachment(&self, tree: &'a Derivation, entry: &'a Entry, words: Span) -> Option<Attachment<'a>> {
        let node = tree.nodes().find(|node| node.span().start == words.start && node.category().is_modifier())?;
        let is_object = |part: &&Derivation| part.span().start == words.end && is(part.category(), "NP");
        let object = std::iter::successors(Some(node), |part| last_child(part)).find(is_object)?;
        let is_host = |host: &&Derivation| {
            let Span { start, end } = host.span();
            let is_adjacent = || self.sentence.words[end..words.start].iter().all(|word| word.is_punctuation());
            start < end
                && end <= words.start
                && is(host.category(), "NP")
                && (!entry.adjacent || is_adjacent())
                && entry.fits_host(&self.sentence, start)
        };
        let nearest_and_largest = |host: &&Derivation| (words.start - host.span().end, host.span().start);
        let host = tree.nodes().filter(is_host).min_by_key(nearest_and_largest)?;
        // What is inside another such phrase is composed out of turn, and can be no host.
        let is_inside = |other: &Attachment| other.node.nodes().any(|part| std::ptr::eq(part, host));
        (!self.attachments.iter().any(is_inside)).then_some(Attachment { node, object, host, entry, words })
    }

    pub(super) fn is_detached(&self, node: &Derivation) -> bool {
        self.attachments.iter().any(|attachment| std::ptr::eq(attachment.node, node))
    }

    /// The `phrase` of `node`, with whatever attaches to it.
    #[inline(never)]
    pub(super) fn attach(&mut self, mut phrase: Phrase<'a>, node: &'a Derivation) -> Phrase<'a> {
        for place in 0..self.attachments.len() {
            let Attachment { object, host, entry, words, .. } = self.attachments[place];
            if !std::ptr::eq(host, node) {
                continue;
            }
            // The trace is in the order of the nodes, and the object is out of it.
            let trace = self.trace.take();
            let composed = self.compose(object, None);
            self.trace = trace;
            let Some(composed) = composed else { continue };
            let (head, first) = (phrase.head, phrase.first);
            let arguments = [composed, phrase].map(|each| self.meaning_as(each, &BASICS.noun_phrase));
            let function = self.load(entry, words.start);
            phrase = Phrase {
                category: node.category(),
                value: Value::Whole(self.apply(function, &arguments)),
                head,
                first,
            };
        }
        phrase
    }
}
