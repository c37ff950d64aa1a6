//! The words of a sentence as the lexicon sees them.

use std::cell::OnceCell;

use starling_grammar::{Category, Derivation, Parse, Span};
use starling_logic::Symbol;

use crate::syntax::{Links, Syntax};
use crate::word::{Noun, Word};
use crate::{Options, polarity};

pub(crate) struct Sentence<'a> {
    pub words: Vec<Word<'a>>,
    pub options: Options,
    trees: &'a [Derivation],
    links: OnceCell<Links>,
}

impl<'a> Sentence<'a> {
    pub fn new(parse: &'a Parse, options: Options) -> Self {
        let spellings = starling_text::spellings(parse.tokens.iter().map(|token| &*token.word));
        let word = |(at, token): (usize, _)| Word::new(token, &spellings[at], at);
        let mut words: Vec<_> = parse.tokens.iter().enumerate().map(word).collect();
        for (at, category) in parse.analysis.derivations().iter().flat_map(|tree| tree.leaves()) {
            if let Some(word) = words.get_mut(at) {
                word.category = Some(category);
            }
        }
        if words.iter().any(|word| polarity::is_negation(&word.form)) {
            parse.analysis.derivations().iter().for_each(|tree| polarity::mark_negated(tree, &mut words));
        }
        for at in 1..words.len() {
            words[at - 1].touches_next =
                parse.tokens[at].start > 0 && parse.tokens[at - 1].end == parse.tokens[at].start;
            if words[at - 1].continues_in(&words[at]) {
                let first = &words[at - 1];
                // A name keeps its words as written, plurals too.
                let start = if first.spelling.start < at - 1 { &first.symbol } else { &first.form };
                words[at].symbol = start.join(&words[at].form);
                words[at].spelling.start = words[at - 1].spelling.start;
                words[at - 1].absorbed = true;
            }
        }
        Self { words, options, trees: parse.analysis.derivations(), links: OnceCell::new() }
    }

    pub fn syntax(&self) -> Syntax<'_, 'a> {
        Syntax { words: &self.words, links: self.links.get_or_init(|| Links::new(self.trees, &self.words)) }
    }

    /// The noun that the word at `modifier` stands before, or that word itself if there is none.
    pub fn head_noun(&self, modifier: usize) -> usize {
        (modifier..self.words.len()).find(|at| self.words[*at].has_category("N")).unwrap_or(modifier)
    }

    pub fn spelling(&self, at: usize) -> Span {
        self.words[at].spelling
    }

    /// The word at `at`, or all the words of the expression that it is part of.
    pub fn extent(&self, at: usize) -> Span {
        self.words[at].expression.as_ref().map_or(Span { start: at, end: at + 1 }, |expression| expression.words)
    }

    /// The kind that a modifier stands for, and its words. In "small business owner" the first is `small_business_kind`.
    pub fn kind(&self, at: usize) -> (Symbol, Span) {
        let modifies_modifier =
            |word: &Word| word.category.and_then(Category::split).is_some_and(|(result, ..)| !result.is_atom());
        let last = (at..self.words.len() - 1).find(|at| !modifies_modifier(&self.words[*at])).unwrap_or(at);
        let parts = self.words[at + 1..=last].iter().filter(|word| !word.absorbed && !word.is_punctuation());
        let kind = parts.fold(self.words[at].symbol.clone(), |kind, word| kind.join(&word.symbol));
        (kind.join(&"kind".into()), Span { start: at, end: last + 1 })
    }

    pub fn nouns(&self) -> Vec<Noun> {
        let nouns = self.words.iter().filter(|word| word.has_category("N") || word.is_name() && !word.absorbed);
        nouns.map(Word::noun).collect()
    }
}
