//! The words of a sentence as the lexicon sees them.

use std::cell::OnceCell;
use std::rc::Rc;

use starling_grammar::{Category, Derivation, Parse, Span, Token};
use starling_logic::Symbol;

use crate::meaning::Noun;
use crate::syntax::{Links, Syntax};
use crate::units::Denomination;
use crate::{Options, number, polarity};

/// The relation named by a bracket or a dash that the parser treats as a preposition.
const PUNCTUATION_SYMBOL: &str = "related";

/// What the conditions of entries can see of an expression.
#[derive(Clone)]
pub(crate) struct Expression {
    /// The lexicon's name for its kind, such as `measure` or `date`.
    pub class: Symbol,
    pub words: Span,
    pub unit: Option<Denomination>,
}

pub(crate) struct Word<'a> {
    pub written: &'a str,
    /// Whether no space parts it from the next word.
    pub touches_next: bool,
    /// As written, in lower case and with a straight apostrophe.
    pub form: Symbol,
    /// Its predicate: the lemma, or the whole of a name or numeral that ends with it.
    pub symbol: Symbol,
    pub pos: &'a str,
    pub category: Option<&'a Category>,
    /// Whether it adds no meaning of its own, because another word speaks for it.
    pub absorbed: bool,
    /// Whether its verb phrase falls under a negation.
    pub negated: bool,
    /// The measure, date or the like that it is part of.
    pub expression: Option<Rc<Expression>>,
    /// The words that its symbol spells: itself, or all of a name, a numeral or a fixed phrase.
    pub spelling: Span,
    pub entity: &'a str,
}

impl<'a> Word<'a> {
    fn new(token: &'a Token, spelling: &str, at: usize) -> Self {
        let form = normalise(spelling);
        let pos = if token.pos.is_empty() { guess_pos(token, &form, at == 0) } else { &token.pos };
        let symbol = if is_punctuation(&form) {
            Symbol::new(PUNCTUATION_SYMBOL)
        } else if matches!(pos, "NNP" | "CD")
            || token.lemma == token.word
            || matches!(&*token.lemma, "" | "_" | "*" | "XX")
        {
            form.clone()
        } else {
            normalise(&token.lemma)
        };
        // `I-PER` and `B-PER` are the same kind.
        let entity = token.entity.split_once('-').map_or("", |(_, kind)| kind);
        Self {
            written: &token.word,
            touches_next: false,
            expression: None,
            spelling: Span { start: at, end: at + 1 },
            form,
            symbol,
            pos,
            category: token.category.as_ref(),
            absorbed: false,
            negated: false,
            entity,
        }
    }

    pub fn is_number(&self) -> bool {
        self.pos == "CD"
    }

    pub fn is_punctuation(&self) -> bool {
        is_punctuation(&self.form)
    }

    fn is_name(&self) -> bool {
        self.pos.starts_with("NNP")
    }

    /// Whether it heads a clause or a verb phrase.
    pub fn is_verb(&self) -> bool {
        self.category.is_some_and(|category| {
            !category.is_modifier()
                && matches!(category.target().feature(), Some("dcl" | "b" | "ng" | "pt" | "pss" | "q"))
        })
    }

    /// The feature of the clause that it heads, such as `dcl`, `ng` or `adj`.
    pub fn clause_feature(&self) -> Option<&str> {
        let category = self.category.filter(|category| !category.is_modifier())?;
        category.target().feature().filter(|feature| *feature != "X" && category.target().name() == Some("S"))
    }

    pub fn is_finite(&self) -> bool {
        matches!(self.clause_feature(), Some("dcl" | "q"))
    }

    /// Whether it is a verb such as "say" or "show", with a sentence for an argument.
    pub fn takes_sentence(&self) -> bool {
        let mut slots = std::iter::successors(self.category.and_then(Category::split), |(result, ..)| result.split());
        self.pos.starts_with('V') && slots.any(|(.., argument)| argument.name() == Some("S"))
    }

    /// Whether it heads a noun or a noun phrase.
    pub fn is_nominal(&self) -> bool {
        self.category.is_some_and(|category| match category.split() {
            Some((result, _, argument)) => {
                result.name() == Some("N") && argument.name() != Some("N") || &*self.form == "whoever"
            }
            None => matches!(category.name(), Some("N" | "NP")),
        })
    }

    pub fn noun(&self) -> Noun {
        let plural = matches!(self.pos, "NNS" | "NNPS");
        Noun { symbol: self.symbol.clone(), proper: self.is_name(), plural, entity: self.entity.into() }
    }

    pub fn has_category(&self, name: &str) -> bool {
        self.category.is_some_and(|category| category.name() == Some(name))
    }

    /// Whether this and the `next` word are parts of one name or one numeral.
    fn continues_in(&self, next: &Word) -> bool {
        let same_kind = || self.entity == next.entity || self.entity.is_empty() || next.entity.is_empty();
        let name = self.is_name() && next.is_name() && same_kind() && !is_title(&self.form);
        let numeral = || self.is_number() && next.is_number() && number::value(&self.symbol.join(&next.form)).is_some();
        let modifies_next = |category: &Category| {
            category.is_modifier() && category.split().is_some_and(|(_, slash, _)| slash.symbol() == '/')
        };
        // "South African"
        let is_origin = || {
            let is_capitalised = |word: &Word| word.written.starts_with(char::is_uppercase);
            let is_region = matches!(&*self.form, "north" | "south" | "east" | "west" | "central" | "latin" | "middle");
            is_region && next.pos == "JJ" && is_capitalised(self) && is_capitalised(next)
        };
        (name || numeral() || is_origin()) && self.category.is_some_and(modifies_next)
    }
}

fn normalise(word: &str) -> Symbol {
    if !word.is_ascii() && word.contains('’') {
        Symbol::lowercase(&word.replace('’', "'"))
    } else {
        Symbol::lowercase(word)
    }
}

pub(crate) fn is_title(form: &str) -> bool {
    matches!(
        form.trim_end_matches('.'),
        "mr" | "mrs" | "ms" | "miss" | "dr" | "prof" | "professor" | "president" | "sir"
    )
}

fn is_punctuation(form: &str) -> bool {
    if form.starts_with(|first: char| first.is_ascii_alphanumeric()) {
        return false;
    }
    form.chars().all(|character| "()[]{}-–—,;:.!?…\"'`“”‘".contains(character)) || matches!(form, "-lrb-" | "-rrb-")
}

/// Other parsers' trees may have no parts of speech. Only names and numerals can be told from their spelling.
fn guess_pos(token: &Token, form: &str, is_first: bool) -> &'static str {
    let nominal = token.category.as_ref().is_some_and(|category| category.target().name() == Some("N"));
    if number::value(form).is_some() {
        "CD"
    } else if nominal && !is_first && token.word.starts_with(char::is_uppercase) {
        "NNP"
    } else {
        ""
    }
}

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
