//! The statements of a sentence that has a dependency tree.

use super::dependency::{Graph, TreeWord};
use super::link::{Form, Linked, Sought, note_wordings};
use super::{Argument, Extractor, Side, Statement, distinct};
use crate::{Kind, key};

/// An entity is paired with this many of those that follow it, which keeps a long list of names cheap.
const MAX_PARTNERS: usize = 16;

impl Extractor {
    /// The statements of a foreign sentence, as dependency paths. Without any heads it is read [by its
    /// words](Self::by_words).
    ///
    /// A proper noun that the table lacks is an entity too, and the same as any English name that is spelled like it.
    pub fn by_tree(&self, text: &str, words: &[TreeWord]) -> Vec<Statement> {
        if words.iter().all(|word| word.head.is_none()) {
            return self.by_words(text);
        }
        let linked = Linked::new(self, Side::Foreign, text, Sought::Listed);
        let offsets: Vec<usize> = text.char_indices().map(|(byte, _)| byte).chain([text.len()]).collect();
        let byte = |character: usize| offsets[character.min(offsets.len() - 1)];
        let is_name_part = |word: &TreeWord| {
            word.base() == "flat" && word.head.and_then(|head| words.get(head)).is_some_and(|head| head.upos == "PROPN")
        };

        // A path may pass through an ordinary noun of the table, but not through a name.
        let mut is_named = vec![false; words.len()];
        let mut mentions: Vec<(usize, Argument)> = Vec::new();
        for span in &linked.spans {
            let bytes = linked.bytes(span);
            let first = words.partition_point(|word| byte(word.chars.end) <= bytes.start);
            let inside = first..words.partition_point(|word| byte(word.chars.start) < bytes.end).max(first);
            let top = inside.clone().find(|&word| words[word].head.is_none_or(|head| !inside.contains(&head)));
            if let Some(top) = top.filter(|&top| !is_name_part(&words[top])) {
                is_named[inside].fill(span.form != Form::Common);
                mentions.push((top, linked.argument(span)));
            }
        }
        for (top, word) in words.iter().enumerate() {
            if word.upos == "PROPN" && !is_named[top] && !is_name_part(word) {
                let parts = words[top + 1..].iter().take_while(|part| is_name_part(part)).count();
                let mention = &text[byte(word.chars.start)..byte(words[top + parts].chars.end.max(word.chars.start))];
                is_named[top..=top + parts].fill(true);
                if !mention.is_empty() {
                    mentions
                        .push((top, Argument { entity: key::of(mention, Kind::Name), mention: mention.to_owned() }));
                }
            }
        }
        mentions.sort_by_key(|(top, _)| *top);

        let graph = Graph::new(&linked.vocabulary, words);
        let mut statements = Vec::new();
        for (place, (one, first)) in mentions.iter().enumerate() {
            for (other, second) in mentions[place + 1..].iter().take(MAX_PARTNERS) {
                let blocked = |word: usize| is_named[word] || word == *one || word == *other;
                let Some((predicate, reversed)) = graph.path([*one, *other], &blocked) else { continue };
                let arguments = if reversed { [second, first] } else { [first, second] };
                statements.extend(Statement::new(&predicate, arguments.map(Argument::clone)));
            }
        }
        note_wordings(&mut statements, &self.by_words(text));
        distinct(statements.into_iter())
    }
}
