//! Loading an entry's term, with the constants that it takes from the words.

use smallvec::SmallVec;
use starling_grammar::Span;
use starling_logic::{Handle, Symbol, Term};

use super::Composer;
use crate::expression::{Captures, Slot};
use crate::lexicon::Entry;
use crate::word::Word;

impl<'a> Composer<'a> {
    pub(super) fn load(&mut self, entry: &'a Entry, at: usize) -> Handle {
        self.load_for(entry, at, self.sentence.spelling(at), &Captures::default())
    }

    /// The term of an entry for several `words`, of which that at `at` is the key.
    pub(super) fn load_for(&mut self, entry: &'a Entry, at: usize, words: Span, captures: &Captures) -> Handle {
        let mut slots = SmallVec::<[Symbol; 4]>::new();
        for (slot, _) in &Slot::ALL[..(u16::BITS - entry.slots.leading_zeros()) as usize] {
            let is_used = entry.slots >> *slot as u16 & 1 == 1;
            slots.push(if is_used { self.fill(*slot, at, captures) } else { Symbol::default() });
        }
        self.note_constants(&entry.term, words);
        self.report(entry, at);
        self.wide.extend(entry.wide.then_some(at));
        self.machine.load_for(at, &entry.term, slots)
    }

    /// A term that was built from the type of the word at `at`.
    pub(super) fn load_fallback(&mut self, term: &'a Term, at: usize) -> Handle {
        let word = self.fill(Slot::Word, at, &Captures::default());
        self.note_constants(term, self.sentence.spelling(at));
        self.machine.load_for(at, term, [word])
    }

    fn fill(&mut self, slot: Slot, at: usize, captures: &Captures) -> Symbol {
        let sentence = &self.sentence;
        let word = |at: usize| (sentence.words[at].symbol.clone(), sentence.spelling(at), at);
        let (symbol, words, anchor) = match (captures.get(slot), slot) {
            (Some((symbol, words)), _) => (symbol, words, words.start),
            (None, Slot::Head) => word(sentence.head_noun(at)),
            (None, Slot::Next) => {
                word((at + 1..sentence.words.len()).find(|next| !sentence.words[*next].absorbed).unwrap_or(at))
            }
            (None, Slot::Kind) => {
                let (kind, words) = sentence.kind(at);
                (kind, words, at)
            }
            (None, Slot::First) => {
                word(sentence.words[..sentence.spelling(at).start].iter().rposition(Word::is_number).unwrap_or(at))
            }
            (None, _) => word(at),
        };
        if let Some(sources) = &mut self.sources {
            sources.push((symbol.clone(), words));
        }
        // The noun and the scale are anchored where they stand for themselves.
        let is_anchored = self.sentence.options.anchored && !matches!(slot, Slot::Head | Slot::Next);
        if is_anchored { Symbol::new(&format!("{symbol}@{anchor}")) } else { symbol }
    }
}
