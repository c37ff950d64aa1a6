//! One word as the lexicon sees it.

use std::rc::Rc;

use starling_grammar::{Category, Span, Token};
use starling_logic::Symbol;

use crate::number;
use crate::units::Denomination;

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
    pub fn new(token: &'a Token, spelling: &str, at: usize) -> Self {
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

    pub fn is_name(&self) -> bool {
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
    pub fn continues_in(&self, next: &Word) -> bool {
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

/// What the tagger said of a noun, for agreement with pronouns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Noun {
    pub symbol: Symbol,
    pub proper: bool,
    pub plural: bool,
    /// Its kind of named entity, such as `PER`; empty if it has none.
    pub entity: Symbol,
}
